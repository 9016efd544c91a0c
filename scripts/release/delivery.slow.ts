// Every way to get upkeep, outside the checkout. npm needs its registry for these, so `npm test` leaves them out:
// run `npm run test:delivery`. upkeep itself talks to the stand-in alone.
import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { runAction } from "../../fixtures/action-runner.ts";
import { allowSlowTests, environmentOf, npmProject, scratch } from "../../fixtures/cli.ts";
import { createRepository } from "../../fixtures/git-repository.ts";
import { type Environment, runProgram, serveFolder } from "../../fixtures/programs.ts";
import { startStandin } from "../../fixtures/standin/server.ts";
import { REPOSITORY_URL } from "../../src/features/setup/address.ts";
import { SNIPPETS } from "../../src/features/setup/snippets.ts";
import { reports } from "../../src/reports/index.ts";
import { TOOL } from "../../src/model/version.ts";
import { PROJECT } from "../compile.ts";

allowSlowTests();
const standin = startStandin();
afterAll(() => standin.stop());

/** The machine's own settings for npm, without what `npm run` and a CI service add. */
const installer: Environment = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|GITHUB_|GH_|GIT_(?!SSL))/.test(name))),
  UPKEEP_GATEWAY: standin.url,
  UPKEEP_CACHE_DIR: scratch(),
  PRE_COMMIT_HOME: scratch(),
};

async function must(command: string[], cwd: string, env = installer) {
  const { code, stdout, output } = await runProgram(command, cwd, env);
  if (code !== 0) throw new Error(`${command.join(" ")} exited with ${code}:\n${output}`);
  return stdout.trim();
}

/** A repository of the working tree's files, tagged as a release would be. */
const source = scratch();
beforeAll(async () => {
  const files = await must(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], PROJECT);
  for (const file of files.split("\0"))
    if (file && existsSync(join(PROJECT, file))) cpSync(join(PROJECT, file), join(source, file));
  createRepository([{ files: {}, tag: `v${TOOL.version}` }], source);
});

async function expectToScan(program: string, cwd = scratch(npmProject(["archived-a", "thriving-b"]))) {
  const env = environmentOf({ gateway: standin.url });
  const scan = await runProgram([program], cwd, env);
  expect(scan.output).toContain("archived-a");
  expect(scan.code).toBe(1);
  // A file that was left out shows only when the command or report that imports it is loaded.
  await must([program, "--help"], cwd, env);
  const everyFormat = reports.flatMap(({ id }) => ["--format", id, "--output", id]);
  await must([program, "demo", ...everyFormat], scratch(), env);
}

test("the archive, through install.sh", async () => {
  const [release, bin] = [scratch(), scratch()];
  const build = [process.execPath, "scripts/release.ts", "--out", release, `${process.platform}-${process.arch}`];
  await must(build, PROJECT, { ...installer, GITHUB_REPOSITORY: "a-team/upkeep" });
  using server = serveFolder(release);
  await must(["sh", join(release, "install.sh"), "--url", server.url.href, "--dir", bin], bin);
  await expectToScan(join(bin, "upkeep"));
  expect(await must([join(bin, "upkeep"), "init"], scratch())).toContain(`uses: a-team/upkeep@v${TOOL.version}`);
});

test("the packed tarball, with no install scripts, inside the project that it scans", async () => {
  const cwd = scratch({ "package.json": "{}" });
  const tarball = await must(["npm", "pack", source], cwd);
  await must(["npm", "install", "--ignore-scripts", "--no-save", "--prefer-offline", `./${tarball}`], cwd);
  const installed = readdirSync(join(cwd, "node_modules", "upkeep"), { recursive: true, encoding: "utf8" });
  expect(installed.filter((path) => /\.test\.ts$|standin$/.test(path))).toEqual([]);

  const theirs = {
    "tsconfig.json": '{ "compilerOptions": { "baseUrl": ".", "paths": { "valibot": ["./theirs.ts"] } } }',
    "bunfig.toml": 'preload = ["./theirs.ts"]',
    "theirs.ts": "process.exit(9);",
  };
  cpSync(scratch({ ...npmProject(["archived-a"]), ...theirs }), cwd, { recursive: true });
  await expectToScan(join(cwd, "node_modules", ".bin", "upkeep"), cwd);
  const built = join(cwd, "node_modules", "upkeep", "dist", `${process.platform}-${process.arch}`);
  expect(readdirSync(built)).toEqual(["upkeep"]);
});

test("a git URL", async () => {
  const folder = scratch({ "package.json": "{}" });
  await must(["npm", "install", "--prefer-offline", `git+file://${source}`], folder);
  await expectToScan(join(folder, "node_modules", ".bin", "upkeep"));
});

test("a git URL, globally", async () => {
  const prefix = scratch();
  const install = ["npm", "install", "--global", "--install-links", "--prefer-offline", "--prefix", prefix];
  await must([...install, `git+file://${source}`], prefix);
  await expectToScan(join(prefix, "bin", "upkeep"));
});

test("the action, from a bare checkout", async () => {
  const action = scratch();
  await must(["git", "clone", "--quiet", source, action], action);
  const { outputs } = await runAction(action, { cwd: scratch(npmProject(["archived-a"])), env: installer });
  expect(outputs).toMatchObject({ outcome: "failed", retired: "1" });
});

describe.skipIf(!Bun.which("pre-commit"))("pre-commit (skipped where it is not installed)", () => {
  async function projectWithHook(files: Record<string, string>) {
    const project = createRepository([{ files }], scratch());
    const { file, text } = SNIPPETS.preCommit;
    project.commit({
      files: { [file]: `${text.replace(REPOSITORY_URL, `file://${source}`)}\n      - id: upkeep-all\n` },
    });
    await must(["pre-commit", "install", "--install-hooks"], project.folder);
    const env = environmentOf({ gateway: standin.url, env: { PRE_COMMIT_HOME: installer.PRE_COMMIT_HOME! } });
    const run = (...command: string[]) => runProgram(command, project.folder, env);
    function commit(changes: Record<string, string>) {
      project.write(changes);
      project.git(["add", "--all"]);
      return run("git", "-c", "user.name=Ada", "-c", "user.email=ada@example.com", "commit", "--message=Change");
    }
    return { run, commit, count: () => project.git(["rev-list", "--count", "HEAD"]) };
  }

  test("refuses a commit that adds an archived package, with the reason", async () => {
    const { commit, count } = await projectWithHook(npmProject(["thriving-a"]));
    const { code, output } = await commit(npmProject(["thriving-a", "archived-b"]));
    expect(output).toMatch(/archived-b[^]*\barchived\s/);
    expect([code, count()]).toEqual([1, "2"]);
  });

  test("lets other commits through in a project that already has one", async () => {
    const { run, commit, count } = await projectWithHook(npmProject(["archived-a"]));
    expect((await commit({ "README.md": "Hello" })).output).toContain("Skipped");
    expect((await commit(npmProject(["archived-a", "thriving-b"]))).output).toContain("Passed");
    expect(count()).toBe("4");
    const all = await run("pre-commit", "run", "upkeep-all", "--hook-stage", "manual");
    expect(all.output).toMatch(/Failed[^]*archived-a/);
  });

  test("says what it skipped when the network hangs, and does not block", async () => {
    const { commit } = await projectWithHook(npmProject(["thriving-a"]));
    standin.setFaults({ kind: "hang" });
    const { code, output } = await commit(npmProject(["thriving-a", "archived-b"])).finally(() => standin.reset());
    expect(output).toContain("do not block the commit");
    expect(code).toBe(0);
  });
});
