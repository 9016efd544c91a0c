// Poetry and Pipenv give a dependency as a range, or as a table that may name where it comes from.
import * as v from "valibot";
import type { Dependency } from "../contract.ts";
import { stringOr } from "../syntax/table.ts";
import { normaliseName, pinnedVersion, sourceAt } from "./requirement.ts";

const text = v.optional(v.string());

/** The fields that say where a package is, if not on an index. */
export const PLACES = { git: text, hg: text, svn: text, bzr: text, url: text, file: text, path: text };

export const TableEntry = stringOr("version", { ...PLACES, version: text, index: text, source: text });
export type TableEntry = v.InferOutput<typeof TableEntry>;

/** Undefined for a path package. */
export function fromTable(written: string, entry: TableEntry): Dependency | undefined {
  const name = normaliseName(written.split("[")[0]!);
  const { version = "", git } = entry;
  if (git)
    return /^(git\+)?file:|^[./]/.test(git) ? undefined : { name, version: null, source: { kind: "git", url: git } };
  const address = entry.url ?? entry.file ?? entry.path ?? entry.hg ?? entry.svn ?? entry.bzr;
  if (address === undefined)
    return { name, version: version.includes("|") ? null : pinnedVersion(version), constraint: version || undefined };
  const source = sourceAt(address);
  return source && { name, version: null, source };
}
