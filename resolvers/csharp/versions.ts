// NuGet's versions: SemVer with an optional fourth number, compared without regard to letter case.
import type { Versioning } from "../contract.ts";
import { SEMANTIC } from "../versioning.ts";

export const compareVersions = (a: string, b: string) => SEMANTIC.compareVersions(a.toLowerCase(), b.toLowerCase());

/** A bare version is a minimum, but NuGet takes the lowest that fits, so it counts as pinned. */
export function pinnedVersion(constraint: string | undefined): string | null {
  const version = constraint?.replace(/^\[([^,]+)\]$/, "$1").trim();
  return version && /^\d[\w.+-]*$/.test(version) ? version : null;
}

export function rangeOf(constraint: string) {
  const text = constraint.replaceAll(" ", "");
  if (!/^[[(]/.test(text)) return { low: text, high: "", includesLow: true, includesHigh: true };
  const [low = "", high = low] = text.slice(1, -1).split(",");
  return { low, high, includesLow: text.startsWith("["), includesHigh: text.endsWith("]") };
}

export function satisfies(version: string, constraint: string): boolean {
  const { low, high, includesLow, includesHigh } = rangeOf(constraint);
  if (low.includes("*")) {
    const prefix = low.split("*")[0]!.toLowerCase();
    return `${version.toLowerCase()}-`.startsWith(prefix) && (low.includes("-") || !SEMANTIC.isPrerelease(version));
  }
  const isAbove = (a: string, b: string, orEqual: boolean) =>
    orEqual ? compareVersions(a, b) >= 0 : compareVersions(a, b) > 0;
  return (!low || isAbove(version, low, includesLow)) && (!high || isAbove(high, version, includesHigh));
}

export const versioning: Versioning = { ...SEMANTIC, compareVersions, satisfies };

export const isPackageId = (name: string) => /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(name);
