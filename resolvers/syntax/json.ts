import type * as v from "valibot";
import { InputError } from "../errors.ts";
import { childOf, type Document, lineIn, type LineTree, MAX_NESTING, type Path, placeAt } from "./lines.ts";
import { validate } from "./validate.ts";
import { tooDeep } from "./faults.ts";

/** Parses and validates JSON. With `comments`, comments and trailing commas are allowed. */
export function parseJson<S extends v.GenericSchema>(
  text: string,
  schema: S,
  { comments = false } = {},
): Document<v.InferOutput<S>> {
  assertFewValues(text);
  const shallow = indexLines(text, USUAL_LEVELS);
  let deep: LineTree | undefined;
  const treeFor = (path: Path) => (path.length > USUAL_LEVELS ? (deep ??= indexLines(text, INDEXED_LEVELS)) : shallow);
  let data: unknown;
  try {
    data = comments ? Bun.JSONC.parse(text) : JSON.parse(text);
  } catch {
    throw syntaxError(text, comments);
  }
  return validate(schema, { data, lineOf: (...path) => lineIn(treeFor(path), path) });
}

/** More than a real file of the largest size has. Tiny values cost a hundred times their text in memory. */
const MAX_VALUES = 5_000_000;

/** Every value follows a comma or an opening bracket. */
function assertFewValues(text: string) {
  if (text.length <= MAX_VALUES) return;
  let values = 0;
  for (const mark of ",[{") {
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) {
      if (++values > MAX_VALUES) throw new InputError(`more than the limit of ${MAX_VALUES / 1e6} million values`);
    }
  }
}

/** The fast parsers give no position, so a slower one looks again. */
function syntaxError(text: string, comments: boolean) {
  // By its ESM path: the main file loads its parts in a way that does not survive compiling.
  const { visit, printParseErrorCode } = require("jsonc-parser/lib/esm/main.js") as typeof import("jsonc-parser");
  let first: { cause: string; offset: number; length: number } | undefined;
  visit(
    text,
    { onError: (code, offset, length) => void (first ??= { cause: printParseErrorCode(code), offset, length }) },
    { disallowComments: !comments, allowTrailingComma: comments },
  );
  if (!first) return new InputError("not valid JSON", { line: 1 });
  const place = placeAt(text, first.offset);
  const atEnd = first.offset + first.length >= text.trimEnd().length && !/[}\]]\s*$/.test(text.slice(first.offset));
  if (atEnd && /^\s*[{[]/.test(text)) return new InputError("the JSON ends early: the file looks truncated", place);
  return new InputError(`not valid JSON: ${first.cause.replace(/(?<=.)[A-Z]/g, " $&").toLowerCase()}`, place);
}

/** Deep enough for `packages.PATH.dependencies.NAME`, and for npm's nested version 1 layout. */
const INDEXED_LEVELS = 24;
/** As in `packages.PATH`. What lies deeper is nine tenths of a lockfile, and is indexed only if it is asked about. */
const USUAL_LEVELS = 2;

function endOfString(text: string, start: number) {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let slashes = 0;
    while (text[at - 1 - slashes] === "\\") slashes++;
    if (slashes % 2 === 0) return at;
  }
  return text.length;
}

function keyAt(text: string, start: number, end: number) {
  const raw = text.slice(start + 1, end);
  try {
    return raw.includes("\\") ? (JSON.parse(`"${raw}"`) as string) : raw;
  } catch {
    return raw;
  }
}

/** Text with no bracket or comment outside its strings. It is bounded, as a match takes memory by its repeats. */
const FLAT = /(?:[^"{}[\]/]+|"[^"\\]*"){0,200}/y;

/** One pass that notes the line of every key and list item, and refuses endless nesting. It tolerates any text. */
function indexLines(text: string, levels: number): LineTree {
  const root: LineTree = { line: 1 };
  const open: { node: LineTree; index: number | undefined }[] = [];
  let current = root;
  let atItem = false;
  let [line, lineEnd] = [1, text.indexOf("\n")];
  function lineAt(offset: number) {
    for (; lineEnd >= 0 && lineEnd < offset; line++) lineEnd = text.indexOf("\n", lineEnd + 1);
    return line;
  }
  for (let at = 0; at < text.length; at++) {
    if (open.length > levels) {
      FLAT.lastIndex = at;
      if (FLAT.test(text)) at = FLAT.lastIndex;
    }
    while (text.charCodeAt(at) <= 32) at++;
    const char = text[at];
    if (char === undefined || char === ":") continue;
    if (char === ",") atItem = true;
    else if (char === "}" || char === "]") {
      open.pop();
      atItem = false;
    } else if (char === "/") {
      const end = text.indexOf(text[at + 1] === "*" ? "*/" : "\n", at + 1);
      if (end < 0) break;
      at = text[end] === "*" ? end + 1 : end;
    } else {
      const end = char === '"' ? endOfString(text, at) : at;
      const parent = open[open.length - 1];
      if (atItem && parent && open.length <= levels) {
        current = childOf(parent.node, parent.index === undefined ? keyAt(text, at, end) : parent.index++, lineAt(at));
      }
      atItem = char === "{" || char === "[";
      if (atItem && open.push({ node: current, index: char === "[" ? 0 : undefined }) > MAX_NESTING) {
        throw tooDeep({ line: lineAt(at) });
      }
      at = end;
    }
  }
  return root;
}
