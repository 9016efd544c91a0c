import * as v from "valibot";
import type { Dependency, Format } from "../contract.ts";
import { parseJson } from "../syntax/json.ts";
import { lenient, Text } from "../syntax/validate.ts";
import { isBranch, isPackageName } from "./constraint.ts";
import { abandonment, Package, repositoryIn, Requirements, unlistedSource } from "./package.ts";

const Entry = v.object({
  ...Package.entries,
  // The registry that listed a package asks to hear of its downloads. Nothing else in the file names the registry.
  "notification-url": Text,
  replace: lenient(Requirements),
  provide: lenient(Requirements),
});
type Entry = v.InferOutput<typeof Entry>;

const ComposerLock = v.object({ packages: v.array(Entry), "packages-dev": v.nullish(v.array(Entry), []) });

const namesIn = (links: Record<string, string> = {}) =>
  Object.keys(links)
    .filter(isPackageName)
    .map((name) => name.toLowerCase());
const otherNames = (entry: Entry) => namesIn({ ...entry.replace, ...entry.provide });
const isLocal = (entry: Entry) => entry.dist?.type === "path" || entry.source?.type === "path";

export const composerLock: Format = {
  id: "composer-lock",
  files: ["composer.lock"],
  locks: ["composer-json"],
  limits: "It needs composer.json beside it to tell direct from transitive.",
  parse(text) {
    const { data, lineOf } = parseJson(text, ComposerLock);
    const all = [...data.packages, ...data["packages-dev"]];
    // A package's own name comes last, and so wins over another's claim to stand in for it.
    const answering = new Map([
      ...all.flatMap((entry) => otherNames(entry).map((name) => [name, entry.name] as const)),
      ...all.map(({ name }) => [name.toLowerCase(), name] as const),
    ]);
    const dependencies = (["packages", "packages-dev"] as const).flatMap((section) =>
      data[section].flatMap((entry, index): Dependency[] => {
        if (isLocal(entry)) return [];
        const registry = entry["notification-url"];
        return [
          {
            name: entry.name,
            version: isBranch(entry.version) ? null : entry.version,
            source: registry ? { kind: "registry", url: registry } : unlistedSource(entry),
            dev: section === "packages-dev",
            line: lineOf(section, index, "name"),
            dependsOn: namesIn(entry.require).flatMap((name) => answering.get(name) ?? []),
            provides: otherNames(entry).filter((name) => answering.get(name) === entry.name),
            recorded: { repository: repositoryIn(entry)?.url, deprecation: abandonment(entry.abandoned) },
          },
        ];
      }),
    );
    return { dependencies, localNames: all.filter(isLocal).flatMap((entry) => [entry.name, ...otherNames(entry)]) };
  },
};
