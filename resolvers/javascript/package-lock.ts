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

const isOptional = (value: unknown, type: string) => value === undefined || typeof value === type;

/** Whether `Entry` would take it as it stands. Copying a thousand entries field by field is a tenth of a hook. */
function isUsual(entry: Record<string, unknown> | null | undefined) {
  return (
    typeof entry?.version === "string" &&
    isOptional(entry.resolved, "string") &&
    isOptional(entry.dev, "boolean") &&
    isOptional(entry.name, "string") &&
    isOptional(entry.link, "boolean") &&
    isOptional(entry.deprecated, "string")
  );
}

const Usual = v.any() as v.GenericSchema<Entry>;

const PackageLock = v.object({
  lockfileVersion: v.optional(v.number()),
  packages: v.optional(
    v.record(
      v.string(),
      v.lazy((entry) => (isUsual(entry as Entry) ? Usual : Entry)),
    ),
  ),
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
  /** What each node_modules holds, by the folder that it is in. Building a path for each guess took a tenth of a hook. */
  const installed = new Map<string, Map<string, string>>();
  for (const folder of folders) {
    const at = Math.max(0, folder.lastIndexOf(`/${MODULES}`));
    if (!at && !folder.startsWith(MODULES)) continue;
    const above = folder.slice(0, at);
    let held = installed.get(above);
    if (!held) installed.set(above, (held = new Map<string, string>()));
    held.set(folder.slice(at + MODULES.length + (at && 1)), folder);
  }
  return (folder: string, names: string[]): string[] => {
    if (!names.length) return names;
    const nearestFirst: Map<string, string>[] = [];
    for (let base = folder; ; base = base.slice(0, Math.max(0, base.lastIndexOf("/")))) {
      const held = installed.get(base);
      if (held) nearestFirst.push(held);
      if (!base) break;
    }
    const found: string[] = [];
    for (const name of names) {
      let path: string | undefined;
      for (let i = 0; !path && i < nearestFirst.length; i++) path = nearestFirst[i]!.get(name);
      if (path) found.push(path);
    }
    return found;
  };
}

/** Versions 2 and 3: one entry a folder. Folders outside node_modules are the project's own. */
function readFolders(packages: Record<string, Entry>, lineOf: LineOf): ParsedFile {
  const folders = Object.keys(packages);
  for (const folder of folders) checkDepth(folder, () => lineOf("packages", folder));
  const resolveFrom = createResolver(folders);
  function needs(folder: string, { dependencies, optionalDependencies, peerDependencies, devDependencies }: Entry) {
    const names = namesIn(dependencies);
    if (!optionalDependencies && !peerDependencies && !devDependencies) return resolveFrom(folder, names);
    return resolveFrom(folder, names.concat(...[optionalDependencies, peerDependencies, devDependencies].map(namesIn)));
  }

  const own = folders.filter((folder) => !folder.includes(MODULES));
  const direct = new Set(own.flatMap((folder) => needs(folder, packages[folder]!)));
  const dependencies: Dependency[] = [];
  const localNames: string[] = [];
  for (const folder of folders) {
    const at = folder.lastIndexOf(MODULES);
    if (at < 0) continue;
    const entry = packages[folder]!;
    const name = entry.name ?? folder.slice(at + MODULES.length);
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
  return { dependencies, localNames, members: own.filter(Boolean) };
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
