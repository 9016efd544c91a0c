import { describe, expect, test } from "bun:test";
import { testFaults } from "../../fixtures/client-checks.ts";
import { fakeHttp } from "../../fixtures/fake-http.ts";
import { cratesIo, indexUrl } from "./crates-io.ts";

const lines = (...entries) => entries.map((entry) => `${JSON.stringify({ deps: [], ...entry })}\n`).join("");
const INDEX = lines(
  { vers: "1.0.0", pubtime: "2020-01-01T00:00:00Z" },
  { vers: "1.0.1", pubtime: "2020-02-01T00:00:00Z", yanked: true },
  { vers: "2.0.0-rc.1", pubtime: "2021-01-01T00:00:00Z" },
);
const KITE = { name: "kite", repository: "https://github.com/acme/sky/tree/main/kite", default_version: "1.0.0" };
const serve = (crate, index = INDEX) => ({
  "https://crates.io/api/v1/crates?ids%5B%5D=kite&per_page=100": { crates: [{ ...KITE, ...crate }] },
  [indexUrl("kite")]: index,
});
const ask = (http, name = "kite") => cratesIo.lookup({ name, versions: [] }, http);

describe("crates.io", () => {
  test("joins the API's description to the index's versions", async () => {
    expect(await ask(fakeHttp(serve({ recent_downloads: 90, homepage: null })).http)).toEqual({
      repository: { url: "https://github.com/acme/sky", directory: "kite", foundBy: "crates.io repository field" },
      latest: "1.0.0",
      releases: [
        { version: "1.0.0", at: Date.UTC(2020, 0, 1) },
        { version: "1.0.1", at: Date.UTC(2020, 1, 1), yanked: true },
        { version: "2.0.0-rc.1", at: Date.UTC(2021, 0, 1), prerelease: true },
      ],
      downloads: { count: 90, period: "quarter" },
    });
  });

  test("an index file that fails costs only its own crate's versions", async () => {
    const crates = [KITE, { name: "sail", description: "DEPRECATED" }];
    const { http } = fakeHttp(({ url }) =>
      url.includes("?ids") ? { crates } : url.endsWith("kite") ? INDEX : new Response("", { status: 503 }),
    );
    const answers = await cratesIo.batch.lookup(
      crates.map(({ name }) => ({ name, versions: [] })),
      http,
    );
    expect(answers).toMatchObject([{ latest: "1.0.0" }, { arrived: { deprecation: { message: "DEPRECATED" } } }]);
  });

  test("a hundred crates cost one request to the API, and keep their order", async () => {
    const names = Array.from({ length: 100 }, (_, i) => `crate${i}`);
    const crates = names
      .slice(1)
      .map((name) => ({ name, description: name }))
      .reverse();
    const { http, requests } = fakeHttp(({ url }) => (url.includes("?ids") ? { crates } : undefined));
    const answers = await cratesIo.batch.lookup(
      names.map((name) => ({ name, versions: [] })),
      http,
    );
    expect(answers.map((facts) => facts?.description)).toEqual([undefined, ...names.slice(1)]);
    expect(requests.filter(({ url }) => url.startsWith("https://crates.io/"))).toHaveLength(1);
  });

  test("a name typed with the other separator is found", async () => {
    const routes = {
      "https://crates.io/api/v1/crates/kite-line": { crate: { name: "kite_line" } },
      [indexUrl("kite_line")]: INDEX,
    };
    expect((await ask(fakeHttp(routes).http, "kite-line")).releases).toHaveLength(3);
  });

  test("text that is no crate's name is never sent", async () => {
    const { http, requests } = fakeHttp({});
    expect(await ask(http, "../me?x=1")).toBeNull();
    expect(requests).toBeEmpty();
  });

  test("an index without dates gets them at its ends only", async () => {
    const crate = { created_at: "2015-01-01T00:00:00Z", updated_at: "2017-01-01T00:00:00Z", newest_version: "0.3.0" };
    const facts = await ask(
      fakeHttp(serve(crate, lines({ vers: "0.1.0" }, { vers: "0.2.0" }, { vers: "0.3.0" }))).http,
    );
    expect(facts.releases.map(({ at }) => at)).toEqual([Date.UTC(2015, 0, 1), undefined, Date.UTC(2017, 0, 1)]);
    expect(facts.partialReleases).toBeTrue();
  });

  test.each([
    ["Deprecated: use glider", true],
    ["[DEPRECATED] Flies kites", true],
    ["DEPRECATED kite flying", true],
    ["Flies kites (deprecated)", true],
    ["Flies kites. This crate is no longer maintained.", true],
    ["Renamed to glider", true],
    ["Finds deprecated functions in your code", false],
    ["Deprecated API detector", false],
    ["A replacement for the unmaintained kite crate", false],
    ["Obsolete-file cleaner", false],
  ])("%j deprecates: %p", async (description, deprecated) => {
    expect(!!(await ask(fakeHttp(serve({ description })).http)).deprecation).toBe(deprecated);
  });

  test.each([
    ["a", "1/a"],
    ["ab", "2/ab"],
    ["Abc", "3/a/abc"],
    ["Kites", "ki/te/kites"],
  ])("the index keeps %s at %s", (name, path) => expect(indexUrl(name)).toBe(`https://index.crates.io/${path}`));

  test("resolves to the newest version that fits, with what its default features need", async () => {
    const deps = [
      { name: "line", package: "rope", req: "^1", kind: "normal" },
      { name: "tail", req: "^2", optional: true },
      { name: "lamp", req: "^3", optional: true },
      { name: "wind", req: "^4", kind: "dev" },
    ];
    const features = { features: { default: ["steady"] }, features2: { steady: ["dep:tail", "lamp?/dim"] } };
    const index = lines({ vers: "1.10.0", deps, ...features }, { vers: "1.9.0" }, { vers: "1.11.0", yanked: true });
    const resolve = (constraint) => cratesIo.resolve({ name: "kite", constraint }, fakeHttp(serve({}, index)).http);
    const requires = [
      { name: "rope", constraint: "^1" },
      { name: "tail", constraint: "^2" },
    ];
    expect(await resolve()).toEqual({ version: "1.10.0", requires });
    expect((await resolve("1.9.0")).version).toBe("1.9.0");
    expect(await resolve("^2")).toBeNull();
  });

  testFaults(serve({}), ask);
});
