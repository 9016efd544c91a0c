// The string constants of a build script, and expressions that only join them. A `$` marks what is unknown.
import { is, isGroup, plainString, splitAt, type Token } from "../syntax/tokens.ts";
import { statementsOf } from "./script-syntax.ts";

/** By dotted name. A list of strings is one value with line breaks between its items. */
export type Values = Map<string, string>;

export const UNKNOWN = "$";
const MAX_LENGTH = 5000;
const MAX_NAME_PARTS = 12;
const DECLARES = new Set(["def", "val", "var", "final", "String"]);
/** Steps that lead to the same value. */
const NOISE =
  /^(rootProject|project|ext|extra|properties|providers|property|findProperty|gradleProperty|get|getProperty|toString|asProvider|value)$/;

/** In a catalog's alias, as in `libs.test.ext.junit` or `libs.auto.value`, most of those words are part of the name. */
function keyOf(parts: string[]) {
  const catalog = parts.findIndex((part) => /^libs$|Libs$/.test(part));
  const isNoise = (part: string, at: number) =>
    catalog >= 0 && at > catalog ? /^(get|toString|asProvider)$/.test(part) : NOISE.test(part);
  return parts.filter((part, at) => !isNoise(part, at)).join(".");
}

const bounded = (text: string) => (text.length > MAX_LENGTH ? UNKNOWN : text);

/** Reads `a.b`, `a["b"]`, `property("a")` and `a.get()`. */
export function nameAt(tokens: Token[], start: number): { name: string; end: number } {
  const parts = [tokens[start]!.text];
  let end = start + 1;
  while (parts.length < MAX_NAME_PARTS) {
    const [token, next] = [tokens[end], tokens[end + 1]];
    const isLookup = isGroup(token, "[") || (isGroup(token, "(") && NOISE.test(parts.at(-1)!));
    if (is(token, ".") && (next?.kind === "word" || next?.kind === "string")) {
      parts.push(next.text);
      end += 2;
    } else if (isLookup && token.tokens.length <= 1 && token.tokens.every(({ kind }) => kind === "string")) {
      parts.push(token.tokens[0]?.text ?? "get");
      end++;
    } else break;
  }
  return { name: keyOf(parts), end };
}

