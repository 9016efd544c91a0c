import type { Versioning } from "../contract.ts";
import { SEMANTIC, semver } from "../versioning.ts";
import { aliasTarget } from "./specifier.ts";

const PLAIN = /^(0|[1-9]\d{0,8})\.(0|[1-9]\d{0,8})\.(0|[1-9]\d{0,8})$/;

function satisfies(version: string, constraint: string): boolean {
  // Nearly every range is `^1.2.3` or `~1.2.3`, and loading the library for that is a tenth of a hook's time.
  const [least, given] = [PLAIN.exec(constraint.slice(1)), PLAIN.exec(version)];
  if (least && given && /^[\^~]/.test(constraint)) {
    // A caret fixes the numbers up to the first that is not zero, and a tilde the first two.
    const fixed = constraint[0] === "~" ? 2 : least[1] !== "0" ? 1 : least[2] !== "0" ? 2 : 3;
    const isSameLine = least.slice(1, fixed + 1).every((number, i) => number === given[i + 1]);
    return isSameLine && SEMANTIC.compareVersions(version, least[0]) >= 0;
  }
  const range = /^(npm|jsr):/.test(constraint) ? aliasTarget("", constraint.slice(4))[1] : constraint;
  return semver().satisfies(version, range, { loose: true });
}

export const versioning: Versioning = { ...SEMANTIC, satisfies };
