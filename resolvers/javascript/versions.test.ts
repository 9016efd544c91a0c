import { expect, test } from "bun:test";
import fc from "fast-check";
import { satisfies } from "semver";
import { versioning } from "./versions.ts";

test("the short cut for carets agrees with npm's library", () => {
  const part = fc.constantFrom("0", "1", "1", "2", "10", "01");
  const version = fc
    .tuple(part, part, part, fc.constantFrom("", "", "-rc.1", "+b"))
    .map((p) => `${p[0]}.${p[1]}.${p[2]}${p[3]}`);
  fc.assert(
    fc.property(version, fc.constantFrom("^", "^", "~", ""), version, (locked, operator, least) => {
      const range = operator + least;
      expect(versioning.satisfies(locked, range)).toBe(satisfies(locked, range, { loose: true }));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
