import * as v from "valibot";
import type { Format } from "../contract.ts";
import { registryAt } from "../registry-settings/read.ts";
import { lastLineOf } from "../syntax/lines.ts";
import { table } from "../syntax/table.ts";
import { parseToml } from "../syntax/toml.ts";
import { checkFormat, truncated } from "../syntax/faults.ts";
import { fromPackages, type LockedPackage } from "./flat-lock.ts";
import { PYPI } from "./indexes.ts";
import { PackageName, sourceAt } from "./requirement.ts";

const Source = v.object({ type: v.optional(v.string()), url: v.string() });
const Package = v.object({
  name: PackageName,
  version: v.string(),
  // `category` until Poetry 1.5, `groups` from 2.0, and neither in between.
  category: v.optional(v.string()),
  groups: v.optional(v.array(v.string())),
  dependencies: table(v.unknown()),
  // Poetry reads no settings of pip's: a package without a source is PyPI's.
  source: v.optional(Source, { url: PYPI }),
});
const PoetryLock = v.object({
  package: v.optional(v.array(Package), []),
  metadata: v.optional(v.object({ "lock-version": v.optional(v.string()) })),
});

function sourceOf({ type, url }: v.InferOutput<typeof Source>): LockedPackage["source"] {
  if (type === "git") return { kind: "git", url };
  if (type === "directory" || type === "file") return "local";
  return type === "url" ? (sourceAt(url) ?? "local") : registryAt(url);
}

export const poetryLock: Format = {
  id: "poetry-lock",
  files: ["poetry.lock"],
  locks: ["pyproject"],
  limits: "It needs pyproject.toml beside it to tell direct from transitive.",
  parse(text) {
    const { data, lineOf } = parseToml(text, PoetryLock);
    if (!data.metadata) throw truncated("the closing [metadata] table is missing", lastLineOf(text));
    checkFormat("lock-version", data.metadata["lock-version"], "2.x", lineOf("metadata", "lock-version"));
    return fromPackages(
      data.package.map(
        ({ name, version, source, dependencies, category, groups = category ? [category] : undefined }, index) => ({
          name,
          version,
          source: sourceOf(source),
          dev: groups && !groups.includes("main"),
          needs: [...dependencies.keys()],
          line: lineOf("package", index, "name"),
        }),
      ),
    );
  },
};
