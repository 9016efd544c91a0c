// Just enough Elixir to read atoms, strings, tuples and keyword lists.
import {
  endOfDelimited,
  is,
  isGroup,
  matchAt,
  plainString,
  splitAt,
  type Syntax,
  type Token,
  tokenize,
} from "../syntax/tokens.ts";

const SIGIL = /~(?:[a-z]|[A-Z][A-Z\d]*)("""|'''|[/|"'([{<])/y;

function endOfSigil(text: string, at: number) {
  const sigil = matchAt(SIGIL, text, at);
  return sigil ? endOfDelimited(text, at, sigil) : undefined;
}

const ELIXIR: Syntax = {
  lineComments: ["#"],
  strings: ['"""', "'''", '"', "'"].map((open) => ({ open, multiline: true, interpolation: "#{" })),
  // Atoms (`:hex`), labels (`only:`) and attributes (`@version`) are words too.
  word: /[:@]?[\p{L}\p{N}_]+[?!]?(?::(?=\s))?/uy,
  operators: ["=>", "::", "++"],
  // `?(` is the code of a character.
  literal: (text, at) => (text[at] === "?" ? at + (text[at + 1] === "\\" ? 3 : 2) : endOfSigil(text, at)),
};

export const tokenizeElixir = (text: string) => tokenize(text, ELIXIR);

/** The text of an atom or of a string that embeds nothing. */
export function literalOf(term: Token[] = []): string | undefined {
  const [first, second] = term;
  if (term.length === 2 && is(first, ":")) return plainString(second);
  if (term.length !== 1) return undefined;
  return first!.kind === "word" ? /^:(.+)/.exec(first!.text)?.[1] : plainString(first);
}

/** The elements of a term that is a list (`[`) or a tuple (`{`). */
export const elementsOf = (term: Token[] = [], open: "[" | "{") =>
  term.length === 1 && isGroup(term[0], open) ? splitAt(term[0].tokens) : undefined;

/** Reads `key: value`, `"key": value` and `"key" => value`. */
export function pairOf(term: Token[]): [string, Token[]] | undefined {
  const [first, second] = term;
  if (first?.kind === "word" && first.text.endsWith(":")) return [first.text.slice(0, -1), term.slice(1)];
  const key = first && (is(second, ":") || is(second, "=>")) ? literalOf([first]) : undefined;
  return key === undefined ? undefined : [key, term.slice(2)];
}
