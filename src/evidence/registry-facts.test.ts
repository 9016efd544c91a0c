import { describe, expect, test } from "bun:test";
import { dependency, outage, plainRegistry, sharingOneCache, START } from "../../fixtures/collecting.ts";
import { LookupError, PartialAnswer } from "../../resolvers/errors.ts";
import { createRegistryFacts } from "./registry-facts.ts";

const latest = (version) => () => ({ latest: version });

function askAbout(packages, { options }) {
  const ask = createRegistryFacts(packages, options);
  return Promise.all(packages.map((pkg) => ask(pkg.registry, pkg)));
}
const askOne = async (run, pkg = dependency("a")) => (await askAbout([pkg], run))[0];

test("where only a part arrives, an earlier answer gives the rest", async () => {
  const newRun = sharingOneCache();
  await askOne(newRun(latest("3")));
  const arrived = { latest: undefined, deprecation: { message: "No more." } };
  const lookup = () => Promise.reject(new PartialAnswer(arrived, new LookupError("failed", "down")));
  const later = await askOne(
    newRun({}, { hoursLater: 48 }),
    dependency("a", { registry: { ...plainRegistry, lookup } }),
  );
  expect(later).toMatchObject({ state: "stale", value: { latest: "3", deprecation: arrived.deprecation } });
});

test("all versions of a package share one request", async () => {
  const run = sharingOneCache()(latest("3"));
  const answers = await askAbout([dependency("a"), dependency("a", { version: "2.0.0" })], run);
  expect(answers).toMatchObject(Array(2).fill({ state: "complete", value: { latest: "3" } }));
  expect(run.urls()).toEqual(["https://registry.example/a"]);
});

test("one name in two registries is two questions", async () => {
  const packages = [
    dependency("a"),
    dependency("a", { registry: { ...plainRegistry, id: "side", lookup: () => Promise.resolve(null) } }),
  ];
  expect(await askAbout(packages, sharingOneCache()(latest("3")))).toMatchObject([
    { value: { latest: "3" } },
    { value: null },
  ]);
});

test("a registry that reads the locked versions is asked again for other versions", async () => {
  const registry = { ...plainRegistry, usesVersions: true };
  const newRun = sharingOneCache();
  const requestsFor = async (...versions) => {
    const run = newRun(latest("3"));
    await askAbout(
      versions.map((version) => dependency("a", { registry, version })),
      run,
    );
    return run.urls();
  };
  expect(await requestsFor("1", "2")).toEqual(["https://registry.example/a/1/2"]);
  expect(await requestsFor("1", "2")).toEqual([]);
  expect(await requestsFor("1")).toEqual(["https://registry.example/a/1"]);
});

test("a registry that takes batches gets them", async () => {
  const batches = [];
  function lookup(queries) {
    batches.push(queries.length);
    return Promise.resolve(queries.map(({ name }) => (name === "b" ? null : { latest: name })));
  }
  const registry = { ...plainRegistry, batch: { size: 2, lookup } };
  const answers = await askAbout(
    ["a", "b", "c"].map((name) => dependency(name, { registry })),
    sharingOneCache()({}),
  );
  expect([batches, answers.map(({ value }) => value && value.latest)]).toEqual([
    [2, 1],
    ["a", null, "c"],
  ]);
});

test("a registry that is switched off is not asked", async () => {
  const run = sharingOneCache()(latest("1"), { switchedOff: new Set(["registry"]) });
  expect([(await askOne(run)).state, run.urls()]).toEqual(["unavailable", []]);
});

describe("the cache", () => {
  const DAYS = 24;

  test.each([
    ["serves for a day", latest("2"), { hoursLater: 23.9 }, { state: "complete", value: { latest: "1" }, at: START }],
    ["expires after a day", latest("2"), { hoursLater: 24.1 }, { state: "complete", value: { latest: "2" } }],
    ["gives way to --refresh", latest("2"), { refresh: true }, { state: "complete", value: { latest: "2" } }],
    ["has expired if it is from the future", latest("2"), { hoursLater: -2 }, { value: { latest: "2" } }],
    ["stands in for 30 days", outage, { hoursLater: 29 * DAYS }, { state: "stale", value: { latest: "1" }, at: START }],
    ["stands in no longer", outage, { hoursLater: 31 * DAYS }, { state: "failed" }],
    ["serves --offline at any age", outage, { hoursLater: 400 * DAYS, offline: true }, { state: "stale" }],
  ])("%s", async (_, routes, later, expected) => {
    const newRun = sharingOneCache();
    await askOne(newRun(latest("1")));
    expect(await askOne(newRun(routes, later))).toMatchObject(expected);
  });

  test("keeps the answer that there is no such package", async () => {
    const newRun = sharingOneCache();
    await askOne(newRun({}));
    expect(await askOne(newRun(outage))).toMatchObject({ state: "complete", value: null });
  });

  test("keeps no failure", async () => {
    const newRun = sharingOneCache();
    expect(await askOne(newRun(outage))).toMatchObject({
      state: "failed",
      cause: { message: "registry.example answered HTTP 503" },
    });
    expect(await askOne(newRun(latest("1")))).toMatchObject({ state: "complete", value: { latest: "1" } });
  });

  test("keeps no half answer, though the run may use it", async () => {
    const newRun = sharingOneCache();
    const half = new PartialAnswer({ latest: "half" }, new LookupError("failed", "cut off"));
    const registry = { ...plainRegistry, lookup: () => Promise.reject(half) };
    expect(await askOne(newRun({}), dependency("a", { registry }))).toMatchObject({
      state: "partial",
      value: { latest: "half" },
    });
    expect(await askOne(newRun(latest("1")))).toMatchObject({ state: "complete", value: { latest: "1" } });
  });

  test("is renewed by a reply that says that nothing has changed", async () => {
    const newRun = sharingOneCache();
    const routes = ({ headers }) =>
      headers.get("if-none-match") === '"1"'
        ? new Response(null, { status: 304 })
        : Response.json({ latest: "1" }, { headers: { etag: '"1"' } });
    await askOne(newRun(routes));
    const second = newRun(routes, { hoursLater: 30 });
    expect(await askOne(second)).toMatchObject({ state: "complete", value: { latest: "1" }, at: second.options.now });
    expect(second.requests.map(({ headers }) => headers.get("if-none-match"))).toEqual(['"1"']);
  });
});
