// Kept verdicts against fresh ones. For a longer search: KEPT_RUNS=500 KEPT_SEED=2 bun test THIS_FILE
import { Database } from "bun:sqlite";
import { expect, setSystemTime, spyOn, test } from "bun:test";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { allowSlowTests, npmProject, scratch, upkeep, writeFiles } from "../../fixtures/cli.ts";
import { fakeTransport } from "../../fixtures/fake-http.ts";
import { withFaults } from "../../fixtures/faults/faults.ts";
import { setUpWorld } from "../../fixtures/faults/setup.ts";
import { settingsOf } from "../../fixtures/settings.ts";
import { syntheticProject } from "../../fixtures/standin/lockfile.ts";
import { cacheFile, sqliteStore } from "../net/sqlite-store.ts";
import { scan } from "./scan.ts";
import { withSession } from "./session.ts";

allowSlowTests();

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const START = Math.floor(Date.now() / HOUR) * HOUR + 10 * MINUTE;
const { standin, world, extensions } = setUpWorld();

const DIRECT = ["steady-ok", "archived-a", "dormant-a"];
const BELOW = ["deprecated-a", "notice-a", "vulnerable-a", "gone-a"];
const PROJECTS = {
  usual: npmProject(DIRECT, { transitive: BELOW }),
  smaller: npmProject(DIRECT, { transitive: BELOW.slice(1) }),
  "all direct": npmProject([...DIRECT, ...BELOW]),
  "other versions": npmProject(DIRECT, { transitive: BELOW, version: "0.0.2" }),
};
const CONFIGS = {
  none: "",
  ignore: '[[ignore]]\npackage = "archived-a"\nreason = "known"',
  bots: 'bots = ["someone"]',
  private: 'private = ["notice-*"]',
  override: '[repositories]\n"npm:steady-ok" = "https://github.com/acme/archived-b"',
  product: '[end-of-life.packages]\n"npm:steady-ok" = "nodejs"',
};

/** What may differ between two runs. The first of each is where a history starts. */
const CHOICES = {
  project: Object.keys(PROJECTS),
  config: Object.keys(CONFIGS),
  token: [true, false],
  build: ["one", "another"],
  /** In the past, nothing was in trouble. */
  era: ["past", "today"],
  outage: [undefined, "GitHub", "OSV", "npm", "deps.dev"],
  offline: [false, true],
  refresh: [false, true],
  depth: [undefined, "shallow", "deep"],
  profile: [undefined, "security_first"],
  scope: [undefined, "all"],
  "fail-under": [undefined, 60],
};
const USUAL = { ...Object.fromEntries(Object.entries(CHOICES).map(([name, [first]]) => [name, first])), at: START };

const folder = scratch();
const neverWarns = (warning) => expect.unreachable(warning);

async function run(cache, setup, { keeps = true } = {}) {
  const { project, config, token, build, era, outage, at, ...flags } = { ...USUAL, ...setup };
  setSystemTime(at);
  const spoil = withFaults(outage ? [{ host: outage, kind: "503", reach: "all" }] : []);
  const transport = fakeTransport(async (request) => spoil(request, await world(request, era)));
  const settings = settingsOf({
    targets: [writeFiles(folder, { ...PROJECTS[project], ".nvmrc": "16\n" })],
    env: token ? { GITHUB_TOKEN: "test-token" } : {},
    project: CONFIGS[config],
    flags: { ...flags, refresh: flags.refresh && !flags.offline },
  });
  const store = sqliteStore(cache, neverWarns);
  const reads = spyOn(store, "get");
  const keeping = keeps ? { build, fewestPackages: 1 } : undefined;
  const { result } = await withSession(settings, { extensions, store, transport, keeping }, scan);
  return { result, wasKept: !reads.mock.calls.some(([key]) => key.startsWith("registry:")) };
}

/** Runs twice on copies of one cache: as a user would, and with nothing kept. Tells whether the first used kept verdicts. */
async function checked(cache, setup = {}) {
  const copy = scratch();
  cpSync(cache, copy, { recursive: true });
  const fresh = await run(copy, setup, { keeps: false });
  rmSync(copy, { recursive: true });
  const { result, wasKept } = await run(cache, setup);
  expect(JSON.stringify(result, null, 1)).toBe(JSON.stringify(fresh.result, null, 1));
  return wasKept;
}

async function cacheAfter(...setups) {
  const cache = scratch();
  for (const setup of setups) await run(cache, setup);
  return cache;
}

test.each([
  ["nothing has changed", {}, {}],
  ["it is later in the same hour", {}, { at: START + 49 * MINUTE }],
  ["only the gate differs", {}, { "fail-under": 60, config: "ignore" }],
  ["support dates are among the facts", { config: "product" }, { config: "product", at: START + MINUTE }],
  ["there is no token", { token: false }, { token: false }],
  ["the token has gone, and no look-up needs it", {}, { token: false }],
  ["a server is down that need not be asked", {}, { outage: "npm" }],
])("verdicts serve again if %s", async (_, first, second) => {
  expect(await checked(await cacheAfter(first), second)).toBe(true);
});

test("stale facts give kept verdicts with --offline", async () => {
  const later = { offline: true, at: START + 40 * 24 * HOUR };
  expect(await checked(await cacheAfter({}, later), later)).toBe(true);
});