function interpolate(text: string, values: Values) {
  return text.replace(/\$\{([^{}$]*)\}|\$([A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*)/g, (_, code?: string, path?: string) => {
    if (code !== undefined) return values.get(keyOf(code.split(/[\s.()[\]"']+/).filter(Boolean))) ?? UNKNOWN;
    // Groovy reads `$a.b` as a path; Kotlin and Scala as `$a` and then text.
    const [first = "", ...rest] = path!.split(".");
    return values.get(keyOf([first, ...rest])) ?? [values.get(first) ?? UNKNOWN, ...rest].join(".");
  });
}

function termAt(tokens: Token[], start: number, values: Values): { text: string; end: number } {
  const token = tokens[start];
  if (token?.kind === "string") {
    const { text, interpolated } = token;
    return { text: interpolated ? bounded(interpolate(bounded(text), values)) : text, end: start + 1 };
  }
  if (isGroup(token, "(")) return { text: valueOf(token.tokens, values), end: start + 1 };
  if (token?.kind !== "word") return { text: UNKNOWN, end: start + 1 };
  const { name, end } = nameAt(tokens, start);
  if (isGroup(tokens[end], "(")) return { text: UNKNOWN, end: end + 1 };
  return { text: values.get(name) ?? UNKNOWN, end };
}

/** The strings and names joined by `+` that begin at `start`. */
export function expressionAt(tokens: Token[], start: number, values: Values): { text: string; end: number } {
  let { text, end } = termAt(tokens, start, values);
  while (is(tokens[end], "+")) {
    const next = termAt(tokens, end + 1, values);
    [text, end] = [bounded(text + next.text), next.end];
  }
  return { text, end };
}

/** The property and its default in `findProperty("a") ?: "1"` and `hasProperty("a") ? a : "1"`. */
function withDefault(tokens: Token[], values: Values): string | undefined {
  const [mark, fallback] = tokens.slice(-2);
  if (fallback?.kind !== "string" || tokens[0]!.kind !== "word") return undefined;
  const { name, end } = nameAt(tokens, 0);
  const call = tokens[end];
  const asked = /^has(Property)?$/.test(name) && isGroup(call, "(") ? plainString(call.tokens[0]) : undefined;
  const isChoice = asked && is(tokens[end + 1], "?") && is(mark, ":") && tokens[end + 2]?.kind === "word";
  const chosen = isChoice ? nameAt(tokens, end + 2) : { name, end };
  const fits = chosen.end === tokens.length - 2 && (isChoice ? chosen.name === asked : is(mark, "?:"));
  return fits ? (values.get(chosen.name) ?? termAt([fallback], 0, values).text) : undefined;
}

/** The value of tokens that are one expression, but for a cast. */
export function valueOf(tokens: Token[], values: Values): string {
  const settled = withDefault(tokens, values);
  if (settled !== undefined) return settled;
  const { text, end } = expressionAt(tokens, 0, values);
  return end >= tokens.length || is(tokens[end], "as") || is(tokens[end], "!") ? text : UNKNOWN;
}

/** The items of `[a, b]`, `listOf(a, b)`, `mapOf(...)` or `Seq(...)`. */
export function itemsOf([first, second]: Token[]): Token[][] | undefined {
  if (isGroup(first, "[")) return splitAt(first.tokens);
  return isGroup(second, "(") && /^((list|map|array|set)Of|Seq|List)$/.test(first!.text)
    ? splitAt(second.tokens)
    : undefined;
}

/** `key: value`, `key = value` or `key to value`. */
export function pairOf([key, mark, ...value]: Token[]): [string, Token[]] | undefined {
  return key && [":", "=", "to"].some((each) => is(mark, each)) ? [key.text, value] : undefined;
}

/** Named arguments as `group:name:version`. */
export function notationOf(items: Token[][], values: Values): string | undefined {
  const named = new Map(items.map(pairOf).filter((pair) => pair !== undefined));
  if (!named.has("group") || !named.has("name")) return undefined;
  return ["group", "name", "version"].map((key) => (named.has(key) ? valueOf(named.get(key)!, values) : "")).join(":");
}

/** The name and the value in `val a = b`, `ext.a = b`, `set("a", b)` or `val a by extra(b)`. */
function assignmentOf(statement: Token[], isOpen: boolean): [string, Token[]] | undefined {
  const declaration = statement
    .slice(0, 5)
    .findLastIndex(
      (token) => token.kind === "word" && DECLARES.has(token.text) && !is(statement[statement.indexOf(token) - 1], ":"),
    );
  const start = declaration + 1;
  if (statement[start]?.kind !== "word") return undefined;
  const { name, end } = nameAt(statement, start);
  const at = is(statement[end], ":") ? end + 2 : end;
  const [next, last] = [statement[at], statement.at(-1)!];
  const isExtra = statement.slice(0, end).some((token) => is(token, "ext") || is(token, "extra"));
  if (!isOpen && !isExtra && declaration < 0) return undefined;
  if (is(next, "=") || is(next, "+="))
    return is(next, "=") || itemsOf(statement.slice(at + 1)) ? [name, statement.slice(at + 1)] : undefined;
  if (is(next, "by") && is(statement[at + 1], "extra") && last.kind === "group") return [name, last.tokens];
  if (name === "set" && isGroup(next, "(")) {
    const [[key] = [], value] = splitAt(next.tokens);
    return key && value && [key.text, value];
  }
  return /^(group|version)$/.test(name) && next?.kind === "string" ? [name, statement.slice(at)] : undefined;
}

/** Adds a script's constants to `values`. A name that the script gives two values, as in two branches, is unknown. */
export function collectValues(script: Token[], values: Values): void {
  const assigned = new Map<string, string>();

  function assign(scope: string[], name: string, tokens: Token[]) {
    const items = itemsOf(tokens);
    const pairs = items?.map(pairOf).filter((pair) => pair !== undefined) ?? [];
    const notation = items && notationOf(items, values);
    if (pairs.length && !notation)
      return pairs.forEach(([key, value]) => assign(scope, `${name}.${key}`.slice(0, 200), value));
    const itemValue = (item: Token[]) => notationOf(itemsOf(item) ?? [], values) ?? valueOf(item, values);
    const value = notation ?? (items ? bounded(items.map(itemValue).join("\n")) : valueOf(tokens, values));
    // An import can bring a member in under any tail of its full name.
    for (let from = 0; from <= scope.length; from++) {
      const key = [...scope.slice(from), name].join(".");
      const isShadowed = from === scope.length && from > 0;
      const settled = !isShadowed && assigned.has(key) && assigned.get(key) !== value ? UNKNOWN : value;
      if (!isShadowed) assigned.set(key, settled);
      values.set(key, settled);
    }
  }

  function visit(tokens: Token[], scope: string[], isOpen: boolean) {
    for (const statement of statementsOf(tokens)) {
      const assignment = assignmentOf(statement, isOpen);
      if (assignment) assign(scope, ...assignment);
      const object = statement.findIndex((token) => is(token, "object"));
      const inner = object >= 0 && scope.length < 4 ? [...scope, statement[object + 1]?.text ?? ""] : scope;
      for (const [index, token] of statement.entries()) {
        if (!isGroup(token, "{")) continue;
        const opens = /^(ext|extra|apply|allprojects|subprojects)$/.test(statement[index - 1]?.text ?? "");
        // A declaration in a class body belongs to the name that the body is assigned to.
        const named = assignment && is(statement[index - 1], "new") ? [assignment[0]] : inner;
        visit(token.tokens, named, opens || (isOpen && /^(if|else)$/.test(statement[0]!.text)));
      }
    }
  }
  visit(script, [], true);
}
