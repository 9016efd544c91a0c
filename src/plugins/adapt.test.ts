import { describe, expect, test } from "bun:test";
import { evidence, thriving } from "../../fixtures/evidence.ts";
import { fakeHttp } from "../../fixtures/fake-http.ts";
import { variedResult } from "../../fixtures/result.ts";
import { InputError } from "../../resolvers/errors.ts";
import { builtIns } from "./extensions.ts";
import { adaptPlugin } from "./adapt.ts";
import { mergeExtensions } from "./merge.ts";
import { readPlugin } from "./schema.ts";

function load(parts, signal = undefined) {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  return { ...adaptPlugin(readPlugin({ apiVersion: 1, ...parts }), { plugin: "p.ts", signal, warn }), warnings };
}

const { http } = fakeHttp({});
const never = () => new Promise(() => {});
const boom = () => {
  throw new Error("boom");
};
const subject = { ecosystem: "javascript", name: "a", version: "1", purl: "pkg:npm/a@1", origin: "registry" };
const metric = (measure, id = "m") => ({ id, group: "activity", measure });

function asker(fetch, { timeoutSeconds = 60, signal = undefined, client = http } = {}) {
  const [source] = load({ timeoutSeconds, sources: [{ id: "s", fetch }] }, signal).sources;
  return () => source.fetch([subject], { http: client, now: 0 });
}

test.each([
  [undefined, "the default export is missing"],
  [() => {}, "the default export should be Object, not Function"],
  [{}, "apiVersion is missing"],
  [{ apiVersion: 2, metrics: "changed" }, "apiVersion 2 is newer than this upkeep knows (1)"],
  [{ apiVersion: 1, metric: [] }, 'unknown key "metric"; did you mean "metrics"?'],
  [{ apiVersion: 1, metrics: {} }, "metrics should be Array, not Object"],
  [{ apiVersion: 1, metrics: [{ id: "m", group: "activity" }] }, "metrics[0].measure is missing"],
  [{ apiVersion: 1, metrics: [metric(boom, "__proto__")] }, "metrics[0].id: use letters"],
  [{ apiVersion: 1, sources: [{ id: "s", fetch: boom, batchSize: 0 }] }, "sources[0].batchSize: it must be at least 1"],
  [
    { apiVersion: 1, forges: [{ id: "f", fetch: boom, hosts: ["https://x"] }] },
    "forges[0].hosts[0]: name a host alone",
  ],
])("a malformed export is refused with its place and reason (%#)", (exported, reason) => {
  expect(() => readPlugin(exported)).toThrow(reason);
});

const ADDRESS = "https://a.example/x";
test.each([
  [(own) => own.json(ADDRESS), "called http.json wrongly: the second argument must be a function"],
  [(own) => own.text(ADDRESS, { headers: {} }), "called http.text wrongly: the second argument"],
  [(own) => own.json("a.example/x", String), "called http.json wrongly: the first argument"],
  [(own) => own.request("http://a.example/x", String), "called http.request wrongly: the first argument"],
  [(own) => own.json(ADDRESS, String, { credentials: { key: "s3\ncret" } }), "called http.json wrongly: headers"],
  [(own) => own.json(ADDRESS, String, { credentials: "s3cret" }), "called http.json wrongly: credentials"],
  [(own) => own.remember("key", () => 1), "called http.remember wrongly"],
  [(own) => own.json(ADDRESS, (reply) => reply.json()), "could not read the reply of a.example: reply.json is not a"],
  [(own) => own.text(ADDRESS, BigInt, { credentials: { key: "s3cret" } }), /could not read the reply of a.example$/],
])("a wrong call of http is blamed on the plugin (%#)", async (call, reason) => {
  const client = fakeHttp({ [ADDRESS]: { echo: "s3cret" } }).http;
  const error = await asker(async (_, context) => [{ extra: await call(context.http) }], { client })().catch((e) => e);
  expect([error.kind, error.message]).toEqual(["failed", expect.stringMatching(/^s \(plugin p.ts\) /)]);
  expect(error.message).toMatch(reason);
});

