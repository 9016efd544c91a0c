import * as v from "valibot";
import type { Format, ParseContext } from "../contract.ts";
import { registryAt } from "../registry-settings/read.ts";
import { inFile } from "../syntax/nearby.ts";
import { parseToml } from "../syntax/toml.ts";
import { checkFormat, truncated } from "../syntax/faults.ts";
import { fromPackages, type LockedPackage } from "./flat-lock.ts";
import { PdmIndexes, pdmIndex } from "./indexes.ts";
import { normaliseName, PackageName, parseRequirement, soundsLikeDev } from "./requirement.ts";
import { fromTable, PLACES } from "./table-entry.ts";

const text = v.optional(v.string());
const Package = v.object({
  name: PackageName,
  version: text,
  ...PLACES,
  groups: v.optional(v.array(v.string())),
  dependencies: v.optional(v.array(v.string()), []),
  files: v.optional(v.array(v.object({ url: text })), []),
});
const PdmLock = v.object({
  package: v.optional(v.array(Package), []),
  metadata: v.optional(v.object({ lock_version: text })),
});

const Project = v.object({ tool: v.optional(v.object({ pdm: v.optional(v.object({ source: PdmIndexes }), {}) }), {}) });

/** The lockfile names no index, unless it was written with static URLs. */
const indexesBeside = (context: ParseContext) =>
  inFile("pyproject.toml", () => parseToml(context.read("pyproject.toml") ?? "", Project)).data.tool.pdm.source;

export const pdmLock: Format = {
  id: "pdm-lock",
  files: ["pdm.lock"],
  locks: ["pyproject", "setup-cfg", "setup-py"],
  limits: "It needs pyproject.toml beside it to tell direct from transitive, dev from runtime, and private indexes.",
  parse(source, context) {
    const { data, lineOf } = parseToml(source, PdmLock);
    if (!data.metadata) throw truncated("the [metadata] table is missing", 1);
    checkFormat("lock_version", data.metadata.lock_version, "4.x", lineOf("metadata", "lock_version"));
    const indexes = indexesBeside(context);
    return fromPackages(
      data.package.map((entry, position): LockedPackage => {
        const found = fromTable(entry.name, entry);
        const index = entry.files[0]?.url ?? pdmIndex(indexes, normaliseName(entry.name));
        return {
          name: entry.name,
          version: entry.version,
          source: found ? (found.source ?? (index ? registryAt(index) : undefined)) : "local",
          // Any other group may be an extra, which only pyproject.toml can tell.
          dev: entry.groups?.includes("default") ? false : entry.groups?.every(soundsLikeDev) || undefined,
          needs: entry.dependencies.flatMap((line) => parseRequirement(line)?.name ?? []),
          line: lineOf("package", position, "name"),
        };
      }),
    );
  },
};
