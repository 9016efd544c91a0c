// What the ecosystems' version rules are built from, and what can be asked of any of them.
import type { Release, Versioning } from "./contract.ts";

/** npm's semver library, whose ranges several ecosystems' fit. It loads on first use, to keep start-up quick. */
export const semver = () => require("semver") as typeof import("semver");

export const withoutV = (version: string) => version.replace(/^v(?=\d)/i, "");
export const withV = (version: string) => version.replace(/^(?=\d)/, "v");

export const numbersIn = (text: string) => text.match(/\d+/g)?.map(Number) ?? [];

/** Place by place, a word before any number. The shorter list goes on with `filler`. */
export function compareParts(left: (string | number)[], right: (string | number)[], filler: string | number = 0) {
  for (let at = 0; at < Math.max(left.length, right.length); at++) {
    const [a, b] = [left[at] ?? filler, right[at] ?? filler];
    if (typeof a !== typeof b) return typeof a === "string" ? -1 : 1;
    if (a !== b) return a < b ? -1 : 1;
  }
  return 0;
}

/** SemVer's order of what follows a `-`. Padding sorts numbers by size, and before any word. */
export function compareLabels(a: string, b: string) {
  const labelsOf = (text: string) => text.split(".").map((label) => (/^\d+$/.test(label) ? label.padStart(40) : label));
  return compareParts(labelsOf(a), labelsOf(b), "");
}

function splitSemantic(version: string) {
  const [, release = "", label = ""] = /^([\d.]*)-?([^+]*)/.exec(withoutV(version.trim()))!;
  return { numbers: numbersIn(release), label };
}

/** SemVer's order, for any count of numbers and with or without a `v`. A constraint names one version. */
export const SEMANTIC: Versioning = {
  compareVersions(first, second) {
    const [a, b] = [splitSemantic(first), splitSemantic(second)];
    return compareParts(a.numbers, b.numbers) || Number(!a.label) - Number(!b.label) || compareLabels(a.label, b.label);
  },
  isPrerelease: (version) => /^v?[\d.]+-/.test(version),
  satisfies: (version, constraint) => version === constraint,
};

/** Whether a comparison that gave `order` meets an operator such as `>=`, `==` or `!=`. */
export const meets = (order: number, operator: string) =>
  operator === "!=" ? order !== 0 : operator.includes(order < 0 ? "<" : order > 0 ? ">" : "=");

/** The terms of `>= 1.2, != 1.5`. `bare` is the operator of a version that has none. */
export const termsOf = (constraint: string, bare: string) =>
  constraint.split(",").map((term) => {
    const [, operator = bare, bound = ""] = /^(~>|[<>!=]?=|[<>])?\s*(.*)/s.exec(term.trim())!;
    return { operator, bound };
  });

/** For an ecosystem whose constraints are no more than such terms. */
export const byComparisons = (order: Omit<Versioning, "satisfies">, bare: string): Versioning => ({
  ...order,
  satisfies: (version, constraint) =>
    termsOf(constraint, bare).every(({ operator, bound }) => meets(order.compareVersions(version, bound), operator)),
});

/** What most package managers would install: the newest that fits, and a prerelease only if nothing else does. */
export function newestFitting(versioning: Versioning, versions: string[], constraint?: string): string | undefined {
  const fitting = versions
    .filter((version) => !constraint || versioning.satisfies(version, constraint))
    .sort((a, b) => versioning.compareVersions(b, a));
  return fitting.find((version) => !versioning.isPrerelease(version)) ?? fitting[0];
}

/** Leaves out the marks that do not hold, to keep the cache small. */
export const releaseOf = (
  version: string,
  at: number | undefined,
  { yanked, prerelease }: { yanked?: boolean; prerelease?: boolean },
): Release => ({ version, at, ...(yanked && { yanked }), ...(prerelease && { prerelease }) });
