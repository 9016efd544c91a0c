// Cabal's versions and ranges.
import { InputError } from "../errors.ts";
import type { Versioning } from "../contract.ts";
import { compareParts, meets, numbersIn } from "../versioning.ts";

/** 1.0 comes before 1.0.0. */
export const compareVersions = (a: string, b: string) => compareParts(numbersIn(a), numbersIn(b), -1);

function fits(version: string, operator: string, bound: string) {
  if (bound.endsWith(".*")) return `${version}.`.startsWith(bound.slice(0, -1));
  const order = compareVersions(version, bound);
  if (operator !== "^>=") return meets(order, operator);
  const [major, minor = 0] = bound.split(".");
  return order >= 0 && compareVersions(version, `${major}.${Number(minor) + 1}`) < 0;
}

/** A bare version is exact. */
export function satisfies(version: string, constraint: string): boolean {
  // One entry for each open bracket: whether an earlier alternative held, and whether the current one holds so far.
  const levels = [{ earlier: false, current: true }];
  let operator = "==";
  for (const [token] of constraint.matchAll(/\^>=|[<>=]=?|\|\||[(){},]|-none|\d[\d.]*\*?/g)) {
    const level = levels.at(-1)!;
    if (token === "(" || token === "{") levels.push({ earlier: false, current: true });
    else if (token === ")" || token === "}") {
      if (levels.length > 1) levels.pop();
      levels.at(-1)!.current &&= level.earlier || level.current;
    } else if (token === "||" || token === ",") [level.earlier, level.current] = [level.earlier || level.current, true];
    else if (token === "-none") level.current = false;
    else if (/^\d/.test(token)) level.current &&= fits(version, operator, token);
    else operator = token;
  }
  return levels[0]!.earlier || levels[0]!.current;
}

export const versioning: Versioning = { compareVersions, isPrerelease: () => false, satisfies };

/** The version of `== 1.2.3`, or null. */
export const pinnedVersion = (constraint = "") => /^(?:== ?)?(\d+(?:\.\d+)*)$/.exec(constraint)?.[1] ?? null;

/** Reads `name`, `name >= 1`, `name:sublibrary ^>= 2` and `name:{a, b}`. */
export function readRequirement(text: string, line: number | undefined) {
  const [, name, rest = ""] = /^([\p{L}\d][\p{L}\d-]*) ?(?:: ?(?:\{[^}]*\}|[\w-]+))?(.*)/su.exec(text) ?? [];
  const constraint = rest.trim() || undefined;
  if (!name || (constraint && !/^(-any|-none|[\d(<>=^].*(?<=[\d*)}]|-any|-none))$/s.test(constraint))) {
    throw new InputError(`"${text.slice(0, 60)}" is not a package and its version range`, { line });
  }
  return { name, constraint };
}

/** GHC's runtime poses as packages that Hackage does not have. */
export const isPartOfGhc = (name: string) => name === "rts" || name === "system-cxx-std-lib";

/** Reads Stack's `name-1.2.3`, which `@` and a revision may follow. */
export function readRelease(text: string) {
  const [, name, version] = /^([^@/]+)-(\d[\d.]*)(?:@|$)/.exec(text) ?? [];
  return name && version ? { name, version } : undefined;
}
