// Targets in, one graph of packages out, with no network.
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Ecosystem } from "../../resolvers/contract.ts";
import type { PinningFile } from "../../resolvers/runtimes/contract.ts";
import type { Problem } from "../model/result.ts";
import { diskTree } from "../files/disk-tree.ts";
import { type FileTree, type Filter, foldersUpward, isInside, repositoryTop, toPosix } from "../files/file-tree.ts";
import { type Formats, indexFormats } from "./formats.ts";
import { inReportOrder, mergeSightings, type Package, type Sighting } from "./graph.ts";
import type { NamePattern } from "../model/name-pattern.ts";
import type { Machine } from "../settings/environment.ts";
import { adviseOnMirrors, type MirrorAdvice } from "./mirror-advice.ts";
import type { Provenance } from "./origin.ts";
import { createOrigins } from "./origins.ts";
import type { ReadFile } from "./read-file.ts";
import { type Found, type Reading, readTarget } from "./read-target.ts";
import { createNotebook, type Runtime } from "./notebook.ts";
import { resolveProjects } from "./projects.ts";
import { unreadNote } from "./unread.ts";
import type { PathRule } from "../settings/path-rules.ts";
import { folderOf, type PathTarget } from "../files/named-files.ts";
import type { Target } from "./targets.ts";

export type { Runtime };

export interface Inventory {
  packages: Package[];
  runtimes: Runtime[];
  errors: Problem[];
  warnings: Problem[];
  notes: string[];
  /** Dependency files, outside samples, of kinds that we do not read. */
  unread?: string[];
  mirrorAdvice?: MirrorAdvice;
}

export const emptyInventory = (): Inventory => ({ packages: [], runtimes: [], errors: [], warnings: [], notes: [] });

export interface InventoryOptions {
  ecosystems: Ecosystem[];
  mirrors?: string[];
  privateNames?: NamePattern[];
  /** The config was chosen with `--config`, so that those in the scanned folder may not loosen the gate. */
  hasNamedConfig?: boolean;
  excluded?: Filter["excluded"];
  /** For the hook: the files to read. The others count only as projects that exist. */
  only?: Reading["only"];
  /** False leaves each `dependsOn` empty, for an earlier state that is only compared with. */
  edges?: boolean;
  /** The patterns of `exclude` and [roles], one by one. */
  pathRules?: PathRule[];
  /** Otherwise a workflow or the like that cannot be read is only a warning. */
  gatesTooling?: boolean;
  /** Default: no variables, and no files outside the project. */
  machine?: Machine;
  /** Default: the files on disk. */
  tree?: FileTree;
  formats?: Formats;
  /** Reported paths start here. Default: the working folder. */
  base?: string;
  /** Hears of each file before its entries are merged with the others'. */
  onFile?: (seen: SeenFile) => void;
}

export interface SeenFile {
  file: ReadFile;
  tree: FileTree;
  sightings: Sighting[];
  /** Where a package would come from that this file does not have yet. */
  provenanceOf: (ecosystem: Ecosystem, name: string) => Promise<Provenance>;
}

/** Includes and links may reach anywhere in the enclosing repository or, without one, the folder that was asked for. */
function topOf({ kind, path }: PathTarget) {
  const folder = folderOf({ kind, path });
  const repository = repositoryTop(folder);
  if (repository || kind === "folder") return repository ?? folder;
  // A module's pom.xml or Cargo.toml leans on the one above it.
  const outermost = foldersUpward(folder).find((above) => !existsSync(join(dirname(above), basename(path)))) ?? folder;
  return isInside(process.cwd(), outermost) ? process.cwd() : outermost;
}

/** Notes on the config's patterns that match nothing. Only a scan of a pattern's whole folder can tell that. */
function idleRules(
  rules: PathRule[],
  { kind, path }: PathTarget,
  { paths, skipped }: Pick<Found, "paths" | "skipped">,
) {
  const isUsed = ({ role, matches }: PathRule) =>
    role ? paths.some((each) => matches(each, false)) : skipped.some((each) => matches(...each));
  return rules
    .filter((rule) => kind === "folder" && isInside(path, rule.base) && !isUsed(rule))
    .map(({ place, pattern }) => `${place}: "${pattern}" matches nothing that a scan would read.`);
}

