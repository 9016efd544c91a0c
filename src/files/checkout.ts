// A repository as it is now, for a comparison with how it was.
import { existsSync } from "node:fs";
import { once } from "../model/once.ts";
import { diskTree } from "./disk-tree.ts";
import type { FileTree, Filter } from "./file-tree.ts";
import { createBlobs } from "./git-blobs.ts";
import { type GitTree, gitTree, resolveCommit } from "./git-tree.ts";

export interface Checkout {
  tree: FileTree;
  index: GitTree;
  /** The commit that is checked out, if there is one yet. */
  head: () => Promise<string | undefined>;
  treeAt: (commit: string) => Promise<GitTree>;
}

/** The files on disk and, from git, the tracked ones that are not there, as outside a sparse checkout. */
function completed(disk: FileTree, index: GitTree): FileTree {
  async function list(folder: string, filter: Filter) {
    const wanted = (posixPath: string, path: string) => filter.wanted(posixPath, path) && !existsSync(path);
    const onDisk = existsSync(folder) ? await disk.list(folder, filter) : [];
    return [...new Set([...onDisk, ...(await index.list(folder, { ...filter, wanted }))])].sort();
  }
  return { ...disk, list, read: (path) => disk.read(path) ?? index.read(path), reading: (work) => index.reading(work) };
}

/** With `staged`, it is what the next commit will hold. */
export async function openCheckout(top: string, staged: boolean): Promise<Checkout> {
  const blobs = createBlobs(top);
  const trees = new Map<string, Promise<GitTree>>();
  const treeAt = (commit: string) => once(trees, commit, () => gitTree(top, commit, blobs));
  let resolved: Promise<string | undefined> | undefined;
  const head = () => (resolved ??= resolveCommit(top, "HEAD"));
  // A hook compares with HEAD, so git lists both at once. Whoever asks for that tree hears of its failure.
  if (staged) void Promise.allSettled([head().then((commit) => (commit ? treeAt(commit) : undefined))]);
  let index = await gitTree(top, "staged", blobs);
  // A clone made with --no-checkout has a commit, and nothing in its index.
  if (!staged && !index.paths().length && (await head())) index = await gitTree(top, "HEAD", blobs);
  return { tree: staged ? index : completed(diskTree(top), index), index, head, treeAt };
}
