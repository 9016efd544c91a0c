import { expect, test } from "bun:test";
import { commit, daysAgo, finished, history, person, releases, thread, thriving } from "../../fixtures/evidence.ts";
import { metrics } from "../../metrics/index.ts";
import { profiles } from "../../metrics/profiles.ts";
import { judge } from "./verdict.ts";

const verdictOf = (facts, profile = profiles[0]) => judge(facts, { profile, metrics });
const codesOf = (facts) => verdictOf(facts).findings.map(({ code }) => code);
const open = (ages, more = {}) => {
  const threads = ages.map((days) => thread(days, more));
  return { recent: threads, open: threads };
};
/** We looked, and no pull request is open. */
const clean = (facts = {}) => finished({ pulls: open([]), ...facts });
const withPulls = (more = {}, base = finished) => base({ pulls: open([400, 700, 1000], more) });
const advisory = (fixedIn) => ({ advisories: [{ id: "GHSA-1", kind: "vulnerability", fixedIn }] });
const silentFor = (days) => ({ history: history([commit(days), commit(days + 100)]) });

test.each(profiles)("a small, quiet, clean library is stable under $id", (profile) => {
  expect(verdictOf(clean(), profile)).toMatchObject({
    status: "stable",
    findings: [],
    reason: "No commits by people for 3 years, and no work has been left waiting: probably finished.",
  });
});

test.each([
  ["ten years of silence", clean(silentFor(3650))],
  ["bots' pull requests", withPulls({ author: person("deps[bot]") })],
  ["the maintainers' own pull requests", withPulls({ byMember: true })],
  ["pull requests that a maintainer answered", withPulls({ replies: [{ at: daysAgo(300), author: person("ann") }] })],
  ["two pull requests that have just come", finished({ pulls: open([20, 170]) })],
  ["a count of none", finished({ pulls: { recent: [], openCount: 0 } })],
  ["an empty answer to the second question", { ...finished(), waiting: { pulls: open([]) } }],
  ["two unanswered issues", clean({ issues: open([400, 500]) })],
  [
    "issues that someone has touched",
    clean({ issues: open([400, 500, 600], { replies: undefined, updatedAt: daysAgo(9) }) }),
  ],
  ["an advisory with a fix", { ...clean(), ...advisory("1.2.0") }],
  ["housekeeping commits", clean({ history: history([commit(20), commit(300), commit(1200)]) })],
  ["no commit data and an old push", clean({ history: undefined, pushedAt: daysAgo(800) })],
])("it stays stable with %s", (_, facts) => expect(verdictOf(facts).status).toBe("stable"));

const UNSEEN = "we could not see whether work is waiting";
const bots = open(
  Array.from({ length: 20 }, (_, n) => n),
  { author: person("deps[bot]") },
);
test.each([
  ["no look at the pull requests", finished(), UNSEEN],
  ["only a count of them", finished({ pulls: { recent: [], openCount: 8 } }), UNSEEN],
  ["a second question that failed", { ...finished({ pulls: { recent: [], openCount: 0 } }), waiting: {} }, UNSEEN],
  ["a mirror, whose pull requests are elsewhere", clean({ mirror: true }), UNSEEN],
  ["one pull request of half a year", finished({ pulls: open([190]) }), "1 pull request is waiting"],
  ["two old ones, each in both lists", finished({ pulls: open([500, 600]) }), "2 pull requests are waiting"],
  ["three new ones", { ...finished(), waiting: { pulls: open([5, 20, 40]) } }, "3 pull requests are waiting"],
  [
    "three untouched issues",
    clean({ issues: open([200, 500, 600], { replies: undefined }) }),
    "3 issues have had no answer for over 6 months",
  ],
  ["more than the list shows", finished({ pulls: { ...bots, openCount: 30 } }), "30 pull requests are open"],
])("it is dormant with %s", (_, facts, clause) => {
  const message = `No commits by people for 3 years, and ${clause}. About 50% of such silences end within two years.`;
  expect(verdictOf(facts)).toMatchObject({
    status: "monitor",
    findings: [{ code: "dormant", message }],
    reason: message,
  });
});

test.each([
  [400, "76%"],
  [800, "62%"],
  [4000, "30%"],
])("a silence of %d days ends in %s of cases", (days, share) => {
  expect(verdictOf(finished(silentFor(days))).reason).toContain(share);
});

test("an old snapshot proves neither a silence nor a backlog", () => {
  const old = finished({ observedAt: daysAgo(600), pulls: { recent: [], openCount: 90 } });
  expect(verdictOf(old)).toMatchObject({ status: "monitor", reason: `No release for 3 years, and ${UNSEEN}.` });
});

test("years of ignored pull requests are neglect", () => {
  const message = "No commits by people for 3 years, and 3 pull requests have waited over a year.";
  const neglected = { status: "needs-support", findings: [{ code: "neglected", message }], reason: message };
  expect(verdictOf(withPulls())).toMatchObject(neglected);
  expect(verdictOf({ ...finished(), waiting: { pulls: open([400, 700, 1000]) } })).toMatchObject(neglected);
});

test.each([
  ["an advisory without a fix", { ...clean(), ...advisory(null) }],
  ["a large backlog", finished({ pulls: { recent: [], openCount: 90 } })],
  ["many unanswered issues", finished({ issues: open(Array.from({ length: 10 }, (_, n) => 400 + n)) })],
  ["a year of issues and none closed", finished({ yearTotals: { issues: 12, issuesClosed: 0 } })],
  ["a call for maintainers", finished({ readme: "# widget\n\nThis project is looking for a new maintainer." })],
])("%s is a second sign", (_, facts) => {
  expect(codesOf(facts)).toContain("neglected");
  expect(codesOf(facts)).not.toContain("dormant");
});

test("a second sign without quiet is no neglect", () => {
  expect(codesOf(withPulls({}, thriving))).toEqual([]);
});

test("an old package in a busy repository is still looked after", () => {
  expect(verdictOf({ ...thriving(), package: { releases: releases(1200) } }).status).toBe("healthy");
});
