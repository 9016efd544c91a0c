// Targets in, one graph of packages out, with no network.
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Ecosystem, Role } from "../../resolvers/contract.ts";
import type { Place } from "../../resolvers/errors.ts";
import type { Location, Problem } from "../model/result.ts";
import { diskTree } from "../files/disk-tree.ts";
import {
  type FileTree,
  type Filter,
  foldersUpward,
  isInside,
  posixRelative,
  repositoryTop,
} from "../files/file-tree.ts";
import { type Formats, indexFormats } from "./formats.ts";
import { inReportOrder, mergeSightings, type Package, type Sighting } from "./graph.ts";
import type { NamePattern } from "../model/name-pattern.ts";
import type { Machine } from "../settings/environment.ts";
import { adviseOnMirrors, type MirrorAdvice } from "./mirror-advice.ts";
import { createOriginRule, type Provenance } from "./origin.ts";
import { contextFor, type ReadFile } from "./read-file.ts";
import { attempt, type Notebook, type Reading, readTarget } from "./read-target.ts";
import type { PathTarget } from "../files/named-files.ts";
import type { Target } from "./targets.ts";

export interface Runtime {
  product: string;
  version: string;
  /** Default: runtime. */
  role?: Role;
  locations: Location[];
}

export interface Inventory {
  packages: Package[];
  runtimes: Runtime[];
  errors: Problem[];
  warnings: Problem[];
  notes: string[];
  mirrorAdvice?: MirrorAdvice;
}

export interface InventoryOptions {
  ecosystems: Ecosystem[];
  mirrors?: string[];
  privateNames?: NamePattern[];
  excluded?: Filter["excluded"];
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
  const folder = kind === "folder" ? path : dirname(path);
  const repository = repositoryTop(folder);
  if (repository || kind === "folder") return repository ?? folder;
  // A module's pom.xml or Cargo.toml leans on the one above it.
  const outermost = foldersUpward(folder).find((above) => !existsSync(join(dirname(above), basename(path)))) ?? folder;
  return isInside(process.cwd(), outermost) ? process.cwd() : outermost;
}

/** Settings such as .npmrc hold tokens, and so are often kept out of git. They say what is private all the same. */
function withLocalFiles(tree: FileTree): FileTree {
  if (!existsSync(tree.top)) return tree;
  return { ...tree, read: (path) => tree.read(path) ?? diskTree(tree.top).read(path) };
}

function createNotebook(base: string) {
  const shown = new Map<string, string>();
  function fileOf(path: string, included?: string) {
    const whole = included ? resolve(dirname(path), included) : path;
    if (!shown.has(whole)) shown.set(whole, posixRelative(base, whole) || ".");
    return shown.get(whole)!;
  }
  const [errors, warnings] = [new Map<string, Problem>(), new Map<string, Problem>()];
  const runtimes = new Map<string, Runtime>();
  const noteIn =
    (problems: Map<string, Problem>) =>
    (path: string, cause: string, { file, line, column }: Place = {}) => {
      const where = line === undefined ? "" : `line ${line}${column === undefined ? "" : `, column ${column}`}: `;
      const problem = { file: fileOf(path, file), line, message: where + cause };
      problems.set(`${problem.file}\n${problem.message}`, problem);
    };
  const notebook: Notebook = {
    error: noteIn(errors),
    warning: noteIn(warnings),
    pin(path, { product, version, line }) {
      const key = `${product}@${version}`;
      if (!runtimes.has(key)) runtimes.set(key, { product, version, locations: [] });
      runtimes.get(key)!.locations.push({ file: fileOf(path), line });
    },
  };
  const contents = () => ({
    errors: [...errors.values()],
    warnings: [...warnings.values()],
    runtimes: [...runtimes.values()],
  });
  return { notebook, fileOf, contents };
}

export async function takeInventory(targets: Target[], options: InventoryOptions): Promise<Inventory> {
  const { ecosystems, mirrors = [], privateNames = [], excluded = () => false, base = process.cwd() } = options;
  const { machine = { env: {} } } = options;
  const formats = options.formats ?? indexFormats(ecosystems);
  const { notebook, fileOf, contents } = createNotebook(base);
  const provenanceOf = createOriginRule(mirrors, privateNames);
  const files: Sighting[][] = [];
  const readingAt = (target: PathTarget): Reading => ({
    tree: options.tree ?? diskTree(topOf(target)),
    machine,
    formats,
    excluded,
    notebook,
  });

  /** Settings that cannot be read may hide a private registry, so then nothing near them is taken for public. */
  async function defaultSourceAt(reading: Reading, path: string, ecosystem: Ecosystem) {
    const tree = options.tree ? withLocalFiles(options.tree) : reading.tree;
    const read = () => ecosystem.defaultSource?.(contextFor(tree, path, machine)) ?? (() => undefined);
    return (await attempt(reading, path, read)) ?? (() => ({ kind: "registry" as const, url: "unreadable-settings" }));
  }

  async function addPath(target: PathTarget) {
    const reading = readingAt(target);
    for (const file of await readTarget(reading, target)) {
      const { path, parsed, format, ecosystem: own } = file;
      for (const { message, line } of parsed.warnings ?? []) notebook.warning(path, message, { line });
      const sightings = [];
      for (const [id, dependencies] of Map.groupBy(parsed.dependencies, (entry) => entry.ecosystem)) {
        const ecosystem = own ?? ecosystems.find((each) => each.id === id)!;
        const needsDefault = dependencies.some(({ source }) => !source);
        const defaultSource = needsDefault ? await defaultSourceAt(reading, path, ecosystem) : undefined;
        for (const dependency of dependencies) {
          const provenance = provenanceOf(
            ecosystem,
            dependency.name,
            dependency.source ?? defaultSource?.(dependency.name),
          );
          const location = { file: fileOf(path, dependency.file), line: dependency.line ?? 1 };
          const [role, assumed] = [dependency.role ?? format.role, !dependency.source && !format.locks];
          sightings.push({ ecosystem, dependency, provenance, location, role, assumed });
        }
      }
      files.push(sightings);
      const provenanceHere = async (ecosystem: Ecosystem, name: string) =>
        provenanceOf(ecosystem, name, (await defaultSourceAt(reading, path, ecosystem))(name));
      options.onFile?.({ file, tree: reading.tree, sightings, provenanceOf: provenanceHere });
    }
  }

  const repositories = new Map<string, Package>();
  for (const target of targets) {
    if (target.kind === "repository") repositories.set(target.pkg.identity, target.pkg);
    else if (target.kind !== "package") await addPath(target);
    else {
      const { ecosystem, name, version } = target;
      const reading = readingAt({ kind: "folder", path: process.cwd() });
      const source = target.source ?? (await defaultSourceAt(reading, join(process.cwd(), "-"), ecosystem))(name);
      files.push([
        { ecosystem, dependency: { name, version, dev: false }, provenance: provenanceOf(ecosystem, name, source) },
      ]);
    }
  }
  const packages = [...mergeSightings(files), ...repositories.values()].sort(inReportOrder);
  return { packages, ...contents(), ...adviseOnMirrors(packages) };
}
