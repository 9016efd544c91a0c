import type { Versioning } from "../contract.ts";
import { SEMANTIC, semver } from "../versioning.ts";
import { aliasTarget } from "./specifier.ts";

function satisfies(version: string, constraint: string): boolean {
  const range = /^(npm|jsr):/.test(constraint) ? aliasTarget("", constraint.slice(4))[1] : constraint;
  return semver().satisfies(version, range, { loose: true });
}

export const versioning: Versioning = { ...SEMANTIC, satisfies };
