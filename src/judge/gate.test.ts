import { describe, expect, test } from "bun:test";
import { LookupError } from "../../resolvers/errors.ts";
import { rankLeverage, shortestChains } from "./chains.ts";
import { baselineKey } from "../model/policy.ts";
import { applyGate } from "./gate.ts";

const DOWN = new LookupError("failed", "down");

function candidate(name, codes = [], { failed = [], versionOnly = false, ...fields } = {}) {
  const findings = codes.map((code) => ({ code, message: "" }));
  const result = {
    ecosystem: "javascript",
    name,
    version: "1",
    purl: `pkg:npm/${name}@1`,
    direct: true,
    status: "monitor",
    score: 60,
    metrics: [],
    findings,
    ...fields,
  };
  return { result, open: Object.fromEntries(failed.map((topic) => [topic, DOWN])), versionOnly };
}

function run(candidates, policy = {}, input = {}) {
  const { gate, notes } = applyGate(
    { candidates, runtimes: [], today: "2030-06-15", hasErrors: false, whole: true, ...input },
    { metricFloors: {}, scope: "direct", ignores: [], ...policy },
  );
  return { ...gate, notes, broken: gate.violations.map(({ purl, code }) => `${purl.slice(8, -2)} ${code}`) };
}

const mixed = () => [
  candidate("a", ["archived", "vulnerable"]),
  candidate("b", ["deprecated"], { direct: false }),
  candidate("c", ["malicious"], { direct: false }),
];

test.each([
  [{}, ["a archived", "c malicious"]],
  [{ scope: "all" }, ["a archived", "b deprecated", "c malicious"]],
  [{ failOn: ["vulnerable"] }, ["a vulnerable"]],
  [{ failOn: [] }, []],
  [{ failUnder: 61 }, ["a archived", "a low-score", "c malicious"]],
])("policy %j", (policy, broken) => {
  expect(run(mixed(), policy)).toMatchObject({ broken, outcome: broken.length ? "failed" : "passed" });
});

test("a threshold spares stable, dormant and unscored packages, and one that meets it", () => {
  const packages = [
    candidate("low", [], { score: 49 }),
    candidate("even", [], { score: 50 }),
    candidate("done", [], { score: 5, status: "stable" }),
    candidate("asleep", ["dormant"], { score: 5, status: "monitor" }),
    candidate("none", [], { score: null }),
  ];
  expect(run(packages, { failOn: ["low-score"] }).broken).toEqual(["low low-score"]);
});

test("a metric's threshold applies where the metric is known", () => {
  const scoring = (name, score) => candidate(name, [], { metrics: [{ id: "recency", score }] });
  const packages = [scoring("a", 3), scoring("b", null), scoring("c", 4)];
  expect(run(packages, { metricFloors: { recency: 4 } }).broken).toEqual(["a low-score"]);
  expect(packages[0].result.findings[0].message).toBe("Its recency is 3, under the threshold of 4.");
});

test("for a changed version only findings about the version count", () => {
  const changed = candidate("a", ["deprecated", "yanked"], { versionOnly: true, score: 1 });
  expect(run([changed], { failOn: ["deprecated", "yanked"], failUnder: 50 }).broken).toEqual(["a yanked"]);
});

