import * as v from "valibot";
import type { Format, ParsedFile } from "../contract.ts";
import { InputError, newerFormat } from "../errors.ts";
import type { Document } from "../syntax/lines.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { Text } from "../syntax/validate.ts";
import { truncated } from "../syntax/faults.ts";
import { parseGeneratedYaml } from "../syntax/generated-yaml.ts";
import { checkComplete, dependenciesOf, type LockNode, type MissingEntry, type Roots } from "../lock-graph.ts";
import { readLocked, splitAt } from "./specifier.ts";
import { stringOr, table } from "../syntax/table.ts";

const text = v.optional(v.string());
const Asked = table(stringOr("version", { specifier: text, version: v.string() }));
const Importer = v.object({
  specifiers: table(v.string()),
  dependencies: Asked,
  optionalDependencies: Asked,
  devDependencies: Asked,
  configDependencies: Asked,
  packageManagerDependencies: Asked,
});
const Snapshot = v.object({ dependencies: table(v.string()), optionalDependencies: table(v.string()) });
const Package = v.object({
  ...Snapshot.entries,
  resolution: v.optional(v.object({ type: text, tarball: text, repo: text })),
  name: text,
  version: text,
  deprecated: Text,
});
const Lockfile = v.object({
  lockfileVersion: v.pipe(v.string(), v.regex(/^\d/, "expected a version number")),
  // A project that is no workspace was its own importer until version 9.
  ...Importer.entries,
  importers: table(Importer),
  catalogs: table(table(v.object({ specifier: v.string() }))),
  packages: table(v.nullish(Package, {})),
  snapshots: table(v.nullish(Snapshot, {})),
});
type Lockfile = v.InferOutput<typeof Lockfile>;

const withoutPeers = (key: string) => key.split("(")[0]!;

/**
 * Keys are `/name/1.0.0_peers` in version 5, `/name@1.0.0(peers)` in 6 and `name@1.0.0(peers)` from 7 on.
 * A merge can leave keys of two versions in one file, so the key's own shape counts first.
 */
