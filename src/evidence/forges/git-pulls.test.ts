import { afterAll, expect, test } from "bun:test";
import { join } from "node:path";
import { NOW, observeWaiting } from "../../../fixtures/forges.ts";
import { createRepository } from "../../../fixtures/git-repository.ts";
import { startGitServer } from "../../../fixtures/git-server.ts";
import { readPulls } from "./git-pulls.ts";
import { git } from "./git.ts";

const signal = new AbortController().signal;
const daysOf = ({ pulls }) =>
  pulls?.open.map(
    ({ openedAt, byMember }) => new Date(openedAt).toISOString().slice(0, 10) + (byMember ? " member" : ""),
  );
const read = async (folder, asOf?) =>
  daysOf(await readPulls(folder, { now: NOW, asOf: asOf && Date.parse(asOf), signal }));

function propose(repository, ref, at, author = "Bo <bo@example.com>") {
  const id = repository.git(["commit-tree", "-p", "main", "-m", ref, "main^{tree}"], { at, author });
  repository.git(["update-ref", ref, id]);
}

const project = createRepository([{ at: "2020-01-01" }]);
propose(project, "refs/pull/1/head", "2021-01-01");
propose(project, "refs/merge-requests/2/head", "2022-01-01", "Ada <ada@example.com>");
propose(project, "refs/pull/3/head", "2023-01-01", "Cy <cy@example.com>");
project.git(["merge", "--no-ff", "refs/pull/1/head"], { at: "2024-01-01" });
afterAll(project.remove);
const TODAY = ["2023-01-01", "2022-01-01 member"];

test("what the branch contains is not waiting", async () => expect(await read(project.folder)).toEqual(TODAY));

test("an earlier day sees neither later pull requests nor later merges", async () => {
  expect(await read(project.folder, "2022-06-01")).toEqual(["2022-01-01 member", "2021-01-01"]);
});

test("a trial merge marks the open ones, for today only", async () => {
  using marked = createRepository([{ at: "2020-01-01" }]);
  propose(marked, "refs/pull/1/head", "2021-01-01");
  propose(marked, "refs/pull/2/head", "2022-01-01");
  propose(marked, "refs/pull/2/merge", "2022-01-02");
  expect(await read(marked.folder)).toEqual(["2022-01-01"]);
  expect(await read(marked.folder, "2023-01-01")).toEqual(["2022-01-01", "2021-01-01"]);
});

test("having no refs means none in an original and in a mirror, and nothing in an ordinary clone", async () => {
  using original = createRepository([{}]);
  original.git(["clone", "--quiet", ".", "plain"]);
  original.git(["clone", "--quiet", "--mirror", ".", "mirror"]);
  const found = await Promise.all(["", "mirror", "plain"].map((name) => read(join(original.folder, name))));
  expect(found).toEqual([[], [], undefined]);
});

test("a remote's refs are fetched, and having none counts only on a host that keeps them", async () => {
  using bare = createRepository([{}]);
  await using server = startGitServer({
    "code.example/a/b": project,
    "code.example/a/bare": bare,
    "github.com/a/bare": bare,
  });
  const ask = async (place) => daysOf(await observeWaiting(git, `https://${place}`, { gateway: server.url }));
  expect(await ask("code.example/a/b")).toEqual(TODAY);
  expect([await ask("code.example/a/bare"), await ask("github.com/a/bare")]).toEqual([undefined, []]);
});