export async function takeInventory(targets: Target[], options: InventoryOptions): Promise<Inventory> {
  const { ecosystems, excluded = () => false, base = process.cwd() } = options;
  const { machine = { env: {} }, pathRules = [] } = options;
  const formats = options.formats ?? indexFormats(ecosystems);
  const { notebook, fileOf, contents, failed, excuse, assignRoles } = createNotebook(base);
  const origins = createOrigins(options);
  const files: Sighting[][] = [];
  const [unread, notes] = [new Set<string>(), new Set<string>()];
  const readingAt = (target: PathTarget): Reading => ({
    tree: origins.watching(options.tree ?? diskTree(topOf(target))),
    machine,
    ecosystems,
    formats,
    excluded,
    only: options.only,
    notebook,
  });

  async function addPath(target: PathTarget) {
    const reading = readingAt(target);
    const found = await readTarget(reading, target);
    const top = folderOf(target);
    const { files: resolved, roleAt } = resolveProjects({ ...found, failed: failed() }, top, pathRules);
    for (const path of found.unread) if (roleAt(path) !== "sample") unread.add(fileOf(path));
    // A git revision does not show its folders, and the hook sees only a part of them.
    for (const note of options.tree ? [] : idleRules(pathRules, target, found)) notes.add(note);
    for (const file of resolved) {
      const { path, parsed, format, ecosystem: own } = file;
      for (const { message, line } of parsed.warnings ?? []) notebook.warning(path, message, { line });
      for (const pin of (parsed as PinningFile).runtimes ?? []) notebook.pin(path, pin);
      const sightings = [];
      for (const [id, dependencies] of Map.groupBy(parsed.dependencies, (entry) => entry.ecosystem)) {
        const ecosystem = own ?? ecosystems.find((each) => each.id === id)!;
        const hasSources = dependencies.every(({ source }) => source);
        const provenanceOf = await origins.at(reading, path, ecosystem, hasSources);
        for (const dependency of dependencies) {
          const provenance = provenanceOf(dependency.name, dependency.source);
          const location = { file: fileOf(path, dependency.file), line: dependency.line ?? 1 };
          sightings.push({ ecosystem, dependency, provenance, location, inManifest: !format.locks });
        }
      }
      files.push(sightings);
      const provenanceHere = async (ecosystem: Ecosystem, name: string) =>
        (await origins.at(reading, path, ecosystem))(name);
      options.onFile?.({ file, tree: reading.tree, sightings, provenanceOf: provenanceHere });
    }
    const formatOf = (path: string) =>
      formats.readerOf(toPosix(path), path)?.format ?? formats.runtimeReaderOf(toPosix(path));
    if (target.kind === "folder" && !options.gatesTooling) excuse((path) => formatOf(path)?.role === "tooling");
    assignRoles(roleAt);
  }

  const repositories = new Map<string, Package>();
  for (const target of targets) {
    if (target.kind === "repository") repositories.set(target.pkg.identity, target.pkg);
    else if (target.kind !== "package") await addPath(target);
    else {
      const { ecosystem, name, version } = target;
      const provenance = (await origins.named(ecosystem, notebook))(name, target.source);
      files.push([{ ecosystem, dependency: { name, version, dev: false }, provenance }]);
    }
  }
  // A later target's own list holds for the earlier ones too.
  for (const each of origins.hasLists() ? files.flat() : []) {
    const path = resolve(base, each.location?.file ?? ".");
    each.provenance = origins.listed(each.provenance, each.ecosystem, each.dependency.name, path);
  }
  const packages = [...mergeSightings(files, options), ...repositories.values()].sort(inReportOrder);
  if (packages.length && packages.every(({ role }) => role === "tooling") && !options.gatesTooling && !options.tree)
    notes.add('Only actions, hooks or submodules were found. To gate them, add "tooling" to `roles` under [gate].');
  const advice = adviseOnMirrors(packages);
  return {
    packages,
    ...contents(),
    ...advice,
    unread: [...unread],
    notes: [...advice.notes, ...unreadNote([...unread]), ...notes],
  };
}
