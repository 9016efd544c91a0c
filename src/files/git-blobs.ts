// The contents of a repository's files, by id. Trees that share this load each file once.
import { runGit } from "../git/run.ts";
import { UsageError } from "../model/errors.ts";
import { diskTree } from "./disk-tree.ts";

export type Blobs = ReturnType<typeof createBlobs>;

const idOf = (bytes: Uint8Array, like: string) =>
  new Bun.CryptoHasher(like.length > 40 ? "sha256" : "sha1")
    .update(`blob ${bytes.length}\0`)
    .update(bytes)
    .digest("hex");

/** Ids, unlike file names, are safe to paste into a shell. */
export const fetchCommand = (ids: string[]) => `git show ${[...new Set(ids)].join(" ")} >/dev/null`;

export function createBlobs(top: string) {
  /** Null for one that a partial clone does not hold. */
  const contents = new Map<string, Uint8Array | null>();
  const disk = diskTree(top);
  const hashed = new Set<string>();
  const git = (args: string[], ids: string[]) =>
    runGit(args, { cwd: top, input: `${ids.join("\n")}\n`, maxBytes: 2 ** 30 });

  async function take(ids: string[]) {
    const { code, stdout, stderr } = await git(["cat-file", "--batch"], ids);
    if (code !== 0) return stderr.trim();
    let at = 0;
    for (const id of ids) {
      const start = stdout.indexOf("\n", at) + 1;
      const size = Number(stdout.toString("latin1", at, start).split(" ")[2] ?? NaN);
      contents.set(id, Number.isNaN(size) ? null : stdout.subarray(start, start + size));
      at = Number.isNaN(size) ? start : start + size + 1;
    }
    return undefined;
  }

  return {
    get: (id: string) => contents.get(id),

    /** Whether it is known without asking git. Most files are on disk as git has them, which is faster to read. */
    isAtHand(id: string, path: string): boolean {
      if (contents.has(id) || hashed.has(path)) return contents.has(id);
      hashed.add(path);
      try {
        const bytes = disk.read(path);
        if (bytes) contents.set(idOf(bytes, id), bytes);
      } catch {
        // Git has it.
      }
      return contents.has(id);
    },

    /** It fetches nothing: the repository's own config would choose the address, the programs and the credentials. */
    async load(ids: string[]) {
      if (!ids.length || (await take(ids)) === undefined) return;
      // In a partial clone, git gives up at the first that it lacks.
      const listing = await git(["rev-list", "--objects", "--missing=allow-any", "--ignore-missing", "--stdin"], ids);
      const held = new Set(listing.stdout.toString().match(/^\w+/gm));
      for (const id of ids) if (!held.has(id)) contents.set(id, null);
      const failure = listing.code ? listing.stderr.trim() : held.size && (await take([...held]));
      if (failure) throw new UsageError(`git cannot read the files of ${top}: ${failure}`);
    },
  };
}
