import { expect, test } from "bun:test";
import { commit, commits, daysAgo, history, NOW, repository } from "../../../fixtures/evidence.ts";
import type { Commit, RepositoryFacts } from "../../../metrics/contract.ts";
import { metrics } from "../../../metrics/index.ts";
import { profiles } from "../../../metrics/profiles.ts";
import { day } from "../../../metrics/words.ts";
import { percentileOf } from "./baseline.ts";
import { isInHand, type Past } from "./past.ts";
import { periodsUpTo } from "./periods.ts";
import { planPeriods, trendOf } from "./trend.ts";

const team = (range: { from?: number; to?: number; every?: number } = {}) =>
  commits({ to: 3000, every: 5, authors: ["ann", "bo", "cy", "di"], ...range });
const pastOf = (facts: Partial<RepositoryFacts>): Past => ({
  subject: { ecosystem: "git", name: "widget" },
  samples: [{ facts: repository(facts), until: NOW }],
});
const trendIn = (past: Past) => trendOf(past, planPeriods(NOW, "quarterly", 8), { profile: profiles[0]!, metrics });
const trendFor = (list: Commit[], facts = {}) => trendIn(pastOf({ history: history(list), ...facts }));

test("periods follow the calendar, and are the same all day", () => {
  const ends = (at: string, ...rest: [interval: "monthly" | "annual" | "weekly", count: number]) =>
    periodsUpTo(Date.parse(at), ...rest).map(({ from, to }) => `${day(from)} ${day(to)}`);
  expect(ends("2024-03-31T23:59Z", "monthly", 2)).toEqual(["2024-01-31 2024-02-29", "2024-02-29 2024-03-31"]);
  expect(ends("2024-02-29", "annual", 1)).toEqual(["2023-02-28 2024-02-29"]);
  expect(ends("2024-01-03", "weekly", 1)).toEqual(["2023-12-27 2024-01-03"]);
  expect(periodsUpTo(NOW + 80_000_000, "daily", 3)).toEqual(periodsUpTo(NOW, "daily", 3));
});

test("ties rank in the middle, and a short baseline gives no rank", () => {
  expect(percentileOf(0, [0, 0, 0, 0])).toBe(50);
  expect(percentileOf(2, [1, 2, 3, 4, null])).toBe(38);
  expect([percentileOf(2, [1, 2, 3, null]), percentileOf(null, [1, 2, 3, 4])]).toEqual([null, null]);
});

test("steady work is steady, with old periods judged as of their own end", () => {
  const { direction, periods } = trendFor(team());
  expect(direction).toBe("steady");
  expect(periods.map(({ delta }) => delta)).toEqual([null, 0, 0, 0, 0, 0, 0, 0]);
  expect(periods[0]).toMatchObject({ percentile: 50, confounders: [], signals: { people: { value: 4 } } });
});

test("work that stopped falls, and the movers add up to the fall", () => {
  const { direction, start, end, movers, periods } = trendFor(team({ from: 400 }));
  expect(direction).toBe("falling");
  expect(Math.abs(movers.reduce((sum, { points }) => sum + points, 0) - (end! - start!))).toBeLessThan(1.5);
  expect(periods[4]!.signals.commits).toEqual({ value: 0, percentile: 0 });
});

test("work that woke and stopped again falls from its peak, though it ends above its start", () => {
  const { direction, start, end, periods } = trendFor([...team({ from: 370, to: 440 }), ...team({ from: 2000 })]);
  expect([direction, start]).toEqual(["falling", periods[3]!.score]);
  expect(end).toBeGreaterThan(periods[0]!.score!);
});

test("work that resumed rises, and an idle past ranks nothing", () => {
  const { direction, periods } = trendFor([...team({ to: 300 }), ...team({ from: 2000 })]);
  expect(direction).toBe("rising");
  expect(periods[4]).toMatchObject({ confounders: ["thin-baseline"], signals: { commits: { percentile: null } } });
});

test("every period has the same metrics, and today's undated facts count in none", () => {
  const trend = trendFor(team(), { license: "MIT", tags: [{ name: "v1", at: daysAgo(30) }] });
  expect(trend.metrics.leftOut).toEqual(expect.arrayContaining(["licence-clarity", "release-rhythm"]));
  for (const period of trend.periods) expect(period.metrics.map(({ id }) => id)).toEqual(trend.metrics.used);
});

test("the time before the first commit is unknown, and so is one that no sample reaches", () => {
  const young = trendFor(team({ to: 300 })).periods;
  expect(young[0]).toMatchObject({ score: null, reason: "there were no commits yet", confidence: 0 });
  expect(young[0]!.signals.commits!.value).toBeNull();
  const cut = trendIn(pastOf({ history: history(team({ to: 100 }), 100, 150) }));
  expect(cut.periods.map(({ score }) => score !== null)).toEqual([...Array(7).fill(false), true]);
  expect(cut.direction).toBe("unknown");
});

test("an archived repository is capped from its day on, not before", () => {
  const { periods } = trendFor(team(), { archived: true, archivedAt: daysAgo(30) });
  expect(periods.slice(-2).map(({ score, archived }) => [score! > 25, archived])).toEqual([
    [true, false],
    [false, true],
  ]);
});

test("confounders are named, and lower the confidence alone", () => {
  const calm = trendFor(team()).periods[7]!;
  const burst = trendFor([...team(), ...commits({ to: 50, every: 1, authors: ["tidy[bot]"] })]).periods[7]!;
  expect(burst).toMatchObject({ confounders: ["bot-burst"], score: calm.score });
  expect(burst.confidence).toBeLessThan(calm.confidence);
  expect(trendFor([commit(3), ...team({ from: 200 })]).periods[7]!.confounders).toEqual(["thin-sample"]);
  const skipped = trendIn({ ...pastOf({ history: history(team()) }), isSourceSkipped: true });
  expect(skipped.periods[0]!.confounders).toEqual(["skipped-source"]);
});

test("one outsize commit is named as the cause of a period's churn", () => {
  const change = (days: number, lines: number) => ({
    at: daysAgo(days),
    lines,
    files: ["a/b"],
    fix: false,
    revert: false,
    followUp: false,
  });
  const changes = { list: [change(120, 900), change(9, 3000), change(8, 2900)], covered: [{ from: 0, to: NOW }] };
  const { periods } = trendIn({ ...pastOf({ history: history(team()) }), changes });
  expect(periods.slice(-2)).toMatchObject([
    { confounders: [] },
    { confounders: ["bulk-change"], signals: { churn: { value: 5900, percentile: 100 }, scatter: { value: 1 } } },
  ]);
});

test("a sample serves for a past day only if it holds the two years before it", () => {
  const past = pastOf({ history: history(team({ to: 1000 }), 1000) });
  expect([200, 400, -1].map((days) => isInHand(past, daysAgo(days)))).toEqual([true, false, false]);
});
