// A project's files as a commit or the staging area has them.
import { basename, dirname, join, resolve, sep } from "node:path";
import { InputError, OutsideProject } from "../../resolvers/errors.ts";
import { UsageError } from "../model/errors.ts";
import { runGit } from "../git/run.ts";
import { type FileTree, type Filter, isInside, MAX_FILE_BYTES, tooLarge } from "./file-tree.ts";
import { createBlobs, fetchCommand } from "./git-blobs.ts";
import { pathsIn, select } from "./tracked.ts";

export interface GitTree extends FileTree {
  /** The id of a file's content, if the tree has the file. */
  idOf(path: string): string | undefined;
  paths(): string[];
  /** Gets these files ready to be read. */
  load(paths: string[]): Promise<void>;
  /** The files that were asked for, and whose content a partial clone does not hold. */
  lacking: Set<string>;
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

async function git(top: string, args: string[]) {
  // `git commit -a` and `git commit FILE` stage into an index of their own, which they name to the hook.
  // A relative name starts at the top, wherever the hook has gone since.
  const { GIT_INDEX_FILE } = process.env;
  const env: Record<string, string> = GIT_INDEX_FILE ? { GIT_INDEX_FILE: resolve(top, GIT_INDEX_FILE) } : {};
  const { code, stdout, stderr } = await runGit(args, { cwd: top, env, maxBytes: 2 ** 30 });
  if (code === 0) return stdout;
  if (args[0] === "ls-tree" && stderr.includes("promisor remote")) {
    const command = `git ls-tree -r ${args.at(-1)} >/dev/null`;
    throw new UsageError(`this partial clone lacks the folders of an earlier commit. Fetch them with \`${command}\`.`);
  }
  throw new UsageError(`git ${args[0]} failed in ${top}: ${stderr.trim()}`);
}

/** Undefined if the repository has no such commit. */
export async function resolveCommit(top: string, ref: string): Promise<string | undefined> {
  const args = ["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`];
  const { code, stdout, stderr } = await runGit(args, { cwd: top });
  if (code === 128 && stderr.includes("dubious ownership"))
    throw new UsageError(`git refuses to read ${top}: ${stderr.trim()}`);
  return code === 0 ? stdout.toString().trim() : undefined;
}

/** `revision` names a commit, or is "staged". */
export async function gitTree(top: string, revision: string, blobs = createBlobs(top)): Promise<GitTree> {
  const listing = await git(top, revision === "staged" ? ["ls-files", "-s", "-z"] : ["ls-tree", "-r", "-z", revision]);
  const prefix = join(top, sep);
  const files = new Map<string, { id: string; isLink: boolean }>();
  const submodules = new Map<string, string>();
  for (const [, mode, id, path] of listing.toString().matchAll(/(\d+) (?:\w{4,6} )?(\w{40,})(?: \d)?\t([^\0]+)\0/g)) {
    const whole = prefix + (sep === "/" ? path : path!.replaceAll("/", sep));
    if (mode === SUBMODULE) submodules.set(whole, id!);
    else files.set(whole, { id: id!, isLink: mode === LINK });
  }
  const missed = new Set<string>();
  const lacking = new Set<string>();

  function load(paths: string[]) {
    const remote = paths.filter((path) => files.has(path) && !blobs.isAtHand(files.get(path)!.id, path));
    return blobs.load([...new Set(remote.map((path) => files.get(path)!.id))]);
  }

  function read(path: string, links = 0): Uint8Array | undefined {
    if (!isInside(top, path)) throw new OutsideProject();
    const file = files.get(path);
    if (!file) return undefined;
    if (!blobs.isAtHand(file.id, path)) return void missed.add(file.id);
    const bytes = blobs.get(file.id);
    if (!bytes) {
      lacking.add(path);
      throw new InputError(`this partial clone does not hold its content; \`${fetchCommand([file.id])}\` fetches it`);
    }
    if (bytes.length > MAX_FILE_BYTES) throw tooLarge();
    if (!file.isLink) return bytes;
    if (links >= MAX_LINKS) throw new InputError("its symbolic links form a loop");
    return read(resolve(dirname(path), Buffer.from(bytes).toString()), links + 1);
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
      await blobs.load([...missed]);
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
    await load(found);
    return found.sort();
  }

  return {
    top,
    list,
    read,
    reading,
    load,
    lacking,
    submodules,
    dropAnnounced,
    idOf: (path) => files.get(path)?.id,
    paths: () => [...files.keys()],
  };
}