describe("incomplete", () => {
  test.each([
    ["a gated package's registry failed", { failed: ["package"] }, {}, "incomplete"],
    ["its repository did", { failed: ["repository"] }, {}, "incomplete"],
    ["an ungated one's did", { failed: ["package", "repository"], direct: false }, {}, "passed"],
    ["the default gate lacks advisories", { failed: ["advisories", "notices"] }, {}, "passed"],
    ["or what only scores read", { failed: ["threads", "scorecard", "lifecycle"] }, {}, "passed"],
    ["a named finding lacks them", { failed: ["advisories"] }, { failOn: ["vulnerable"] }, "incomplete"],
    [
      "malware is sought everywhere",
      { failed: ["advisories"], direct: false },
      { failOn: ["malicious"] },
      "incomplete",
    ],
    ["a flaw is not", { failed: ["advisories"], direct: false }, { failOn: ["vulnerable"] }, "passed"],
    ["no gated finding needs what failed", { failed: ["repository"] }, { failOn: ["vulnerable"] }, "passed"],
    ["nothing is gated, and a status is in doubt", { failed: ["repository"] }, { failOn: [] }, "incomplete"],
    ["a threshold lacks the full sample", { failed: ["threads"] }, { failUnder: 1 }, "incomplete"],
    ["a changed version needs no repository", { failed: ["repository"], versionOnly: true }, {}, "passed"],
    [
      "a gated metric has no score, and some source failed",
      { failed: ["extra"], metrics: [{ id: "own", score: null }] },
      { metricFloors: { own: 1 } },
      "incomplete",
    ],
    ["the package is ignored altogether", { failed: ["package"] }, { ignores: [{ glob: "a", reason: "r" }] }, "passed"],
    [
      "only one of the findings that need it is ignored",
      { failed: ["repository"] },
      { ignores: [{ glob: "a", reason: "r", codes: ["archived"] }] },
      "incomplete",
    ],
  ])("%s", (_, state, policy, outcome) => {
    expect(run([candidate("a", [], state)], policy).outcome).toBe(outcome);
  });

  test("what is missing is counted by its cause, the required first", () => {
    const packages = [
      candidate("a", [], { failed: ["advisories"] }),
      candidate("b", [], { failed: ["advisories", "package"] }),
    ];
    expect(run(packages).missing).toEqual([
      { topic: "package", reason: "down", cure: "Run it again later.", count: 1, required: true },
      { topic: "advisories", reason: "down", cure: "Run it again later.", count: 2, required: false },
    ]);
  });

  test("an unreadable file is never a pass", () => expect(run([], {}, { hasErrors: true }).outcome).toBe("incomplete"));
});

test("a baseline holds a package's violation across versions, and no other", () => {
  const packages = [candidate("a", ["deprecated", "archived"])];
  expect(run(packages, { baseline: new Set([baselineKey("pkg:npm/a@0.9", "archived")]) }).broken).toEqual([
    "a deprecated",
  ]);
  expect(packages[0].result.findings[1].baselined).toBeTrue();
});

describe("ignores", () => {
  const withIgnore = (ignore, fields) => {
    const packages = [candidate("@acme/kite", ["archived"], fields)];
    const { outcome, notes } = run(packages, { ignores: [{ package: "it", reason: "forked", ...ignore }] });
    return [outcome, packages[0].result.findings[0].ignored?.reason, notes.join().match(/expired|unused/)?.[0]];
  };
  test.each([
    [{ glob: "@acme/*" }, ["passed", "forked", undefined]],
    [{ glob: "*KITE", ecosystem: "javascript", codes: ["archived"] }, ["passed", "forked", undefined]],
    [{ glob: "@acme/kite@1", until: "2030-06-15" }, ["passed", "forked", undefined]],
    [{ glob: "*", until: "2030-06-14" }, ["failed", undefined, "expired"]],
    [{ glob: "*", ecosystem: "python" }, ["failed", undefined, "unused"]],
    [{ glob: "*", codes: ["deprecated"] }, ["failed", undefined, "unused"]],
  ])("%j", (ignore, expected) => expect(withIgnore(ignore)).toEqual(expected));

  test("a run that saw only a part calls none unused", () => {
    expect(run([], { ignores: [{ glob: "x", reason: "r" }] }, { whole: false }).notes).toBeEmpty();
  });
});

describe("the graph", () => {
  const edges = { A: ["x", "shared"], B: ["shared", "C"], C: ["z"], x: ["y"], y: ["x"], shared: [], z: [] };
  const packages = Object.entries(edges).map(([purl, dependsOn]) => ({ purl, dependsOn, direct: purl < "a" }));

  test("chains are the shortest, and cycles end", () => {
    expect(["y", "z", "C"].map(shortestChains(packages))).toEqual([["A", "x"], ["C"], []]);
  });

  test("a package leaves only with the one direct dependency that reaches it", () => {
    expect(rankLeverage(packages, ["A", "x", "y", "shared", "z"])).toEqual([{ purl: "A", troubled: ["x", "y"] }]);
  });
});
