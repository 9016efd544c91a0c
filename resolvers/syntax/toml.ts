import { parse, TomlError } from "smol-toml";
import type * as v from "valibot";
import { InputError, messageOf } from "../errors.ts";
import { childOf, type Document, lastLineOf, linesFrom, type LineTree, MAX_NESTING } from "./lines.ts";
import { validate } from "./validate.ts";

/** Parses and validates TOML. `lineOf` knows tables, keys and list items. */
export function parseToml<S extends v.GenericSchema>(text: string, schema: S): Document<v.InferOutput<S>> {
  let data: unknown;
  try {
    data = parse(text, { maxDepth: MAX_NESTING, integersAsBigInt: "asNeeded" });
  } catch (error) {
    const cause = messageOf(error).split("\n")[0]!.replace("Invalid TOML document: ", "");
    if (!(error instanceof TomlError)) throw new InputError(`not valid TOML: ${cause}`);
    const hint = error.line >= lastLineOf(text) ? "; the file may be truncated" : "";
    throw new InputError(`not valid TOML: ${cause}${hint}`, { line: error.line, column: error.column });
  }
  return validate(schema, { data, lineOf: linesFrom(() => indexLines(text)) });
}

const TOKEN = /"""(?:[^\\]|\\[^])*?"{3,5}|'''[^]*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*|[\w+:-]+|[[\]{}=,\n]/g;

/** Runs on valid TOML only. */
function indexLines(text: string): LineTree {
  const root: LineTree = { line: 1 };
  const tableCounts = new Map<LineTree, number>();
  const open: { node: LineTree; index: number | undefined }[] = [];
  let [table, current, line] = [root, root, 1];
  let expecting: "key" | "header" | "list header" | "value" | "nothing" = "key";
  /** A header that passes through `[[a]]` means its latest element. */
  const latest = (node: LineTree) => (tableCounts.has(node) ? childOf(node, tableCounts.get(node)! - 1, line) : node);

  for (const [token] of text.matchAll(TOKEN)) {
    const parent = open.at(-1);
    if (token[0] === "#") continue;
    if (token === "\n") {
      line++;
      if (!parent) [expecting, current] = ["key", table];
    } else if (expecting === "header" || expecting === "list header") {
      if (token === "[") expecting = "list header";
      else if (token !== "]") current = childOf(latest(current), unquote(token), line);
      else {
        if (expecting === "list header") tableCounts.set(current, (tableCounts.get(current) ?? 0) + 1);
        [table, expecting] = [latest(current), "nothing"];
      }
    } else if (token === "]" || token === "}") {
      open.pop();
      expecting = "nothing";
    } else if (token === "," && parent)
      [expecting, current] = [parent.index === undefined ? "key" : "value", parent.node];
    else if (token === "=") expecting = "value";
    else if (expecting === "key") {
      if (token === "[") [expecting, current] = ["header", root];
      else current = childOf(current, unquote(token), line);
    } else if (expecting === "value") {
      if (parent?.index !== undefined) current = childOf(parent.node, parent.index++, line);
      if (token === "[" || token === "{") open.push({ node: current, index: token === "[" ? 0 : undefined });
      expecting = token === "[" ? "value" : token === "{" ? "key" : "nothing";
      if (token.includes("\n")) line += token.split("\n").length - 1;
    }
  }
  return root;
}

const unquote = (token: string) => (/^["']/.test(token) ? token.slice(1, -1) : token);
