// The files of a project, on disk or at a git revision. Paths are absolute.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { InputError } from "../../resolvers/errors.ts";
import { assertIntact, decodeText } from "./decode.ts";

export interface FileTree {
  /** Nothing outside this folder is read. */
  top: string;
  /** The files at or below a folder that `wanted` accepts, less ignored, excluded and installed ones. */
  list(folder: string, filter: Filter): Promise<string[]>;
  /** Undefined if there is no such file. Throws InputError for one that is too large or lies outside. */
  read(path: string): Uint8Array | undefined;
  /** Runs work that calls `read`. A tree that has to fetch its files runs the work again once it has them. */
  reading<T>(work: () => T): T | Promise<T>;
}

export interface Filter {
  /** Gets a path with / between folders, and the same as the system writes it. */
  wanted(posixPath: string, path: string): boolean;
  excluded(path: string, isFolder: boolean): boolean;
  recursive: boolean;
  onUnreadable(folder: string, cause: string): void;
}

/** Lockfiles of the largest monorepos and SBOMs of whole systems reach some tens of MB. */
export const MAX_FILE_BYTES = 100 * 2 ** 20;

export const tooLarge = () => new InputError(`larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`);

export const toPosix = (path: string, separator: string = sep) => path.replaceAll(separator, "/");
export const posixRelative = (from: string, to: string) => toPosix(relative(from, to));

export const depthOf = (posixPath: string) => posixPath.split("/").length;

export function isInside(folder: string, path: string): boolean {
  const rest = relative(folder, path);
  return rest !== ".." && !rest.startsWith(`..${sep}`) && !isAbsolute(rest);
}

/** The folder itself, then each one above it, up to `top` or the root. */
export function foldersUpward(folder: string, top?: string): string[] {
  const parent = dirname(folder);
  return folder === top || parent === folder ? [folder] : [folder, ...foldersUpward(parent, top)];
}

export const repositoryTop = (folder: string) => foldersUpward(folder).find((above) => existsSync(join(above, ".git")));

export function readText(tree: FileTree, path: string): string | undefined {
  const bytes = tree.read(path);
  if (!bytes) return undefined;
  const text = decodeText(bytes);
  assertIntact(text);
  return text;
}

/** For a look at a file whose faults are reported elsewhere. */
export async function bytesOrNothing(tree: FileTree, path: string): Promise<Uint8Array | undefined> {
  try {
    return await tree.reading(() => tree.read(path));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export const textOrNothing = (tree: FileTree, path: string) =>
  bytesOrNothing(tree, path).then((bytes) => bytes && decodeText(bytes));
