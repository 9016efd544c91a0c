import { describe, expect, test } from "bun:test";
import { testFaults } from "../../fixtures/client-checks.ts";
import { fakeHttp } from "../../fixtures/fake-http.ts";
import { npm, packumentUrl } from "./npm.ts";

const packument = (latest, rest = {}) => ({
  name: "@acme/kite",
  "dist-tags": { latest: "2.0.0" },
  versions: { "1.0.0": { deprecated: "Please use 2.x" }, "2.0.0": latest, "3.0.0-rc.1": {} },
  time: { modified: "2026-01-01T00:00:00Z", "1.0.0": "2020-01-01T00:00:00Z", "1.0.1": "2020-02-01T00:00:00Z" },
  maintainers: [{ name: "ada", email: "ada@acme.example" }],
  ...rest,
});
const ask = (http) => npm.lookup({ name: "@acme/kite", versions: [] }, http);
const factsOf = (reply) => ask(fakeHttp({ [packumentUrl("@acme/kite")]: reply }).http);

describe("npm", () => {
  test("a packument that is large enough to be thinned gives the same answers", async () => {
    const latest = { repository: "acme/sky", deprecated: "Gone", dependencies: { a: "^1" }, engines: { node: ">=8" } };
    const answers = (reply) => {
      const { http } = fakeHttp(() => reply);
      return Promise.all([ask(http), npm.published("@acme/kite", http), npm.resolve({ name: "@acme/kite" }, http)]);
    };
    const large = packument({ ...latest, readme: "x".repeat(2 ** 21) });
    expect(await answers(large)).toEqual(await answers(packument(latest)));
  });

  test("reads the repository, its folder, releases, maintainers and funding", async () => {
    const repository = { url: "git+https://github.com/acme/sky.git", directory: "packages/kite/" };
    const facts = await factsOf(packument({ repository, funding: ["https://fund.example/acme"], license: "MIT" }));
    expect(facts).toEqual({
      repository: { url: "https://github.com/acme/sky", directory: "packages/kite", foundBy: "npm repository field" },
      latest: "2.0.0",
      releases: [
        { version: "1.0.0", at: Date.UTC(2020, 0, 1) },
        { version: "2.0.0" },
        { version: "3.0.0-rc.1", prerelease: true },
        { version: "1.0.1", at: Date.UTC(2020, 1, 1), yanked: true },
      ],
      license: "MIT",
      maintainers: ["ada"],
      funding: ["https://fund.example/acme"],
    });
  });

  test("only the latest version's message deprecates the package", async () => {
    expect((await factsOf(packument({ deprecated: "Use glider" }))).deprecation).toEqual({
      message: "Use glider",
      spares: ["3.0.0-rc.1"],
    });
    expect((await factsOf(packument({ deprecated: "" }))).deprecation).toBeUndefined();
  });

  test.each([
    [{ repository: "acme/kite" }, "npm repository field"],
    [{ repository: 7, bugs: { url: "https://github.com/acme/kite/issues" } }, "npm bugs field"],
    [{ homepage: "https://www.github.com/acme/kite#readme" }, "npm homepage"],
  ])("finds the repository in %j", async (latest, foundBy) => {
    expect((await factsOf(packument(latest))).repository).toEqual({ url: "https://github.com/acme/kite", foundBy });
  });

  test("an unpublished package is not found", async () => {
    expect(await factsOf({ name: "@acme/kite", time: { unpublished: { versions: [] } } })).toBeNull();
  });

  test("a security placeholder is a takedown, with no repository", async () => {
    const facts = await factsOf(
      packument({ description: "security holding package", repository: "npm/security-holder" }),
    );
    expect(facts.takenDown).toBeString();
    expect(facts.repository).toBeUndefined();
  });

  testFaults({ [packumentUrl("@acme/kite")]: packument({}) }, ask);
});

describe("npm's resolve", () => {
  const needs = {
    dependencies: { reel: "^1", old: "npm:string@~2.1", fork: "acme/fork" },
    optionalDependencies: { tail: "" },
    peerDependencies: { wind: ">=1", rain: "*" },
    peerDependenciesMeta: { rain: { optional: true } },
    devDependencies: { lint: "*" },
  };
  const versions = { "1.0.0": {}, "1.2.0": {}, "2.0.0": needs, "2.1.0": {}, "3.0.0-rc.1": {} };
  const reply = { name: "kite", "dist-tags": { latest: "2.0.0", next: "3.0.0-rc.1" }, versions };
  const resolve = (constraint) =>
    npm.resolve({ name: "kite", constraint }, fakeHttp({ [packumentUrl("kite")]: reply }).http, {});

  test.each([
    [undefined, "2.0.0"],
    ["^1", "1.2.0"],
    ["^2", "2.0.0"],
    [">2.0", "2.1.0"],
    ["1.0.0", "1.0.0"],
    ["next", "3.0.0-rc.1"],
    ["^4", undefined],
    ["garbage", undefined],
  ])("%s gives %s", async (constraint, version) => {
    expect((await resolve(constraint))?.version).toBe(version);
  });

  test("gives what npm would install from the registry", async () => {
    expect((await resolve("2.0.0")).requires).toEqual([
      { name: "wind", constraint: ">=1" },
      { name: "reel", constraint: "^1" },
      { name: "string", constraint: "~2.1" },
      { name: "tail" },
    ]);
  });
});
