import { InputError } from "../../resolvers/errors.ts";
import { placeAt } from "../../resolvers/syntax/lines.ts";

/** Without a mark, UTF-16 shows as a zero byte in every other place. */
function encodingOf([first, second, third, fourth]: Uint8Array) {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return "utf-16be";
  return "utf-8";
}

/**
 * A file's text however it was saved, with LF line ends and no byte-order mark. Bytes of a legacy code page become
 * U+FFFD: they stand in comments and authors' names, because every registry's package names are ASCII.
 */
export function decodeText(bytes: Uint8Array): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/^\uFEFF+/, "");
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}

/** The damage that looks the same in every format. */
export function assertIntact(text: string): void {
  const zero = text.indexOf("\0");
  if (zero >= 0) throw new InputError("not a text file: it holds a zero byte", placeAt(text, zero));
  const conflict = text.includes("<<<<<<<") || text.includes(">>>>>>>") ? /^(<{7}|>{7})( |$)/m.exec(text) : null;
  if (conflict) throw new InputError("an unresolved merge conflict", { line: placeAt(text, conflict.index).line });
  if (text.startsWith("version https://git-lfs")) {
    throw new InputError("a Git LFS pointer in place of the file; run `git lfs pull`", { line: 1 });
  }
}
