// The syntax that go.mod and go.work share: one directive a line, or a block of them in parentheses.
import { InputError } from "../errors.ts";
import { truncated } from "../syntax/faults.ts";

export interface Directive {
  verb: string;
  words: string[];
  line: number;
  /** The comment lines directly above it, without their slashes. */
  above: string[];
  /** The comment at the end of its line. */
  beside?: string;
}

/** A string's closing quote is optional here, so that an unclosed one is seen once and not searched for again. */
const TOKEN = /\/\/[^]*|"(?:[^"\\]|\\.)*"?|`[^`]*`?|[()[\],]|=>|(?:(?!\/\/|=>)[^\s()[\],"`])+/g;
const LONGEST_LINE = 100_000;

function unquote(token: string, line: number) {
  const quote = token[0];
  if (quote !== '"' && quote !== "`") return token;
  if (token.length < 2 || !token.endsWith(quote)) throw truncated("a string is not closed", line);
  return quote === '"' ? token.slice(1, -1).replace(/\\(.)/g, "$1") : token.slice(1, -1);
}

export function readDirectives(text: string): Directive[] {
  const directives: Directive[] = [];
  let block: Directive | undefined;
  let comments: string[] = [];
  for (const [index, content] of text.split("\n").entries()) {
    const line = index + 1;
    if (content.length > LONGEST_LINE) throw new InputError(`a line is over ${LONGEST_LINE} characters`, { line });
    const tokens: string[] = content.match(TOKEN) ?? [];
    const beside = tokens.at(-1)?.startsWith("//") ? tokens.pop()!.slice(2).trim() : undefined;
    if (!tokens.length && beside !== undefined) {
      comments.push(beside);
      continue;
    }
    const above = comments;
    comments = [];
    const words = tokens.map((token) => unquote(token, line));
    const [verb, ...rest] = words;
    if (verb === undefined) continue;
    if (block && verb === ")" && !rest.length) block = undefined;
    else if (!block && rest.join("") === "(") block = { verb, words: [], line, above };
    else if (!block && rest.join("") === "()") continue;
    else if (tokens.includes("(") || tokens.includes(")")) {
      const cause = block
        ? `the "${block.verb}" block of line ${block.line} is not closed`
        : "a parenthesis is out of place";
      throw new InputError(cause, { line });
    } else if (block)
      directives.push({ verb: block.verb, words, line, above: above.length ? above : block.above, beside });
    else directives.push({ verb, words: rest, line, above, beside });
  }
  if (block) {
    throw new InputError(`the "${block.verb}" block is not closed: the file looks truncated`, { line: block.line });
  }
  return directives;
}
