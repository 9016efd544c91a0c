// The paths that a config names: `exclude`, and those under [roles].
import ignore from "ignore";
import type { Role } from "../../resolvers/contract.ts";
import { isInside, posixRelative } from "../files/file-tree.ts";
import { ROLES } from "../model/roles.ts";
import type { Inputs } from "./inputs.ts";

export type PathTest = (path: string, isFolder: boolean) => boolean;

/** One pattern. */
export interface PathRule {
  /** Absent for one of `exclude`. */
  role?: Role;
  pattern: string;
  /** The folder that it starts from. */
  base: string;
  /** Where it is written. */
  place: string;
  matches: PathTest;
}

/** Patterns are written as in .gitignore, from any of the folders. */
export function pathTest(patterns: string[], folders: string[]): PathTest {
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(
    patterns.map((pattern) => pattern.replace(/^\.\//, "/")),
  );
  return (path, isFolder) =>
    folders.some(
      (folder) =>
        path !== folder && isInside(folder, path) && rules.ignores(posixRelative(folder, path) + (isFolder ? "/" : "")),
    );
}

export function pathRulesOf({ flags, project, folder: scanned = process.cwd() }: Inputs) {
  const { values, folder, placeOf } = project;
  // One that --config names away from what is scanned, as in ci/, speaks of the scanned folder too.
  const base =
    !flags.config || isInside(folder, scanned) ? folder : isInside(process.cwd(), scanned) ? process.cwd() : scanned;
  const folders = [...new Set([folder, base])];
  const rulesIn = (patterns: string[] = [], path: string[], role?: Role): PathRule[] =>
    patterns.flatMap((pattern, i) => {
      if (pattern.startsWith("!")) return [];
      const exceptions = patterns.slice(i).filter((later) => later.startsWith("!"));
      return { role, pattern, base, place: placeOf(...path, i), matches: pathTest([pattern, ...exceptions], folders) };
    });
  return {
    excluded: values.exclude?.length ? pathTest(values.exclude, folders) : undefined,
    pathRules: [
      ...rulesIn(values.exclude, ["exclude"]),
      ...ROLES.flatMap((role) => rulesIn(values.roles?.[role], ["roles", role], role)),
    ],
  };
}
