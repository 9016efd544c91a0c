// The action's script and the GitLab job, run as their runners would, against the stand-in.
import { afterAll, describe, expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runAction } from "../fixtures/action-runner.ts";
import { allowSlowTests, binary, environmentOf, npmProject, scratch } from "../fixtures/cli.ts";
import { createRepository } from "../fixtures/git-repository.ts";
import { runProgram, serveFolder } from "../fixtures/programs.ts";
import { startStandin } from "../fixtures/standin/server.ts";
import { PROJECT } from "../scripts/compile.ts";
import { finishRelease, writeArchive } from "../scripts/release/assets.ts";
import { platformsOf } from "../scripts/release/platforms.ts";

allowSlowTests();
const standin = startStandin();
afterAll(() => standin.stop());

const environment = (env) => environmentOf({ gateway: standin.url, token: null, env });

/** A trial merge of a branch that adds archived-new, into a main that has since gained archived-main. */
function mergedPullRequest() {
  const origin = createRepository([{ files: npmProject(["archived-old"]) }], scratch());
  const forkedAt = origin.git(["rev-parse", "HEAD"]);
  origin.git(["checkout", "-qb", "topic"]);
  origin.commit({ files: npmProject(["archived-old", "archived-new"]) });
  origin.git(["checkout", "-q", "main"]);
  origin.commit({ files: { "web/package.json": '{ "dependencies": { "archived-main": "0.0.1" } }' } });
  const target = origin.git(["rev-parse", "HEAD"]);
  origin.git(["merge", "-q", "--no-ff", "topic"]);
  return { origin, forkedAt, target, merge: origin.git(["rev-parse", "HEAD"]) };
}

