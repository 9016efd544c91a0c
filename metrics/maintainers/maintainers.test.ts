import { expect, test } from "bun:test";
import { commit, commits, evidence, history, person, repository, thread } from "../../fixtures/evidence.ts";
import type { Commit, Metric } from "../contract.ts";
import { attraction } from "./attraction.ts";
import { continuity } from "./continuity.ts";
import { load } from "./load.ts";
import { organisationalDiversity } from "./organisational-diversity.ts";
import { redundancy } from "./redundancy.ts";
import { retention } from "./retention.ts";

const scoreOf = (metric: Metric, list: Commit[], reachDays?: number) =>
  metric.measure(evidence({ repository: repository({ history: history(list, reachDays) }) })).score;

const earlier = (...authors: string[]) => commits({ from: 200, to: 700, authors });
const lately = (...authors: string[]) => commits({ to: 170, authors });

test("redundancy rises as the work spreads, and bots are nobody", () => {
  const teams = [["ci[bot]"], ["a"], ["a", "a", "a", "b"], ["a", "b", "c"], ["a", "b", "c", "d", "e", "f", "g", "h"]];
  expect(teams.map((team) => scoreOf(redundancy, lately(...team)))).toEqual([0, 4.5, 4.8, 7, 10]);
});

test("redundancy is unknown where a short sample is mostly bots", () => {
  expect(scoreOf(redundancy, [commit(2), ...commits({ to: 9, every: 0.3, authors: ["ci[bot]"] })], 9)).toBeNull();
});

test("continuity tells staying from a handover from leaving", () => {
  expect(scoreOf(continuity, [...earlier("ann"), ...lately("ann")])).toBe(10);
  expect(scoreOf(continuity, [...earlier("ann"), ...lately("bo")])).toBe(5);
  expect(scoreOf(continuity, earlier("ann"))).toBe(3);
});

test("a sample of weeks proves presence, never absence or newness", () => {
  const weeks = (author: string) => [...earlier("ann"), ...commits({ to: 20, every: 1, authors: [author] })];
  expect(scoreOf(continuity, weeks("ann"), 20)).toBe(10);
  expect(scoreOf(continuity, weeks("bo"), 20)).toBeNull();
  expect(scoreOf(attraction, weeks("bo"), 20)).toBeNull();
});

test("attraction counts only those not seen before", () => {
  expect(scoreOf(attraction, [...earlier("ann"), ...lately("ann", "ci[bot]")])).toBe(3);
  expect(scoreOf(attraction, [...earlier("ann"), ...lately("ann", "bo", "cy")])).toBe(7);
});

test("retention follows repeat contributors, and one-time ones cost nothing", () => {
  const before = [...earlier("ann"), commit(300, "bo"), commit(310, "bo"), commit(320, "cy"), commit(330, "cy")];
  const passers = ["p", "q", "r", "s"].map((name) => commit(400, name));
  expect(scoreOf(retention, [...before, ...passers, commit(5, "bo")])).toBe(10);
  expect(scoreOf(retention, [...before, commit(5, "ann")])).toBe(3);
  expect(scoreOf(retention, [...earlier("ann"), ...passers])).toBeNull();
});

test("organisations count for a year, and none named is unknown", () => {
  const from = (days: number, organisation: string) => ({
    ...commit(days),
    author: { id: organisation, organisation },
  });
  expect(scoreOf(organisationalDiversity, [from(5, "acme"), from(6, "zenith"), from(500, "gone")])).toBe(7);
  expect(scoreOf(organisationalDiversity, lately("ann"))).toBeNull();
});

test("load counts those who decide, and not bots or authors who withdraw", () => {
  const closedBy = (...names: string[]) => {
    const recent = names.map((name) => thread(30, { closed: 1, closedBy: person(name) }));
    return load.measure(evidence({ repository: repository({ issues: { recent } }) })).score;
  };
  expect(closedBy("a", "a", "a", "a", "a", "visitor", "visitor", "stale[bot]", "stale[bot]")).toBe(4);
  expect(closedBy("a", "a", "b", "b", "c", "c")).toBe(10);
});