describe("a source", () => {
  test.each([
    [boom, "s (plugin p.ts) failed: boom"],
    [() => Promise.reject(new Error("later")), "failed: later"],
    [() => ({}), "it should be Array"],
    [() => [], "one item for each of the 1 asked for"],
    [() => [{ advisories: [{ id: "A", kind: "bad" }] }], "[0].advisories[0].kind should be"],
    [() => [{ releasedAt: NaN }], "[0].releasedAt should be number, not NaN"],
    [() => [{ releasedAt: 1e30 }], "epoch milliseconds"],
    [() => [{ extra: 1n }], "cannot be written as JSON"],
    [() => [{ stars: 1 }], "put anything else under extra"],
  ])("that misbehaves fails its look-up (%#)", async (fetch, reason) => {
    await expect(asker(fetch)()).rejects.toMatchObject({ kind: "failed", message: expect.stringContaining(reason) });
  });

  test("can call a failure lasting", async () => {
    const ask = asker(() => Promise.reject(new Error("no", { cause: { kind: "unavailable" } })));
    await expect(ask()).rejects.toMatchObject({ kind: "unavailable" });
  });

  test("that never answers is given up after three tries", async () => {
    let calls = 0;
    const ask = asker(() => (calls++, never()), { timeoutSeconds: 0.2 });
    for (let i = 0; i < 3; i++) await expect(ask()).rejects.toThrow("did not answer within 0.2 s");
    await expect(ask()).rejects.toThrow("had stopped answering");
    expect(calls).toBe(3);
  });

  test("is not blamed for the time that the client takes", async () => {
    const client = { ...http, json: () => Bun.sleep(700).then(() => 7) };
    const ask = asker(async (_, context) => [{ extra: await context.http.json(ADDRESS, String) }], {
      timeoutSeconds: 0.3,
      client,
    });
    expect(await ask()).toEqual([{ extra: 7 }]);
  });

  test("is not waited for past the run's signal", async () => {
    const run = new AbortController();
    const ask = asker(never, { signal: run.signal });
    const asked = ask();
    run.abort();
    await expect(asked).rejects.toThrow("--timeout");
    await expect(ask()).rejects.toThrow("--timeout");
  });

  test("remembers under keys of its own, and only JSON", async () => {
    await http.remember("key", 60, () => Promise.resolve("built in"));
    const remembering = (key, value) =>
      asker(async (_, context) => [{ extra: await context.http.remember(key, 60, () => value) }])();
    expect(await remembering("key", "own")).toEqual([{ extra: "own" }]);
    await expect(remembering("other", 1n)).rejects.toThrow("cannot be written as JSON");
  });
});

describe("a metric", () => {
  const measure = (own, facts = evidence(), timeoutSeconds = 60) =>
    load({ timeoutSeconds, metrics: [own] }).metrics[0].measure(facts);

  test("keeps its `this`, and cannot change the evidence", () => {
    const facts = thriving();
    const own = metric(function (given) {
      given.repository.history.commits.length = 0;
      return { score: this.points, evidence: "x" };
    });
    expect(measure({ ...own, points: 4 }, facts)).toEqual({ score: 4, evidence: "x" });
    expect(facts).toEqual(thriving());
  });

  test("that is out of range, asynchronous or endless fails", () => {
    expect(() => measure(metric(() => ({ score: 11, evidence: "" })))).toThrow("a score is 0 to 10");
    expect(() => measure(metric(() => Promise.reject(new Error("late"))))).toThrow("must answer at once");
    const endless = metric(() => {
      for (;;);
    });
    expect(() => measure(endless, evidence(), 0.05)).toThrow("did not answer within");
  });
});

