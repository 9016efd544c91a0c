// Finds and reads the files behind one folder or file target.
import { dirname } from "node:path";
import type { Ecosystem } from "../../resolvers/contract.ts";
import { InputError, messageOf } from "../../resolvers/errors.ts";
import { decodeText } from "../files/decode.ts";
import { type FileTree, type Filter, foldersUpward, isInside, posixRelative, toPosix } from "../files/file-tree.ts";
import type { Machine } from "../settings/environment.ts";
import type { Formats, Reader } from "./formats.ts";
import { type ReadFile, readFile, withEntries } from "./read-file.ts";
import type { PathTarget } from "../files/named-files.ts";
import { type Notebook, SILENT } from "./notebook.ts";
import { unreadKindOf } from "./unread.ts";
import { groupByWorkspace, isLockfile, memberTest } from "./workspaces.ts";
import { looksLikeSbom } from "../../resolvers/sbom/index.ts";

export interface Reading {
  tree: FileTree;
  machine: Machine;
  ecosystems: Ecosystem[];
  formats: Formats;
  excluded: Filter["excluded"];
  /** Of the files in a folder, those to read. Default: all. */
  only?: (path: string) => boolean;
  notebook: Notebook;
}

export interface Found {
  files: ReadFile[];
  /** Every file that the search found. */
  paths: string[];
  /** Those that could not be read. */
  failed: string[];
  /** Those of a kind that we know and do not read. */
  unread: string[];
  /** Projects' files that `only` left out. */
  passedOver?: string[];
  /** What the config excluded. */
  skipped: [path: string, isFolder: boolean][];
}

/** One bad file is reported, and the others are still read. */
export async function attempt<T>({ tree, notebook }: Reading, path: string, work: () => T): Promise<T | undefined> {
  try {
    return await tree.reading(work);
  } catch (error) {
    if (error instanceof InputError) notebook.error(path, error.message, error.place);
    else notebook.error(path, `upkeep failed on this file, which is a fault of ours: ${messageOf(error)}`);
    return undefined;
  }
}

async function readRuntimes(reading: Reading, path: string) {
  const { tree, formats, notebook } = reading;
  const format = formats.runtimeReaderOf(toPosix(path));
  if (!format) return;
  const found = await attempt(reading, path, () => format.parse(decodeText(tree.read(path) ?? new Uint8Array()), path));
  for (const pin of found?.pins ?? []) notebook.pin(path, { role: format.role, ...pin });
  for (const { message, line } of found?.warnings ?? []) notebook.warning(path, message, { line });
}

function list({ tree, formats, excluded, notebook }: Reading, folder: string, filter: Partial<Filter> = {}) {
  const onUnreadable = (path: string, cause: string) => notebook.warning(path, `this folder was not scanned: ${cause}`);
  return tree.list(folder, { wanted: formats.wanted, excluded, recursive: true, onUnreadable, ...filter });
}

/** A file's entries for another ecosystem than its own count as a manifest of that one. */
function byEcosystem({ ecosystems }: Reading, file: ReadFile): ReadFile[] {
  const { dependencies } = file.parsed;
  if (!file.ecosystem || !dependencies.some(({ ecosystem }) => ecosystem)) return [file];
  const groups = Map.groupBy(
    dependencies,
    (entry) => ecosystems.find(({ id }) => id === entry.ecosystem) ?? file.ecosystem,
  );
  const guests = [...groups].filter(([ecosystem]) => ecosystem !== file.ecosystem);
  return [
    withEntries(file, groups.get(file.ecosystem) ?? []),
    ...guests.map(([ecosystem, entries]) => ({ ...file, ecosystem, parsed: { dependencies: entries }, isGuest: true })),
  ];
}

async function readAll(reading: Reading, paths: string[]) {
  const found = paths.flatMap((path) => {
    const reader = reading.formats.readerOf(toPosix(path), path);
    return reader ? [{ path, reader }] : [];
  });
  const hasReadableTwin = (path: string, { ecosystem }: Reader) =>
    found.some(
      ({ path: other, reader }) =>
        dirname(other) === dirname(path) &&
        reader.ecosystem === ecosystem &&
        reader.format.locks &&
        !reader.format.binary,
    );
  const files: ReadFile[] = [];
  for (const { path, reader } of found) {
    if (reader.format.binary && hasReadableTwin(path, reader)) continue;
    const file = await attempt(reading, path, () => readFile(reading, path, reader));
    if (file) files.push(...byEcosystem(reading, file));
  }
  return files;
}

/** Files that were not asked for are read quietly: their faults are not this scan's. */
const quietly = (reading: Reading): Reading => ({ ...reading, notebook: SILENT });

