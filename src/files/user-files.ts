// The user's own settings files and git's, which are the only ones read outside a scanned project.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { inFile } from "../../resolvers/syntax/nearby.ts";
import { decodeText } from "./decode.ts";
import { diskTree } from "./disk-tree.ts";
import { isInside, MAX_FILE_BYTES } from "./file-tree.ts";

export function namesIn(folder: string): string[] {
  try {
    // Most of the folders asked about do not exist, and an error is slow to make.
    return existsSync(folder) ? readdirSync(folder).sort() : [];
  } catch {
    return [];
  }
}

/** What we may not open, the package manager may not either. A pipe or a device could keep us waiting. */
function readRegular(file: string) {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= MAX_FILE_BYTES ? readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}

/** `path` may start with `~/`, and have a `*` in its last part. `top` is the folder of the scanned project. */
export function userFiles({ home, root }: { home?: string; root?: string }, path: string, top: string) {
  if (!home) return [];
  const onDisk = (file: string) => join(root ?? "", resolve(file.replace(/^~(?=[/\\]|$)/, () => home)));
  const matches = (name: string) => new Bun.Glob(basename(path).toLowerCase()).match(name.toLowerCase());
  const paths = basename(path).includes("*")
    ? namesIn(onDisk(dirname(path))).flatMap((name) => (matches(name) ? `${dirname(path)}/${name}` : []))
    : [path];
  return paths.flatMap((each) => {
    const file = onDisk(each);
    // A variable may name a file of the project, as VIRTUAL_ENV does. A link there must not lead us out of it.
    const isScanned = isInside(top, file) && !isInside(top, onDisk("~"));
    const bytes = isScanned ? inFile(each, () => diskTree(top).read(file)) : readRegular(file);
    return bytes ? [{ path: each, text: inFile(each, () => decodeText(bytes)) }] : [];
  });
}

/** The settings of a checkout. In a linked work tree or a submodule, `.git` is a file that says where they are. */
export function gitConfigOf(checkout: string) {
  const pointer = readRegular(join(checkout, ".git"))?.toString();
  const own = resolve(checkout, /^gitdir: (.+)/.exec(pointer ?? "")?.[1] ?? ".git");
  const shared = readRegular(join(own, "commondir"))?.toString().trim();
  return readRegular(resolve(own, shared ?? ".", "config"));
}