describe("an ecosystem", () => {
  function faultOf(parse) {
    const [{ formats }] = load({ ecosystems: [{ id: "e", formats: [{ id: "f", files: [], parse }] }] }).ecosystems;
    try {
      return formats[0].parse("", {});
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      return [error.message, error.place];
    }
  }
  const throwing = (cause) => () => {
    throw new Error("odd", { cause });
  };

  test("names a place in the file through the error's cause, and never one in its own source", () => {
    expect(faultOf(throwing({ line: 3, column: 2 }))).toEqual(["odd", { line: 3, column: 2 }]);
    expect(faultOf(throwing(new Error("inner")))).toEqual(["e (plugin p.ts) failed: odd", {}]);
    expect(faultOf(() => ({ dependencies: [{ version: "1" }] }))[0]).toContain("dependencies[0].name is missing");
  });

  test("whose helpers fail still works, and takes no name for public", () => {
    const { ecosystems, warnings } = load({ ecosystems: [{ id: "e", nameKey: boom, defaultSource: () => boom }] });
    expect(ecosystems[0].nameKey("Name")).toBe("Name");
    expect(ecosystems[0].defaultSource({})("name")).toEqual({ kind: "registry", url: "unreadable-settings" });
    expect(warnings).toContain("e (plugin p.ts) failed: boom");
  });

  test("follows SemVer, but for the version rules that it brings", () => {
    const own = {
      id: "own",
      sign: -1,
      compareVersions(a, b) {
        return this.sign * (a - b);
      },
      satisfies: () => true,
    };
    const answers = load({ ecosystems: [{ id: "plain" }, own] }).ecosystems.map((each) => [
      each.compareVersions("10", "9"),
      each.isPrerelease("1.0.0-rc.1"),
      each.satisfies("2", ">=1"),
    ]);
    expect(answers).toEqual([
      [1, true, false],
      [-1, true, true],
    ]);
  });

  test("has its registry's links normalised and unknown fields dropped", async () => {
    const lookup = () => ({ repository: { url: "git+https://github.com/a/b.git", foundBy: "x" }, body: "..." });
    const [{ registry }] = load({ ecosystems: [{ id: "e", registry: { lookup } }] }).ecosystems;
    expect(await registry.lookup({ name: "a", versions: [] }, http)).toEqual({
      repository: { url: "https://github.com/a/b", foundBy: "x" },
    });
  });
});

test("a forge's bad answer fails that repository alone, and its errors lose the token", async () => {
  const fetch = (_, { token }) => [{ archived: true }, { archived: "yes" }, new Error(`refused ${token}`), null];
  const [forge] = load({ forges: [{ id: "f", hosts: ["code.example"], fetch }] }).forges;
  const queries = ["a", "b", "c", "d"].map((path) => ({ url: `https://code.example/${path}` }));
  const [good, bad, refused, absent] = await forge.fetch(queries, { http, now: 5, token: "s3cret" });
  expect(good).toEqual({ url: "https://code.example/a", observedAt: 5, archived: true });
  expect(bad.message).toContain("archived should be boolean");
  expect(refused.message).toBe("f (plugin p.ts) failed: refused ***");
  expect(absent).toBeNull();
  expect([forge.serves("code.example"), forge.serves("other.example")]).toEqual([true, false]);
});

test("a report runs after --timeout, need print nothing, and cannot change the result", async () => {
  const result = variedResult();
  const [report] = load(
    { reports: [{ id: "r", render: (own) => void own.packages.pop() }] },
    AbortSignal.abort(),
  ).reports;
  expect(await report.render(result, { http })).toBe("");
  expect(result).toEqual(variedResult());
});

describe("merging", () => {
  function merge(parts) {
    const warnings = [];
    return { ...mergeExtensions(builtIns(), load(parts), (message) => warnings.push(message)), warnings };
  }

  test("built-ins keep their ids, each with a warning", () => {
    const { warnings, ...merged } = merge({
      metrics: [metric(boom, builtIns().metrics[0].id)],
      ecosystems: [{ id: "npm" }, { id: "e", purlType: "pypi" }, { id: "f", registry: { id: "npm", lookup: boom } }],
      forges: [{ id: "github", fetch: boom }],
      sources: [{ id: "osv", fetch: boom }],
      reports: [{ id: "json", render: boom }],
    });
    const ids = (all) =>
      Object.fromEntries(Object.entries(all).map(([kind, parts]) => [kind, parts.map(({ id }) => id)]));
    expect(ids(merged)).toEqual(ids(builtIns()));
    expect(warnings).toHaveLength(7);
  });

  test("an ecosystem takes no built-in's alias, files or manifests", () => {
    const files = ["cargo.lock", "*.json", "*.lock", "own.list"];
    const formats = [{ id: "own", files, locks: ["package-json"], parse: boom }];
    const { ecosystems, warnings } = merge({ ecosystems: [{ id: "e", aliases: ["cargo", "git", "ee"], formats }] });
    expect(ecosystems.at(-1)).toMatchObject({
      aliases: ["ee"],
      formats: [{ files: ["*.lock", "own.list"], locks: [] }],
    });
    expect(warnings).toHaveLength(4);
  });

  test("a forge goes before plain git, and cannot lift a built-in's host limit", () => {
    const { forges } = merge({ forges: [{ id: "f", hosts: [{ host: "crates.io", concurrency: 99 }], fetch: boom }] });
    expect(forges.slice(-2)).toMatchObject([{ id: "f", hosts: [] }, { id: "git" }]);
  });
});
