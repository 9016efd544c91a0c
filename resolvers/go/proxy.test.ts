import { describe, expect, test } from "bun:test";
import { testFaults } from "../../fixtures/client-checks.ts";
import { fakeHttp } from "../../fixtures/fake-http.ts";
import { repositoryOf } from "./module-path.ts";
import { goProxy, proxyUrl } from "./proxy.ts";

const KITE = "github.com/Acme/kite";
const info = (Version, year, Origin) => ({ Version, Time: `${year}-01-01T00:00:00Z`, Origin });
const serve = (path, files) =>
  Object.fromEntries(Object.entries(files).map(([file, body]) => [proxyUrl(path, file), body]));
const published = (goMod, more = {}) =>
  serve(KITE, { "@latest": info("v1.2.0", 2022), "@v/v1.2.0.mod": goMod, ...more });
const factsOf = (routes, versions = [], name = KITE) => goProxy.lookup({ name, versions }, fakeHttp(routes).http);

describe("the Go module proxy", () => {
  const ROUTES = published(`module ${KITE}\nretract (\n// Broken.\n[v1.0.0, v1.0.9]\n)`, {
    "@v/v1.0.1.info": info("v1.0.1", 2020),
  });

  test("dates the latest and the locked versions, and marks the retracted", async () => {
    const commit = "v0.0.0-20190102030405-0123456789ab";
    expect(await factsOf(ROUTES, ["1.0.1", commit, "v1.2.0"])).toEqual({
      repository: { url: "https://github.com/Acme/kite", foundBy: "Go module path" },
      latest: "v1.2.0",
      releases: [
        { version: "v1.0.1", at: Date.UTC(2020, 0, 1), yanked: true },
        { version: commit, at: Date.UTC(2019, 0, 2, 3, 4, 5) },
        { version: "v1.2.0", at: Date.UTC(2022, 0, 1) },
      ],
      partialReleases: true,
    });
  });

  test("escapes capitals in paths and versions", () => {
    expect(proxyUrl(KITE, "@v/v1.0.0-RC.mod")).toBe(
      "https://proxy.golang.org/github.com/!acme/kite/@v/v1.0.0-!r!c.mod",
    );
  });

  test.each([
    [`// Kites.\n//\n// Deprecated: use\n// glider.\n//\n// Thanks.\nmodule ${KITE}`, "use glider."],
    [`module ${KITE} // Deprecated: use glider.`, "use glider."],
    [`// Deprecated:\nmodule ${KITE}`, "Deprecated in its go.mod."],
    [`// Deprecated: an old note.\n\nmodule ${KITE}`, undefined],
    [`// Not\n// Deprecated: at all.\nmodule ${KITE}`, undefined],
    [`module ${KITE}\n// Deprecated: only this.\nrequire a.example/x v1.0.0`, undefined],
  ])("the deprecation in %j", async (goMod, message) => {
    expect((await factsOf(published(goMod))).deprecation?.message).toBe(message);
  });

  test("a release that retracts itself is read, though @latest passes over it", async () => {
    const routes = published(`module ${KITE}`, {
      "@v/list": "v1.3.1\nv1.2.0\nv1.3.0\nv1.4.0-rc.1\n",
      "@v/v1.3.1.mod": `module ${KITE}\nretract v1.3.0\nretract v1.3.1`,
    });
    expect((await factsOf(routes, ["v1.3.0"])).releases[0]).toEqual({ version: "v1.3.0", yanked: true });
  });

  test("another module path in the latest go.mod is a move, unless the locked version has it too", async () => {
    const withLocked = (path) => published("module kite.example/kite", { "@v/v1.0.0.mod": `module ${path}` });
    expect((await factsOf(withLocked(KITE), ["v1.0.0"])).movedTo).toBe("kite.example/kite");
    expect((await factsOf(withLocked("kite.example/kite"), ["v1.0.0"])).movedTo).toBeUndefined();
  });

  test("later major versions show that the project goes on", async () => {
    const majors = [info("v2.1.0", 2023), info("v3.0.0", 2024), info("v4.0.0-rc.1", 2025)];
    const later = majors.map((each, i) => serve(`${KITE}/v${i + 2}`, { "@latest": each }));
    const facts = await factsOf(Object.assign({}, ROUTES, ...later));
    expect(facts).toMatchObject({ latest: "v1.2.0", movedTo: `${KITE}/v3` });
    expect(facts.releases.map(({ version }) => version)).toEqual(["v1.2.0", "v2.1.0", "v3.0.0"]);
  });

  test("a module with no @latest is found by its locked version", async () => {
    const facts = await factsOf(serve(KITE, { "@v/v1.0.0.info": info("v1.0.0", 2020) }), ["v1.0.0"]);
    expect(facts).toMatchObject({ latest: undefined, releases: [{ version: "v1.0.0" }] });
  });

  test.each(["stdlib", "a.example:8080/x", "me@a.example/x", "a.example/../x", "a.example/x?y"])(
    "%s is never sent",
    async (name) => {
      const { http, requests } = fakeHttp({});
      expect(await goProxy.lookup({ name, versions: [] }, http)).toBeNull();
      expect(requests).toBeEmpty();
    },
  );

  test("resolves to a version's direct requirements", async () => {
    const goMod = `module ${KITE}\nrequire a.example/x v1.0.0\nrequire a.example/y v1.0.0 // indirect`;
    expect(await goProxy.resolve({ name: KITE }, fakeHttp(published(goMod)).http)).toEqual({
      version: "v1.2.0",
      requires: [{ name: "a.example/x", constraint: "v1.0.0" }],
    });
  });

  testFaults(ROUTES, (http) => goProxy.lookup({ name: KITE, versions: ["v1.0.1"] }, http));
});

