// For parsers that read other files on behalf of the parsed one.
import type { ParseContext, ParsedFile } from "../contract.ts";
import { InputError, OutsideProject } from "../errors.ts";

export type Warnings = NonNullable<ParsedFile["warnings"]>;

/**
 * Builds point at files that only their authors have, so one outside the project is as good as absent.
 * For a file that the build names outright, pass `warnings` to have the refusal told. Any other fault is thrown.
 */
export function readIfInside(context: ParseContext, path: string, warnings?: Warnings): string | undefined {
  try {
    return context.read(path);
  } catch (error) {
    if (!(error instanceof OutsideProject)) throw error;
    warnings?.push({ message: `${path} lies outside the project, so what it declares was not read` });
    return undefined;
  }
}

/** Makes a fault name the file that holds it. */
export function inFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    // The same error goes on, so that it keeps its class.
    if (error instanceof InputError) error.place.file ??= file;
    throw error;
  }
}

/** A warning's `line` is one of the parsed file, so the place in another file goes into the message. */
export const warningAt = (message: string, line: number, file: string | undefined) =>
  file ? { message: `${file}:${line}: ${message}` } : { message, line };

/** Files of these names in the parsed file's folder and above it. In one folder, they keep the order of the names. */
export const nearestFirst = (context: ParseContext, names: string[], options?: { untracked?: boolean }) =>
  names
    .flatMap((name) => context.readUpward(name, options))
    .sort((a, b) => a.path.split("../").length - b.path.split("../").length);
