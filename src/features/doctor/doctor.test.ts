import { afterAll, expect, test } from "bun:test";
import { join } from "node:path";
import { allowSlowTests, npmProject, scratch, upkeep } from "../../../fixtures/cli.ts";
import { createRepository } from "../../../fixtures/git-repository.ts";
import { startGitServer } from "../../../fixtures/git-server.ts";
import { settingsOf } from "../../../fixtures/settings.ts";
import { startStandin } from "../../../fixtures/standin/server.ts";
import { builtIns, servicesOf } from "../../plugins/extensions.ts";
import { withSession } from "../../scan/session.ts";
import { diagnose } from "./doctor.ts";
import { shownAddress } from "./setup.ts";

allowSlowTests();
const standin = startStandin();
afterAll(() => standin.stop());

const PROJECT = npmProject(["thriving-a"]);
const MAVEN = { "gradle.lockfile": "junit:junit:4.13.2=runtimeClasspath\n" };

/** `instead` may answer in the stand-in's place. It gets the host that was meant. */
async function doctor({ files = PROJECT, all = false, env = {}, user = "", instead = () => {}, repositories = {} }) {
  const intercept = (request) => {
    const [, host] = new URL(request.url).pathname.split("/");
    return instead(host, request) ?? (host === "github.com" ? undefined : standin.respond(request));
  };
  await using gateway = startGitServer(repositories, { intercept });
  const settings = settingsOf({
    targets: [scratch(files)],
    flags: { timeout: 200 },
    env: { UPKEEP_GATEWAY: gateway.url, UPKEEP_CACHE_DIR: scratch(), GITHUB_TOKEN: "good", ...env },
    user,
  });
  const { json } = await withSession(settings, {}, (session) => diagnose(session, all));
  const of = (source) => json.hosts.find((each) => each.source === source);
  return { ...json, of, sources: [...new Set(json.hosts.map(({ source }) => source))], requests: gateway.requests };
}

test("every host of every built-in has an example", () => {
  const lacking = servicesOf(builtIns()).flatMap(({ id, hosts, example }) =>
    (hosts.length ? hosts : [{ example }]).flatMap((limit) => (limit.example ? [] : `${id} ${limit.host}`)),
  );
  expect(lacking).toEqual([]);
});

test("it asks the project's hosts, and tells the token's source and quota", async () => {
  const { ok, sources, of } = await doctor({});
  expect([ok, sources]).toEqual([true, ["npm", "github", "osv", "deps.dev", "endoflife.date"]]);
  expect(of("npm")).toMatchObject({ status: "ok", reachable: true, parsed: true, token: null });
  expect(of("github")).toMatchObject({ status: "ok", token: "GITHUB_TOKEN", quota: { limit: 5000 } });
  // The stand-in has no advisory for the example, which the real service has.
  expect(of("osv")).toMatchObject({ status: "warning", parsed: true });
});

test("without a token it asks the sources that serve instead, unless they are off", async () => {
  const { ok, of, sources } = await doctor({ env: { GITHUB_TOKEN: "" }, user: 'sources = { "ecosyste.ms" = false }' });
  expect([ok, of("github").status]).toEqual([true, "skipped"]);
  expect(of("github-rest")).toMatchObject({ status: "ok", quota: { limit: 60 } });
  expect(sources).not.toContain("ecosyste.ms");
});

test("with --all, each declared host is really asked, and a real clone is made", async () => {
  using repository = createRepository([{ files: { README: "Hello" } }]);
  const { hosts, requests, of } = await doctor({
    all: true,
    repositories: { "github.com/octocat/Hello-World": repository },
    // Maven asks Google only for what Central lacks, and conda asks its channels after the list.
    instead: (host) => (host.startsWith("conda-mapping") ? Response.json({}) : undefined),
  });
  const declared = new Set(servicesOf(builtIns()).flatMap((service) => service.hosts.map(({ host }) => host)));
  expect([...declared].filter((host) => !hosts.some((each) => each.host === host))).toEqual([]);
  expect([...declared].filter((host) => !requests.some(({ path }) => path.startsWith(`${host}/`)))).toEqual(["jsr.io"]);
  expect([of("git").status, of("pypi").status, of("gitlab").status]).toEqual(["ok", "failed", "failed"]);
});

