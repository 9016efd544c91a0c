// The contents of many files from git, a bounded amount at a time.
import { LookupError } from "../../../resolvers/errors.ts";
import { type GitOptions, runGit } from "../../git/run.ts";

export interface Blob {
  id: string;
  path: string;
}

/** `size` is absent where a partial clone does not hold the content. */
type Sized<T> = T & { size?: number };

export interface Entry extends Sized<Blob> {
  mode: string;
}

export const MAX_BLOB_BYTES = 20 * 2 ** 20;
const BATCH_BYTES = 8 * 2 ** 20;

export const isReadable = ({ size }: Sized<Blob>) => size !== undefined && size <= MAX_BLOB_BYTES;

export async function gitOutput(args: string[], options: GitOptions): Promise<Buffer> {
  const { code, stdout } = await runGit(args, options);
  if (code !== 0) throw new LookupError("unavailable", `git ${args[0]} failed; is the repository damaged?`);
  return stdout;
}

const idsOf = (blobs: Blob[]) => blobs.map(({ id }) => `${id}\n`).join("");

export async function withSizes<T extends Blob>(blobs: T[], options: GitOptions): Promise<Sized<T>[]> {
  // Asked for an object that a partial clone lacks, some versions of git give up on the whole list.
  const held = ["cat-file", "--batch-all-objects", "--unordered", "--batch-check=%(objectname) %(objectsize)"];
  const named = await runGit(["cat-file", held.at(-1)!], { ...options, input: idsOf(blobs) });
  const lines = (named.code === 0 ? named.stdout : await gitOutput(held, options)).toString().split("\n");
  const sizes = new Map(lines.map((line) => line.split(" ") as [string, string]));
  return blobs.map((blob) => {
    const size = Number(sizes.get(blob.id));
    return Number.isNaN(size) ? blob : { ...blob, size };
  });
}

/** Every file of a commit, with its size. Submodules are other repositories. */
export async function listFiles(cwd: string, commit: string): Promise<Entry[]> {
  const listing = (await gitOutput(["ls-tree", "-r", "-z", commit], { cwd })).toString();
  const entries = listing.split("\0").flatMap((line) => {
    const [, mode, id, path] = /^(\d+) blob (\w+)\t(.+)/s.exec(line) ?? [];
    return path ? [{ mode: mode!, id: id!, path }] : [];
  });
  return withSizes(entries, { cwd });
}

/** The files of a commit in which a line matches an extended regular expression. */
export async function filesMatching(cwd: string, commit: string, pattern: string) {
  const { code, stdout } = await runGit(["grep", "-lzE", "--no-textconv", pattern, commit, "--"], { cwd });
  if (code > 1) throw new LookupError("unavailable", "this clone does not hold every file");
  return Array.from(stdout.toString().matchAll(/:([^\0]+)/g), ([, path]) => path!);
}

/** Takes only blobs that are `isReadable`. */
export async function* readBlobs<T extends Sized<Blob>>(blobs: T[], options: GitOptions): AsyncGenerator<[T, Buffer]> {
  for (let start = 0; start < blobs.length;) {
    const batch: T[] = [];
    for (let bytes = 0; start < blobs.length && bytes < BATCH_BYTES; start++) {
      batch.push(blobs[start]!);
      bytes += blobs[start]!.size! + 100;
    }
    const output = await gitOutput(["cat-file", "--batch"], { ...options, input: idsOf(batch) });
    let at = 0;
    for (const blob of batch) {
      at = output.indexOf("\n", at) + 1;
      yield [blob, output.subarray(at, at + blob.size!)];
      at += blob.size! + 1;
    }
  }
}
