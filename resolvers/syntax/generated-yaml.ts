// pnpm, Yarn and pixi write megabytes of very plain YAML. A line reader takes that subset many times faster than the YAML
// library, which gets any file with something else in it: anchors, or a fault to be located. Prettier's layout is in the subset.
import type * as v from "valibot";
import { childOf, type Document, type LineTree, linesFrom, MAX_NESTING } from "./lines.ts";
import { validate } from "./validate.ts";
import { parseYamlDocuments } from "./yaml.ts";

type Table = Record<string, unknown>;

const QUOTED = String.raw`"[^"\\]*(?:\\["\\][^"\\]*)*"|'[^']*(?:''[^']*)*'`;
const PLAIN_START = String.raw`[^\s"'#&*!|>%@\x60,?:[\]{}-]`;
const PAIR = new RegExp(String.raw`^(${QUOTED}|${PLAIN_START}\S*):(?: (.+))?$`);
const SCALAR = new RegExp(`^(?:${QUOTED}|${PLAIN_START}.*)$`);
const FLOW_ITEM = new RegExp(
  String.raw`(?:(${QUOTED}|\w[\w.-]*): )?(${QUOTED}|${PLAIN_START}[^,[\]{}]*)(?:, |,?$)`,
  "gy",
);

// Here and below, undefined means that the text is outside the subset.
function readScalar(text: string): string | undefined {
  if (!SCALAR.test(text)) return undefined;
  if (text[0] === "'") return text.slice(1, -1).replaceAll("''", "'");
  if (text[0] === '"') return text.slice(1, -1).replaceAll(/\\(.)/g, "$1");
  return /: | #|\t|[: ]$|^(?:~|null)$/i.test(text) ? undefined : text;
}

function readValue(text: string): unknown {
  const isList = text[0] === "[";
  if (!isList && text[0] !== "{") return readScalar(text);
  const inner = text.slice(text[1] === " " ? 2 : 1, text.at(-2) === " " ? -2 : -1);
  const items = [...inner.matchAll(FLOW_ITEM)];
  const values = items.map((item) => readScalar(item[2]!));
  const keys = items.map(([, key]) => key && readScalar(key));
  const isPlain =
    text.endsWith(isList ? "]" : "}") &&
    items.reduce((length, [item]) => length + item.length, 0) === inner.length &&
    items.every(([, key], i) => (isList ? !key : keys[i] && keys[i] !== "<<") && values[i] !== undefined) &&
    (isList || new Set(keys).size === keys.length);
  if (!isPlain) return undefined;
  return isList ? values : Object.fromEntries(keys.map((key, i) => [key, values[i]]));
}

/** Prettier moves a long `{...}` or `[...]` below its key, and gives each item of a longer one a line. */
function flowBelow(lines: string[], at: number, keyIndent: number) {
  const [, margin = "", first] = /^( *)([[{].*)/.exec(lines[at] ?? "") ?? [];
  if (!first || margin.length <= keyIndent) return undefined;
  if (first.length > 1) return { text: first, lines: 1 };
  let end = at + 1;
  while (lines[end]?.startsWith(`${margin}  `)) end++;
  const parts = lines.slice(at, end + 1).map((line) => line.replace(/^ +/, ""));
  return lines[end]?.startsWith(margin) ? { text: parts.join(" "), lines: parts.length } : undefined;
}

interface Block {
  indent: number;
  value: Table | unknown[];
  tree: LineTree;
}

function readDocument(lines: string[], start: number, end: number): Document<unknown> | undefined {
  const root: Block = { indent: 0, value: Object.create(null) as Table, tree: { line: start + 1 } };
  const open = [root];
  /** A key with nothing after it, whose value is the block below. */
  let awaiting: { owner: Table; key: string; tree: LineTree } | undefined;
  for (let at = start; at < end; at++) {
    const indent = lines[at]!.search(/[^ ]/);
    let text = lines[at]!.slice(indent);
    if (indent < 0 || text[0] === "#") continue;
    const isItem = text.startsWith("- ");
    // A list may stand as far in as its key.
    if (awaiting && indent + Number(isItem) > open.at(-1)!.indent) {
      const value = (awaiting.owner[awaiting.key] = isItem ? [] : (Object.create(null) as Table));
      if (open.push({ indent, value, tree: awaiting.tree }) > MAX_NESTING) return undefined;
    }
    awaiting = undefined;
    while (indent < open.at(-1)!.indent) open.pop();
    if (!isItem && open.at(-2)?.indent === indent) open.pop();
    let block = open.at(-1)!;
    if (indent !== block.indent || isItem !== Array.isArray(block.value)) return undefined;
    if (Array.isArray(block.value)) {
      text = text.slice(2);
      const opensTable = PAIR.test(text);
      const item = opensTable ? (Object.create(null) as Table) : readValue(text);
      if (item === undefined) return undefined;
      const index = block.value.push(item) - 1;
      if (!opensTable) continue;
      block = { indent: indent + 2, value: item as Table, tree: childOf(block.tree, index, at + 1) };
      if (open.push(block) > MAX_NESTING) return undefined;
    }
    const owner = block.value as Table;
    const line = at + 1;
    // A very long key is written as `? KEY`. The next line has the colon, and may have the start of the value.
    if (text.startsWith("? ") && new RegExp(`^ {${indent}}:( |$)`).test(lines[at + 1] ?? "")) {
      text = `${text.slice(2)}:`;
      lines[at + 1] = lines[at + 1]!.replace(":", " ");
    }
    const [, rawKey = "", rawValue] = PAIR.exec(text) ?? [];
    const key = readScalar(rawKey);
    const flow = rawValue === undefined ? flowBelow(lines, at + 1, block.indent) : undefined;
    const value = rawValue === undefined && !flow ? null : readValue(rawValue ?? flow!.text);
    at += flow?.lines ?? 0;
    if (key === undefined || value === undefined || key === "<<" || key in owner) return undefined;
    owner[key] = value;
    const tree = childOf(block.tree, key, line);
    if (value === null) awaiting = { owner, key, tree };
  }
  return root.tree.children && { data: root.value, lineOf: linesFrom(() => root.tree) };
}

/** pnpm copies deprecation notices, and those of many lines are left to the registry. Blank lines keep the numbering. */
function blankLongNotices(lines: string[]) {
  let inNotice = false;
  return lines.map((line) => {
    inNotice = (inNotice && (!line || line.startsWith("      "))) || /^ {4}deprecated: [|>]/.test(line);
    return inNotice ? "" : line;
  });
}

/** As `parseYamlDocuments`: every scalar stays a string. */
export function parseGeneratedYaml<S extends v.GenericSchema>(text: string, schema: S): Document<v.InferOutput<S>>[] {
  const lines = blankLongNotices(text.split("\n"));
  const markers = lines.flatMap((line, at) => (line === "---" ? at : []));
  if (markers[0] !== 0) markers.unshift(-1);
  const documents = markers.map((marker, i) => readDocument(lines, marker + 1, markers[i + 1] ?? lines.length));
  if (!documents.every((document) => document !== undefined)) return parseYamlDocuments(text, schema);
  return documents.map((document) => validate(schema, document));
}
