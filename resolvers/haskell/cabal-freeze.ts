import type { Dependency, Format } from "../contract.ts";
import { truncated } from "../syntax/faults.ts";
import { fieldsNamed, itemsOf, readSections, valueOf } from "./cabal-syntax.ts";
import { isPartOfGhc, pinnedVersion, readRequirement } from "./version.ts";

/** `any.NAME`, `OWNER:setup.NAME` and `OWNER:TOOL:exe.NAME` say where in the build a constraint applies. */
const QUALIFIER = /^(?:any|(?:[\w-]+:)?setup|[\w-]+:[\w-]+:exe)\./;
const SETTING = /^[\w-]+ (?:[+-][A-Za-z_]|(?:source|test|bench)$)/;

function readConstraint({ text, line }: { text: string; line: number }): Dependency[] {
  const unqualified = text.replace(QUALIFIER, "");
  if (SETTING.test(unqualified)) return [];
  const installed = / installed$/.test(unqualified);
  const { name, constraint } = readRequirement(unqualified.replace(/ installed$/, ""), line);
  if (!constraint && !installed) throw truncated(`${name} has no constraint`, line);
  if (isPartOfGhc(name)) return [];
  // One build can hold two versions of a package, if a setup script or a tool needs the other.
  const versions = (constraint ?? "").split("||").map((alternative) => pinnedVersion(alternative.trim()));
  return (versions.includes(null) ? [null] : versions).map((version) => ({ name, version, line }));
}

export const cabalFreeze: Format = {
  id: "cabal-freeze",
  files: ["cabal.project.freeze", "cabal.*.freeze"],
  locks: ["cabal", "hpack", "cabal-project"],
  // One that holds only the state of the index locks no package.
  recognises: (text) => /^\s*constraints *:/im.test(text) || !/^index-state *:/im.test(text),
  limits: "It has no edges, and needs the .cabal files to tell direct from transitive.",
  parse(text) {
    const [top] = readSections(text);
    const fields = fieldsNamed(top, "constraints");
    // Some projects freeze only the state of the index, which Cabal writes last.
    if (!fields.some(({ value }) => value.trim()) && !valueOf(top, "index-state")) {
      throw truncated('"constraints" is missing', 1);
    }
    return { dependencies: fields.flatMap(itemsOf).flatMap(readConstraint) };
  },
};
