// The standard lockfile of PEP 751.
import { posix } from "node:path";
import * as v from "valibot";
import type { Format } from "../contract.ts";
import { registryAt } from "../registry-settings/read.ts";
import { parseToml } from "../syntax/toml.ts";
import { checkFormat } from "../syntax/faults.ts";
import { fromPackages, type LockedPackage } from "./flat-lock.ts";
import { PackageName, soundsLikeDev, sourceAt } from "./requirement.ts";

const text = v.optional(v.string());
const File = v.object({ url: text });
const Package = v.object({
  name: PackageName,
  version: text,
  marker: text,
  dependencies: v.optional(v.array(v.object({ name: text })), []),
  index: text,
  vcs: v.optional(v.object({ type: v.string(), url: text })),
  directory: v.optional(v.unknown()),
  archive: v.optional(File),
  sdist: v.optional(File),
  wheels: v.optional(v.array(File), []),
});
const Pylock = v.object({
  "lock-version": v.string(),
  "default-groups": v.optional(v.array(v.string()), ["default"]),
  packages: v.array(Package),
});

function sourceOf({
  vcs,
  directory,
  archive,
  index,
  sdist,
  wheels,
}: v.InferOutput<typeof Package>): LockedPackage["source"] {
  if (vcs) return (vcs.url && sourceAt(`${vcs.type}+${vcs.url}`)) || "local";
  if (directory || archive) return sourceAt(archive?.url ?? "") ?? "local";
  const address = index ?? sdist?.url ?? wheels[0]?.url;
  return address ? registryAt(address) : undefined;
}

/** A lockfile for many uses has markers such as `"test" in dependency_groups`. */
function isDev(marker: string, defaultGroups: Set<string>) {
  const uses = [...marker.matchAll(/["']([\w.-]+)["'] in (dependency_groups|extras)/g)];
  if (!uses.length) return undefined;
  return uses.every(([, name = "", kind]) => soundsLikeDev(name) || (kind !== "extras" && !defaultGroups.has(name)));
}

export const pylock: Format = {
  id: "pylock",
  files: ["pylock.toml", "pylock.*.toml"],
  locks: ["pyproject", "setup-cfg", "setup-py"],
  limits: "Most tools record no edges in it. It needs pyproject.toml beside it to tell direct from transitive.",
  parse(source, context) {
    const { data, lineOf } = parseToml(source, Pylock);
    checkFormat("lock-version", data["lock-version"], "1.x", lineOf("lock-version"));
    const defaultGroups = new Set(data["default-groups"]);
    return fromPackages(
      data.packages.map((entry, index) => ({
        name: entry.name,
        version: entry.version,
        source: sourceOf(entry),
        dev: soundsLikeDev(posix.basename(context.path)) || isDev(entry.marker ?? "", defaultGroups),
        needs: entry.dependencies.flatMap(({ name }) => name ?? []),
        line: lineOf("packages", index, "name"),
      })),
    );
  },
};
