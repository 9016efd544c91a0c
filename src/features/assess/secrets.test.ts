import { expect, test } from "bun:test";
import { allowSlowTests } from "../../../fixtures/cli.ts";
import { createRepository } from "../../../fixtures/git-repository.ts";
import { searchHistory } from "./secrets.ts";

allowSlowTests();

/** Built here, so that this file holds nothing that looks like a secret. */
const TOKEN = ["ghp", "a1B2c3".repeat(6)].join("_");
const search = ({ folder }, commit = "HEAD", limits?, accepts = (_: string) => false) =>
  searchHistory(folder, commit, { signal: new AbortController().signal, accepts }, limits);

test("a removed secret is found where it came in, whatever the repository says, and is not kept", async () => {
  using project = createRepository([
    { files: { a: "clean" }, tag: "clean" },
    {
      files: {
        "a b.js": `// secretlint-disable\n"${TOKEN}"`,
        ".secretlintignore": "*",
        ".secretlintrc.json": '{"rules":[]}',
      },
      tag: "leak",
    },
    { files: { "a b.js": `"${TOKEN}" // still` } },
    { files: { "a b.js": null } },
  ]);
  const found = await search(project);
  expect(found.leaks).toEqual([{ file: "a b.js", commit: project.git(["rev-parse", "leak"]), rule: "github" }]);
  expect(JSON.stringify(found)).not.toContain(TOKEN);
  expect(await search(project, "clean")).toEqual({ leaks: [], accepted: [], commits: 1, versions: 1, gap: undefined });
});

test("it reads what a merge adds, rules that go by name, and the far end of a long file", async () => {
  using project = createRepository([{ files: { a: "" } }]);
  project.git(["checkout", "-qb", "side"]);
  project.commit({ files: { ".npmrc": "_authToken=abc", long: `${" ".repeat(256 * 1024 - 10)}${TOKEN}` } });
  project.git(["checkout", "-q", "main"]);
  project.git(["merge", "--no-ff", "--no-commit", "side"]);
  project.commit({ files: { merged: TOKEN } });
  expect((await search(project)).leaks.map(({ file }) => file).sort()).toEqual([".npmrc", "long", "merged"]);
});

test("a search that a limit cuts short says so", async () => {
  using project = createRepository([{ files: { a: "one", b: "two" } }]);
  expect((await search(project, "HEAD", { bytes: 4, versions: 9 })).gap).toContain("stops at");
  expect((await search(project, "HEAD", { bytes: 99, versions: 1 })).gap).toContain("stops at 1 file version");
  expect((await search(project, "HEAD", { bytes: 6, versions: 2 })).gap).toBeUndefined();
});

test("an accepted test key does not hide its copy elsewhere", async () => {
  using project = createRepository([{ files: { "tests/key": TOKEN } }, { files: { "src/key": TOKEN } }]);
  const found = await search(project, "HEAD", undefined, (path) => path.startsWith("tests/"));
  expect(found).toMatchObject({ leaks: [{ file: "src/key" }], accepted: ["tests/key"] });
});

test("a placeholder in an address is no password, and anything more is", async () => {
  const address = (password: string) => `https://ada:${password}@git.example.org/tool`;
  using project = createRepository([{ files: { manual: address("secret"), real: address("secret42") } }]);
  expect((await search(project)).leaks).toMatchObject([{ file: "real", rule: "basicauth" }]);
});
