import type { Versioning } from "../contract.ts";
import { SEMANTIC, semver } from "../versioning.ts";
import { aliasTarget } from "./specifier.ts";

const PLAIN = /^[1-9]\d{0,8}(?:\.\d{1,9}){2}$/;

function satisfies(version: string, constraint: string): boolean {
  // Nearly every range is `^1.2.3`, and loading the library for that is a tenth of a hook's time.
  const least = constraint.slice(1);
  if (constraint[0] === "^" && PLAIN.test(least) && PLAIN.test(version))
    return parseInt(version) === parseInt(least) && SEMANTIC.compareVersions(version, least) >= 0;
  const range = /^(npm|jsr):/.test(constraint) ? aliasTarget("", constraint.slice(4))[1] : constraint;
  return semver().satisfies(version, range, { loose: true });
}

export const versioning: Versioning = { ...SEMANTIC, satisfies };
