import { describe, expect, test } from "bun:test";
import {
  commits,
  daysAgo,
  evidence,
  finished,
  history,
  releases,
  repository,
  thriving,
} from "../../fixtures/evidence.ts";
import type { Advisory, Evidence } from "../../metrics/contract.ts";
import { metrics } from "../../metrics/index.ts";
import { profiles } from "../../metrics/profiles.ts";
import { judge } from "./verdict.ts";

const verdictOf = (facts: Evidence) => judge(facts, { profile: profiles[0]!, metrics });
const codesOf = (facts: Evidence) => verdictOf(facts).findings.map(({ code }) => code);
const vulnerability = (fixedIn?: string | null): Advisory => ({
  id: "GHSA-1",
  kind: "vulnerability",
  severity: "high",
  fixedIn,
});

test.each([
  ["twice a year", 180],
  ["once a year", 360],
])("one maintainer who commits and releases %s needs no support half a year later", (_, every) => {
  const ages = [0, 1, 2, 3, 4].map((n) => 170 + n * every);
  const work = history(ages.flatMap((from) => commits({ from, to: from + 2, every: 1 })));
  expect(verdictOf({ ...finished({ history: work }), package: { releases: releases(...ages) } }).status).toBe(
    "monitor",
  );
});

describe("thin evidence", () => {
  test("a thriving project is healthy on its whole history, and on a week of it", () => {
    expect(verdictOf(thriving())).toMatchObject({
      status: "healthy",
      reason: "Commits by 6 people in the last year; last release 10 days ago.",
    });
    const week = history(commits({ from: 0, to: 7, every: 0.25, authors: ["a", "b", "c", "d"] }), 7, 2500);
    expect(verdictOf(thriving({ history: week, build: "failing" })).status).toBe("healthy");
  });

  test("a healthy that saw no commits is marked, and no other status is", () => {
    const pushed = (days: number) => ({ history: undefined, pushedAt: daysAgo(days) });
    const verdicts = [thriving(pushed(1)), thriving(), finished(pushed(900))].map(verdictOf);
    expect(verdicts.map(({ status, thinEvidence }) => [status, thinEvidence])).toEqual([
      ["healthy", true],
      ["healthy", undefined],
      ["monitor", undefined],
    ]);
  });

  test("an old snapshot does not make it look quiet", () => {
    const old = thriving({ history: undefined, observedAt: daysAgo(900), pushedAt: daysAgo(900) });
    expect(verdictOf(old).status).toBe("healthy");
    expect(verdictOf({ ...old, package: undefined })).toMatchObject({ status: "unknown", score: null });
  });

  test.each([
    ["package", "not-found"],
    ["repository-link", "no-repository"],
    ["repository", "repository-gone"],
  ] as const)("a missing %s is unknown", (missing, code) => {
    const verdict = verdictOf(evidence({ missing, package: { releases: releases(3), license: "MIT" } }));
    expect(verdict).toMatchObject({ status: "unknown", score: null, findings: [{ code, message: verdict.reason }] });
  });

  test("an empty repository is unknown", () => {
    expect(verdictOf(thriving({ empty: true }))).toMatchObject({
      status: "unknown",
      reason: "Its repository is empty.",
    });
  });
});

describe("what is declared", () => {
  const successor = "https://github.com/acme/gadget";

  test.each<[string, Evidence, string | null]>([
    ["archived", thriving({ archived: true }), null],
    ["deprecated", { ...thriving(), package: { deprecation: { message: "Use gadget instead." } } }, "gadget"],
    ["unmaintained", thriving({ readme: `UNMAINTAINED: use ${successor} instead.` }), successor],
    [
      "unmaintained",
      { ...thriving(), advisories: [{ id: "RUSTSEC-1", kind: "unmaintained", details: "Use `gadget` instead." }] },
      "gadget",
    ],
  ])("%s outranks any score", (code, facts, named) => {
    const successors = [{ name: "gadget", evidence: { ...thriving(), package: {} } }];
    expect(verdictOf({ ...facts, successors })).toMatchObject({
      status: "retired",
      score: 25,
      findings: [{ code }],
      successor: named,
    });
  });

  test("a deprecated package needs no score to be retired", () => {
    expect(verdictOf(evidence({ package: { deprecation: { message: "" } } }))).toMatchObject({
      status: "retired",
      score: null,
    });
  });

  test("a notice is quoted", () => {
    const { findings } = verdictOf(thriving({ readme: "# widget\n\nThis project is no longer maintained." }));
    expect(findings[0]!.message).toBe('From its README: "This project is no longer maintained."');
  });

  test("a retired project is not also neglected, and an active fork is only a hint", () => {
    const forks = [{ url: "https://github.com/bo/widget", pushedAt: daysAgo(9), stars: 70 }];
    expect(verdictOf(finished({ archived: true, forks, pulls: { recent: [], openCount: 90 } }))).toMatchObject({
      successor: null,
      findings: [{ message: "Its repository is archived. Work goes on in a fork, https://github.com/bo/widget." }],
    });
  });

  test("malware is never healthy", () => {
    const verdict = verdictOf({ ...thriving(), advisories: [{ id: "MAL-1", kind: "malware" }] });
    expect(verdict).toMatchObject({ status: "monitor", reason: "It is reported as malware." });
  });

  test.each([
    ["1.2.0", "fixed in 1.2.0"],
    [null, "no fixed release"],
    [undefined, "fix not known"],
  ])("an advisory with fix %p says so", (fixedIn, words) => {
    const { findings } = verdictOf(evidence({ advisories: [vulnerability(fixedIn)] }));
    expect(findings).toEqual([{ code: "vulnerable", message: `Affected by GHSA-1 (high, ${words}).` }]);
  });

  test.each([
    ["v1.0.0", "1.0.0"],
    ["1.0.0", "v1.0.0"],
  ])("%s is the yanked %s", (version, listed) => {
    const facts = evidence({ version, package: { releases: [{ version: listed, yanked: true }] } });
    expect(codesOf(facts)).toEqual(["yanked"]);
    expect(codesOf({ ...facts, version: "1.0.1" })).toEqual([]);
  });

  test("findings come gravest first", () => {
    const lifecycle = { product: "widget", cycle: "1", endsOn: null, moveTo: null, message: "It ends." };
    const facts = evidence({
      repository: repository({ archived: true }),
      package: { takenDown: "Malware", deprecation: { message: "No" } },
      advisories: [vulnerability()],
      lifecycle: { ...lifecycle, state: "red" },
    });
    expect(codesOf(facts)).toEqual(["malicious", "deprecated", "archived", "end-of-life", "vulnerable"]);
    expect(codesOf(evidence({ lifecycle: { ...lifecycle, state: "yellow" } }))).toEqual(["end-of-life-soon"]);
  });
});
