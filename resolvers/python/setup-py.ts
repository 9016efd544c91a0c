// setup.py is a program. We follow the lists that it writes out, through its variables, and run nothing.
import type { Dependency, Format, ParseContext } from "../contract.ts";
import { reachable } from "../lock-graph.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { is, isGroup, plainString, splitAt, type Syntax, type Token, tokenize, tokenLists } from "../syntax/tokens.ts";
import { dependencyOf, normaliseName, soundsLikeDev } from "./requirement.ts";
import { otherRequirements, requirements } from "./requirements.ts";
import { readTarget } from "./requirements-lines.ts";

const PYTHON: Syntax = {
  lineComments: ["#"],
  strings: ["f", "r", "u", ""].flatMap((prefix) =>
    ['"""', "'''", '"', "'"].map((close) => ({
      open: prefix + close,
      close,
      multiline: close.length === 3,
      interpolation: prefix === "f" ? "{" : undefined,
    })),
  ),
  operators: ["==", "!=", "<=", ">=", "+=", "**"],
};

type Expression = Token[];
/** All that is assigned or added to each name, on any side of a condition. */
type Bindings = Map<string, Expression[]>;

function bindingsIn(script: Token[]): Bindings {
  const statements: Expression[] = [];
  for (const [at, token] of script.entries()) {
    const before = script[at - 1];
    if (!before || (before.endLine < token.line && !is(before, "\\"))) statements.push([]);
    if (!is(token, "\\")) statements.at(-1)!.push(token);
  }
  const bindings: Bindings = new Map();
  // After a colon comes the body of a one-line `if`. The type of `name: TYPE = value` is cut first.
  const untyped = (all: Expression) =>
    is(all[1], ":") && !/^(else|try|finally|except)$/.test(all[0]!.text)
      ? all.toSpliced(1, all.findIndex((each) => is(each, "=")) - 1)
      : all;
  for (const [name, ...rest] of statements.flatMap((each) => splitAt(untyped(each), [";", ":"]))) {
    if (is(name, "with") && is(rest.at(-2), "as")) {
      bindings.set(rest.at(-1)!.text, [...(bindings.get(rest.at(-1)!.text) ?? []), rest.slice(0, -2)]);
      continue;
    }
    const keys = rest.splice(
      0,
      rest.findIndex((token) => !isGroup(token, "[")),
    );
    const [sign, method, call] = rest;
    const adds = is(sign, ".") && /^(append|extend|add|update|insert)$/.test(method?.text ?? "") && isGroup(call, "(");
    if (name!.kind !== "word" || !(adds || is(sign, "=") || is(sign, "+="))) continue;
    const given = !adds
      ? rest.slice(1)
      : method!.text === "update"
        ? [{ ...method!, text: "dict" }, call]
        : splitAt(call.tokens).at(-1);
    // `name[key] = value` adds `{key: value}` to the name.
    const value = keys.reduceRight<Expression>(
      (inner, key) => [
        {
          ...key,
          kind: "group",
          text: "{",
          tokens: [...(isGroup(key, "[") ? key.tokens : []), { ...key, kind: "symbol", text: ":" }, ...inner],
        },
      ],
      given ?? [],
    );
    bindings.set(name!.text, [...(bindings.get(name!.text) ?? []), value]);
  }
  return bindings;
}

const SCANNED = [...requirements.files, ...otherRequirements.files].map((pattern) => new Bun.Glob(`**/${pattern}`));

