import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { allowSlowTests, scratch } from "../fixtures/cli.ts";
import { PROJECT } from "./compile.ts";
import { DECLARATIONS, declarations } from "./plugin-types.ts";

allowSlowTests();

test("the shipped declarations are current; `bun scripts/plugin-types.ts` renews them", () => {
  const withoutLayout = (text) => text.replace(/[\s()|]/g, "");
  expect(withoutLayout(readFileSync(DECLARATIONS, "utf8"))).toBe(withoutLayout(declarations()));
});

test("alone in a folder, they give the same types as the real contracts", async () => {
  const real = (path) => JSON.stringify(join(PROJECT, path));
  const compilerOptions = { typeRoots: [join(PROJECT, "node_modules/@types")] };
  const folder = scratch({
    "upkeep-types.ts": readFileSync(DECLARATIONS, "utf8"),
    "tsconfig.json": JSON.stringify({
      extends: join(PROJECT, "tsconfig.json"),
      compilerOptions,
      include: ["*.ts"],
    }),
    "same.ts": `
      import type * as Shipped from "./upkeep-types.ts";
      import type { Plugin } from ${real("src/plugins/contract.ts")};
      import type { Result } from ${real("src/model/result.ts")};
      type Whole<T> = T extends object ? { [Key in keyof T]-?: Whole<T[Key]> } : T;
      type Same<A, B> = [A, B] extends [B, A] ? true : false;
      export const plugin: Same<Shipped.Plugin, Plugin> = true;
      export const result: Same<Shipped.Result, Result> = true;
      export const optionalFields: Same<Whole<Shipped.Result>, Whole<Result>> = true;
      // @ts-expect-error The comparison can fail.
      export const different: Same<Shipped.Plugin, Result> = true;`,
  });
  const { exitCode, stdout, stderr } = await Bun.$`${process.execPath} check`.cwd(folder).nothrow().quiet();
  expect(exitCode, stdout.toString() + stderr.toString()).toBe(0);
});
