import { describe, expect, test } from "bun:test";
import { commit, daysAgo, evidence, history, NOW, repository } from "../fixtures/evidence.ts";
import { isNamesake, leftBehind, withoutFalseEnds } from "./signs-of-life.ts";

/** Versions with their ages in days; null for an undated one. */
const listed = (ages) =>
  Object.entries(ages).map(([version, days]) => ({
    version,
    at: days === null ? undefined : daysAgo(days),
    prerelease: /-(beta|nightly)/.test(version) || undefined,
  }));

describe("a repository archived after its last push, 600 days ago", () => {
  const GOING_ON = { "1.0.0": 700, "1.1.0": 300, "1.2.0": 20 };
  const tags = (...names) => ({ tags: names.map((name) => ({ name, at: daysAgo(700) })) });
  const leftAt = (ages, facts = {}, more = {}) =>
    leftBehind(
      evidence({
        package: { releases: listed(ages), ...more },
        repository: repository({ archived: true, pushedAt: daysAgo(600), ...facts }),
      }),
    );

  test.each([
    ["two releases since", GOING_ON, {}],
    ["a late archiving, and a release after that too", GOING_ON, { archivedAt: daysAgo(100) }],
    ["one date only, and two versions past its tags", { "1.0": null, "1.1": null, "1.2": 20 }, tags("widget-1.0")],
  ])("is left behind with %s", (_, ages, facts) => expect(leftAt(ages, facts)).toMatchObject({ state: "archived" }));

  test.each([
    ["a farewell release", { "1.0.0": 700, "1.1.0": 20 }, {}],
    ["a farewell and its correction", { "1.0.0": 700, "1.1.0": 22, "1.1.1": 20 }, {}],
    ["releases that ended over a year ago", { "1.0.0": 700, "1.1.0": 500, "1.2.0": 400 }, {}],
    ["releases that ended before the archiving", GOING_ON, { archivedAt: daysAgo(10) }],
    ["a bot's nightly builds", { "1.0.0": 700, "1.1.0-nightly.1": 90, "1.2.0-nightly.2": 1 }, {}],
    ["new packagings of the last version", { "1.0.0": 700, "1.0.0.post1": 300, "1.0.0+2": 20 }, {}],
    ["a mirror's late copies of its tags", { "1.1.0": 300, "1.2.0": 20 }, tags("v1.1.0", "v1.2.0")],
    ["late copies of older versions", { "2.0.0": 700, "1.1.0": 300, "1.2.0": 20 }, {}],
    ["one date only, and no tags", { "1.0": null, "1.1": null, "1.2": 20 }, {}],
    ["no date for its end", GOING_ON, { pushedAt: undefined }],
  ])("still counts with %s", (_, ages, facts) => expect(leftAt(ages, facts)).toBeUndefined());

  test("still counts if the package is deprecated too", () => {
    expect(leftAt(GOING_ON, {}, { deprecation: { message: "Over" } })).toBeUndefined();
  });

  test("if it is not archived, only a notice of a move is outlived", () => {
    const saying = (readme, days = 600) => ({ archived: false, readme, history: history([commit(days)]) });
    const moved = "This repository has moved to https://github.com/acme/all.";
    expect(leftAt(GOING_ON, saying(moved))).toMatchObject({ state: "moved", to: "https://github.com/acme/all" });
    expect(leftAt(GOING_ON, saying(moved, 25))).toBeUndefined();
    expect(leftAt(GOING_ON, saying("This project is no longer maintained."))).toBeUndefined();
  });
});

