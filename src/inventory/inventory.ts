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
import type { Provenance } from "./origin.ts";
import { createOrigins } from "./origins.ts";
import type { ReadFile } from "./read-file.ts";
import { type Notebook, type Reading, readTarget } from "./read-target.ts";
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
  const { ecosystems, excluded = () => false, base = process.cwd() } = options;
  const { machine = { env: {} } } = options;
  const formats = options.formats ?? indexFormats(ecosystems);
  const { notebook, fileOf, contents } = createNotebook(base);
  const origins = createOrigins(options);
  const files: Sighting[][] = [];
  const readingAt = (target: PathTarget): Reading => ({
    tree: origins.watching(options.tree ?? diskTree(topOf(target))),
    machine,
    formats,
    excluded,
    notebook,
  });

  async function addPath(target: PathTarget) {
    const reading = readingAt(target);
    for (const file of await readTarget(reading, target)) {
      const { path, parsed, format, ecosystem: own } = file;
      for (const { message, line } of parsed.warnings ?? []) notebook.warning(path, message, { line });
      const sightings = [];
      for (const [id, dependencies] of Map.groupBy(parsed.dependencies, (entry) => entry.ecosystem)) {
        const ecosystem = own ?? ecosystems.find((each) => each.id === id)!;
        const hasSources = dependencies.every(({ source }) => source);
        const provenanceOf = await origins.at(reading, path, ecosystem, hasSources);
        for (const dependency of dependencies) {
          const provenance = provenanceOf(dependency.name, dependency.source);
          const location = { file: fileOf(path, dependency.file), line: dependency.line ?? 1 };
          const [role, assumed] = [dependency.role ?? format.role, !dependency.source && !format.locks];
          sightings.push({ ecosystem, dependency, provenance, location, role, assumed });
        }
      }
      files.push(sightings);
      const provenanceHere = async (ecosystem: Ecosystem, name: string) =>
        (await origins.at(reading, path, ecosystem))(name);
      options.onFile?.({ file, tree: reading.tree, sightings, provenanceOf: provenanceHere });
    }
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
  const packages = [...mergeSightings(files), ...repositories.values()].sort(inReportOrder);
  return { packages, ...contents(), ...adviseOnMirrors(packages) };
}
