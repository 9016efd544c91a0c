// `--since` and `--staged` on git as teams use it, with real repositories and the compiled binary.
import { afterAll, beforeEach, describe, expect, test } from "bun:test";
import { chmodSync, existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { allowSlowTests, binary, environmentOf, npmProject, scratch, upkeep, writeFiles } from "../../fixtures/cli.ts";
import { createRepository, PLAIN_GIT_ENV } from "../../fixtures/git-repository.ts";
import { startStandin } from "../../fixtures/standin/server.ts";

allowSlowTests();
const standin = startStandin();
afterAll(() => standin.stop());
beforeEach(() => standin.reset());

const run = (cwd, ...args) => upkeep(args, { cwd, gateway: standin.url });
const project = (folder, ...names) =>
  Object.fromEntries(Object.entries(npmProject(names)).map(([file, text]) => [`${folder}/${file}`, text]));
const repositoryOf = (...states) =>
  createRepository(
    states.map((files) => ({ files })),
    scratch(),
  );

async function failing(cwd, ...args) {
  const { json, code, stderr } = await run(cwd, ...args, "--format", "json");
  if (code > 1) throw new Error(stderr);
  return json().gate.violations.map(({ purl }) => purl.slice(8, -6));
}

async function sh(cwd, script) {
  const identity = ["AUTHOR", "COMMITTER"].flatMap((role) =>
    ["NAME", "EMAIL"].map((key) => [`GIT_${role}_${key}`, "a"]),
  );
  const env = { ...environmentOf({ gateway: standin.url }), ...PLAIN_GIT_ENV, ...Object.fromEntries(identity) };
  const child = Bun.spawn(["sh", "-ec", `exec 2>&1; ${script}`], { cwd, env });
  return { output: await child.stdout.text(), code: await child.exited };
}

/** A `topic` branch, checked out, and a `main` that has moved on. */
function branched(base, topic, main = { "notes.md": "" }) {
  const repository = repositoryOf(base);
  repository.git(["branch", "topic"]);
  repository.commit({ files: main });
  repository.git(["checkout", "-q", "topic"]);
  repository.commit({ files: topic });
  repository.git(["config", "uploadpack.allowFilter", "true"]);
  return repository;
}

function cloneOf({ git, folder }, ...flags) {
  const clone = scratch();
  git(["clone", "-q", ...flags, `file://${folder}`, clone]);
  return clone;
}

async function withHook(repository, name = "pre-commit") {
  writeFiles(repository.folder, { [`.git/hooks/${name}`]: `#!/bin/sh\nexec '${await binary()}' --staged\n` });
  chmodSync(join(repository.folder, ".git/hooks", name), 0o755);
  return repository;
}

const TWO = { ...project("a", "thriving-a"), ...project("b", "archived-old") };
const ADDED = project("b", "archived-old", "archived-new");

describe("a sparse checkout", () => {
  test.each(["--cone a", "--cone --sparse-index a", "--no-cone /a/"])("%s hides nothing", async (mode) => {
    const { folder, git } = branched(TWO, ADDED);
    git(["sparse-checkout", "set", ...mode.split(" ")]);
    expect(await failing(folder, "--since", "main")).toEqual(["archived-new"]);
    expect((await run(folder, "list")).stderr).toContain("b/package-lock.json: it is outside the sparse checkout");
    git(["reset", "--soft", "HEAD~"]);
    expect(await failing(folder, "--staged")).toEqual(["archived-new"]);
  });

  test("still has its baseline, and calls no ignore unused", async () => {
    const violations = [{ package: "pkg:npm/archived-a", code: "archived" }];
    const { folder, git } = repositoryOf({
      ...TWO,
      ...project("a", "archived-a"),
      "ci/accepted.json": JSON.stringify({ baselineVersion: 1, violations }),
      "upkeep.toml": 'gate.baseline = "ci/accepted.json"\n[[ignore]]\npackage = "archived-old"\nreason = "x"',
    });
    git(["sparse-checkout", "set", "a"]);
    expect(await run(folder)).toMatchObject({ code: 0, stdout: expect.not.stringContaining("unused") });
  });

  test("a full scan also names a tracked file that was deleted, unless it is excluded", async () => {
    const { folder } = repositoryOf({ ...TWO, "c/go.mod": "", "upkeep.toml": 'exclude = ["c/"]' });
    for (const path of ["b/package.json", "c"]) rmSync(join(folder, path), { recursive: true });
    const { warnings } = (await run(folder, "list", "--format", "json")).json();
    expect(warnings.filter(({ message }) => message.includes("not on disk"))).toMatchObject([
      { file: "b/package.json" },
    ]);
  });
});

describe("a partial clone", () => {
  test.each([["--filter=blob:none"], ["--filter=blob:none", "--sparse"], ["--filter=tree:0"]])(
    "%s %s: the commands that upkeep gives are enough",
    async (...flags) => {
      const clone = cloneOf(branched(TWO, ADDED), ...flags.filter((flag) => typeof flag === "string"));
      let said = await run(clone, "--since", "origin/main");
      expect(said.code).toBe(2);
      for (let round = 0; said.code === 2 && round < 2; round++) {
        expect((await sh(clone, /`(git .*?)`/.exec(said.stderr)[1])).code).toBe(0);
        said = await run(clone, "--since", "origin/main");
      }
      expect(await failing(clone, "--since", "origin/main")).toEqual(["archived-new"]);
    },
  );

  test("needs nothing if no dependency file changed, and never runs what its config names", async () => {
    const clone = cloneOf(branched({ ...TWO, "data.json": "1" }, { "data.json": "2" }), "--filter=blob:none");
    await sh(clone, "git config remote.origin.uploadpack 'touch ran; git-upload-pack'");
    expect(await failing(clone, "--since", "origin/main")).toEqual([]);
    expect(existsSync(join(clone, "ran"))).toBeFalse();
  });
});

test("a clone with no files checked out is compared all the same", async () => {
  expect(await failing(cloneOf(branched(TWO, ADDED), "--no-checkout"), "--since", "origin/main")).toEqual([
    "archived-new",
  ]);
});

describe("a shallow clone", () => {
  test("with no merge base blames nobody, and its advice works", async () => {
    const clone = cloneOf(branched(TWO, { "x.md": "" }, project("b", "thriving-b")), "--depth=1");
    await sh(clone, "git fetch -q --depth=1 origin main");
    const { code, stderr } = await run(clone, "--since", "FETCH_HEAD");
    expect([code, stderr]).toEqual([2, expect.stringContaining("no merge base")]);
    const [, command, ref] = /`(git .*?)`.*--since (\w+)/.exec(stderr);
    await sh(clone, command);
    expect(await run(clone, "--since", ref)).toMatchObject({
      code: 0,
      stdout: expect.not.stringContaining("merge base"),
    });
  });

  test("passes with a note if nothing fails even so", async () => {
    const clone = cloneOf(branched(TWO, project("a", "thriving-a", "thriving-b")), "--depth=1", "--no-single-branch");
    expect(await run(clone, "--since", "origin/main")).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("no merge base"),
    });
  });

  test("of CI's trial merge is compared with the merge's parent", async () => {
    const repository = branched(TWO, ADDED, project("c", "archived-main"));
    repository.git(["merge", "-q", "--no-edit", "main"]);
    const clone = cloneOf(repository, "--depth=1", "--no-single-branch");
    expect(await failing(clone, "--since", "origin/main")).toEqual(["archived-new"]);
  });
});

