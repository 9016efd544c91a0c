// Folders import one way, as docs/development/architecture.md says.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";

const TOP = join(import.meta.dir, "..");
const IN_SRC = "model net git files settings inventory evidence judge reports plugins scan features cli".split(" ");
const FLOORS = ["package.json", "resolvers/", "metrics/", ...IN_SRC.map((name) => `src/${name}/`)];

/** The demo's data ships in the binary, as a part of that feature. */
const floorOf = (path) =>
  FLOORS.findIndex((floor) => path.replace("fixtures/demo/", "src/features/").startsWith(floor));

/** By the text, because a transpiler's list of imports leaves out those of types. */
function wrongImports(path, text) {
  return [...text.matchAll(/\b(?:from|import|require)\s*\(?\s*["'`](\.\.?\/[^"'`]+)["'`]/g)]
    .map(([, target]) => posix.join(posix.dirname(path), target))
    .filter((target) => floorOf(target) < 0 || floorOf(target) > floorOf(path))
    .map((target) => `${path} imports ${target}`);
}

const sources = ["src", "metrics", "resolvers", "fixtures/demo"]
  .flatMap((folder) => [...new Bun.Glob(`${folder}/**/*.{ts,js}`).scanSync(TOP)])
  .filter((path) => !path.endsWith(".test.ts"))
  .map((path) => [path.replaceAll("\\", "/"), readFileSync(join(TOP, path), "utf8")]);

test("every file stands on a floor, and imports only from that floor or those below", () => {
  expect(sources.map(([path]) => path)).toContain("src/cli/main.ts");
  expect(sources.map(([path]) => path).filter((path) => floorOf(path) < 0)).toEqual([]);
  expect(sources.flatMap(([path, text]) => wrongImports(path, text))).toEqual([]);
});

test.each([
  'import { a } from "../cli/a.ts";',
  'import type {\n  A,\n} from "../cli/a.ts";',
  'export * from "../cli/a.ts";',
  'import "../cli/a.ts";',
  'await import(\n"../cli/a.ts");',
  'type A = import("../cli/a.ts").A;',
  'import { a } from "../../scripts/a.ts";',
])("%j is caught", (text) => {
  expect(wrongImports("src/scan/a.ts", text)).toHaveLength(1);
});

test("only src/settings reads our own variables", () => {
  const readers = sources.filter(
    ([path, text]) => !path.startsWith("src/settings/") && /env(\.|\[")UPKEEP_/.test(text),
  );
  expect(readers.map(([path]) => path)).toEqual([]);
});
