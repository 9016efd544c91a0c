import { delimiter, isAbsolute } from "node:path";

/** A program on the PATH. Relative entries are passed over: they would find one in the scanned folder. */
export function findProgram(name: string, path: string): string | null {
  const folders = path.split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.length ? Bun.which(name, { PATH: folders.join(delimiter) }) : null;
}
