// Splits a build script into tokens and bracketed groups in one pass. Nothing is evaluated.
import { InputError } from "../errors.ts";
import { lineIndex, MAX_NESTING, placeAt } from "./lines.ts";
import { neverClosed, tooDeep } from "./faults.ts";

export interface StringSyntax {
  open: string;
  /** Default: the same as `open`. */
  close?: string;
  /** A backslash is an ordinary character. */
  raw?: boolean;
  multiline?: boolean;
  /** What opens embedded code. It ends in the bracket that must be matched: `${`, `#{`, `\(`. */
  interpolation?: string;
  /** Characters that embed a variable when a name follows, as `$` does in `"$name"`. */
  sigils?: string;
}

export interface Syntax {
  lineComments: string[];
  blockComments?: { open: string; close: string; nests?: boolean }[];
  /** The first that fits wins, so `"""` goes before `"`. */
  strings: StringSyntax[];
  /** A sticky pattern for names and numbers. Default: letters, digits, `_` and `$`. */
  word?: RegExp;
  /** Symbols of several characters, such as `=>`, longest first. Any other character is a symbol of its own. */
  operators?: string[];
  /**
   * For what only the language can delimit: regular expressions, here-documents, `%w[]`. Tried first at each token,
   * it gives the offset at which such a literal ends. `previous` is the token before, within the same group.
   */
  literal?(text: string, at: number, previous: Token | undefined): number | undefined;
}

interface Located {
  line: number;
  endLine: number;
  /** Offsets in the text; `end` is past the last character. */
  start: number;
  end: number;
}

export type Token = Located &
  (
    | { kind: "word" | "symbol" | "literal"; text: string }
    /** `text` is the content, with a backslash dropped before punctuation. Embedded code stays as written. */
    | { kind: "string"; text: string; interpolated: boolean }
    /** `text` is the opening bracket. */
    | { kind: "group"; text: "(" | "[" | "{"; tokens: Token[] }
  );

export type Group = Extract<Token, { kind: "group" }>;

const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const WORD = /[\p{L}\p{N}_$]+/uy;
const SPACE = /\s+/y;

