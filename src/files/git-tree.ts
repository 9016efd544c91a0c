// A project's files as a commit or the staging area has them.
import { basename, dirname, join, resolve, sep } from "node:path";
import { InputError, OutsideProject } from "../../resolvers/errors.ts";
import { UsageError } from "../model/errors.ts";
import { runGit } from "../git/run.ts";
import { type FileTree, type Filter, foldersUpward, isInside, MAX_FILE_BYTES, tooLarge, toPosix } from "./file-tree.ts";
import { isInstalledFolder } from "./installed.ts";

export interface GitTree extends FileTree {
  /** The id of a file's content, if the tree has the file. */
  idOf(path: string): string | undefined;
  paths(): string[];
  /** The commit that it records for each submodule's folder. */
  submodules: Map<string, string>;
  /** Forgets those of the files that `git add -N` only announced: they are staged empty, and left out of the commit. */
  dropAnnounced(paths: string[]): Promise<void>;
}

const LINK = "120000";
const SUBMODULE = "160000";
const MAX_LINKS = 8;
/** How an empty file's id starts, in SHA-1 and SHA-256. */
const EMPTY = /^(e69de29bb2d1d643|473a0f4c3be8a936)/;
const LISTING_MS = 10_000;

const pathsIn = (top: string, listing: Buffer) =>
  listing
    .toString()
    .split("\0")
    .filter(Boolean)
    .map((path) => join(top, path));

async function git(top: string, args: string[], input?: string) {
  // `git commit -a` and `git commit FILE` stage into an index of their own, which they name to the hook.
  // A relative name starts at the top, wherever the hook has gone since.
  const { GIT_INDEX_FILE } = process.env;
  const env: Record<string, string> = GIT_INDEX_FILE ? { GIT_INDEX_FILE: resolve(top, GIT_INDEX_FILE) } : {};
  const { code, stdout, stderr } = await runGit(args, { cwd: top, input, env, maxBytes: 2 ** 30 });
  if (code !== 0) throw new UsageError(`git ${args[0]} failed in ${top}: ${stderr.trim()}`);
  return stdout;
}

/** Undefined if the repository has no such commit. */
export async function resolveCommit(top: string, ref: string): Promise<string | undefined> {
  const args = ["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`];
  const { code, stdout, stderr } = await runGit(args, { cwd: top });
  if (code === 128 && stderr.includes("dubious ownership"))
    throw new UsageError(`git refuses to read ${top}: ${stderr.trim()}`);
  return code === 0 ? stdout.toString().trim() : undefined;
}

/** Of files that git names, those that a walk from `start` would find if nothing were ignored. */
export function select(paths: string[], start: string, filter: Filter, namesIn: (folder: string) => string[]) {
  const isSkipped = (folder: string) =>
    folder !== start &&
    (!filter.recursive ||
      isInstalledFolder(basename(folder), () => namesIn(dirname(folder))) ||
      filter.excluded(folder, true));
  return paths
    .filter((path) => filter.wanted(toPosix(path), path) && isInside(start, path))
    .filter((path) => !filter.excluded(path, false) && !foldersUpward(dirname(path), start).some(isSkipped));
}

/** Files that are committed in spite of an ignore rule. None, if git cannot say. */
export async function trackedThoughIgnored(top: string): Promise<string[]> {
  const options = { cwd: top, signal: AbortSignal.timeout(LISTING_MS) };
  const listing = await runGit(["ls-files", "-z", "-c", "-i", "--exclude-standard"], options).catch(() => undefined);
  return listing?.code === 0 ? pathsIn(top, listing.stdout) : [];
}

/** `revision` names a commit, or is "staged". */
export async function gitTree(top: string, revision: string): Promise<GitTree> {
  const listing = await git(top, revision === "staged" ? ["ls-files", "-s", "-z"] : ["ls-tree", "-r", "-z", revision]);
  const prefix = join(top, sep);
  const files = new Map<string, { id: string; isLink: boolean }>();
  const submodules = new Map<string, string>();
  for (const [, mode, id, path] of listing.toString().matchAll(/(\d+) (?:\w{4,6} )?(\w{40,})(?: \d)?\t([^\0]+)\0/g)) {
    const whole = prefix + (sep === "/" ? path : path!.replaceAll("/", sep));
    if (mode === SUBMODULE) submodules.set(whole, id!);
    else files.set(whole, { id: id!, isLink: mode === LINK });
  }
  const contents = new Map<string, Buffer | undefined>();
  const missed = new Set<string>();

  async function load(ids: string[]) {
    const output = await git(top, ["cat-file", "--batch"], `${ids.join("\n")}\n`);
    let at = 0;
    for (const id of ids) {
      const start = output.indexOf("\n", at) + 1;
      const size = Number(output.toString("latin1", at, start).split(" ")[2] ?? NaN);
      contents.set(id, Number.isNaN(size) ? undefined : output.subarray(start, start + size));
      at = Number.isNaN(size) ? start : start + size + 1;
    }
  }

  function read(path: string, links = 0): Uint8Array | undefined {
    if (!isInside(top, path)) throw new OutsideProject();
    const file = files.get(path);
    if (!file) return undefined;
    if (!contents.has(file.id)) return void missed.add(file.id);
    const bytes = contents.get(file.id);
    if (!bytes) throw new InputError("this partial clone does not hold its content");
    if (bytes.length > MAX_FILE_BYTES) throw tooLarge();
    if (!file.isLink) return bytes;
    if (links >= MAX_LINKS) throw new InputError("its symbolic links form a loop");
    return read(resolve(dirname(path), bytes.toString()), links + 1);
  }

  async function reading<T>(work: () => T): Promise<T> {
    for (;;) {
      missed.clear();
      try {
        const result = work();
        if (!missed.size) return result;
      } catch (error) {
        if (!missed.size) throw error;
      }
      await load([...missed]);
    }
  }

  let namesByFolder: Map<string, string[]> | undefined;
  const namesIn = (folder: string) =>
    (namesByFolder ??= Map.groupBy(files.keys(), dirname)).get(folder)?.map((path) => basename(path)) ?? [];

  async function dropAnnounced(paths: string[]) {
    if (!paths.some((path) => EMPTY.test(files.get(path)!.id))) return;
    const announced = await git(top, ["diff-files", "--name-only", "-z", "--diff-filter=A"]);
    for (const path of pathsIn(top, announced)) files.delete(path);
  }

  async function list(start: string, filter: Filter) {
    const found = select([...files.keys()], start, filter, namesIn);
    const ids = [...new Set(found.map((path) => files.get(path)!.id))].filter((id) => !contents.has(id));
    if (ids.length) await load(ids);
    return found.sort();
  }

  return {
    top,
    list,
    read,
    reading,
    submodules,
    dropAnnounced,
    idOf: (path) => files.get(path)?.id,
    paths: () => [...files.keys()],
  };
}
