import * as v from "valibot";
import type { Dependency, Format, ParsedFile } from "../contract.ts";
import { InputError } from "../errors.ts";
import { parseJson } from "../syntax/json.ts";
import { type LineOf, MAX_NESTING, type Path } from "../syntax/lines.ts";
import { Text } from "../syntax/validate.ts";
import { checkFormat } from "../syntax/faults.ts";
import { readLocked } from "./specifier.ts";
import { table } from "../syntax/table.ts";

/** The names in a table of ranges. npm copies these from each package, and some old ones have a list or a string there. */
const namesIn = (ranges: unknown) =>
  ranges && typeof ranges === "object" && !Array.isArray(ranges) ? Object.keys(ranges) : [];
const Ranges = v.optional(v.unknown());
const common = {
  version: v.optional(v.string()),
  // Old npm wrote `false` for bundled packages.
  resolved: Text,
  dev: v.optional(v.boolean()),
};

const Entry = v.object({
  ...common,
  name: v.optional(v.string()),
  link: v.optional(v.boolean()),
  deprecated: Text,
  dependencies: Ranges,
  devDependencies: Ranges,
  optionalDependencies: Ranges,
  peerDependencies: Ranges,
});
type Entry = v.InferOutput<typeof Entry>;

interface NestedEntry extends v.InferOutput<v.ObjectSchema<typeof common, undefined>> {
  requires?: unknown;
  dependencies?: Map<string, NestedEntry>;
}
const NestedEntries: v.GenericSchema<unknown, Map<string, NestedEntry>> = table(
  v.object({ ...common, requires: Ranges, dependencies: v.optional(v.lazy(() => NestedEntries)) }),
);

const PackageLock = v.object({
  lockfileVersion: v.optional(v.number()),
  packages: v.optional(v.record(v.string(), Entry)),
  dependencies: v.optional(NestedEntries),
});

const MODULES = "node_modules/";

/** Each step up from a folder costs its whole length. */
function checkDepth(folder: string, line: () => number | undefined) {
  if (folder.length > MAX_NESTING && folder.split("/").length > MAX_NESTING)
    throw new InputError("a package's folder is nested too deep", { line: line() });
}

/** Gives the function that finds the folders which names resolve to from another folder, as Node does. */
function createResolver(folders: Iterable<string>) {
  /** What each node_modules holds, by the path before it. Building a path for each guess took a tenth of a hook. */
  const installed = new Map<string, Map<string, string>>();
  for (const folder of folders) {
    const at = `/${folder}`.lastIndexOf(`/${MODULES}`);
    if (at < 0) continue;
    const above = folder.slice(0, at);
    if (!installed.has(above)) installed.set(above, new Map());
    installed.get(above)!.set(folder.slice(at + MODULES.length), folder);
  }
  return (folder: string, names: string[]): string[] => {
    if (!names.length) return [];
    const nearestFirst: Map<string, string>[] = [];
    for (let base = folder; ; base = base.slice(0, Math.max(0, base.lastIndexOf("/")))) {
      const held = installed.get(base && `${base}/`);
      if (held) nearestFirst.push(held);
      if (!base) break;
    }
    const found: string[] = [];
    for (const name of names) {
      const held = nearestFirst.find((each) => each.has(name));
      if (held) found.push(held.get(name)!);
    }
    return found;
  };
}

/** Versions 2 and 3: one entry a folder. Folders outside node_modules are the project's own. */
function readFolders(packages: Record<string, Entry>, lineOf: LineOf): ParsedFile {
  const resolveFrom = createResolver(Object.keys(packages));
  function needs(folder: string, { dependencies, optionalDependencies, peerDependencies, devDependencies }: Entry) {
    const others = [optionalDependencies, peerDependencies, devDependencies].filter(Boolean).map(namesIn);
    return resolveFrom(folder, namesIn(dependencies).concat(...others));
  }

  const entries = Object.entries(packages);
  for (const [folder] of entries) checkDepth(folder, () => lineOf("packages", folder));
  const own = entries.filter(([folder]) => !folder.includes(MODULES));
  const direct = new Set(own.flatMap(([folder, entry]) => needs(folder, entry)));
  const dependencies: Dependency[] = [];
  const localNames: string[] = [];
  for (const [folder, entry] of entries) {
    if (!folder.includes(MODULES)) continue;
    const name = entry.name ?? folder.slice(folder.lastIndexOf(MODULES) + MODULES.length);
    const found = entry.link ? undefined : readLocked(name, entry.version ?? "", entry.resolved);
    if (!found) localNames.push(name);
    else {
      dependencies.push({
        name: found.name,
        version: found.version,
        source: found.source,
        key: folder,
        direct: own.length ? direct.has(folder) : undefined,
        dev: entry.dev ?? false,
        line: lineOf("packages", folder),
        dependsOn: needs(folder, entry),
        recorded: entry.deprecated ? { versionDeprecation: entry.deprecated } : undefined,
      });
    }
  }
  return { dependencies, localNames, members: own.map(([folder]) => folder).filter(Boolean) };
}

/** Version 1: a tree that mirrors node_modules, and does not say what the project itself asked for. */
function readTree(top: Iterable<[string, NestedEntry]>, lineOf: LineOf): ParsedFile {
  const folders = new Map<string, { name: string; entry: NestedEntry; path: Path }>();
  const visit = (entries: typeof top, prefix: string, above: Path) => {
    for (const [name, entry] of entries) {
      const path = [...above, "dependencies", name];
      checkDepth(prefix + name, () => lineOf(...path));
      folders.set(prefix + MODULES + name, { name, entry, path });
      if (entry.dependencies) visit(entry.dependencies, `${prefix}${MODULES}${name}/`, path);
    }
  };
  visit(top, "", []);
  const resolveFrom = createResolver(folders.keys());
  const dependencies = [...folders].flatMap(([folder, { name, entry, path }]): Dependency[] => {
    const found = readLocked(name, entry.version ?? "", entry.resolved);
    if (!found) return [];
    const dependsOn = resolveFrom(folder, namesIn(entry.requires));
    return [{ ...found, key: folder, dev: entry.dev ?? false, line: lineOf(...path), dependsOn }];
  });
  return { dependencies };
}

export const packageLock: Format = {
  id: "package-lock",
  files: ["package-lock.json", "npm-shrinkwrap.json"],
  locks: ["package-json"],
  limits: "Version 1 needs package.json beside it to tell direct from transitive.",
  parse(text) {
    const { data, lineOf } = parseJson(text, PackageLock);
    const { lockfileVersion, packages, dependencies } = data;
    checkFormat("lockfileVersion", lockfileVersion, 3, lineOf("lockfileVersion"));
    if (packages) return readFolders(packages, lineOf);
    if (dependencies || lockfileVersion) return readTree(dependencies ?? [], lineOf);
    throw new InputError('not an npm lockfile: it has neither "packages" nor "dependencies"', { line: 1 });
  },
};
