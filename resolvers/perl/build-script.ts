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

/** What is given for the key at `at`: in `KEY => VALUE`, `$all{KEY} = VALUE`, `$all{KEY}{Name} = 1` or a command. */
function valuesAt(tokens: Token[], at: number): Token[][] {
  const [before, token, next, after] = [tokens[at - 1], tokens[at]!, tokens[at + 1], tokens[at + 2]];
  if (is(next, "=>") || (isGroup(token, "{") && is(next, "="))) {
    const [value = []] = isGroup(after, "(") ? [[after]] : argumentsAt(tokens, at + 1)[0];
    // For an old MakeMaker, Dist::Zilla repeats all the tables as one.
    return value.some(({ text }) => text === "FallbackPrereqs") ? [] : [value];
  }
  if (isGroup(token, "{"))
    return isGroup(next, "{") && is(after, "=") && !next.tokens[0]?.text.startsWith("$") ? [next.tokens] : [];
  const isCommand = token.kind === "word" && (!before || is(before, ";") || isGroup(before, "{"));
  return isCommand ? argumentsAt(tokens, at)[0].filter((_, index) => index % 2 === 0) : [];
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
      if (token.kind === "group")
        walk(token.tokens, inDev || (is(tokens[at - 1], "=>") && DEV.test(keyOf(tokens[at - 2]))));
      const key = keyOf(isGroup(token, "{") && token.tokens.length === 1 ? token.tokens[0] : token);
      if (OWN_NAME.test(key)) {
        // As a key, a lower-case `name` could be anyone's.
        const own = key === "name" && is(tokens[at + 1], "=>") ? undefined : literalOf(valuesAt(tokens, at)[0]);
        if (own) localNames.push(own.replaceAll("-", "::"));
      } else if (TABLE.test(key)) {
        const kind = { dev: inDev || DEV.test(key), isOptional: /^rec/i.test(key) };
        const add = (name: string, range: string | undefined, line: number) =>
          dependencies.push(...moduleAt(name, range, { ...kind, line }));
        for (const value of valuesAt(tokens, at)) readPairs(value, add, new Set());
      }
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
