// What every ecosystem's version rules must do.
import { describe, expect, test } from "bun:test";
import fc from "fast-check";
import { ecosystems } from "./index.ts";
import { newestFitting } from "./versioning.ts";

const SEMVER = "1.0.0-2* 1.0.0-10* 1.0.0-a* 1.0.0-a.9* 1.0.0-a.10* 1.0.0-a.b* 1.0.0=1.0.0+build 1.9.0 1.10.0";
/** Oldest first. `=` joins the spellings of one version, and `*` marks a prerelease. */
const ORDERS = {
  javascript: SEMVER,
  rust: SEMVER,
  elixir: SEMVER,
  swift: "1.0.0-rc.1* 1.0.0=v1.0.0 1.9.0 1.10.0",
  go: "v0.0.0-20200101000000-abcdef123456* v0.1.0=0.1.0 v2.0.0-rc.1* v2.0.0=v2.0.0+incompatible v10.0.0",
  dart: "1.0.0-dev.2* 1.0.0 1.0.0+2 1.0.0+10 1.0.1",
  csharp: "1.0.0-alpha* 1.0.0-RC.9=1.0.0-rc.9* 1.0.0-rc.10* 1.0=1.0.0.0 1.0.0.1 1.10",
  python: "1.0.dev1* 1.0a2* 1.0rc1* 1.0=1.0.0 1.0.post1 1.10 1!0.1",
  java: "1.0-alpha-1* 1.0-M1* 1.0-RC1* 1.0-SNAPSHOT* 1.0=1.0.0.Final 1.0-sp1 1.10",
  ruby: "1.0.a* 1.0.0.rc9* 1.0.0.rc10* 1=1.0.0 1.0.0.1 1.10",
  php: "1.0.0-dev* 1.0.0-alpha2=1.0.0-a2* 1.0.0-beta1* 1.0.0-RC9* 1.0.0-rc10* v1.0=1.0.0 1.0.0-p1 1.0.0.1 1.10.0",
  haskell: "1.0 1.0.0 1.0.0.1 1.9 1.10",
  perl: "1.002003=v1.2.3=1.2.3 1.02 1.02_01* 1.1=1.10 1.9 2",
  cocoapods: "1.0.0-beta.2* 1.0.0-beta.10* 1.0=1.0.0 1.0.0.1 1.10",
  conda: "1.0a2* 1.0rc1* 1.0=1.0.0 1.0.post1 1.10 2024.2 1!0.1",
  actions: "v1.0.0-rc.1* v1=1.0.0 v1.9 v1.10",
  repository: "v1.0.0-rc.1* v1=1.0.0 v1.9 v1.10",
  r: "1.2 1.2-3=1.2.3 1.2-10 1.10",
};

describe.each(ecosystems.map((ecosystem) => [ecosystem.id, ecosystem]))("%s", (id, rules) => {
  test("orders its versions, and knows the prereleases", () => {
    const versions = ORDERS[id].split(" ").flatMap((step, rank) =>
      step
        .replace("*", "")
        .split("=")
        .map((version) => ({ version, rank, early: step.endsWith("*") })),
    );
    for (const a of versions) {
      expect([a.version, rules.isPrerelease(a.version)]).toEqual([a.version, a.early]);
      for (const b of versions) {
        const order = Math.sign(rules.compareVersions(a.version, b.version)) || 0;
        expect([a.version, b.version, order]).toEqual([a.version, b.version, Math.sign(a.rank - b.rank)]);
      }
    }
  });

  test("answers for any text", () => {
    const text = fc.string({ unit: fc.constantFrom(..."0129..-+_*^~<>=!,|[]() vx@", "rc", "dev", "post") });
    const answers = fc.property(text, text, (a, b) => {
      expect(rules.compareVersions(a, b)).not.toBeNaN();
      expect(Math.abs(rules.compareVersions(a, a))).toBe(0);
      expect([typeof rules.isPrerelease(a), typeof rules.satisfies(a, b), typeof rules.satisfies("1.2.0", b)]).toEqual(
        Array(3).fill("boolean"),
      );
    });
    fc.assert(answers, { seed: 1, numRuns: 300 });
  });
});

test.each([
  ["rust", "1.9.0 1.10.0 2.0.0", "1.2", "1.10.0"],
  ["rust", "1.0.0 2.0.0-rc.1", undefined, "1.0.0"],
  ["dart", "2.0.0-dev.10 2.0.0-dev.9", "any", "2.0.0-dev.10"],
  ["elixir", "1.0.0", "~> 2.0", undefined],
  ["go", "v1.2.0 v1.10.0", "v1.9.0", "v1.10.0"],
  ["go", "v1.2.0", "v1.9.0", undefined],
  ["perl", "1.10 1.5 1.9 2.0", ">= 1.2, != 1.9, < 2", "1.5"],
  ["perl", "1.10", "1.2", undefined],
  ["r", "1.2-3 1.2-10", "<= 1.2.9", "1.2-3"],
])("in %s, the newest of %s that fits %s", (id, versions, constraint, newest) => {
  const rules = ecosystems.find((each) => each.id === id);
  expect(newestFitting(rules, versions.split(" "), constraint)).toBe(newest);
});
