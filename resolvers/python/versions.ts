// PEP 440 ranges, with the operators that Poetry adds.
import { SEMANTIC } from "../versioning.ts";
import type { Versioning } from "../contract.ts";

// Loaded on first use: most runs compare no versions.
const pep440 = () => require("@renovatebot/pep440") as typeof import("@renovatebot/pep440");

export const isVersion = (text: string) => pep440().valid(text) !== null;
export const isPrerelease = (version: string) => pep440().explain(version)?.is_prerelease ?? false;

/** Old releases have versions that PEP 440 forbids. */
const compareVersions = (a: string, b: string) =>
  isVersion(a) && isVersion(b) ? pep440().compare(a, b) : SEMANTIC.compareVersions(a, b);

/** Poetry's ^ holds all up to the first part that is not zero, and its ~ the first two parts. */
function upperBound(operator: string, version: string) {
  const parts = pep440().explain(version)?.release ?? [0];
  const firstNonZero = parts.findIndex((part) => part > 0);
  const held = parts.slice(0, operator === "~" ? 2 : firstNonZero + 1 || parts.length);
  return held.with(-1, held.at(-1)! + 1).join(".");
}

function toStandard(clause: string): string {
  const [, operator = "", version = ""] = /^([=!<>~^]*)(.*)$/s.exec(clause) ?? [];
  if (version === "*") return ">=0.dev0";
  if (operator === "^" || operator === "~") return `>=${version},<${upperBound(operator, version)}`;
  if (operator === "" || operator === "=") return `==${version}`;
  // The library would refuse 1.0 for >1.0rc1.
  if (/^[<>]$/.test(operator) && isPrerelease(version)) return `${operator}=${version},!=${version}`;
  // Old releases say >=3.6.*, which PEP 440 forbids.
  return /^[<>]/.test(operator) ? operator + version.replace(/\.\*$/, "") : clause;
}

function alternativesOf(constraint: string): string[] {
  return constraint.split(/\|\|?/).map((range) => {
    const clauses = range.replace(/([=<>~^])\s+/g, "$1").split(/[\s,]+/);
    return clauses.filter(Boolean).map(toStandard).join(",");
  });
}

export const isRange = (constraint: string) => alternativesOf(constraint).every(pep440().validRange);

/** Pre-releases count. */
export function satisfies(version: string, constraint: string): boolean {
  if (!isVersion(version)) return false;
  return alternativesOf(constraint).some((range) => pep440().satisfies(version, range, { prereleases: true }));
}

export const versioning: Versioning = { compareVersions, isPrerelease, satisfies };

/** The Python to resolve for, where neither the user nor the project names one. */
export const DEFAULT_PYTHON = "3.13";
