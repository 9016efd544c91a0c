// Just enough Perl to find calls and their literal arguments.
import {
  endOfDelimited,
  endOfMatch,
  isGroup,
  matchAt,
  plainString,
  splitAt,
  type Syntax,
  type Token,
} from "../syntax/tokens.ts";
import { neverClosed } from "../syntax/faults.ts";

const SKIPPED = /(?<=^|\n)(?:=[a-z][^]*?(?:\n=cut.*|$)|__(?:END|DATA)__[^]*)/y;
const PATTERN = /\/(?:[^/\\\n]|\\.){0,300}\//y;
const BEFORE_PATTERN = /^(split|grep|map|if|unless|and|or|not|return|while|until)$/;
const HEREDOC = /<<~?(?: ?(["'])([^"'\n]{1,80})\1|([A-Za-z_]\w{0,50}))/y;
/** After a sigil, an arrow or a dash these letters are a name. */
const QUOTE = /(?<![%@&>-])(q[qwrx]?|m|s|tr|y)(?:\s*([/|!([{<"'])|([#~%@^]))/y;
const SECOND_PART = /\s*([^\w\s])/y;

function endOfQuote(text: string, at: number) {
  const [head = "", operator = "", spaced, open = spaced] = matchAt(QUOTE, text, at) ?? [];
  if (!open) return undefined;
  const nests = "([{<".includes(open);
  const end = endOfDelimited(text, at, [head, open], { nests });
  if (!/^(s|tr|y)$/.test(operator)) return end;
  if (!nests) return endOfDelimited(text, end - 1, [open, open]);
  const second = matchAt(SECOND_PART, text, end);
  return second ? endOfDelimited(text, end, second, { nests: "([{<".includes(second[1]!) }) : end;
}

export function perlSyntax(): Syntax {
  /** The bodies of the here-documents that the current line has announced. */
  let bodies = { start: 0, end: 0 };

  function endOfHeredocMark(text: string, at: number) {
    const [mark, , quoted, name = quoted] = matchAt(HEREDOC, text, at) ?? [];
    if (!mark || !name) return undefined;
    const start = bodies.end > at ? bodies.start : text.indexOf("\n", at) + 1;
    const closer = start
      ? matchAt(new RegExp(`^[ \\t]*${RegExp.escape(name)}$`, "gm"), text, Math.max(start, bodies.end))
      : null;
    if (!closer) throw neverClosed("a here-document", text, at);
    bodies = { start, end: closer.index + closer[0].length };
    return at + mark.length;
  }

  return {
    lineComments: ["#"],
    strings: [
      { open: '"', multiline: true, sigils: "$" },
      { open: "'", multiline: true },
      { open: "`", multiline: true, sigils: "$" },
    ],
    // `$]` is Perl's version, and closes no bracket.
    word: /\$[\]"'`/]|\$#?[\w^:]*|v?\d[\d._]*(?!\w)|\w(?:\w|::)*|::[\w:]*/y,
    operators: ["=>", "->", "//"],
    literal(text, at, previous) {
      if (at >= bodies.start && at < bodies.end) return bodies.end;
      // After a value, a slash divides.
      const mayBePattern = !previous || previous.kind === "symbol" || BEFORE_PATTERN.test(previous.text);
      return (
        endOfQuote(text, at) ??
        endOfMatch(SKIPPED, text, at) ??
        (mayBePattern ? endOfMatch(PATTERN, text, at) : undefined) ??
        endOfHeredocMark(text, at)
      );
    },
  };
}

const ENDS_ARGUMENTS = /^(;|if|unless|for|foreach|or|and)$/;

export function literalOf([first, extra]: Token[] = []) {
  if (!first || extra) return undefined;
  if (first.kind === "literal") return /^q[qw]? ?\W([^$]*)\W$/.exec(first.text)?.[1]?.trim();
  return first.kind === "word" && !first.text.startsWith("$") ? first.text : plainString(first);
}

/** The arguments of the call at `at`, and the index of the token after them. */
export function argumentsAt(tokens: Token[], at: number): [Token[][], number] {
  const next = tokens[at + 1];
  let end = at + 1;
  const goesOn = (token?: Token) => token && (token.kind === "string" || !ENDS_ARGUMENTS.test(token.text));
  if (isGroup(next, "(")) end++;
  else while (goesOn(tokens[end])) end++;
  return [splitAt(isGroup(next, "(") ? next.tokens : tokens.slice(at + 1, end), [",", "=>"]), end];
}
