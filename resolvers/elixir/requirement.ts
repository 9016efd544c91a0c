// Elixir's version requirements. The versions themselves follow SemVer.
import { meets, SEMANTIC, semver } from "../versioning.ts";
import type { Versioning } from "../contract.ts";

function fits(version: string, term: string) {
  const [, operator = "==", major, minor, patch, suffix = ""] =
    /^(~>|[<>=!]=|[<>])? *(\d+)\.(\d+)(?:\.(\d+))?([-+].*)?$/.exec(term.trim()) ?? [];
  const [found, bound] = [semver().parse(version), semver().parse(`${major}.${minor}.${patch ?? 0}${suffix}`)];
  if (!found || !bound) return false;
  const order = found.compare(bound);
  if (operator !== "~>") return meets(order, operator);
  return order >= 0 && found.major === bound.major && (patch === undefined || found.minor === bound.minor);
}

export const satisfies = (version: string, requirement: string) =>
  requirement.split(" or ").some((alternative) => alternative.split(" and ").every((term) => fits(version, term)));

export const versioning: Versioning = { ...SEMANTIC, satisfies };