function splitKey(key: string, major: number): { name: string; reference: string; host?: string } {
  if (!key.startsWith("/") && (major >= 7 || /^(@[^/]+\/)?[^/@]+@\d/.test(key))) {
    const [name, reference] = splitAt(withoutPeers(key));
    return { name, reference };
  }
  // A registry other than the default one stands before the first slash.
  const [, host, name = key, reference = ""] = /^([^/]*)\/((?:@[^/]+\/)?[^/@]+)[/@](\d[^_(/]*)/.exec(key) ?? [];
  return { name, reference, host };
}

function packageOf(key: string, entry: v.InferOutput<typeof Package>, major: number) {
  const { type, tarball, repo } = entry.resolution ?? {};
  const { name: keyName, reference, host } = splitKey(key, major);
  const name = entry.name ?? keyName;
  if (type === "directory" || key.startsWith("file:")) return undefined;
  if (repo) return { name, version: null, source: { kind: "git", url: repo } as const };
  const found = readLocked(name, major >= 7 ? reference : (entry.version ?? reference), tarball);
  if (found && host && !found.source) found.source = { kind: "registry", url: `https://${host.replace("+", ":")}` };
  return found;
}

/** Each package with its edges. From version 9 on these stand apart, in snapshots at the end of the file. */
function snapshotsOf({ data, lineOf }: Document<Lockfile>, major: number) {
  const snapshots = new Map(data.snapshots);
  const covered = new Set([...snapshots.keys()].map(withoutPeers));
  const names = [...snapshots.keys()].map((key) => splitKey(key, major).name);
  const missing: MissingEntry[] = [];
  for (const [key, entry] of data.packages) {
    if (covered.has(key) || snapshots.has(key)) continue;
    snapshots.set(key, entry);
    const { name } = splitKey(key, major);
    if (major === 9 && !key.startsWith("/")) missing.push({ name, line: lineOf("packages", key) });
    else names.push(name);
  }
  return { snapshots, names, missing };
}

function readDocument({
  data,
  lineOf,
}: Document<Lockfile>): Required<Pick<ParsedFile, "dependencies" | "members" | "localNames" | "warnings">> {
  const major = Number.parseInt(data.lockfileVersion, 10);
  if (major > 9) throw newerFormat("lockfileVersion", data.lockfileVersion, 9, { line: lineOf("lockfileVersion") });
  if (major === 9 && !data.importers.size && !data.packages.size) throw truncated('"importers" is missing', lineOf());
  const { snapshots, names, missing } = snapshotsOf({ data, lineOf }, major);
  const warnings: Warnings = [];

  /** A reference is a version of the named package or, for an alias or an address, a whole key. */
  function resolve(name: string, reference: string, line: number | undefined) {
    if (reference.startsWith("link:")) return [];
    const own = major >= 7 ? `${name}@${reference}` : `/${name}${major === 6 ? "@" : "/"}${reference}`;
    const key = [own, reference, `/${own}`].find((candidate) => snapshots.has(candidate));
    if (!key && !reference.startsWith("file:")) missing.push({ name, line });
    return key ? [key] : [];
  }

  const nodes = new Map<string, LockNode>();
  for (const [key, { dependencies, optionalDependencies }] of snapshots) {
    const packageKey = data.packages.has(key) ? key : withoutPeers(key);
    const [entry, line] = [data.packages.get(packageKey), lineOf("packages", packageKey)];
    if (!entry) throw new InputError('a snapshot has no entry in "packages"', { line: lineOf("snapshots", key) });
    if (!entry.resolution && !entry.name && !splitKey(key, major).reference) {
      warnings.push({ message: "an entry names no package and version, so it was not read", line });
      continue;
    }
    const found = packageOf(key, entry, major);
    const recorded = entry.deprecated ? { versionDeprecation: entry.deprecated } : undefined;
    const needs = [...dependencies, ...optionalDependencies].flatMap((edge) => resolve(...edge, line));
    nodes.set(key, { dependency: found && { ...found, line, recorded }, needs });
  }

  const roots: Roots = { runtime: [], dev: [] };
  const localNames: string[] = [];
  for (const [folder, importer] of data.importers.size ? data.importers : [[".", data] as const]) {
    const runtime = [...importer.dependencies, ...importer.optionalDependencies];
    const dev = [...importer.devDependencies, ...importer.configDependencies, ...importer.packageManagerDependencies];
    for (const [index, [name, asked]] of [...runtime, ...dev].entries()) {
      const { version, specifier = importer.specifiers.get(name) } = asked;
      const [key] = resolve(name, version, lineOf("importers", folder));
      if (key) roots[index < runtime.length ? "runtime" : "dev"].push(key);
      const dependency = key && nodes.get(key)?.dependency;
      if (/^(link|file):/.test(version)) localNames.push(name);
      if (!dependency || !specifier) continue;
      const catalog = /^catalog:(.*)/.exec(specifier);
      const range = catalog && data.catalogs.get(catalog[1] || "default")?.get(name)?.specifier;
      (dependency.answers ??= []).push(range ?? specifier);
    }
  }
  return {
    dependencies: dependenciesOf(nodes, roots),
    members: [...data.importers.keys()].filter((folder) => folder !== "."),
    localNames,
    warnings: [...warnings, ...checkComplete(names, missing)],
  };
}

export const pnpmLock: Format = {
  id: "pnpm-lock",
  files: ["pnpm-lock.yaml"],
  locks: ["package-json"],
  parse(source) {
    // From pnpm 11 on, a first document may lock pnpm itself and its configuration packages.
    const parts = parseGeneratedYaml(source, Lockfile).map(readDocument);
    if (!parts.length) throw new InputError("the file holds no YAML document", { line: 1 });
    return {
      dependencies: parts.flatMap((part, index) => {
        const own = (key = "") => `${index}:${key}`;
        return part.dependencies.map((each) => ({ ...each, key: own(each.key), dependsOn: each.dependsOn?.map(own) }));
      }),
      members: parts.flatMap((part) => part.members),
      asksElsewhere: /^ +(config|packageManager)Dependencies:/m.test(source) || undefined,
      localNames: parts.flatMap((part) => part.localNames),
      warnings: parts.flatMap((part) => part.warnings),
    };
  },
};
