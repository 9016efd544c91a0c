import { describe, expect, test } from "bun:test";
import { commit, commits, daysAgo, evidence, history, releases, repository } from "../../fixtures/evidence.ts";
import type { History, Metric, RepositoryFacts } from "../contract.ts";
import { buildHealth } from "./build-health.ts";
import { recency } from "./recency.ts";
import { regularity } from "./regularity.ts";
import { releaseRhythm } from "./release-rhythm.ts";

const measure = (metric: Metric, facts: Partial<RepositoryFacts>) =>
  metric.measure(evidence({ repository: repository(facts) }));

describe("recency", () => {
  test("bots and their pushes are not work", () => {
    const facts = { history: history([commit(1, "deps[bot]"), commit(365)]), pushedAt: daysAgo(1) };
    expect(measure(recency, facts)).toEqual({
      score: 5,
      evidence: "Last commit by a person on 2024-06-01, 12 months ago.",
    });
  });

  test("a sample of bots alone proves silence only as far as it reaches", () => {
    const bots = history(commits({ to: 180, authors: ["deps[bot]"] }), 180);
    expect(measure(recency, { history: bots, pushedAt: daysAgo(1) })).toMatchObject({ score: 7 });
  });

  test("a commit dated in the future is passed over", () => {
    expect(measure(recency, { history: history([commit(-4000), commit(800)]) }).score).toBe(0);
  });

  test("silence is measured up to the observation", () => {
    expect(measure(recency, { observedAt: daysAgo(100), pushedAt: daysAgo(110) }).score).toBe(10);
  });

  test("an old snapshot proves nothing, though a new release does", () => {
    const old = repository({ observedAt: daysAgo(900), pushedAt: daysAgo(901) });
    const released = (days: number) =>
      recency.measure(evidence({ repository: old, package: { releases: releases(days) } }));
    expect(released(1000)).toEqual({ score: null, evidence: expect.stringContaining("last seen on 2022-12-14") });
    expect(released(5).score).toBe(10);
  });
});

describe("regularity", () => {
  const scoreOf = (sample: History, createdAt?: number) => measure(regularity, { history: sample, createdAt }).score;

  test("counts months, not commits", () => {
    const burst = history([...commits({ to: 20, every: 0.1 }), commit(900)]);
    expect(measure(regularity, { history: burst }).evidence).toBe("People committed in 1 of the last 24 months.");
    expect(scoreOf(history(commits({ every: 30 })))).toBe(10);
  });

  test("merges and bots make no month active", () => {
    const merges = commits().map((one) => ({ ...one, merge: true as const }));
    expect(scoreOf(history([...merges, ...commits({ authors: ["deps[bot]"] })]))).toBe(0);
  });

  test("a short sample is extended by the forge's count", () => {
    const week = commits({ from: 0, to: 7, every: 0.25 });
    expect(scoreOf(history(week, 7, 2000))).toBe(10);
    expect(scoreOf(history(week, 7, 33))).toBe(4);
    expect(scoreOf(history(week, 7))).toBeNull();
  });

  test("a week of bots' commits says nothing of the people", () => {
    expect(scoreOf(history(commits({ to: 7, every: 0.25, authors: ["deps[bot]"] }), 7, 400))).toBeNull();
  });

  test("without a count, a sample of some months speaks for those", () => {
    expect(scoreOf(history(commits({ to: 175 }), 180))).toBe(10);
  });

  test("a young project is judged on the months that it has had, at any sample", () => {
    const list = commits({ to: 240 });
    expect(scoreOf(history(list))).toBe(10);
    expect(scoreOf(history(list, 730), daysAgo(241))).toBe(10);
    expect(scoreOf(history([commit(170)]))).toBe(4.7);
    expect(scoreOf(history([commit(1)]))).toBeNull();
  });
});

describe("release rhythm", () => {
  const tags = [{ name: "v2.0.0", at: daysAgo(5) }];

  test("the package's dates win over the repository's tags", () => {
    const facts = evidence({ package: { releases: releases(1200) }, repository: repository({ tags }) });
    expect(releaseRhythm.measure(facts).score).toBe(0);
  });

  test("tags stand in, but not in a monorepo", () => {
    expect(measure(releaseRhythm, { tags }).score).toBe(7);
    expect(
      releaseRhythm.measure(evidence({ directory: "packages/a", repository: repository({ tags }) })).score,
    ).toBeNull();
  });

  test("a partial list proves no gaps", () => {
    expect(releaseRhythm.measure(evidence({ package: { releases: releases(5), partialReleases: true } })).score).toBe(
      10,
    );
    const newest = [1, 2, 3, 4, 5].map((days) => ({ name: `v1.${9 - days}`, at: daysAgo(days) }));
    expect(measure(releaseRhythm, { tags: newest }).score).toBe(10);
  });
});

test.each([
  ["passing", 10],
  ["failing", 3],
  ["pending", null],
  ["none", null],
] as const)("a %s build scores %p", (build, score) => {
  expect(measure(buildHealth, { build }).score).toBe(score);
});