test.each([
  ["a login page", () => new Response("<html>Sign in</html>"), { parsed: false, message: /a web page/ }],
  ["another shape", () => Response.json([1]), { parsed: false, message: /unexpected reply/ }],
  ["a refusal", () => new Response("", { status: 403 }), { parsed: null, message: /HTTP 403/ }],
  ["404 to everything", () => new Response("", { status: 404 }), { parsed: null, message: /Check the gateway/ }],
])("%s fails that host alone", async (_, reply, { parsed, message }) => {
  const { ok, hosts } = await doctor({ instead: (host) => (host.startsWith("registry.") ? reply() : undefined) });
  expect([ok, hosts.filter(({ status }) => status === "failed")]).toMatchObject([
    false,
    [{ source: "npm", reachable: true, parsed, message: expect.stringMatching(message) }],
  ]);
});

test("a mirror that serves in a host's place does not hide that the host refuses", async () => {
  const metadata = "<metadata><versioning><versions><version>1</version></versions></versioning></metadata>";
  const { hosts } = await doctor({
    files: MAVEN,
    instead(host, { url }) {
      if (host === "repo1.maven.org") return new Response("", { status: 403 });
      if (host.startsWith("maven-central")) return new Response(url.endsWith(".pom") ? "<project/>" : metadata);
    },
  });
  const statusOf = (start) => hosts.find(({ host }) => host.startsWith(start)).status;
  expect([statusOf("repo1"), statusOf("maven-central")]).toEqual(["failed", "ok"]);
});

test("a rejected token fails, also where the host answers without it", async () => {
  const { of } = await doctor({
    env: { GITHUB_TOKEN: "bad", COMPANY: "old" },
    user: 'hosts."git.example" = { type = "gitlab", token-env = "COMPANY" }',
    instead: (host, { headers }) =>
      host === "git.example" && [...headers.values()].some((value) => value.includes("old"))
        ? new Response("", { status: 401 })
        : undefined,
  });
  expect(of("github")).toMatchObject({ status: "failed", message: expect.stringContaining("from GITHUB_TOKEN") });
  expect(of("gitlab")).toMatchObject({ status: "failed", host: "git.example", token: "COMPANY" });
});

test.each([
  ["http://me:secret@proxy.example:8080", "http://proxy.example:8080"],
  ["me:secret@proxy.example:8080", "http://proxy.example:8080"],
  ["https://gateway.example/secret?key=secret", "https://gateway.example/…"],
  ["http://secret:12/34@proxy.example", "an address that cannot be shown safely"],
  ["http://secret#x@proxy.example", "an address that cannot be shown safely"],
])("%s is shown as %s", (address, shown) => expect(shownAddress(address)).toBe(shown));

test("the binary asks again in spite of the cache, and works where there is no project", async () => {
  const options = { gateway: standin.url, home: scratch() };
  expect((await upkeep(["doctor"], options)).code).toBe(0);
  standin.reset();
  const { code, stdout } = await upkeep(["doctor"], options);
  expect([code, standin.stats().github.requests > 0]).toEqual([0, true]);
  expect(stdout).toMatch(/^ok +api.github.com \(github\): reachable, reply parsed, token from/m);
});

test("the binary exits 3 whatever the project allows, and prints no secret", async () => {
  await using closed = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Response() });
  const address = `me:s3cret@127.0.0.1:${closed.port}`;
  await closed.stop(true);
  const cwd = scratch({ ...PROJECT, "upkeep.toml": "[gate]\nallow-incomplete = true\n" });
  const { code, stdout, stderr } = await upkeep(["doctor", "--format=table", "--format=json", "--output=out.json"], {
    cwd,
    gateway: `http://${address}/s3cret`,
    token: "s3cret",
    env: { HTTP_PROXY: address, UPKEEP_CACHE_URL: `redis://${address}` },
  });
  const json = await Bun.file(join(cwd, "out.json")).json();
  expect(stdout + stderr + JSON.stringify(json)).not.toContain("s3cret");
  expect([code, json.schemaVersion, json.setup.at(-1).status]).toEqual([3, 1, "failed"]);
  expect(json.hosts.filter(({ reachable }) => reachable !== false)).toEqual([]);
});
