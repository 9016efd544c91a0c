// What git knows of the files on disk.
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { runGit } from "../git/run.ts";
import { type Filter, foldersUpward, isInside, toPosix } from "./file-tree.ts";
import { isInstalledFolder } from "./installed.ts";

const LISTING_MS = 10_000;

export const pathsIn = (top: string, listing: Buffer) =>
  listing
    .toString()
    .split("\0")
    .filter(Boolean)
    .map((path) => join(top, path));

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

/** Empty, if git cannot say. */
async function listFiles(top: string, flags: string[]) {
  const options = { cwd: top, signal: AbortSignal.timeout(LISTING_MS) };
  const listing = await runGit(["ls-files", "-z", "-c", ...flags], options).catch(() => undefined);
  return listing?.code === 0 ? listing.stdout : Buffer.alloc(0);
}

/** Files that are committed in spite of an ignore rule. */
export const trackedThoughIgnored = async (top: string) =>
  pathsIn(top, await listFiles(top, ["-i", "--exclude-standard"]));

/** Tracked files that are not on disk, and why. */
export async function absentFiles(top: string): Promise<Map<string, "sparse" | "deleted">> {
  const tagged = (await listFiles(top, ["-d", "-t"])).toString().matchAll(/(?:^|\0)([SR]) ([^\0]+)/g);
  const files = [...tagged].map(([, tag, path]) => [join(top, path!), tag === "S" ? "sparse" : "deleted"] as const);
  return new Map(files.filter(([path]) => !existsSync(path)));
}