/** A workspace's lockfile holds what its excluded members need too, and only their manifests tell which that is. */
async function excludedMembers(reading: Reading, folder: string, files: ReadFile[]): Promise<ReadFile[]> {
  const roots = [...Map.groupBy(files, (file) => file.folder)].flatMap(([root, here]) =>
    here.some(isLockfile) && here.some(({ parsed }) => parsed.members?.length)
      ? [{ root, isMember: memberTest(here), manifests: here.flatMap(({ format }) => format.locks ?? []) }]
      : [],
  );
  if (!roots.length) return [];
  const known = new Set(files.map(({ path }) => path));
  const wanted = (posixPath: string, path: string) => {
    const id =
      !known.has(path) && reading.only?.(path) !== false && reading.formats.readerOf(posixPath, path)?.format.id;
    const lists = ({ root, isMember }: (typeof roots)[number]) => isMember(posixRelative(root, dirname(path)));
    return !!id && roots.some((each) => each.manifests.includes(id) && isInside(each.root, path) && lists(each));
  };
  const paths = await list(quietly(reading), folder, { wanted, excluded: () => false });
  return (await readAll(quietly(reading), paths)).map((file) => ({ ...file, isExcluded: true }));
}

async function readFolder(reading: Reading, folder: string) {
  const { formats, only = () => true } = reading;
  const skipped: Found["skipped"] = [];
  const paths = await list(reading, folder, {
    wanted: (posixPath, path) => formats.wanted(posixPath, path) || !!unreadKindOf(posixPath),
    excluded: (path, isFolder) => reading.excluded(path, isFolder) && !!skipped.push([path, isFolder]),
  });
  for (const path of paths.filter(only)) await readRuntimes(reading, path);
  const files = await readAll(reading, paths.filter(only));
  const passedOver = paths.filter((path) => {
    const reader = !only(path) && formats.readerOf(toPosix(path), path);
    return reader && !reader.format.role;
  });
  const unread = paths.filter((path) => !formats.wanted(toPosix(path), path));
  const members = skipped.length ? await excludedMembers(reading, folder, files) : [];
  return { files: [...files, ...members], paths, unread, passedOver, skipped };
}

function readerOfNamed({ tree, formats }: Reading, path: string): Reader | undefined {
  const reader = formats.readerOf(toPosix(path), path);
  if (reader || formats.runtimeReaderOf(toPosix(path))) return reader;
  if (looksLikeSbom(decodeText(tree.read(path) ?? new Uint8Array()))) return formats.sbom;
  // Lists of Python requirements go by any name.
  const requirements = /\.(txt|in)$/i.test(path) && formats.readerOf("requirements.txt", "");
  if (requirements) return requirements;
  throw new InputError("not a lockfile, manifest or SBOM that upkeep knows; files are recognised by their usual names");
}

/** A named file is read with its workspace's manifests, which say what is direct, and nothing else. */
async function readNamed(reading: Reading, path: string) {
  await readRuntimes(reading, path);
  const whole = await attempt(reading, path, () => {
    const reader = readerOfNamed(reading, path);
    return reader && readFile(reading, path, reader, { named: true });
  });
  if (!whole) return [];
  const parts = byEcosystem(reading, whole);
  const file = parts[0]!;

  const { folder, format } = file;
  const manifests = format.locks ?? file.parsed.companions ?? [format.id];
  const wanted = (posixPath: string, other: string) =>
    manifests.includes(reading.formats.readerOf(posixPath, other)?.format.id ?? "");
  const beside =
    (format.locks ?? file.parsed.companions)
      ? await readAll(reading, await list(reading, folder, { wanted, recursive: false }))
      : [];
  const hasMembers = [file, ...beside].some(({ parsed }) => parsed.members?.length);
  const below = hasMembers
    ? (await list(reading, folder, { wanted })).filter((other) => dirname(other) !== folder)
    : [];
  const workspaces = groupByWorkspace([...parts, ...beside, ...(await readAll(quietly(reading), below))]);
  const workspace = workspaces.filter((each) => parts.some((part) => each.includes(part))).flat();
  if (!format.locks?.length || workspace.length > parts.length) return workspace;
  // A lockfile that stands alone may belong to a project above it.
  const above: string[] = [];
  for (const each of foldersUpward(folder, reading.tree.top).slice(1))
    above.push(...(await list(quietly(reading), each, { wanted, recursive: false })));
  return [...parts, ...(await readAll(quietly(reading), above)).map((other) => ({ ...other, isContext: true }))];
}

export async function readTarget(reading: Reading, { kind, path }: PathTarget): Promise<Omit<Found, "failed">> {
  if (kind === "folder") return readFolder(reading, path);
  return { files: await readNamed(reading, path), paths: [path], unread: [], skipped: [] };
}
