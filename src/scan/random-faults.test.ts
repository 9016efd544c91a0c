// Random faults on every host, against a twin run that has none. The rules are those of docs/development/gate.md, restated here
// so that they do not lean on the gate's own code. For a longer search: FAULT_RUNS=5000 FAULT_SEED=2 bun test THIS_FILE
import { expect, setSystemTime, test } from "bun:test";
import fc from "fast-check";
import { allowSlowTests, scratch } from "../../fixtures/cli.ts";
import { fakeTransport } from "../../fixtures/fake-http.ts";
import { FAULTS, withFaults } from "../../fixtures/faults/faults.ts";
import { setUpWorld } from "../../fixtures/faults/setup.ts";
import { HOSTS, PROJECTS } from "../../fixtures/faults/world.ts";
import { settingsOf } from "../../fixtures/settings.ts";
import { scan } from "./scan.ts";
import { withSession } from "./session.ts";

allowSlowTests();

const DAY = 86_400_000;
const TODAY = Date.now();
const { world, extensions } = setUpWorld();
const folders = Object.fromEntries(Object.entries(PROJECTS).map(([name, { files }]) => [name, scratch(files)]));

const GATES = {
  default: () => "",
  "its finding": (code) => (code === "low-score" ? "metrics = { recency = 3 }" : `fail-on = ["${code}"]`),
  "its finding and more": (code) => `fail-on = ["retired", "malicious", "${code}"]`,
  "a score": () => "fail-under = 60",
  "a metric": () => "metrics = { issue-response = 9 }",
};

/** One run, on a cache that it changes. */
async function run(scenario, cache, { faults = [], daysAgo = 0 } = {}) {
  const { project, gate, scope, depth, token } = scenario;
  setSystemTime(TODAY - daysAgo * DAY);
  const spoil = withFaults(faults);
  const transport = fakeTransport(async (request) => spoil(request, await world(request, daysAgo ? "past" : "today")));
  const store = {
    get: (key) => (cache.has(key) ? JSON.parse(cache.get(key)) : undefined),
    set: (key, entry) => void cache.set(key, JSON.stringify(entry)),
    close() {},
  };
  const settings = settingsOf({
    targets: [folders[project]],
    env: token ? { GITHUB_TOKEN: "test-token" } : {},
    project: `depth = "${depth}"\n[gate]\nscope = "${scope}"\n${GATES[gate](PROJECTS[project].code)}`,
  });
  return (await withSession(settings, { extensions, store, transport }, scan)).result;
}

async function cacheFor(scenario) {
  const cache = new Map();
  const { cacheDays, cacheDepth: depth } = scenario;
  if (cacheDays !== null) await run({ ...scenario, depth }, cache, { daysAgo: cacheDays });
  return cache;
}

/** Whether the policy lets this violation go unseen, and the report says what was not checked. */
function isOwnedUpTo({ purl, code }, result, { gate, cacheDays, scope }) {
  const row = result.packages.find((each) => each.purl === purl);
  const mayBeStale = cacheDays !== null && cacheDays <= 30;
  if (!row) return mayBeStale && result.notes.concat(result.runtimes[0].message).some((text) => /stale/i.test(text));

  // Earlier facts decide for 30 days.
  if (mayBeStale && row.sources.some(({ stale }) => stale) && row.gaps.length) return true;
  // The default list of findings does not wait for advisories, or for anything about transitive packages.
  const isByDefault = code === "malicious" && !gate.startsWith("its finding");
  const notWaitedFor = row.direct || scope === "all" ? ["advisories"] : ["advisories", "package"];
  if (isByDefault && row.gaps.length && result.gate.missing.some(({ topic }) => notWaitedFor.includes(topic)))
    return true;
  // Another source gave the repository's state, and may lack the README.
  const hasStandIn =
    row.sources.some(({ id }) => id === "ecosyste.ms") && row.gaps.some(({ source }) => source === "github");
  return code === "unmaintained" && hasStandIn;
}

const verdictsOf = ({ gate, packages, runtimes }) => ({
  gate,
  packages: packages.map(({ purl, status, score, findings, gaps }) => ({ purl, status, score, findings, gaps })),
  runtimes,
});

