// `upkeep assess` and `upkeep metrics`, through the binary.
import { afterAll, expect, test } from "bun:test";
import { join } from "node:path";
import { allowSlowTests, npmProject, scratch, upkeep } from "../../../fixtures/cli.ts";
import { createRepository, type TestCommit } from "../../../fixtures/git-repository.ts";
import { startGitServer } from "../../../fixtures/git-server.ts";
import { startStandin } from "../../../fixtures/standin/server.ts";

allowSlowTests();

const TOKEN = ["ghp", "a1B2c3".repeat(6)].join("_");
const CFF = "cff-version: 1.2.0\nmessage: m\ntitle: t\nauthors: [{name: n}]\ndoi: 10.5281/zenodo.1\n";
const NAME = "thriving-widget";

const standin = startStandin();
afterAll(standin.stop);
const packument = await (await fetch(`${standin.url}/npm/${NAME}/latest`)).json();
const PLACE = /github\.com\/[^/]+\/[^/.#]+/.exec(JSON.stringify(packument))![0];

const manifest = (more = {}) => ({ "package.json": JSON.stringify({ name: NAME, ...more }) });
const HISTORY: TestCommit[] = [
  ...["01", "02", "03"].map((day) => ({ at: `2020-01-${day}` })),
  { at: "2020-01-04", files: { ...npmProject(["steady-a"]), ...manifest() }, tag: "v1.0.0" },
  { at: "2021-01-01", files: { "CITATION.cff": CFF, "deploy.sh": TOKEN }, tag: "v2.0.0" },
  { at: "2021-01-02", files: { "deploy.sh": null } },
];
const project = createRepository(HISTORY);
afterAll(project.remove);

/** Git, the archives and the stand-in behind one gateway. `open` says whether git may read without a token. */
function startWorld({ open = true } = {}) {
  return startGitServer(
    { [PLACE]: project },
    {
      async intercept(request) {
        const { pathname, search } = new URL(request.url);
        if (pathname.startsWith("/github.com/"))
          return open || request.headers.has("authorization") ? undefined : new Response(null, { status: 401 });
        if (pathname === "/doi.org/api/handles/10.5281/zenodo.1") return Response.json({ responseCode: 1 });
        if (pathname.endsWith(`/origin/https://${PLACE}.git/visit/latest/`))
          return Response.json({ date: "2024-03-01T10:00:00+00:00", snapshot: "ab" });
        const { method, headers } = request;
        const reply = await fetch(standin.url + pathname + search, {
          method,
          headers,
          body: method === "POST" ? await request.text() : undefined,
        });
        return new Response(await reply.text(), { status: reply.status });
      },
    },
  );
}

async function assess(args: string[], options = {}) {
  const run = await upkeep(["assess", ...args, "--format", "json"], options);
  expect(run.stderr).toBe("");
  const report = JSON.parse(run.stdout);
  const by = (field: string) => Object.fromEntries(report.checks.map((check) => [check.id, check[field]]));
  return { ...run, report, outcomes: by("outcome"), evidence: by("evidence") };
}

test("a checkout is read from its commit, offline, and the secret is never shown", async () => {
  using local = createRepository(HISTORY);
  local.write({ "CITATION.cff": "broken", Dockerfile: "FROM scratch" });
  const { code, report, outcomes, evidence, stdout } = await assess(["--offline"], { cwd: local.folder });
  expect(code).toBe(0);
  expect(outcomes).toMatchObject({
    software_has_citation: true,
    software_is_containerized: false,
    no_leaked_credentials: false,
    persistent_and_unique_identifier: null,
    no_critical_vulnerability: null,
    project_is_active: false,
  });
  expect(evidence.no_leaked_credentials).toContain(
    `deploy.sh at ${local.git(["rev-parse", "--short=10", "v2.0.0"])} (github)`,
  );
  expect(stdout).not.toContain(TOKEN.slice(4));
  expect(report.notes).toEqual(["The working tree has uncommitted changes, which were not assessed."]);
});

test("a project accepts its test keys in upkeep.toml, and the answer names them", async () => {
  using local = createRepository([...HISTORY, { files: { "upkeep.toml": 'test-keys = ["/deploy.*", "tsets/"]' } }]);
  const { code, evidence } = await assess([local.folder, "--offline", "--fail-on", "no_leaked_credentials"]);
  expect([code, evidence.no_leaked_credentials]).toEqual([0, expect.stringContaining("test keys in deploy.sh")]);
  expect(evidence.no_leaked_credentials).toEndWith("no file with a key matches tsets/.");
});

test("a workflow's actions are not the software's dependencies", async () => {
  const files = { ".github/workflows/a.yml": "on: push\njobs:\n  a:\n    steps:\n      - uses: actions/checkout@v4" };
  using local = createRepository([{ files }]);
  expect((await assess([local.folder, "--offline"])).outcomes.requirements_specified).toBeNull();
});

test("every check honours --ref, of a folder and of an address", async () => {
  await using world = startWorld();
  const abbreviated = project.git(["rev-parse", "--short", "v1.0.0"]);
  for (const target of [
    [`git:${project.folder}`, "--ref", "v1.0.0"],
    [`https://${PLACE}`, "--ref", abbreviated],
  ]) {
    const { report, outcomes, evidence } = await assess(target, { gateway: world.url });
    expect(report.software.version).toBe("v1.0.0");
    expect(outcomes).toMatchObject({
      software_has_citation: false,
      no_leaked_credentials: true,
      project_is_active: true,
    });
    expect(evidence.has_releases).toStartWith("1 release tag;");
  }
});

test("a public repository gets the services' answers, which then serve offline", async () => {
  await using world = startWorld();
  using local = createRepository(HISTORY);
  local.git(["remote", "add", "origin", `git@${PLACE.replace("/", ":")}.git`]);
  const options = { cwd: local.folder, home: scratch() };
  const online = await assess([], { ...options, gateway: world.url });
  expect(online.outcomes).toMatchObject({
    persistent_and_unique_identifier: true,
    archived_in_software_heritage: true,
    has_published_package: true,
    no_critical_vulnerability: true,
    support_issue_tracking: true,
  });
  expect((await assess(["--offline"], options)).outcomes).toEqual(online.outcomes);
});

test("no third party hears of a private repository", async () => {
  await using world = startWorld({ open: false });
  standin.reset();
  const { outcomes } = await assess([`https://${PLACE}`], { gateway: world.url });
  expect(outcomes).toMatchObject({
    software_has_citation: true,
    support_issue_tracking: true,
    has_published_package: null,
  });
  expect(standin.log().filter((line) => line.includes(NAME) && !line.startsWith("POST /api.github.com/"))).toEqual([]);
});

test.each([
  ["its manifest", manifest({ private: true })],
  ["its registry", manifest({ publishConfig: { registry: "https://npm.corp.example" } })],
  ["a setting", { ...manifest(), ".npmrc": "registry=https://npm.corp.example" }],
  ["a sub-project's list", { "app/package.json": manifest()["package.json"], "app/upkeep.toml": 'private = ["*"]' }],
])("a package that is private by %s is not looked up", async (_, files) => {
  await using world = startWorld();
  using local = createRepository([{ files }]);
  local.git(["remote", "add", "origin", `https://${PLACE}`]);
  standin.reset();
  const { evidence } = await assess([local.folder], { gateway: world.url });
  expect(evidence.has_published_package).toContain("sent nowhere");
  expect(standin.stats().npm.requests).toBe(0);
});

test("the archives can be switched off", async () => {
  await using world = startWorld();
  const config = join(scratch({ "a.toml": '[sources]\n"doi.org" = false\nsoftware-heritage = false' }), "a.toml");
  const { evidence } = await assess([`https://${PLACE}`, "--config", config], { gateway: world.url });
  expect(evidence.archived_in_software_heritage).toContain("switched off");
  expect(world.requests.filter(({ path }) => /^(doi|archive)\./.test(path))).toEqual([]);
});

test.each([
  ["--depth=1", "shallow"],
  ["--filter=blob:none", "partial clone"],
])("a clone made with %s cannot clear the history", async (option, reason) => {
  const cwd = scratch();
  project.git([
    "clone",
    "-q",
    "-u",
    "git -c uploadpack.allowFilter=true upload-pack",
    option,
    `file://${project.folder}`,
    cwd,
  ]);
  const { code, evidence } = await assess(["--offline", "--fail-on", "no_leaked_credentials"], { cwd });
  expect([code, evidence.no_leaked_credentials]).toEqual([3, expect.stringContaining(reason)]);
});

test("a resqui file chooses the checks, and --fail-on the exit code", async () => {
  const indicators = [{ name: "has_citation", plugin: "CFFConvert", "@id": "missing" }];
  const cwd = scratch({ "resqui.json": JSON.stringify({ indicators }) });
  const run = (failOn: string) => assess([project.folder, "--config", "resqui.json", "--fail-on", failOn], { cwd });
  const { code, outcomes } = await run("all");
  expect([code, outcomes]).toEqual([0, { software_has_citation: true }]);
  expect((await run("has_no_linting_issues")).code).toBe(3);
  expect((await run("has_no_linting_issues,license")).code).toBe(1);
});

test("a repository that cannot be had gives a report with nothing false", async () => {
  const { code, report } = await assess([`https://user:${TOKEN}@${PLACE}`, "--offline"]);
  expect([code, report.summary, report.software.url]).toEqual([
    3,
    { true: 0, false: 0, unknown: 34 },
    `https://${PLACE}`,
  ]);
});

test.each([
  [[], "is not in a git repository"],
  [["npm:left-pad"], "neither a folder nor the address"],
  [[project.folder, "--ref", "v9"], 'has no branch, tag or commit "v9"'],
  [[`https://${PLACE}`, "--ref", "v9"], 'has no branch, tag or commit "v9"'],
  [["https://github.com/no/such"], "there is no repository at"],
])("bad usage: %j", async (args, message) => {
  await using world = startWorld();
  const { code, stderr } = await upkeep(["assess", ...args], { gateway: world.url });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test("metrics lists a project's profile and a plugin's metric", async () => {
  const cwd = scratch({
    "upkeep.toml": "[profiles.ours]\nweights = { own = 7 }\n[weights]\nfunding = 9",
    "plugin.js": `export default { apiVersion: 1, metrics: [
      { id: "own", title: "Own", group: "maturity", summary: "S", measure: () => ({ score: 1, evidence: "" }) }] };`,
  });
  const list = async (...args: string[]) => {
    const { stdout } = await upkeep(["metrics", "--plugin", "plugin.js", "--format", "json", ...args], { cwd });
    const { metrics } = JSON.parse(stdout);
    return Object.fromEntries(metrics.map(({ id, weights }) => [id, weights]));
  };
  expect(await list()).toMatchObject({ own: { balanced: 1, ours: 7 }, funding: { balanced: 9, ours: 9 } });
  expect((await list("--profile", "ours")).own).toEqual({ ours: 7 });
});
