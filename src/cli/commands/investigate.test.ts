// explain, why, tree, trend and fund, through the binary.
import { afterAll, beforeEach, expect, setDefaultTimeout, test } from "bun:test";
import { npmProject, type RunOptions, scratch, upkeep } from "../../../fixtures/cli.ts";
import { createRepository } from "../../../fixtures/git-repository.ts";
import { startGitServer } from "../../../fixtures/git-server.ts";
import { startStandin } from "../../../fixtures/standin/server.ts";

setDefaultTimeout(120_000);
const standin = startStandin();
beforeEach(() => standin.reset());
afterAll(() => standin.stop());

const project = npmProject(["steady-a", "solo-b"], { transitive: ["thriving-c"] });
async function run(command: string, options: RunOptions = {}) {
  const args = [...command.split(" "), "--format", "json"];
  const done = await upkeep(args, { cwd: scratch(project), gateway: standin.url, ...options });
  return { ...done, ...(done.stdout && JSON.parse(done.stdout)) };
}

test("explain looks up only what was named, in full, and keeps its place in the project", async () => {
  const { code, packages } = await run("explain thriving-c");
  expect(code).toBe(0);
  expect(packages).toMatchObject([{ version: "0.0.1", direct: false, via: ["pkg:npm/steady-a@0.0.1"] }]);
  expect(packages[0].groups.community).toBeNumber();
  expect(standin.log().join()).not.toMatch(/steady-a|solo-b/);
  expect((await run("explain thriving-c --offline")).code).toBe(3);
});

test("explain takes an unknown name for the project's ecosystem, and elsewhere gives a hint", async () => {
  expect((await run("explain solo-b archived-z")).packages).toMatchObject([
    { name: "solo-b", inProject: true },
    { status: "retired", inProject: false },
  ]);
  expect(await run("explain archived-z", { cwd: scratch() })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("npm:archived-z"),
  });
});

test("a private package stays private, however it is named or misspelled", async () => {
  const entry = { version: "1.0.0", resolved: "https://npm.corp.example/secret-sauce/-/secret-sauce-1.0.0.tgz" };
  const lock = {
    lockfileVersion: 3,
    packages: { "": {}, "node_modules/secret-sauce": entry, "node_modules/open": { version: "1.0.0" } },
  };
  const options = { cwd: scratch({ "package-lock.json": JSON.stringify(lock) }), gateway: undefined };
  const { packages } = await run("explain secret-sauce npm:secret-sauce@2.0.0", options);
  expect(packages).toMatchObject([{ origin: "private" }, { origin: "private", version: "2.0.0" }]);
  expect(await run("trend secret-sauce", options)).toMatchObject({ code: 0, direction: "unknown" });
  expect((await run("explain secret-suace", options)).stderr).toContain("Did you mean secret-sauce?");
});

test("why needs no network, suggests the nearest name, and says when there are no edges", async () => {
  const { packages } = await run("why thriving-c", { gateway: undefined });
  expect(packages[0].chains).toEqual([{ path: ["pkg:npm/steady-a@0.0.1", "pkg:npm/thriving-c@0.0.1"], omitted: 0 }]);
  expect(await run("why thrivng-c")).toMatchObject({ code: 2, stderr: expect.stringContaining('"thriving-c"') });
  const flat = await upkeep(["why", "six"], { cwd: scratch({ "requirements.txt": "six==1.16.0\n" }) });
  expect(flat.stdout.replaceAll("\n", " ")).toContain("no edges between packages in requirements.txt");
});

test("tree looks up only what it shows", async () => {
  expect((await run("tree --max-depth 1")).rows).toMatchObject([{ folded: null }, { folded: "depth" }]);
  expect(standin.log().join()).not.toContain("thriving-c");
});

test("tree follows a Python package's markers and extras, and a failed step is exit 3", async () => {
  const needs: Record<string, string[]> = {
    top: ['old; python_version < "3.10"', 'fast; extra == "speed"', 'down; extra == "risk"'],
    old: [],
    fast: [],
  };
  await using pypi = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch({ url }) {
      const name = /pypi\.org\/pypi\/(\w+)\/json/.exec(url)?.[1] ?? "";
      if (!needs[name]) return new Response(null, { status: name ? 400 : 404 });
      const info = { name, version: "1.0", classifiers: [], requires_dist: needs[name] };
      return Response.json({ info, releases: { "1.0": [{ yanked: false }] } });
    },
  });
  const options = { gateway: pypi.url.origin };
  const namesIn = async (command: string) =>
    (await run(command, options)).packages.map(({ name }: { name: string }) => name);
  expect(await namesIn("tree pypi:top[speed]")).toEqual(["fast", "top"]);
  expect(await namesIn("tree pypi:top@1.0 --python-version 3.9")).toEqual(["old", "top"]);
  expect(await run("tree pypi:top[risk]", options)).toMatchObject({ code: 3, failures: [{ name: "down" }] });
});

test("trend asks a forge again only for what its sample lacks, and then the cache serves", async () => {
  const home = scratch();
  const lookUps = () => standin.stats().github.requests;
  await run("explain npm:thriving-c", { home });
  const sample = lookUps();
  const busy = await run("trend npm:thriving-c --periods 4", { home });
  expect(busy).toMatchObject({ code: 0, direction: "steady" });
  // The last period is asked about only if the sample has a commit of today.
  expect(lookUps() / sample).toBeOneOf([4, 5]);
  expect((await run("trend npm:thriving-c --periods 4 --offline", { home })).periods).toEqual(busy.periods);
  const longer = await run("trend npm:thriving-c --periods 5 --offline", { home });
  expect([longer.code, longer.periods[0].score]).toEqual([3, null]);

  standin.reset();
  expect((await run("trend npm:dormant-d --interval monthly")).code).toBe(0);
  expect(lookUps()).toBeLessThanOrEqual(sample);
});

test("trend reads plain git once, and a local repository's changes too", async () => {
  const months = Array.from({ length: 30 }, (_, i) => new Date(Date.UTC(2018, i, 10)).toISOString());
  using repository = createRepository(months.map((at) => ({ at, files: { "a.txt": `${at}\n` } })));
  await using server = startGitServer({ "git.example/team/widget": repository });
  const remote = await run("trend https://git.example/team/widget --as-of 2022-01-01", { gateway: server.url });
  expect(remote).toMatchObject({ code: 0, direction: "falling" });
  expect(server.requests.filter(({ path }) => path.endsWith("info/refs")).length).toBeLessThan(4);

  const local = await run(`trend git:${repository.folder} --as-of 2022-01-01`, { gateway: undefined });
  expect(local.periods.map(({ score }: { score: number }) => score)).toEqual(
    remote.periods.map(({ score }: { score: number }) => score),
  );
  expect(local.periods[0].signals).toMatchObject({ churn: { value: 6 }, fixShare: { value: 0 } });
  expect(local.periods[7].signals).toMatchObject({ churn: { value: 0 }, fixShare: { value: null } });
});

test("fund lists those who ask, and says when it could not check", async () => {
  const { code, maintainers } = await run("fund");
  expect(code).toBe(0);
  expect(maintainers[0].links[0]).toStartWith("https://");
  expect(await run("fund --offline")).toMatchObject({ code: 3, summary: { asking: 0, unchecked: 3 } });
});
