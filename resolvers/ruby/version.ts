// RubyGems' versions and requirements.
import type { Versioning } from "../contract.ts";
import { compareParts, meets, termsOf } from "../versioning.ts";

const segmentsOf = (version: string) =>
  (version.replaceAll("-", ".pre.").match(/\d+|[a-z]+/gi) ?? []).map((part) => (/\d/.test(part) ? Number(part) : part));

function splitVersion(version: string) {
  const segments = segmentsOf(version);
  const firstWord = segments.findIndex((segment) => typeof segment === "string");
  return firstWord < 0 ? [segments, []] : [segments.slice(0, firstWord), segments.slice(firstWord)];
}

/** A letter makes a prerelease, and trailing zeros count for nothing. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [splitVersion(a), splitVersion(b)];
  return compareParts(left[0]!, right[0]!) || compareParts(left[1]!, right[1]!);
}

function fits(version: string, operator: string, bound: string) {
  const order = compareVersions(version, bound);
  if (operator !== "~>") return meets(order, operator);
  const [release, wanted] = [splitVersion(version)[0]!, splitVersion(bound)[0]!];
  const fixed = wanted.length > 1 ? wanted.slice(0, -1) : wanted;
  return order >= 0 && fixed.every((segment, i) => segment === (release[i] ?? 0));
}

export const satisfies = (version: string, constraint: string) =>
  termsOf(constraint, "=").every(({ operator, bound }) => fits(version, operator, bound));

export const versioning: Versioning = {
  compareVersions,
  isPrerelease: (version) => /[a-z-]/i.test(version),
  satisfies,
};

/** The version that a requirement pins, or null. */
export const pinnedVersion = (constraint = "") => /^(?:= *)?(\d[\w.]*)$/.exec(constraint.trim())?.[1] ?? null;