async function checkScenario(scenario) {
  const cache = await cacheFor(scenario);
  const twin = await run(scenario, new Map(cache));
  const faulty = await run(scenario, cache, { faults: scenario.faults });

  if (faulty.gate.outcome === "passed") {
    const hidden = twin.gate.violations.filter((violation) => !isOwnedUpTo(violation, faulty, scenario));
    expect(hidden, "the faults hid a violation, and the run passed").toEqual([]);
  }
  // A score may differ on earlier or fewer facts. What a service declares may not.
  const declared = faulty.gate.violations.filter(({ code }) => code !== "low-score");
  expect(twin.gate.violations, "the faults made up a violation").toEqual(expect.arrayContaining(declared));
  expect(verdictsOf(await run(scenario, cache)), "the faults outlived their run").toEqual(verdictsOf(twin));
  return `${twin.gate.outcome}, then ${faulty.gate.outcome}`;
}

const oneOf = (...values) => fc.constantFrom(...values);
const depths = oneOf("default", "shallow", "deep");
const fault = fc.record({
  host: fc.oneof(oneOf(...Object.keys(HOSTS)), oneOf("every host")),
  kind: oneOf(...Object.keys(FAULTS)),
  reach: oneOf("all", "half of its addresses", "half of its tries"),
  salt: fc.nat(50),
});
const scenarios = fc.record({
  project: oneOf(...Object.keys(PROJECTS)),
  gate: oneOf("its finding", ...Object.keys(GATES)),
  scope: oneOf("direct", "all"),
  depth: depths,
  token: oneOf(true, true, false),
  /** The age of the cache, which a run without faults filled. */
  cacheDays: oneOf(null, null, 0, 5, 45),
  cacheDepth: depths,
  faults: fc.array(fault, { minLength: 1, maxLength: 3 }),
});

test.each(Object.entries(PROJECTS))("without faults, %s breaks the policy", async (project, { code }) => {
  const scenario = { project, gate: "its finding", scope: "all", depth: "default", token: true };
  expect((await run(scenario, new Map())).gate).toMatchObject({ violations: [{ code }], unchecked: [] });
});

const on = (host, kind, within = "") => ({ host, kind, within, reach: "all" });
const PLAIN = {
  gate: "its finding",
  scope: "direct",
  depth: "default",
  token: true,
  cacheDays: null,
  cacheDepth: "default",
};

// Rare in a short search, so they are always run.
test.each(
  [
    [
      "a refusal is no proof that a host's 404s are meant",
      "deprecated on npm",
      [on("npm", "401", "/latest"), on("npm", "404")],
    ],
    ["nor is a web page", "deprecated on npm", [on("npm", "a web page", "/latest"), on("npm", "404")]],
    ["a clone cannot tell that a repository is not archived", "archived on Codeberg", [on("Codeberg", "503", "/api/")]],
    ["nor can GitLab's REST API without its GraphQL", "archived on GitLab", [on("GitLab", "403", "/graphql")]],
    ["stale dates of a runtime are called stale", "an ended runtime", [on("endoflife.date", "503")], { cacheDays: 5 }],
    [
      "so is a stale light sample that stands in for a full one",
      "archived on Codeberg",
      [on("Codeberg", "503")],
      { cacheDays: 5, cacheDepth: "shallow" },
    ],
  ].map(([what, project, faults, more]) => [what, { ...PLAIN, project, faults, ...more }]),
)("%s", async (_, scenario) => {
  await checkScenario(scenario);
});

test("faults never hide a violation in silence, make one up, or outlive their run", async () => {
  const seen = new Set();
  const { FAULT_RUNS = 100, FAULT_SEED = 1 } = process.env;
  const property = fc.asyncProperty(scenarios, async (scenario) => void seen.add(await checkScenario(scenario)));
  await fc.assert(property, { numRuns: Number(FAULT_RUNS), seed: Number(FAULT_SEED), unbiased: true });
  expect([...seen]).toEqual(
    expect.arrayContaining(["failed, then failed", "failed, then incomplete", "failed, then passed"]),
  );
});
