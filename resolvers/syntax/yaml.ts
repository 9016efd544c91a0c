import type * as v from "valibot";
import type { Node, Pair } from "yaml";
import { InputError, messageOf } from "../errors.ts";
import { type Document, lineIndex, MAX_NESTING, type Path, placeAt } from "./lines.ts";
import { validate } from "./validate.ts";
import { tooDeep } from "./faults.ts";

const MAX_ALIASES = 1000;
/** This parser takes about 700 bytes for each. Large pnpm and Yarn lockfiles have a leaner reader of their own. */
const MAX_VALUES = 300_000;

function assertFewValues(text: string) {
  const separator = /[\n,]/g;
  for (let count = 1; separator.test(text); count++) {
    if (count > MAX_VALUES)
      throw new InputError("more than 300,000 lines and list items", placeAt(text, separator.lastIndex));
  }
}

/** The parser recurses, and is slow to fail on what is too deep for it. Brackets in strings count too, and rarely pile up. */
function assertShallow(text: string) {
  const manyLevels = new RegExp(`^(?:[ ?:-]{${4 * MAX_NESTING}}|(?:[-?:] ){${MAX_NESTING}})`, "m");
  let [offset, depth] = [text.search(manyLevels), 0];
  for (const { 0: bracket, index } of offset < 0 ? text.matchAll(/[[\]{}]/g) : []) {
    depth = "[{".includes(bracket) ? depth + 1 : Math.max(0, depth - 1);
    if (depth > MAX_NESTING && offset < 0) offset = index;
  }
  if (offset >= 0) throw tooDeep(placeAt(text, offset));
}

/**
 * Parses and validates each document of a YAML file. Every scalar but null stays a string, so that the version
 * `1.10` does not become the number 1.1; write `"true"` in schemas.
 */
export function parseYamlDocuments<S extends v.GenericSchema>(text: string, schema: S): Document<v.InferOutput<S>>[] {
  assertFewValues(text);
  assertShallow(text);
  // Loaded on first use: it is large, and most projects have no YAML for us.
  const yaml = require("yaml") as typeof import("yaml");
  const lineAt = lineIndex(text);

  // The library's own search for a key, and its check for a repeated one, each read the whole map.
  const pairs = new Map<unknown, Map<unknown, Pair>>();
  function indexKeys(top: Node | null) {
    yaml.visit(top, {
      Map(_, map) {
        const byKey = new Map<unknown, Pair>();
        pairs.set(map, byKey);
        for (const pair of map.items) {
          if (!yaml.isScalar(pair.key)) continue;
          if (byKey.has(pair.key.value))
            throw new InputError("not valid YAML: Map keys must be unique", placeAt(text, pair.key.range![0]));
          byKey.set(pair.key.value, pair);
        }
      },
    });
  }

  function lineIn(top: Node | null, path: Path) {
    let [node, offset]: [unknown, number | undefined] = [top, top?.range?.[0]];
    for (const key of path) {
      const pair = pairs.get(node)?.get(key);
      const marker = pair ? pair.key : yaml.isSeq(node) && node.items[Number(key)];
      if (!yaml.isNode(marker)) break;
      [node, offset] = [pair ? pair.value : marker, marker.range?.[0]];
    }
    return offset === undefined ? undefined : lineAt(offset);
  }

  try {
    const options = { schema: "failsafe", merge: true, prettyErrors: false, logLevel: "silent" } as const;
    return yaml.parseAllDocuments(text, { ...options, uniqueKeys: false, customTags: ["null"] }).map((document) => {
      const [error] = document.errors;
      if (error) throw new InputError(`not valid YAML: ${error.message}`, placeAt(text, error.pos[0]));
      indexKeys(document.contents);
      const data: unknown = document.toJS({ maxAliasCount: MAX_ALIASES });
      return validate(schema, { data, lineOf: (...path) => lineIn(document.contents, path) });
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError) throw new InputError("the YAML is nested too deep");
    const cause = messageOf(error);
    throw new InputError(
      cause.includes("alias count") ? `YAML aliases expand more than ${MAX_ALIASES} times` : `not valid YAML: ${cause}`,
    );
  }
}

export function parseYaml<S extends v.GenericSchema>(text: string, schema: S): Document<v.InferOutput<S>> {
  const [document, second] = parseYamlDocuments(text, schema);
  if (!document) throw new InputError("the file holds no YAML document", { line: 1 });
  if (second) throw new InputError("the file holds more than one YAML document", { line: second.lineOf() });
  return document;
}
