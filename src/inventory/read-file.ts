// One file through its parser, with the checks and the view of the world that every format gets.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Dependency, ParseContext, ParsedFile, Role } from "../../resolvers/contract.ts";
import { InputError } from "../../resolvers/errors.ts";
import { assertIntact, decodeText } from "../files/decode.ts";
import { diskTree } from "../files/disk-tree.ts";
import { type FileTree, foldersUpward, isInside, posixRelative, readText } from "../files/file-tree.ts";
import { gitConfigOf, namesIn, userFiles } from "../files/user-files.ts";
import type { Machine } from "../settings/environment.ts";
import type { Reader } from "./formats.ts";
import { inFile } from "../../resolvers/syntax/nearby.ts";

export interface ReadFile extends Reader {
  path: string;
  folder: string;
  parsed: ParsedFile;
  /** Of a lockfile: the manifests that it answers, whole. */
  manifests?: ReadFile[];
  /** That of its project. Until roles are assigned, runtime. */
  role: Role;
  /** A workspace member that the config excludes. It is read only to learn what the lockfile holds for it alone. */
  isExcluded?: boolean;
  /** Of a manifest beside a lockfile: the folder of a workspace that lists it all the same. */
  listedBy?: string;
  /** It was not asked for, and is read only to explain a lockfile. */
  isContext?: boolean;
  /** These are the entries that a file of another ecosystem has for this one. */
  isGuest?: boolean;
}

/** The form in which two spellings of a name are equal. */
export const keyIn = ({ ecosystem }: Reader, name: string) => ecosystem?.nameKey?.(name) ?? name;

export const withEntries = (file: ReadFile, dependencies: Dependency[], warnings = file.parsed.warnings): ReadFile => ({
  ...file,
  parsed: { ...file.parsed, dependencies, warnings },
});

const GIT_CONFIG = join("/", ".git", "config");

/** Settings such as .npmrc hold tokens, and so are often kept out of git. They say what is private all the same. */
export const withLocalFiles = (tree: FileTree): FileTree => ({
  ...tree,
  read(path) {
    if (path.endsWith(GIT_CONFIG) && isInside(tree.top, path)) return gitConfigOf(dirname(dirname(path)));
    return tree.read(path) ?? (existsSync(path) ? diskTree(tree.top).read(path) : undefined);
  },
});

export function contextFor(tree: FileTree, path: string, machine: Machine = { env: {} }): ParseContext {
  const folder = dirname(path);
  const readFrom = (from: FileTree, file: string) => inFile(file, () => readText(from, resolve(folder, file)));
  const readUserFiles = (wanted: string) => userFiles(machine, wanted, tree.top);
  return {
    path: posixRelative(tree.top, path),
    env: machine.env,
    read: (file) => readFrom(tree, file),
    readUserFiles,
    readHome: (file) => readUserFiles(`~/${file}`)[0]?.text,
    namesBeside: (other = ".") => (isInside(tree.top, resolve(folder, other)) ? namesIn(resolve(folder, other)) : []),
    readUpward: (name, { untracked } = {}) =>
      foldersUpward(folder, tree.top).flatMap((above) => {
        const file = posixRelative(folder, join(above, name));
        const text = readFrom(untracked ? withLocalFiles(tree) : tree, file);
        return text === undefined ? [] : [{ path: file, text }];
      }),
  };
}

/** Undefined for a file that the walker found and that turns out not to be ours. Throws InputError. */
export function readFile(
  { tree, machine }: { tree: FileTree; machine: Machine },
  path: string,
  reader: Reader,
  { named = false } = {},
): ReadFile | undefined {
  const { format } = reader;
  const file = (parsed: ParsedFile): ReadFile => ({ ...reader, path, folder: dirname(path), parsed, role: "runtime" });
  if (format.binary) return file(format.parse("", contextFor(tree, path, machine)));
  const bytes = tree.read(path);
  if (!bytes) throw new InputError("cannot be read: it is a broken link, or not a regular file");
  const text = decodeText(bytes);
  if (!named && format.recognises && !format.recognises(text)) return undefined;
  assertIntact(text);
  if (/\S/.test(text)) return file(format.parse(text, contextFor(tree, path, machine)));
  if (format.mayBeEmpty) return file({ dependencies: [], warnings: [{ message: "the file is empty" }] });
  throw new InputError("the file is empty", { line: 1 });
}