describe("the latest version, 2.0.0, is deprecated", () => {
  const BEFORE = { "1.4.0": 90, "2.0.0": 5 };
  const LOWER_LINE = { "2.0.0": 900, "1.4.0": 200, "1.4.1": 30 };
  function weighed(
    message,
    ages,
    { version = "1.4.0", spares = Object.keys(ages).filter((each) => each !== "2.0.0") } = {},
  ) {
    const facts = { latest: "2.0.0", releases: listed(ages), deprecation: { message, spares } };
    return withoutFalseEnds(evidence({ version, package: facts })).package;
  }

  test.each([
    ["Broken build", BEFORE],
    ["Published by accident", BEFORE],
    ["Please stay on 1.4.0", BEFORE],
    ["Deprecated on NuGet (CriticalBugs).", BEFORE],
    ["Deprecated on NuGet (Legacy).", LOWER_LINE],
    ["2.x is no longer supported", LOWER_LINE],
    ["Use gadget instead.", LOWER_LINE],
  ])("%p withdraws that version only", (message, ages) => {
    const { deprecation, releases } = weighed(message, ages);
    expect([deprecation, releases.filter(({ yanked }) => yanked).map(({ version }) => version)]).toEqual([
      undefined,
      ["2.0.0"],
    ]);
  });

  test.each([
    ["Deprecated on npm.", BEFORE, {}],
    ["Broken, and no longer maintained", BEFORE, {}],
    ["It has bugs. Use gadget instead.", BEFORE, {}],
    ["The last version; 1.4.0 has the old API", BEFORE, {}],
    ["Deprecated since 1.4.0", BEFORE, {}],
    ["This package is broken", BEFORE, {}],
    ["Broken by design", BEFORE, { spares: [] }],
    ["Legacy", { "2.0.0": 900, "1.4.0": 500 }, {}],
    ["Legacy", { "2.0.0": 900, "3.0.0-nightly.1": 1 }, {}],
    ["No longer maintained", LOWER_LINE, { spares: ["1.4.1"] }],
    ["Use gadget instead.", LOWER_LINE, { version: "2.0.0" }],
  ])("%p ends the package (%j, %j)", (message, ages, more) => {
    expect(weighed(message, ages, more).deprecation).toMatchObject({ message });
  });
});

test("only npm's placeholder itself is no malware", () => {
  const advisories = [{ id: "MAL-1", kind: "malware" }];
  const marksOf = (version, takenDown = "npm replaced it with a security placeholder") => {
    const weighed = withoutFalseEnds(
      evidence({ version, advisories, package: { latest: "0.0.1-security", takenDown } }),
    );
    return [!!weighed.package.takenDown, weighed.advisories.length];
  };
  expect(marksOf("0.0.1-security")).toEqual([false, 0]);
  for (const marks of [marksOf("1.0.0"), marksOf(null), marksOf("0.0.1-security", "PyPI put it in quarantine")])
    expect(marks).toEqual([true, 1]);
});

test.each([
  ["7.2.0", { "0.1": 3000 }, true],
  ["0.2", { "0.1": 3000 }, true],
  ["7.2.0", { "1.0.0": 3 }, true],
  ["2.0.0", { "1.0.0": 3 }, false],
  ["1.0.1", { "1.0.0": 3000 }, false],
  ["1.2.17.redhat-1", { "1.2.17": 3000 }, false],
  ["0.9.0", { "1.0.0": 3000 }, false],
  ["1.0.0", {}, false],
])("for %s, a package of %j is a namesake: %p", (version, ages, expected) => {
  expect(isNamesake({ releases: listed(ages) }, { version }, NOW)).toBe(expected);
});

test("a package that is known to come from the registry has no namesake there", () => {
  const facts = { releases: listed({ "0.0.1": 3000 }) };
  expect(isNamesake(facts, { version: "7.2.0" }, NOW)).toBe(true);
  expect(isNamesake(facts, { version: "7.2.0", hasKnownRegistry: true }, NOW)).toBe(false);
});

test("a namesake that was taken down is still a danger", () => {
  expect(isNamesake({ releases: listed({ "0.0.1": 3000 }), takenDown: "Malware" }, { version: "7.2.0" }, NOW)).toBe(
    false,
  );
});

test("beside an extra index, any version that the registry lacks is a namesake's", () => {
  const isOther = (version) =>
    isNamesake({ releases: listed({ "1.0": 30, "3.0": 3 }) }, { version, recorded: { hasExtraIndex: true } }, NOW);
  expect(["2.0.0", "1.0.0", "3.0+cpu"].map(isOther)).toEqual([true, false, false]);
});
