// Makefile.PL and Build.PL are programs. We read the tables of prerequisites that they write out, and run nothing.
import type { Dependency, Format, ParsedFile } from "../contract.ts";
import { InputError } from "../errors.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { is, isGroup, splitAt, type Token, tokenize, tokenLists } from "../syntax/tokens.ts";
import { isModule, moduleAt } from "./module.ts";
import { argumentsAt, literalOf, perlSyntax } from "./perl-syntax.ts";

/** Of MakeMaker, of Module::Build and the META format, and Module::Install's commands. */
const TABLE = /^(PREREQ_PM|((build|test|configure|author)_)?requires|recommends)$/i;
const DEV = /^(test|develop|author)/i;
const OWN_NAME = /^(NAME|DISTNAME|module_name|dist_name|name)$/;

const keyOf = (token: Token | undefined) => (token && literalOf([token])) ?? "";

/** What is assigned to each variable, by its name without the sigil. `$table{KEY} = VALUE` adds one pair. */
function variablesIn(script: Token[]) {
  const values = new Map<string, Token[][]>();
  for (const list of tokenLists(script)) {
    for (const [at, token] of list.entries()) {
      if (token.kind !== "word" || !(token.text.startsWith("$") || is(list[at - 1], "%") || is(list[at - 1], "@")))
        continue;
      const next = is(list[at + 1], "->") ? at + 2 : at + 1;
      const key = list[next];
      const sign = isGroup(key, "{") ? next + 1 : next;
      if (!is(list[sign], "=") || is(list[sign + 1], "=") || is(list[sign + 1], "~")) continue;
      const value = argumentsAt(list, sign)[0].flatMap((term) => [
        ...term,
        { ...token, kind: "symbol", text: "," } as const,
      ]);
      const name = token.text.replace("$", "");
      const pair = isGroup(key, "{") ? [...key.tokens, { ...token, kind: "symbol", text: "=>" } as const] : [];
      values.set(name, [...(values.get(name) ?? []), [...pair, ...value]]);
    }
  }
  return values;
}

function read(script: Token[]): ParsedFile {
  const variables = variablesIn(script);
  const dependencies: Dependency[] = [];
  const computed = new Set<number>();
  const localNames: string[] = [];

  /** Reads `Name => VERSION` pairs. What else stands where a name could is followed, or is computed. */
  function readPairs(
    tokens: Token[],
    add: (name: string, range: string | undefined, line: number) => void,
    seen: Set<string>,
  ) {
    const terms = splitAt(tokens, [",", "=>"]);
    for (let at = 0; at < terms.length; at++) {
      const term = terms[at]!;
      const [name, { line }] = [literalOf(term) ?? "", term[0]!];
      const words = term[0]!.kind === "literal" ? name.split(/\s+/) : [name];
      if (words.some(isModule)) {
        const range = words.length === 1 ? literalOf(terms[++at]) : undefined;
        for (const word of words.filter(isModule)) add(word, range, line);
        continue;
      }
      // Of `CONDITION ? A : B`, both sides.
      const choices = term.slice(term.findIndex((token) => is(token, "?")) + 1);
      for (const choice of splitAt(choices, [":", "?"])) {
        const [only, more] = choice.filter((token) => token.kind !== "symbol");
        const last = choice.at(-1);
        const variable = only?.kind === "word" && !more ? only.text.replace("$", "") : "";
        // A table that is named by its key, as in `$meta{runtime}{requires}`, is read where it stands.
        if (more && isGroup(last, "{") && TABLE.test(keyOf(last.tokens[0]))) continue;
        if (only?.kind === "group" && !more) readPairs(only.tokens, add, seen);
        else if (variables.has(variable)) {
          if (seen.has(variable) || seen.add(variable).size > 100) continue;
          for (const value of variables.get(variable)!) readPairs(value, add, seen);
        } else if (!/^v?[\d._]*$/.test(literalOf(choice) ?? "-")) computed.add(line);
      }
    }
  }

  function walk(tokens: Token[], inDev: boolean) {
    for (const [at, token] of tokens.entries()) {
      const isPair = is(tokens[at + 1], "=>");
      // `$arguments{PREREQ_PM} = ...` and `$arguments{PREREQ_PM}{Name} = ...`
      const isSlot = isGroup(token, "{") && token.tokens.length === 1;
      const key = keyOf(isSlot ? token.tokens[0] : token);
      if (token.kind === "group")
        walk(token.tokens, inDev || (is(tokens[at - 1], "=>") && DEV.test(keyOf(tokens[at - 2]))));
      const isCommand =
        token.kind === "word" && !isPair && (!at || is(tokens[at - 1], ";") || isGroup(tokens[at - 1], "{"));
      if (!TABLE.test(key) && !OWN_NAME.test(key)) continue;
      const [terms] = argumentsAt(tokens, isPair ? at + 1 : at);
      if (OWN_NAME.test(key)) {
        const own = (isPair && key !== "name") || isCommand ? literalOf(terms[0]) : undefined;
        if (own) localNames.push(own.replaceAll("-", "::"));
        continue;
      }
      const add = (name: string, range: string | undefined, line: number) =>
        dependencies.push(
          ...moduleAt(name, range, { dev: inDev || DEV.test(key), line, isOptional: /^rec/i.test(key) }),
        );
      const slot = tokens[at + 1];
      if (isPair) readPairs(isGroup(tokens[at + 2], "(") ? [tokens[at + 2]!] : (terms[0] ?? []), add, new Set());
      else if (isCommand && tokens.length > 1)
        for (const term of terms.filter((_, i) => i % 2 === 0)) readPairs(term, add, new Set());
      else if (isSlot && isGroup(slot, "{") && is(tokens[at + 2], "=") && !slot.tokens[0]?.text.startsWith("$"))
        readPairs(slot.tokens, add, new Set());
    }
  }

  walk(script, false);
  const warnings: Warnings = [...computed].map((line) => ({
    message: "the script computes these modules, so they were not read",
    line,
  }));
  return { dependencies: dependencies.filter(({ name }) => !localNames.includes(name)), warnings, localNames };
}

export const buildScript: Format = {
  id: "perl-build",
  files: ["Makefile.PL", "Build.PL"],
  mayBeEmpty: true,
  limits: "Read, never run: only modules whose names are written out count, on both sides of a condition.",
  parse(text) {
    try {
      return read(tokenize(text, perlSyntax()));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Only Perl can tell every pattern from a bracket or a quote, so this need not be the file's fault.
      return {
        dependencies: [],
        warnings: [{ message: `this script could not be read (${error.message})`, line: error.place.line }],
      };
    }
  },
};
