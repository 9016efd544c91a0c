import { expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { gitmodules } from "./gitmodules.ts";
import { sourcesAround } from "./location.ts";
import { preCommit } from "./pre-commit.ts";
import { compositeAction, workflow } from "./workflow.ts";

const SHA = "0123456789abcdef0123456789abcdef01234567";
const rows = (format, text) =>
  format.parse(text, contextOf()).dependencies.map(({ name, version, line }) => `${line} ${name} ${version}`);
const step = (uses) => `jobs:\n  a:\n    steps:\n      - uses: ${uses}\n`;

const WORKFLOW = `on: push
jobs:
  build:
    steps:
      - uses: acme/checkout@v4
      - run: |
          uses: not/this@v1
      - { uses: "acme/tools/setup@main", with: { uses: nor/this@v1 } }
      - uses: ./.github/actions/own
      - uses: docker://alpine:3
      - uses: https://user:secret@git.acme.example/ops/deploy/sub@1.10
  release:
    uses: acme/shared/.github/workflows/release.yml@${SHA} # v2.1.0
`;

test("a workflow gives its actions and reusable workflows, by repository", () => {
  expect(rows(workflow, WORKFLOW)).toEqual([
    "5 acme/checkout v4",
    "8 acme/tools main",
    "11 git.acme.example/ops/deploy 1.10",
    "13 acme/shared v2.1.0",
  ]);
  expect(JSON.stringify(workflow.parse(WORKFLOW))).not.toContain("secret");
});

test.each([
  ["# v4.1.0", "v4.1.0"],
  ["#4.1", "4.1"],
  ["# tag=v4", "v4"],
  ["# pin @v4", "v4"],
  ["# ratchet:acme/a@v4", "v4"],
  ["# renovate: tag=v4.1.0", "v4.1.0"],
  ["# v4.1.0 # zizmor: ignore", "v4.1.0"],
  ["# 2024-01-02", SHA],
  ["# see v4", SHA],
  ["", SHA],
])("a commit with the comment %j has the version %s", (comment, version) => {
  const [found] = workflow.parse(step(`acme/a@${SHA} ${comment}`)).dependencies;
  expect([found.version, found.unverified]).toEqual([version, version === SHA ? undefined : true]);
});

test.each(["acme/a@${{ matrix.ref }}", "acme/a", "checkout@v4"])("%s is a warning", (uses) => {
  expect(workflow.parse(step(uses))).toEqual({
    dependencies: [],
    warnings: [{ message: expect.any(String), line: 4 }],
  });
});

test("a workflow of comments alone has no actions", () => expect(rows(workflow, "# on: push")).toEqual([]));

test("only a composite action has steps", () => {
  const text = "runs:\n  using: 'composite'\n  steps:\n    - uses: acme/a@v1\n";
  expect(rows(compositeAction, text)).toEqual(["4 acme/a v1"]);
  expect(
    [text, "runs:\n  using: node20", "- name: an Ansible task"].map((each) => compositeAction.recognises(each)),
  ).toEqual([true, false, false]);
});

const HOOKS = `repos:
  - repo: https://github.com/Acme/Lint.git
    rev: ${SHA}  # frozen: 24.10
  - repo: local
  - repo: meta
  - repo: ../hooks
    rev: v1
  - rev: 1.10
    repo: https://gitlab.com/acme/group/format
`;

test("hooks are named by their repository, in the old layout too", () => {
  expect(rows(preCommit, HOOKS)).toEqual(["2 acme/lint 24.10", "9 gitlab.com/acme/group/format 1.10"]);
  expect(rows(preCommit, "- repo: git://github.com/acme/lint\n  sha: v0.9")).toEqual(["1 acme/lint v0.9"]);
  expect(() => rows(preCommit, "repos:\n  - rev: v1")).toThrow('"repos.0.repo" is missing');
});

const MODULES = `[submodule "a"]
\tpath = a
\tURL = "https://github.com/acme/a/" ; upstream
[submodule "b"]
\turl = git@github.com:acme/b.git
[submodule "c"] url = ../c.git
[submodule "d"]
\turl = /srv/git/d
[core]
\turl = https://github.com/acme/not
`;

test("a submodule that needs credentials, or is relative, may be private", () => {
  expect(
    gitmodules
      .parse(MODULES)
      .dependencies.map(({ name, line, source }) => [name, line, source?.kind, source?.declaredPrivate]),
  ).toEqual([
    ["acme/a", 3, undefined, undefined],
    ["acme/b", 5, "git", true],
    ["c", 6, "registry", true],
  ]);
  expect(gitmodules.parse('[submodule "a"]\npath = a').warnings).toEqual([
    { message: "this submodule has no address", line: 1 },
  ]);
  expect(() => gitmodules.parse('[submodule "a')).toThrow("expected a [section]");
});

test.each([
  ["github", "https://github.com/acme/shop", "other/a", "https://github.com/other/a", undefined],
  ["github", "git@github-work:Acme/shop.git", "acme/a", "https://github.com/acme/a", true],
  ["github", "https://git.acme.example/shop/web", "shop/a", "https://git.acme.example/shop/a", true],
  ["github", "https://git.acme.example/shop/web", "ops/a", expect.stringContaining("a server"), true],
  ["github", "https://git.acme.example/shop/web", "actions/a", "https://github.com/actions/a", undefined],
  ["github", "https://gitlab.com/acme/shop", "other/a", "https://github.com/other/a", undefined],
  ["gitea", "https://git.acme.example/shop/web", "other/a", "https://github.com/other/a", undefined],
  ["forgejo", "https://codeberg.org/acme/shop", "actions/a", "https://code.forgejo.org/actions/a", undefined],
  ["forgejo", "https://codeberg.org/acme/shop", "acme/a", "https://codeberg.org/acme/a", true],
  ["github", "https://github.com/acme/shop", "git.acme.example/x/a", "https://git.acme.example/x/a", true],
])("in .%s of %s, %s is at %s", (folder, remote, name, url, mayBePrivate) => {
  const context = contextOf(
    { "../../.git/config": `[remote "origin"]\n\turl = ${remote}\n` },
    { path: `.${folder}/workflows/ci.yml` },
  );
  const source = sourcesAround(context)(name);
  expect([source.url, source.declaredPrivate]).toEqual([url, mayBePrivate]);
});

testRobustness(workflow, WORKFLOW);
testRobustness(preCommit, HOOKS);
testRobustness(gitmodules, MODULES);
