// The npm package's launcher, under Node. A machine without Node skips it.
import { expect, test } from "bun:test";
import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { allowSlowTests, environmentOf, installedPackage, npmProject, scratch } from "../fixtures/cli.ts";
import { runProgram } from "../fixtures/programs.ts";

allowSlowTests();
const withNode = test.skipIf(!Bun.which("node"));
const launch = (args, cwd, bin = import.meta.dir, env = {}) =>
  runProgram(["node", join(bin, "upkeep.mjs"), "--offline", ...args], cwd, environmentOf({ env }));

withNode("the scanned folder's .env, bunfig.toml and tsconfig.json have no effect", async () => {
  const cwd = scratch({
    ...npmProject(["a"]),
    ".env": "UPKEEP_CACHE_DIR=chosen\n",
    "bunfig.toml": 'preload = ["./theirs.ts"]\n',
    "tsconfig.json": '{ "compilerOptions": { "baseUrl": ".", "paths": { "valibot": ["./theirs.ts"] } } }',
    "theirs.ts": 'await Bun.write("ran", "");\n',
  });
  expect((await launch([], cwd)).code).toBe(3);
  expect(["ran", "chosen"].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
});

withNode("arguments arrive as they were given", async () => {
  expect((await launch(["list", "--", "-a b"], scratch())).output).toContain("-a b: no such file");
});

function installed() {
  const folder = installedPackage();
  const list = async (env) => (await launch(["list"], scratch(npmProject(["kite"])), join(folder, "bin"), env)).output;
  return { folder, list, built: join(folder, "dist", `${process.platform}-${process.arch}`) };
}

withNode("an installed package compiles itself once, but not in CI", async () => {
  const { folder, list, built } = installed();
  const fromSource = await list({ CI: "true" });
  expect([fromSource, existsSync(built)]).toEqual([expect.stringContaining("kite"), false]);
  expect(await Promise.all([list(), list()])).toEqual([fromSource, fromSource]);
  rmSync(join(folder, "src"), { recursive: true });
  expect([await list(), readdirSync(built).length]).toEqual([fromSource, 1]);
});

withNode("where it cannot be compiled, the source runs", async () => {
  const [unwritable, broken] = [installed(), installed()];
  writeFileSync(join(unwritable.folder, "dist"), "");
  writeFileSync(join(broken.folder, "bin", "build-flags.mjs"), 'export const FLAGS = ["--format=none"];');
  for (const { list } of [unwritable, broken]) expect(await list()).toContain("kite");
  expect(readdirSync(broken.built)).toEqual(["failed"]);
});

withNode("a missing runtime is exit 2, with the cure", async () => {
  const bin = join(scratch(), "bin");
  cpSync(import.meta.dir, bin, { recursive: true });
  const { code, output } = await launch([], scratch(), bin);
  expect([code, output]).toEqual([2, expect.stringContaining("optional dependencies")]);
});
