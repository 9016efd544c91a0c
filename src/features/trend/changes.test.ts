import { expect, test } from "bun:test";
import { scratch } from "../../../fixtures/cli.ts";
import { createRepository } from "../../../fixtures/git-repository.ts";
import { readLocalRepository } from "../../evidence/forges/git.ts";
import { readChanges } from "./changes.ts";
import { withWholeHistory } from "./git-history.ts";

const { signal } = new AbortController();
const span = { from: Date.parse("2024-01-01"), to: Date.parse("2024-02-01") };

test("reads churn, fixes, reverts and follow-ups, past renames, binaries, bots and lockfiles", async () => {
  using repository = createRepository([
    { at: "2023-12-31", files: { "src/a.js": "1\n2\n", "old\tname": "x\ny\nz\n" } },
    { at: "2024-01-02", message: "fix(a): off by one", files: { "src/a.js": "1\n3\n", "yarn.lock": "a\nb\n" } },
    { at: "2024-01-03", message: "Add a prefix fixture", files: { "old\tname": null, "new\nname": "x\ny\nz\n" } },
    { at: "2024-01-04", message: "Fix deps", author: "renovate[bot] <r@example.com>", files: { b: "1\n" } },
    { at: "2024-01-05", message: "Empty" },
    { at: "2024-01-20", message: "Fixes a crash", files: { "src/a.js": "1\n", "logo.png": "\0\x01" } },
    { at: "2024-01-21", message: 'Revert "Fixes a crash"', files: { "src/a.js": "1\n3\n" } },
    { at: "2024-02-01", message: "Too late", files: { c: "1\n" } },
  ]);
  expect((await readChanges(repository.folder, span, [], signal)).list.slice(1)).toMatchObject([
    { lines: 2, files: ["src/a.js"], fix: true, followUp: true },
    { lines: 0, files: ["new\nname"], fix: false },
    { lines: 0, files: [] },
    { lines: 1, files: ["logo.png", "src/a.js"], fix: true, followUp: false },
    { fix: false, revert: true, followUp: false },
  ]);
});

test("a shallow clone covers only the time after its cut", async () => {
  using origin = createRepository(["2015", "2016", "2017"].map((year) => ({ at: `${year}-01-01`, tag: `v${year}` })));
  const shallow = scratch();
  origin.git(["clone", "--quiet", "--depth=2", `file://${origin.folder}`, shallow]);
  const read = async (path: string) =>
    withWholeHistory(await readLocalRepository(path, { now: span.to, signal }), path, signal);
  const [whole, cut] = [await read(origin.folder), await read(shallow)];
  expect([whole.history!.covered[0]!.from, whole.tags!.length]).toEqual([0, 3]);
  expect([cut.history!.covered[0]!.from, cut.tags]).toEqual([Date.parse("2016-01-01") + 1, undefined]);
});