describe.skipIf(!Bun.which("node"))("the action (needs Node)", () => {
  const act = async (cwd, inputs, { env, event } = {}) =>
    runAction(PROJECT, { cwd, event, env: environment(env), inputs: { executable: await binary(), ...inputs } });

  test.each([
    ["a token for github.com", "public-token", { GITHUB_TOKEN: "company-token" }, "public-token", "company-token"],
    ["the job's own token", "job-token", {}, undefined, "job-token"],
    ["the company's token", "company-token", { GH_TOKEN: "company-token" }, undefined, "company-token"],
    ["no token", "", { GITHUB_TOKEN: "company-token" }, undefined, "company-token"],
  ])("on Enterprise Server, %s goes to its own host alone", async (_, token, own, toPublic, toCompany) => {
    const sent = new Set();
    await using gateway = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch(request) {
        const authorization = request.headers.get("authorization");
        if (authorization) sent.add(`${new URL(request.url).pathname.split("/")[1]} ${authorization}`);
        return standin.respond(request);
      },
    });
    const env = { ...own, GITHUB_SERVER_URL: "https://git.company.example", UPKEEP_GATEWAY: gateway.url.origin };
    await act(scratch(), { token, targets: "npm:thriving-a\nhttps://git.company.example/team/lib" }, { env });
    expect([...sent].sort()).toEqual([
      ...(toPublic ? [`api.github.com Bearer ${toPublic}`] : []),
      `git.company.example Bearer ${toCompany}`,
    ]);
  });

  test("from its own files: fails the step, with outputs, annotations, a summary and reports", async () => {
    const cwd = scratch(npmProject(["archived-a", "thriving-b"]));
    const run = await act(cwd, { executable: "", sarif: "out/a b.sarif", args: "--output=report.html\n" });
    expect(run.code).toBe(1);
    expect(run.outputs).toEqual({
      outcome: "failed",
      "exit-code": "1",
      violations: "1",
      packages: "2",
      retired: "1",
      unchecked: "0",
    });
    expect(run.output).toMatch(/^::error file=package.*archived-a/m);
    expect(run.summary).toContain("archived-a");
    expect(JSON.parse(readFileSync(join(cwd, "out/a b.sarif"), "utf8")).version).toBe("2.1.0");
    expect(existsSync(join(cwd, "report.html"))).toBe(true);
    expect(standin.stats().github.withAuth).toBeGreaterThan(0);
  });

  test.each([
    [{ "fail-on": "none" }, 0],
    [{ prod: "true" }, 0],
    [{ prod: "false" }, 1],
    [{ prod: "yes" }, 2],
    [{ "fail-on": "none", "fail-under": "90", scope: "all", profile: "security_first" }, 1],
    [{ targets: "npm:thriving-a\n npm:thriving-b \n" }, 0],
    [{ targets: "--version" }, 2],
    [{ targets: "$(touch made); touch made", config: "`touch made`" }, 2],
    [{ executable: "./absent" }, 2],
  ])("inputs %j end in %d", async (inputs, code) => {
    const cwd = scratch(npmProject(["thriving-a"], { dev: ["archived-b"] }));
    expect(await act(cwd, inputs)).toMatchObject({ code, outputs: { "exit-code": `${code}` } });
    expect(readdirSync(cwd)).not.toContain("made");
  });

  test.each([
    ["pull_request", "auto", "1"],
    ["merge_group", "auto", "1"],
    ["pull_request", "none", "3"],
    ["push", "auto", "3"],
  ])("in a shallow clone, %s with since: %s has %s violations", async (name, since, violations) => {
    const { origin, forkedAt, target, merge } = mergedPullRequest();
    const cwd = scratch();
    origin.git(["clone", "-q", "--depth=1", `file://${origin.folder}`, cwd]);
    const event = { [name]: { base: { sha: forkedAt }, base_sha: target } };
    const { outputs } = await act(cwd, { since }, { event, env: { GITHUB_EVENT_NAME: name, GITHUB_SHA: merge } });
    expect(outputs.violations).toBe(violations);
  });

  test("fetches the merge base and the older files for a shallow, partial clone of the branch", async () => {
    const { origin, target, merge } = mergedPullRequest();
    const cwd = scratch();
    origin.git(["config", "uploadpack.allowFilter", "true"]);
    origin.git(["clone", "-q", "--depth=1", "--filter=blob:none", "--branch=topic", `file://${origin.folder}`, cwd]);
    const [event, env] = [
      { pull_request: { base: { sha: target } } },
      { GITHUB_EVENT_NAME: "pull_request", GITHUB_SHA: merge },
    ];
    expect((await act(cwd, {}, { event, env })).outputs).toMatchObject({ "exit-code": "1", violations: "1" });
  });
});

test("the GitLab job installs its release, and gates a merge request on what it adds", async () => {
  const release = scratch();
  using server = serveFolder(release);
  // The archives hold a script that starts the test's binary, which spares compressing it.
  const platforms = platformsOf().filter(({ exe }) => !exe);
  const upkeep = `#!/bin/sh\nexec '${await binary()}' "$@"\n`;
  for (const platform of platforms) await writeArchive(platform, scratch({ upkeep }), release);
  finishRelease(
    release,
    platforms.map(({ archive }) => archive),
    server.url.origin,
  );

  const job = Bun.YAML.parse(readFileSync(join(release, "upkeep.gitlab-ci.yml"), "utf8")).upkeep;
  const { origin, forkedAt, target } = mergedPullRequest();
  async function blockers(env) {
    const script = [...job.before_script, ...job.script].join("\n");
    const { code } = await runProgram(["sh", "-ec", script], origin.folder, environment({ TMPDIR: scratch(), ...env }));
    expect(code).toBe(1);
    const report = readFileSync(join(origin.folder, job.artifacts.reports.codequality), "utf8");
    return [...new Set(report.match(/archived-(old|main|new)/g))].toSorted();
  }
  const request = { CI_MERGE_REQUEST_DIFF_BASE_SHA: forkedAt, CI_MERGE_REQUEST_TARGET_BRANCH_SHA: target };
  expect(await blockers(request)).toEqual(["archived-new"]);
  expect(await blockers({})).toEqual(["archived-main", "archived-new", "archived-old"]);
});
