// Cargo's version requirements. They differ from npm's in two ways: commas join them, and a bare version is a caret.
import { SEMANTIC, semver } from "../versioning.ts";
import type { Versioning } from "../contract.ts";

/** Only `=1.2.3` names one version. */
export const pinnedVersion = (requirement: string) =>
  /^=\s*(\d+\.\d+\.\d+(?:[-+][\w.+-]+)?)$/.exec(requirement.trim())?.[1] ?? null;

function satisfies(version: string, requirement: string): boolean {
  const comparators = requirement.split(",").map((part) => {
    const comparator = part.replace(/\s/g, "");
    return /^\d/.test(comparator) && !/^[\d.]+[*xX]/.test(comparator) ? `^${comparator}` : comparator;
  });
  return semver().satisfies(version, comparators.join(" "));
}

export const versioning: Versioning = { ...SEMANTIC, satisfies };
