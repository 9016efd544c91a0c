// Just enough Ruby to find method calls, their literal arguments and the blocks around them.
import { MAX_NESTING } from "../syntax/lines.ts";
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
import { truncated, neverClosed, tooDeep } from "../syntax/faults.ts";
import { constantsIn, fillIn, type Loop, loopAt } from "./ruby-values.ts";

const PERCENT = /%[qQwWiIrsx]?([^\w\s=])/y;
/** Without `~` or `-`, only capitals tell a here-document from `list <<"item"`. */
const HEREDOC = /<<(?:[~-]|(?=["']?[A-Z]))(["']?)(\w+)\1/y;
const SMALL_LITERAL = /\/(?:(?![ =])|(?<=(?:~ ?|\()\/))(?:[^/\\\n]|\\.){0,300}\/|\?[^\w\s](?=[\s,)\]])/y;

function rubySyntax(): Syntax {
  /** The bodies of the here-documents that the current line has announced. */
  let bodies = { start: 0, end: 0 };

  function endOf(closer: RegExp, text: string, from: number, at: number) {
    const found = matchAt(closer, text, from);
    if (!found) throw neverClosed("a literal", text, at);
    return found.index + found[0].length;
  }

  return {
    lineComments: ["#"],
    strings: [
      { open: '"', multiline: true, interpolation: "#{" },
      { open: "`", multiline: true, interpolation: "#{" },
      { open: "'", multiline: true },
    ],
    // Symbols (`:test`) and labels (`git:`) are words too.
    word: /\$[^\w\s]|:?[\p{L}\p{N}_@$]+[?!]?(?::(?!:))?/uy,
    operators: ["=>", "::", "&.", "||", "&&"],
    literal(text, at, previous) {
      if (at >= bodies.start && at < bodies.end) return bodies.end;
      if (at === 0 || text[at - 1] === "\n") {
        if (text.startsWith("__END__", at)) return text.length;
        if (text.startsWith("=begin", at)) return endOf(/^=end.*/gm, text, at, at);
      }
      // Straight after a value, `%`, `/` and `<<` are operators.
      if (previous?.end === at && previous.kind !== "symbol") return undefined;
      const percent = matchAt(PERCENT, text, at);
      if (percent) return endOfDelimited(text, at, percent, { nests: true });
      const heredoc = matchAt(HEREDOC, text, at);
      if (heredoc) {
        const start = bodies.end > at ? bodies.start : endOf(/\n/g, text, at, at);
        bodies = {
          start,
          end: endOf(new RegExp(`^[ \\t]*${heredoc[2]}[ \\t]*$`, "gm"), text, Math.max(start, bodies.end), at),
        };
      }
      return at + ((heredoc ?? matchAt(SMALL_LITERAL, text, at))?.[0].length ?? 0);
    },
  };
}

export interface Call {
  method: string;
  line: number;
  positional: Token[][];
  options: Map<string, Token[]>;
  hasBlock: boolean;
  /** The wanted calls whose blocks hold this one, outermost first. */
  within: Call[];
}

const ALWAYS_OPEN = /^(do|begin|case|def|class|module)$/;
/** After a value these only modify a statement, and need no `end`. */
const MAY_OPEN = /^(if|unless|while|until|for)$/;
const ENDS_ARGUMENTS = /^(do|if|unless|end|else|rescue|and|or|;)$/;

const isKeyword = (token: Token, pattern: RegExp) => token.kind !== "string" && pattern.test(token.text);
const continues = (token: Token) => token.kind === "symbol" || (token.kind === "word" && token.text.endsWith(":"));

/** The text of a string or a symbol that embeds nothing. */
export function literalOf([first, ...rest]: Token[] = []): string | undefined {
  const tail = rest.map(({ text }) => text).join("");
  if (tail && tail !== ".freeze") return undefined;
  if (first?.kind === "word") return /^:(\w+)$/.exec(first.text)?.[1];
  return first?.kind === "literal" ? /^%[qQ]?\W([^#]*)\W$/.exec(first.text)?.[1] : plainString(first);
}

/** A literal or a list of them; undefined stands for each that is computed. */
export function literalsOf(tokens: Token[] = []): (string | undefined)[] {
  const [first] = tokens;
  if (tokens.length === 1 && isGroup(first, "[")) return splitAt(first.tokens).map(literalOf);
  if (first?.kind === "literal" && /^%[wi]/i.test(first.text)) return first.text.slice(3, -1).match(/\S+/g) ?? [];
  return first ? [literalOf(tokens)] : [];
}

function readArguments(tokens: Token[]) {
  const positional: Token[][] = [];
  const options = new Map<string, Token[]>();
  const runs = splitAt(tokens.filter((token) => !is(token, "\\"))).flatMap((run) =>
    run.length === 1 && isGroup(run[0], "{") ? splitAt(run[0].tokens) : [run],
  );
  for (const run of runs) {
    const [first, second] = run as [Token, Token?];
    if (first.kind === "word" && first.text.endsWith(":")) options.set(first.text.slice(0, -1), run.slice(1));
    else if (is(second, "=>") || is(second, ":")) options.set(literalOf([first]) ?? "", run.slice(2));
    else positional.push(run);
  }
  return { positional, options };
}

/** The arguments of the call at `at`, and the index of the token after them. */
function argumentsAt(tokens: Token[], at: number): [Token[], number] {
  const next = tokens[at + 1];
  if (isGroup(next, "(") && next.line === tokens[at]!.line && !is(tokens[at + 2], ",")) return [next.tokens, at + 2];
  let end = at + 1;
  for (; end < tokens.length && !isKeyword(tokens[end]!, ENDS_ARGUMENTS); end++) {
    const [before, token] = [tokens[end - 1]!, tokens[end]!];
    if (!continues(before) && (token.line > before.endLine || isGroup(token, "{"))) break;
  }
  return [tokens.slice(at + 1, end), end];
}

/** Every call of the wanted methods, in order. Both sides of a condition are read. */
export function findCalls(text: string, wanted: RegExp, { onReceiver = false } = {}): Call[] {
  const calls: Call[] = [];

  const script = tokenize(text, rubySyntax());
  const constants = constantsIn(script);

  function walk(tokens: Token[], outer: Call[], outerLoop?: Loop) {
    const open: { keyword: Token; within: Call[]; loop?: Loop }[] = [];
    let last: { call: Call; end: number } | undefined;
    for (let at = 0; at < tokens.length; at++) {
      const [before, token] = [tokens[at - 1], tokens[at]!];
      let within = open.at(-1)?.within ?? outer;
      if (last?.end === at && (is(token, "do") || isGroup(token, "{"))) {
        last.call.hasBlock = true;
        within = [...within, last.call];
      }
      const loop = loopAt(tokens, at) ?? open.at(-1)?.loop ?? outerLoop;
      if (token.kind === "group") walk(token.tokens, within, loop);
      if (token.kind !== "word") continue;
      const hasReceiver = is(before, ".") || is(before, "&.") || is(before, "::");
      const startsStatement = !before || before.kind === "symbol" || before.endLine < token.line;
      if (wanted.test(token.text) && hasReceiver === onReceiver && !is(before, "def")) {
        // A variable may share the method's name.
        if (tokens[at + 1]?.kind === "symbol" && !/^[*:;\\]$/.test(tokens[at + 1]!.text)) continue;
        const [given, end] = argumentsAt(tokens, at);
        for (const filled of fillIn(given, constants, loop)) {
          const call = { method: token.text, line: token.line, ...readArguments(filled), hasBlock: false, within };
          calls.push(call);
          last = { call, end };
        }
        at = end - 1;
      } else if (hasReceiver || isEndlessDefinition(tokens, at)) continue;
      else if (token.text === "end") open.pop();
      else if (opensBlock(token, startsStatement && !is(before, "\\"), open.at(-1)?.keyword)) {
        if (open.push({ keyword: token, within, loop }) <= MAX_NESTING) continue;
        throw tooDeep({ line: token.line });
      }
    }
    const { keyword } = open.at(-1) ?? {};
    if (keyword) throw truncated(`"${keyword.text}" has no "end"`, keyword.line);
  }

  walk(script, []);
  return calls;
}

/** `def name(arguments) = value` has no `end`. In `def name=(value)` the sign is part of the name. */
function isEndlessDefinition(tokens: Token[], at: number) {
  if (!is(tokens[at], "def")) return false;
  const name = is(tokens[at + 2], ".") ? at + 3 : at + 1;
  const sign = isGroup(tokens[name + 1], "(") ? name + 2 : name + 1;
  return tokens[name]?.kind === "word" && is(tokens[sign], "=") && tokens[sign]!.start > tokens[sign - 1]!.end;
}

function opensBlock(token: Token, startsStatement: boolean, enclosing: Token | undefined) {
  // In `while x do`, one `end` closes both.
  if (token.text === "do" && enclosing?.line === token.line && /^(while|until|for)$/.test(enclosing.text)) return false;
  return ALWAYS_OPEN.test(token.text) || (startsStatement && MAY_OPEN.test(token.text));
}