/** Whether an expression, followed through its names, opens requirements files that are scanned anyway, and no others. */
function opensScannedFiles(expression: Expression, bindings: Bindings, context: ParseContext) {
  const tokensOf = (each: Expression) => tokenLists(each).flat();
  const namesIn = (each: Expression) => tokensOf(each).flatMap(({ kind, text }) => (kind === "word" ? text : []));
  const valuesOf = (name: string) => bindings.get(name)?.flat() ?? [];
  const names = reachable(namesIn(expression), (name) => namesIn(valuesOf(name)));
  const files = tokensOf([...expression, ...[...names].flatMap(valuesOf)])
    .map((token) => plainString(token)?.replace(/^\.\//, "") ?? "")
    .filter((text) => /\.(txt|in|pip)$/.test(text) && !/^(readme|change|licen[cs]e|version)/i.test(text));
  const isScanned = (file: string) => SCANNED.some((glob) => glob.match(file)) && context.read(file) !== undefined;
  return files.length > 0 && files.every(isScanned);
}

/** Calls and methods that leave a list's items as they are. */
const SAME_ITEMS = /^(list|tuple|set|sorted|frozenset)$/;
const SAME_TEXT = /^(split|splitlines|strip|copy)$/;
const MAX_STEPS = 20_000;
const MAX_DEPTH = 100;

function evaluator(bindings: Bindings, onComputed: (token: Token, list?: Expression) => void) {
  let steps = 0;

  /** The written-out values that an expression joins or chooses from. `open` holds the names being followed. */
  function partsOf(expression: Expression, open: string[]): { part: Expression; open: string[] }[] {
    const choices = splitAt(expression, ["else"]).map((choice) => splitAt(choice, ["if"])[0] ?? []);
    return choices
      .flatMap((choice) => splitAt(choice, ["+", "|"]))
      .flatMap((whole) => {
        const part = whole.slice(is(whole[0], "*") || is(whole[0], "**") ? 1 : 0);
        while (is(part.at(-3), ".") && SAME_TEXT.test(part.at(-2)!.text)) part.length -= 3;
        const [first, second] = part;
        if (!first || is(first, "None")) return [];
        if (++steps > MAX_STEPS || open.length > MAX_DEPTH) return (onComputed(first), []);
        if (part.length === 2 && SAME_ITEMS.test(first.text) && isGroup(second, "(")) return partsOf([second], open);
        if (first.kind !== "word" || !bindings.has(first.text) || part.length > (isGroup(second, "[") ? 2 : 1))
          return { part, open };
        // A list that is built from itself has been read where it stands.
        const step = first.text + (isGroup(second, "[") ? `[${second.tokens[0]?.text}` : "");
        if (open.includes(step)) return [];
        const values = bindings.get(first.text)!;
        if (!isGroup(second, "[")) return values.flatMap((value) => partsOf(value, [...open, step]));
        const chosen = values
          .flatMap((value) => entriesOf(value, [...open, step]))
          .filter(({ key }) => key === plainString(second.tokens[0]));
        return chosen.length ? chosen.flatMap(({ value }) => partsOf(value, [...open, step])) : { part, open };
      });
  }

  const isComprehension = (group: Token) => group.kind === "group" && group.tokens.some((token) => is(token, "for"));

  /** Of `{key: value}` and of a call's `key=value`. */
  function entriesOf(expression: Expression, within: string[] = []): { key?: string; value: Expression }[] {
    return partsOf(expression, within).flatMap(({ part: [first, second, more], open }) => {
      const group = /^(dict|OrderedDict|setup)$/.test(first!.text) ? second : second ? undefined : first;
      if (more || group?.kind !== "group" || isComprehension(group)) return (onComputed(first!), []);
      return splitAt(group.tokens).flatMap((item) => {
        const sign = item.findIndex((token) => is(token, ":") || is(token, "="));
        if (sign < 0) return entriesOf(item, open);
        return { key: is(item[sign], "=") ? item[0]!.text : plainString(item[0]), value: item.slice(sign + 1) };
      });
    });
  }

  /** The strings of a list, however it is nested. */
  function stringsOf(expression: Expression, within: string[] = []): { text: string; line: number }[] {
    return partsOf(expression, within).flatMap(({ part, open }) => {
      const first = part[0]!;
      if (part.every((token) => plainString(token) !== undefined))
        return { text: part.map(({ text }) => text).join(""), line: first.line };
      if (part.length > 1 || first.kind !== "group" || isComprehension(first)) return (onComputed(first, part), []);
      return splitAt(first.tokens).flatMap((item) => stringsOf(item, open));
    });
  }

  return { entriesOf, stringsOf };
}

export const setupPy: Format = {
  id: "setup-py",
  files: ["setup.py"],
  mayBeEmpty: true,
  // Ordinary modules go by this name too.
  recognises: (text) => /\b(setuptools|distutils|skbuild|distribute_setup)\b/.test(text) && /\bsetup\s*\(/.test(text),
  limits:
    "Read, never run: lists that are written out count, on both sides of a condition. `setup_requires` is not read.",
  parse(text, context) {
    const script = tokenize(text, PYTHON);
    const computed = new Set<number>();
    const bindings = bindingsIn(script);
    const { entriesOf, stringsOf } = evaluator(bindings, ({ line }, list) => {
      if (!computed.has(line) && !(list && opensScannedFiles(list, bindings, context))) computed.add(line);
    });
    const settings = tokenLists(script).flatMap((list) =>
      list.flatMap((token, at) =>
        is(token, "setup") && isGroup(list[at + 1], "(") && !is(list[at - 1], "def")
          ? entriesOf(list.slice(at, at + 2))
          : [],
      ),
    );
    const valuesOf = (wanted: string) => settings.flatMap(({ key, value }) => (key === wanted ? [value] : []));
    const localNames = valuesOf("name").flatMap((value) => {
      const [only, another] = evaluator(bindings, () => {}).stringsOf(value);
      return only && !another ? normaliseName(only.text) : [];
    });
    const lists = [
      ...valuesOf("install_requires").map((value) => ({ value, dev: false })),
      ...valuesOf("tests_require").map((value) => ({ value, dev: true })),
      ...valuesOf("extras_require")
        .flatMap((table) => entriesOf(table))
        .map(({ key = "", value }) => ({ value, dev: soundsLikeDev(key.split(":")[0]!) })),
    ];
    const dependencies: Dependency[] = [];
    for (const { value, dev } of lists) {
      for (const string of stringsOf(value)) {
        for (const [offset, written] of string.text.split("\n").entries()) {
          if (/^\s*(#|$)/.test(written)) continue;
          const [target, line] = [readTarget(written.split(/\s#/)[0]!), string.line + offset];
          if (!target || target === "unnamed") computed.add(line);
          const found = typeof target === "object" && dependencyOf(target);
          if (found && !localNames.includes(found.name)) dependencies.push({ ...found, dev, line });
        }
      }
    }
    const warnings: Warnings = [...computed].map((line) => ({
      message: "the script computes this, so any requirements in it were not read",
      line,
    }));
    return { dependencies, warnings, localNames };
  },
};
