// The one walker, and the one place that opens a scanned project's files.
import ignore from "ignore";
import { type Dirent, existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { InputError, OutsideProject } from "../../resolvers/errors.ts";
import { decodeText } from "./decode.ts";
import { type FileTree, type Filter, foldersUpward, isInside, MAX_FILE_BYTES, tooLarge, toPosix } from "./file-tree.ts";
import { isInstalledFolder, marksEnvironment } from "./installed.ts";
import { select, trackedThoughIgnored } from "./tracked.ts";

interface IgnoreFile {
  folder: string;
  rules: ignore.Ignore;
}

const CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  ELOOP: "its symbolic links form a loop",
  EISDIR: "it is a folder",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};
const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? "";
export const systemCause = (error: unknown) => CAUSES[codeOf(error)] ?? (codeOf(error) || String(error));

/** The nearest .gitignore with a matching rule decides, as in git. */
function isIgnored(ignoreFiles: IgnoreFile[], path: string, isFolder: boolean) {
  for (const { folder, rules } of ignoreFiles) {
    const { ignored, unignored } = rules.test(
      toPosix(path.slice(folder.length)).replace(/^\//, "") + (isFolder ? "/" : ""),
    );
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** A folder is entered against a file's rules if a nearer file, or the user, asked for it. That file then has no say below. */
const stillInForce = (ignoreFiles: IgnoreFile[], folder: string) =>
  ignoreFiles.filter((file) => !isIgnored([file], folder, true));

export function diskTree(top: string): FileTree {
  const realTop = realpathSync(top);

  function read(path: string) {
    if (!isInside(top, path)) throw new OutsideProject();
    try {
      const real = realpathSync(path);
      if (!isInside(realTop, real)) throw new OutsideProject();
      const stats = statSync(real);
      // Opening a pipe or a device could wait for ever.
      if (!stats.isFile()) return undefined;
      if (stats.size > MAX_FILE_BYTES) throw tooLarge();
      return readFileSync(real);
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (["ENOENT", "ENOTDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"].includes(codeOf(error))) return undefined;
      throw new InputError(`cannot be read: ${systemCause(error)}`);
    }
  }

  function ignoreFileIn(folder: string, name = ".gitignore"): IgnoreFile[] {
    try {
      const bytes = read(join(folder, name));
      return bytes
        ? [{ folder, rules: ignore({ allowRelativePaths: true, ignorecase: false }).add(decodeText(bytes)) }]
        : [];
    } catch {
      // Git passes over an ignore file that it cannot read, too. More is scanned, not less.
      return [];
    }
  }

  let tracked: Promise<string[]> | undefined;

  /** Ignore rules have no say over a file that git tracks. */
  async function trackedBelow(start: string, filter: Filter) {
    if (!existsSync(join(top, ".git"))) return [];
    const present = (await (tracked ??= trackedThoughIgnored(top))).filter(
      (path) => filter.wanted(toPosix(path), path) && existsSync(path),
    );
    return select(present, start, filter, (folder) => readdirSync(folder));
  }

  async function list(start: string, filter: Filter) {
    const above = start === top ? [] : foldersUpward(dirname(start), top).flatMap((folder) => ignoreFileIn(folder));
    const inherited = [...above, ...ignoreFileIn(top, ".git/info/exclude")];
    const pending = [{ folder: start, outer: start === top ? inherited : stillInForce(inherited, start) }];
    const found: string[] = [];
    let anyIgnored = false;
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { folder, outer } = next;
      let entries: Dirent[];
      try {
        entries = readdirSync(folder, { withFileTypes: true });
      } catch (error) {
        filter.onUnreadable(folder, systemCause(error));
        continue;
      }
      const names = entries.map(({ name }) => name);
      if (folder !== start && names.some(marksEnvironment)) continue;
      const ignoreFiles = names.includes(".gitignore") ? [...ignoreFileIn(folder), ...outer] : outer;
      const prefix = folder.endsWith(sep) ? folder : folder + sep;
      for (const entry of entries) {
        const path = prefix + entry.name;
        // A link to a folder is never entered: loops end, and what is inside the project is found by its real path.
        const isFolder = entry.isDirectory();
        const relevant = isFolder
          ? filter.recursive && !isInstalledFolder(entry.name, () => names)
          : filter.wanted(toPosix(path), path);
        if (!relevant || filter.excluded(path, isFolder)) continue;
        if (isIgnored(ignoreFiles, path, isFolder)) anyIgnored = true;
        else if (isFolder) pending.push({ folder: path, outer: stillInForce(ignoreFiles, path) });
        else found.push(path);
      }
    }
    return [...new Set([...found, ...(anyIgnored ? await trackedBelow(start, filter) : [])])].sort();
  }

  return { top, list, read, reading: (work) => work() };
}
