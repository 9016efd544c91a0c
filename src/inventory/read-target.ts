// Finds and reads the files behind one folder or file target.
import { dirname, resolve } from "node:path";
import { InputError, messageOf, type Place } from "../../resolvers/errors.ts";
import { decodeText } from "../files/decode.ts";
import { type FileTree, type Filter, toPosix } from "../files/file-tree.ts";
import type { Machine } from "../settings/environment.ts";
import type { Formats, Reader } from "./formats.ts";
import { type ReadFile, readFile } from "./read-file.ts";
import type { PathTarget } from "../files/named-files.ts";
import { groupByWorkspace, reconcileWithLockfiles } from "./workspaces.ts";
import { looksLikeSbom } from "../../resolvers/sbom/index.ts";

/** Receives what is found besides dependencies. `place.file` is from the folder of `path`. */
export interface Notebook {
  error(path: string, message: string, place?: Place): void;
  warning(path: string, message: string, place?: Place): void;
  pin(path: string, pin: { product: string; version: string; line: number }): void;
}

export interface Reading {
  tree: FileTree;
  machine: Machine;
  formats: Formats;
  excluded: Filter["excluded"];
  notebook: Notebook;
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
  const found = await attempt(reading, path, () => format.parse(decodeText(tree.read(path) ?? new Uint8Array())));
  for (const pin of found?.pins ?? []) notebook.pin(path, pin);
  for (const { message, line } of found?.warnings ?? []) notebook.warning(path, message, { line });
}

function list({ tree, formats, excluded, notebook }: Reading, folder: string, filter: Partial<Filter> = {}) {
  const onUnreadable = (path: string, cause: string) => notebook.warning(path, `this folder was not scanned: ${cause}`);
  return tree.list(folder, { wanted: formats.wanted, excluded, recursive: true, onUnreadable, ...filter });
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
    if (file) files.push(file);
  }
  return files;
}

/** A file that another has read as part of itself is not counted again. Of files that include each other, one stays. */
function withoutIncluded(files: ReadFile[]) {
  const included = new Set<string>();
  const widestFirst = files.toSorted((a, b) => (b.parsed.includes?.length ?? 0) - (a.parsed.includes?.length ?? 0));
  for (const { path, folder, parsed } of widestFirst) {
    if (included.has(path)) continue;
    for (const other of parsed.includes ?? [])
      if (resolve(folder, other) !== path) included.add(resolve(folder, other));
  }
  return files.filter(({ path }) => !included.has(path));
}

async function readFolder(reading: Reading, folder: string) {
  const paths = await list(reading, folder);
  for (const path of paths) await readRuntimes(reading, path);
  const files = withoutIncluded(await readAll(reading, paths));
  return [...Map.groupBy(files, ({ ecosystem }) => ecosystem).values()]
    .flatMap(groupByWorkspace)
    .flatMap(reconcileWithLockfiles);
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
  const file = await attempt(reading, path, () => {
    const reader = readerOfNamed(reading, path);
    return reader && readFile(reading, path, reader, { named: true });
  });
  if (!file) return [];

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
  // Most manifests further down are not members, and their faults are not this lockfile's.
  const quietly = { ...reading, notebook: { ...reading.notebook, error() {} } };
  const workspaces = groupByWorkspace([file, ...beside, ...(await readAll(quietly, below))]);
  return reconcileWithLockfiles(workspaces.find((workspace) => workspace.includes(file))!);
}

export const readTarget = (reading: Reading, { kind, path }: PathTarget) =>
  kind === "folder" ? readFolder(reading, path) : readNamed(reading, path);
