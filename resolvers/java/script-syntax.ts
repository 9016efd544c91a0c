// How Groovy, Kotlin and Scala spell comments and strings.
import { endOfMatch, is, matchAt, type Syntax, type Token, tokenize } from "../syntax/tokens.ts";

const EMBEDS = { interpolation: "${", sigils: "$" };
const COMMENT = { open: "/*", close: "*/" };
const CHARACTER = /'(?:[^'\\\n]|\\.|\\u\w{4})'/y;
const SLASHY = /\/(?![/*])(?:\\\/|\\(?!\/)|[^/\\]){1,500}\/|\$\/[^]{0,2000}?\/\$/y;

/** As the argument in `split /,/` or `case /a/:`, which a space before and none after tell from a division. */
const SLASHY_ARGUMENT = /(?<= )\/(?![/*= ])(?:\\.|[^/\\\n]){1,200}\/(?![\w/*(])/y;
const XML_START = /(?<=[\s({])<([A-Za-z][\w.:-]{0,50})[\s>]/y;
const MAX_XML_LENGTH = 10_000;

/** Scala writes XML without quotes, as in `pomExtra := <url>https://…</url>`. */
function endOfXml(text: string, at: number) {
  const name = matchAt(XML_START, text, at)?.[1];
  const close = name ? text.slice(at, at + MAX_XML_LENGTH).indexOf(`</${name}>`) : -1;
  return close < 0 ? undefined : at + close + `</${name}>`.length;
}

const GROOVY: Syntax = {
  lineComments: ["//", "#!"],
  blockComments: [COMMENT],
  strings: [
    { open: '"""', multiline: true, ...EMBEDS },
    { open: "'''", multiline: true },
    { open: '"', ...EMBEDS },
    { open: "'" },
  ],
  operators: ["==", "!=", "+=", "->", "?:"],
  // After a value, a slash divides.
  literal: (text, at, previous) =>
    !previous || previous.kind === "symbol" || is(previous, "return")
      ? endOfMatch(SLASHY, text, at)
      : previous.kind === "word"
        ? endOfMatch(SLASHY_ARGUMENT, text, at)
        : undefined,
};

const KOTLIN: Syntax = {
  ...GROOVY,
  blockComments: [{ ...COMMENT, nests: true }],
  strings: [
    { open: '"""', multiline: true, raw: true, ...EMBEDS },
    { open: '"', ...EMBEDS },
    { open: "'" },
    { open: "`", raw: true },
  ],
  literal: undefined,
};

const SCALA: Syntax = {
  ...KOTLIN,
  strings: [
    { open: 's"""', close: '"""', multiline: true, raw: true, ...EMBEDS },
    { open: 's"', close: '"', ...EMBEDS },
    { open: 'raw"""', close: '"""', multiline: true, raw: true, ...EMBEDS },
    { open: 'raw"', close: '"', raw: true, ...EMBEDS },
    { open: '"""', multiline: true, raw: true },
    { open: '"' },
    { open: "`", raw: true },
  ],
  operators: ["%%%", "%%", "++=", "--=", "+=", "-=", ":=", "==", "!=", "=>", "->", "++"],
  literal: (text, at) => endOfMatch(CHARACTER, text, at) ?? endOfXml(text, at),
};

export function tokenizeScript(path: string, text: string): Token[] {
  return tokenize(text, /\.kts?$/i.test(path) ? KOTLIN : /\.(sbt|scala)$/i.test(path) ? SCALA : GROOVY);
}

/** A statement ends with its line, unless a comma, a dot or an operator carries it on. */
export function statementsOf(tokens: Token[]): Token[][] {
  const statements: Token[][] = [];
  for (const [index, token] of tokens.entries()) {
    if (is(token, ";")) continue;
    const previous = tokens[index - 1];
    const isJoined =
      (previous?.kind === "symbol" && !["*", ">"].includes(previous.text)) ||
      (token.kind === "symbol" && token.text !== "@");
    const continues =
      previous && !is(previous, ";") && (token.line === previous.endLine || isJoined || token.text === "{");
    if (continues) statements.at(-1)!.push(token);
    else statements.push([token]);
  }
  return statements;
}