describe("what the change only moved or left alone", () => {
  const components = [{ type: "library", name: "archived-s", version: "0.0.1", purl: "pkg:npm/archived-s@0.0.1" }];
  const FILES = {
    ...TWO,
    "b/scan-7.json": JSON.stringify({ bomFormat: "CycloneDX", specVersion: "1.5", components }),
    "b/cookie/pyproject.toml": "[project]\n{% if x %}\n",
  };

  test.each(["--staged", "--since=HEAD"])("%s: a renamed folder adds nothing, also as the target", async (flag) => {
    const { folder, git, write } = repositoryOf(FILES);
    git(["mv", "b", "web"]);
    write(project("web", "archived-old", "archived-new"));
    git(["add", "--all"]);
    for (const target of [".", "web"]) expect(await failing(folder, flag, target)).toEqual(["archived-new"]);
  });

  test.each(["--staged", "--since=HEAD"])("%s: a broken file fails it once it is touched", async (flag) => {
    const { folder, git, write } = repositoryOf(FILES);
    write({ "b/cookie/pyproject.toml": `${FILES["b/cookie/pyproject.toml"]}# more\n` });
    git(["add", "--all"]);
    expect((await run(folder, flag)).code).toBe(2);
  });

  test("a moved submodule adds nothing, and one that changed and is not checked out is named", async () => {
    const library = repositoryOf(npmProject(["archived-old"]));
    const { folder, git, commit } = repositoryOf(project("a", "thriving-a"));
    git(["-c", "protocol.file.allow=always", "submodule", "-q", "add", library.folder, "lib"]);
    commit({});
    git(["mv", "lib", "moved"]);
    expect(await failing(folder, "--since", "HEAD", "--scope", "all")).toEqual([]);
    git(["update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},other`]);
    expect((await run(folder, "--since", "HEAD")).stderr).toContain("other: this submodule has changed");
  });
});

describe("the hook, run by git", () => {
  test.each(["-a", "b"])("`git commit %s` is judged by its own index", async (what) => {
    const { folder, write } = await withHook(repositoryOf(TWO));
    write(ADDED);
    expect(await sh(folder, `git commit -m x ${what}`)).toEqual({
      code: 1,
      output: expect.stringContaining("archived-new"),
    });
  });

  test("`git commit PATH` is not judged by what else is staged", async () => {
    const { folder, write } = await withHook(repositoryOf(TWO));
    write({ ...ADDED, ...project("a", "thriving-a", "thriving-b") });
    expect((await sh(folder, "git add -A; git commit -m x a")).code).toBe(0);
  });

  test("an octopus merge in a linked work tree brings nothing new, by hand or by itself", async () => {
    const repository = branched(TWO, project("c", "archived-c"), {
      ...project("d", "archived-d"),
      "upkeep.toml": "gate.prod = true",
    });
    await withHook(await withHook(repository), "pre-merge-commit");
    const linked = join(scratch(), "linked");
    repository.git(["worktree", "add", "-q", "--detach", linked, "main~"]);
    const quietPass = { code: 0, output: expect.not.stringContaining("loosens") };
    expect(await sh(linked, "git merge --no-ff --no-edit topic main")).toEqual(quietPass);
    await sh(linked, "git reset -q --hard HEAD~; git merge --no-ff --no-commit topic main");
    writeFiles(linked, ADDED);
    await sh(linked, "git add -A");
    expect(await failing(linked, "--staged")).toEqual(["archived-new"]);
    expect(await sh(linked, "git checkout HEAD b; git commit -m x")).toEqual(quietPass);
  });

  test.each([
    ["git rebase main", 0],
    ["git checkout -q main; git cherry-pick topic", 1],
  ])("after `%s` and a conflict, the commit ends in %d", async (start, code) => {
    const { folder } = await withHook(branched(TWO, { ...ADDED, "x.md": "1" }, { "x.md": "2" }));
    expect((await sh(folder, start)).output).toContain("CONFLICT");
    expect((await sh(folder, "git add -A; git commit -m x")).code).toBe(code);
  });

  test("at its own time limit it blames no flag", async () => {
    const { folder, write, git } = repositoryOf(TWO);
    write(ADDED);
    git(["add", "--all"]);
    standin.setFaults({ kind: "hang" });
    const { code, stdout, stderr } = await run(folder, "--staged", "--format", "json");
    expect([code, stdout + stderr]).toEqual([0, expect.not.stringContaining("--timeout")]);
    expect(stderr).toContain("the hook's 4 seconds were up");
  });
});

describe("the policy", () => {
  const IGNORE = '[[ignore]]\npackage = "archived-new"\nreason = "x"';
  const baselineOf = (...names) =>
    JSON.stringify({
      baselineVersion: 1,
      violations: names.map((name) => ({ package: `pkg:npm/${name}`, code: "archived" })),
    });
  const BASE = { ...TWO, "upkeep.toml": 'gate.baseline = "ok.json"', "ok.json": baselineOf() };

  test.each([
    ["upkeep.toml", IGNORE, []],
    ["upkeep.toml", IGNORE, ["--config", "upkeep.toml"]],
    ["ok.json", baselineOf("archived-new"), []],
    ["ok.json", baselineOf("archived-new"), ["--baseline", "ok.json"]],
  ])("the hook reads %s from the index (%#)", async (file, text, flags) => {
    const { folder, write, git } = repositoryOf(BASE);
    write({ ...ADDED, [file]: text });
    git(["add", "b"]);
    expect(await run(folder, "--staged", ...flags)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(`${file} has changes that are not staged`),
    });
    git(["add", file]);
    write({ [file]: "half <done" });
    const { gate } = (await run(folder, "--staged", "--format", "json", ...flags)).json();
    expect(gate).toMatchObject({
      outcome: "passed",
      loosened: [{ file, change: expect.stringContaining("archived-new") }],
    });
  });

  test("a name that only the unstaged config calls private is still sent nowhere", async () => {
    const { folder, write, git } = repositoryOf(TWO);
    write({ ...ADDED, "upkeep.toml": 'private = ["archived-new"]' });
    git(["add", "b"]);
    expect((await run(folder, "--staged")).stdout).toContain("not staged");
    expect(standin.requests()).toBe(0);
  });

  test.each([
    ["an edit", { "upkeep.toml": "gate.fail-on = []" }, "upkeep.toml"],
    ["a deleted config", { "upkeep.toml": null }, "upkeep.toml"],
    ["a new config further down", { "b/upkeep.toml": "" }, "b/upkeep.toml"],
  ])("%s is reported though no dependency file changed", async (_, files, file) => {
    const { folder, write, git } = repositoryOf({ ...TWO, "upkeep.toml": 'gate.scope = "all"' });
    write(files);
    git(["add", "--all"]);
    for (const flag of ["--staged", "--since=HEAD"]) {
      const { code, stdout } = await run(folder, flag);
      expect([code, stdout]).toEqual([0, expect.stringContaining(`The change to ${file} loosens the policy`)]);
    }
  });

  test("the hook says nothing of a stricter one, or of a broken one further down", async () => {
    const { folder, write, git } = repositoryOf({ ...TWO, "testdata/upkeep.toml": "bad = 1", "upkeep.toml": IGNORE });
    write({ "upkeep.toml": 'gate.scope = "all"' });
    git(["add", "--all"]);
    expect(await run(folder, "--staged")).toMatchObject({ code: 0, stdout: "", stderr: "" });
  });

  test.each([
    [["."], true],
    [["a"], false],
    [["--prod"], false],
    [["a", "--config", "upkeep.toml"], false],
  ])("scanning %j calls an ignore unused: %p", async (args, unused) => {
    const { folder } = repositoryOf({ ...TWO, "upkeep.toml": IGNORE });
    expect((await run(folder, ...args)).stdout.includes("is unused")).toBe(unused);
  });

  test("`upkeep baseline` for one folder keeps the others' entries, and for all drops what is mended", async () => {
    const { folder } = repositoryOf({ ...BASE, "ok.json": baselineOf("archived-mended") });
    const after = async (cwd) => (
      await run(cwd, "baseline"),
      JSON.parse(readFileSync(join(folder, "ok.json"), "utf8"))
    );
    expect(await after(join(folder, "b"))).toEqual(JSON.parse(baselineOf("archived-mended", "archived-old")));
    expect(await after(folder)).toEqual(JSON.parse(baselineOf("archived-old")));
  });

  test("`upkeep baseline` resolves a merge conflict in the file", async () => {
    const { folder } = repositoryOf({ ...BASE, "ok.json": `<<<<<<< ours\n${baselineOf()}\n=======\n>>>>>>> theirs\n` });
    expect([(await run(folder, "baseline")).code, (await run(folder)).code]).toEqual([0, 0]);
  });

  test.each(["../outside.json", "link/outside.json", ".git/hooks/pre-push", "a/package.json"])(
    "a config cannot make `upkeep baseline` write %s",
    async (file) => {
      const { folder } = repositoryOf({ ...TWO, "upkeep.toml": `gate.baseline = "${file}"` });
      symlinkSync(scratch(), join(folder, "link"));
      expect(await run(folder, "baseline")).toMatchObject({
        code: 2,
        stderr: expect.stringContaining("no baseline was written"),
      });
    },
  );
});