describe("vanity paths", () => {
  const PATH = "kite.example/sky/tail";
  const [PAGE, PKGSITE] = [`https://${PATH}?go-get=1`, `https://pkg.go.dev/v1beta/module/${PATH}`];
  const meta = (name, content) => `<meta content='${content}' name=${name}>`;
  const routesWith = (more, origin) => ({ ...serve(PATH, { "@latest": info("v0.1.0", 2020, origin) }), ...more });
  const find = async (more, origin) => (await factsOf(routesWith(more, origin), [], PATH)).repository;
  const SKY = "https://github.com/acme/sky";
  const down = new Response("", { status: 503 });

  test("the proxy's origin spares the request", async () => {
    const { http, requests } = fakeHttp(routesWith({}, { VCS: "git", URL: SKY, Subdir: "tail" }));
    const { repository } = await goProxy.lookup({ name: PATH, versions: [] }, http);
    expect(repository).toEqual({ url: SKY, directory: "tail", foundBy: "Go module proxy" });
    expect(requests.map(({ url }) => url)).not.toContain(PAGE);
  });

  test.each([
    [meta("go-import", `kite.example/sky\n  git ${SKY}.git`), { url: SKY, directory: "tail" }],
    [
      meta("go-import", `${PATH} mod https://p.example/x`) + meta("go-import", `${PATH} git ${SKY} go`),
      { url: SKY, directory: "go" },
    ],
    [
      meta("go-import", `${PATH} git https://git.kite.example/sky`) +
        meta("go-source", `${PATH} _ ${SKY}/tree/v1{/dir} _`),
      { url: SKY },
    ],
    [meta("go-import", `${PATH} git https://git.kite.example/sky`), { url: "https://git.kite.example/sky" }],
  ])("reads %s", async (page, expected) => expect(await find({ [PAGE]: page })).toMatchObject(expected));

  test.each(["kite.example/sk", "other.example/sky", `${PATH}/end`])("a tag for %s is not believed", async (prefix) => {
    expect(await find({ [PAGE]: meta("go-import", `${prefix} git ${SKY}`) })).toBeUndefined();
  });

  test("the host is asked as one that we do not trust", async () => {
    const { http } = fakeHttp(routesWith({}));
    const asked = [];
    const request = (url, read, options) => (asked.push([url, options?.untrusted]), http.request(url, read, options));
    await goProxy.lookup({ name: PATH, versions: [] }, { ...http, request });
    expect(asked.filter(([url]) => url === PAGE)).toEqual([[PAGE, true]]);
  });

  test("a host that is down is a failure only if nobody else knows the repository", async () => {
    expect((await find({ [PAGE]: down, [PKGSITE]: { path: PATH, repoUrl: SKY } })).url).toBe(SKY);
    expect((await find({ [PAGE]: down }, { VCS: "git", URL: "https://git.example/sky" })).url).toBe(
      "https://git.example/sky",
    );
    expect(await find({ [PAGE]: down }).catch((error) => error)).toMatchObject({ name: "LookupError" });
  });
});

test.each([
  ["github.com/acme/kite/v3", "github.com/acme/kite", undefined],
  ["github.com/acme/sky/service/kite/v12", "github.com/acme/sky", "service/kite"],
  ["github.com/acme/v2", "github.com/acme/v2", undefined],
  ["gitlab.com/acme/kite/v2", "gitlab.com/acme/kite", undefined],
  ["gopkg.in/kite.v2", "github.com/go-kite/kite", undefined],
  ["gopkg.in/acme/kite.js.v1", "github.com/acme/kite.js", undefined],
  ["golang.org/x/tools/gopls", "github.com/golang/tools", "gopls"],
  ["git.example/team/sky.git/kite", "git.example/team/sky", "kite"],
  ["gitlab.com/acme/group/kite", undefined, undefined],
  ["kite.example/sky", undefined, undefined],
])("the path %s gives %s", (path, address, directory) => {
  const found = repositoryOf(path);
  expect([found?.url, found?.directory]).toEqual([address && `https://${address}`, directory]);
});
