// Files that the user names: targets, configs, baselines and reports.
import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "../../resolvers/errors.ts";
import { UsageError } from "../model/errors.ts";
import { assertIntact, decodeText } from "./decode.ts";
import { systemCause } from "./disk-tree.ts";
import { MAX_FILE_BYTES, tooLarge } from "./file-tree.ts";

export type PathTarget = { kind: "folder" | "file"; path: string };

export function pathTarget(word: string): PathTarget | undefined {
  try {
    return { kind: statSync(word).isDirectory() ? "folder" : "file", path: resolve(word) };
  } catch {
    return undefined;
  }
}

/** The folder itself, or the one that holds the file. */
export const folderOf = ({ kind, path }: PathTarget) => (kind === "folder" ? path : dirname(path));

export function usageErrorIn(file: string, { message, place }: InputError): UsageError {
  return new UsageError(`${file}: ${place.line ? `line ${place.line}: ` : ""}${message}`);
}

/** Throws InputError. */
export function readNamedFile(path: string): string {
  try {
    if (statSync(path).size > MAX_FILE_BYTES) throw tooLarge();
    const text = decodeText(readFileSync(path));
    assertIntact(text);
    return text;
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`cannot be read: ${systemCause(error)}`);
  }
}

/** Reads and parses a file, and turns any fault in it into a usage error that names it. */
export function parseNamedFile<T>(path: string, parse: (text: string) => T): T {
  try {
    const text = readNamedFile(path);
    if (!text.trim()) throw new InputError("the file is empty");
    return parse(text);
  } catch (error) {
    throw error instanceof InputError ? usageErrorIn(path, error) : error;
  }
}

/** A reader sees the old file or the new one, never half of one. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    // Renaming over /dev/stdout or a pipe would replace it. A link to a plain file is replaced, never written through.
    const isStream = path.startsWith("/dev/") || lstatSync(path, { throwIfNoEntry: false })?.isFIFO();
    if (isStream) return writeFileSync(path, content, { flag: "a" });
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, content, { flag: "wx" });
    try {
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw new UsageError(`${path}: cannot be written: ${systemCause(error)}`);
  }
}