/** `pattern` is sticky or global. */
export function matchAt(pattern: RegExp, text: string, at: number) {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export function endOfMatch(pattern: RegExp, text: string, at: number) {
  pattern.lastIndex = at;
  return pattern.test(text) && pattern.lastIndex > at ? pattern.lastIndex : undefined;
}

/** What closes a literal whose author chose its delimiter, as in `%w[a b]` and `q|a|`. */
const closerOf = (open: string) => (open === "<" ? ">" : (CLOSERS[open] ?? open));

/** The end of such a literal, given the match of its `head` and of its delimiter, the head's last part. */
export function endOfDelimited(text: string, at: number, [head = "", open = ""]: string[], { nests = false } = {}) {
  const close = closerOf(open);
  for (let [i, depth] = [at + head.length, 1]; i < text.length; i++) {
    if (text[i] === "\\") i++;
    else if (text.startsWith(close, i) && --depth === 0) return i + close.length;
    else if (nests && text[i] === open) depth++;
  }
  throw neverClosed(head, text, at);
}

/** Comments and white space are dropped. An unclosed string, comment or bracket is an InputError. */
export function tokenize(text: string, syntax: Syntax): Token[] {
  const lineAt = lineIndex(text);
  let at = 0;
  const isAt = (mark: string) => text.startsWith(mark, at);
  const since = (start: number): Located => ({ line: lineAt(start), endLine: lineAt(at - 1), start, end: at });

  function skipComment() {
    const start = at;
    const block = syntax.blockComments?.find(({ open }) => isAt(open));
    if (block) {
      at += block.open.length;
      for (let depth = 1; depth > 0;) {
        if (at >= text.length) throw neverClosed("a comment", text, start);
        if (isAt(block.close)) [depth, at] = [depth - 1, at + block.close.length];
        else if (block.nests && isAt(block.open)) [depth, at] = [depth + 1, at + block.open.length];
        else at++;
      }
    } else if (syntax.lineComments.some(isAt)) {
      const end = text.indexOf("\n", at);
      at = end < 0 ? text.length : end;
    }
    return at > start;
  }

  function readString({ open, close = open, raw, multiline, interpolation, sigils }: StringSyntax, depth: number) {
    const start = at;
    let [content, interpolated] = ["", false];
    at += open.length;
    // In `"""a""""` the last three quotes close the string.
    while (!isAt(close) || (close.length === 3 && text.startsWith(close, at + 1))) {
      const [char, next = ""] = [text[at], text[at + 1]];
      if (char === undefined || (char === "\n" && !multiline)) throw neverClosed("a string", text, start);
      if (interpolation && isAt(interpolation)) {
        const from = at;
        at += interpolation.length - 1;
        readGroup(depth);
        [content, interpolated] = [content + text.slice(from, at), true];
      } else if (char === "\\" && !raw) {
        content += /\w/.test(next) ? char + next : next;
        at += 2;
      } else {
        interpolated ||= !!sigils?.includes(char) && /[A-Za-z_]/.test(next);
        content += char;
        at++;
      }
    }
    at += close.length;
    return { kind: "string", text: content, interpolated, ...since(start) } as const;
  }

  function readGroup(depth: number): Group {
    const start = at++;
    const open = text[start] as Group["text"];
    if (depth >= MAX_NESTING) throw tooDeep(placeAt(text, start));
    const tokens = readTokens(depth + 1);
    if (at >= text.length) throw neverClosed(`"${open}"`, text, start);
    if (text[at] !== CLOSERS[open]) {
      throw new InputError(`"${text[at]}" does not match the "${open}" of line ${lineAt(start)}`, placeAt(text, at));
    }
    at++;
    return { kind: "group", text: open, tokens, ...since(start) };
  }

  function take(kind: "word" | "symbol" | "literal", end: number): Token {
    const start = at;
    at = Math.min(end, text.length);
    return { kind, text: text.slice(start, at), ...since(start) };
  }

  function readToken(depth: number): Token {
    const quote = syntax.strings.find(({ open }) => isAt(open));
    if (quote) return readString(quote, depth);
    if (text[at]! in CLOSERS) return readGroup(depth);
    const wordEnd = endOfMatch(syntax.word ?? WORD, text, at);
    return wordEnd ? take("word", wordEnd) : take("symbol", at + (syntax.operators?.find(isAt)?.length ?? 1));
  }

  /** Stops at a closing bracket or the end of the text. */
  function readTokens(depth: number) {
    const tokens: Token[] = [];
    while ((at = endOfMatch(SPACE, text, at) ?? at) < text.length && !")]}".includes(text[at]!)) {
      const literalEnd = syntax.literal?.(text, at, tokens.at(-1)) ?? at;
      if (literalEnd > at) tokens.push(take("literal", literalEnd));
      else if (!skipComment()) tokens.push(readToken(depth));
    }
    return tokens;
  }

  const tokens = readTokens(0);
  if (at < text.length) throw new InputError(`"${text[at]}" closes nothing`, placeAt(text, at));
  return tokens;
}

/** Whether the token is this word or symbol, and not a string that spells it. */
export const is = (token: Token | undefined, text: string) =>
  (token?.kind === "word" || token?.kind === "symbol") && token.text === text;

export const isGroup = <Open extends Group["text"]>(
  token: Token | undefined,
  open: Open,
): token is Group & { text: Open } => token?.kind === "group" && token.text === open;

/** The content of a string that embeds nothing. */
export const plainString = (token: Token | undefined) =>
  token?.kind === "string" && !token.interpolated ? token.text : undefined;

/** The runs of tokens between separators, without the empty ones. */
export function splitAt(tokens: Token[], separators = [","]): Token[][] {
  const runs: Token[][] = [[]];
  for (const token of tokens) {
    if (separators.some((separator) => is(token, separator))) runs.push([]);
    else runs.at(-1)!.push(token);
  }
  return runs.filter((run) => run.length > 0);
}

/** The given list of tokens and then that of every group within it, in the order in which they open. */
export function tokenLists(tokens: Token[], found: Token[][] = []): Token[][] {
  found.push(tokens);
  for (const token of tokens) if (token.kind === "group") tokenLists(token.tokens, found);
  return found;
}