test.each([
  ["the hour has ended", {}, { at: START + 50 * MINUTE }],
  ["the clock was set back", {}, { at: START - 5 * MINUTE }],
  ["the program is another", {}, { build: "another" }],
  ["a token has been set", { token: false }, {}],
  ["a look-up failed that the gate does not need", { outage: "deps.dev" }, {}],
  ["another source answered for one that was down", { outage: "GitHub" }, {}],
  ["everything is to be fetched again", {}, { refresh: true, era: "today" }],
  ...["project", "depth", "profile", "scope"].map((name) => [`the ${name} differs`, {}, { [name]: CHOICES[name][1] }]),
  ...["bots", "private", "override", "product"].map((config) => [`the config differs: ${config}`, {}, { config }]),
])("packages are judged anew if %s", async (_, first, second) => {
  expect(await checked(await cacheAfter(first), second)).toBe(false);
});

test("facts that --refresh could not renew are fresh to the next run", async () => {
  const cache = await cacheAfter({}, { token: false, refresh: true, at: START + MINUTE });
  expect(await checked(cache, { token: false, at: START + MINUTE })).toBe(false);
});

test("a fact that expires within the hour ends the verdicts on it", async () => {
  const cache = await cacheAfter({}, { at: START + 6 * HOUR - 5 * MINUTE });
  expect(await checked(cache, { at: START + 6 * HOUR - MINUTE, era: "today" })).toBe(true);
  expect(await checked(cache, { at: START + 6 * HOUR + MINUTE, era: "today" })).toBe(false);
});

const ARCHIVE = `UPDATE facts SET entry = replace(entry, '"archived":false', '"archived":true')`;

test.each([
  ["changes a fact", ARCHIVE],
  ["removes a fact", "DELETE FROM facts WHERE key LIKE 'source:osv:%'"],
  ["adds a fact", "INSERT INTO facts VALUES ('new', 0, '{}')"],
  ["damages the verdicts", "UPDATE derived SET value = substr(value, 1, 100)"],
])("packages are judged anew if another program %s", async (_, statement) => {
  const cache = await cacheAfter({});
  using db = new Database(cacheFile(cache));
  db.run(statement);
  db.run("PRAGMA wal_checkpoint(TRUNCATE)");
  expect(await checked(cache)).toBe(false);
  expect(await checked(cache)).toBe(true);
});

test("nothing is kept if another program wrote while the facts were being read", async () => {
  const cache = await cacheAfter({});
  const store = sqliteStore(cache, neverWarns);
  const result = { value: new Uint8Array([1]), since: START, until: START + HOUR };
  store.derived.set("before", result);
  expect(store.derived.get("before", START)).toEqual(result.value);
  using db = new Database(cacheFile(cache));
  db.run(ARCHIVE);
  store.derived.set("after", result);
  expect([store.derived.get("before", START), store.derived.get("after", START)]).toEqual([undefined, undefined]);
  await store.close();
});

test("only the last few are kept", async () => {
  const store = sqliteStore(scratch(), neverWarns);
  const keys = Array.from({ length: 20 }, (_, i) => String(i));
  for (const key of keys) store.derived.set(key, { value: new Uint8Array([1]), since: START, until: START + HOUR });
  expect(keys.filter((key) => store.derived.get(key, START))).toEqual(keys.slice(-8));
  await store.close();
});

test("the binary keeps a large scan's verdicts, unless a plugin had a part in them", async () => {
  setSystemTime();
  const plugin = join(scratch({ "plugin.ts": "export default { apiVersion: 1 };" }), "plugin.ts");
  const [large, small] = [100, 50].map((count) => scratch(syntheticProject(count)));
  const cache = scratch();
  async function keptAfter(cwd, ...args) {
    const options = { cwd, gateway: standin.url, env: { UPKEEP_CACHE_DIR: cache } };
    expect((await upkeep(["--fail-on", "malicious", ...args], options)).code).toBe(0);
    using db = new Database(cacheFile(cache));
    return db.query("SELECT 1 FROM sqlite_master WHERE name = 'derived'").all().length > 0;
  }
  expect(await keptAfter(small)).toBe(false);
  expect(await keptAfter(large, "--plugin", plugin)).toBe(false);
  expect(await keptAfter(large)).toBe(true);
});

const change = fc.oneof(
  fc.constantFrom(...Object.entries(CHOICES).flatMap(([name, values]) => values.map((value) => ({ [name]: value })))),
  fc.constantFrom(0, 1, 20, 55, 355, 1435, 30 * 24 * 60 - 5).map((minutes) => ({ minutes })),
  fc.constant({ ...USUAL, at: undefined }),
);

test("in any history of scans, each result equals a fresh one", async () => {
  const seen = new Set();
  const { KEPT_RUNS = 15, KEPT_SEED = 1 } = process.env;
  const property = fc.asyncProperty(fc.array(change, { minLength: 8, maxLength: 12 }), async (changes) => {
    const cache = scratch();
    let setup = USUAL;
    for (const { minutes = 0, ...changed } of changes) {
      setup = { ...setup, ...changed, at: setup.at + minutes * MINUTE };
      seen.add(await checked(cache, setup));
    }
    rmSync(cache, { recursive: true });
  });
  await fc.assert(property, { numRuns: Number(KEPT_RUNS), seed: Number(KEPT_SEED), unbiased: true });
  expect(seen).toEqual(new Set([true, false]));
});
