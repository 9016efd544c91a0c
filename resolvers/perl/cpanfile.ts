import type { Dependency, DependencySource, Format, ParseContext } from "../contract.ts";
import { is, isGroup, type Token, tokenize } from "../syntax/tokens.ts";
import { truncated } from "../syntax/faults.ts";
import { argumentsAt, literalOf, perlSyntax } from "./perl-syntax.ts";
import { isPragma } from "./core-modules.ts";

const DECLARATION = /^(?:(?:(?:test|author|build|configure)_)?requires|recommends|suggests)$/;

/** `requires $_ for qw(A B)` is one call for each word. */
function unrolled(terms: Token[][], keyword: Token | undefined, list: Token | undefined): Token[][][] {
  const isLoop = terms.length <= 2 && is(terms[0]?.[0], "$_") && (is(keyword, "for") || is(keyword, "foreach"));
  if (!isLoop || list?.kind !== "literal" || !list.text.startsWith("qw")) return [terms];
  const names = list.text.slice(2).match(/[\w:]+/g) ?? [];
  return names.map((text) => [[{ ...list, kind: "word", text }], ...terms.slice(1)]);
}

function sourceOf(options: (string | undefined)[]): DependencySource | undefined {
  const option = (name: string) => (options.includes(name) ? (options[options.indexOf(name) + 1] ?? "computed") : "");
  const [git, url, mirror] = [option("git"), option("url") || option("dist"), option("mirror")];
  if (git) return { kind: "git", url: git };
  if (url.includes("://")) return { kind: url.includes("/authors/id/") ? "registry" : "archive", url };
  return mirror ? { kind: "registry", url: mirror } : undefined;
}

/** An example asks for the modules of the distribution that it stands in. */
const isOwnModule = (name: string, context: ParseContext) =>
  /^\w+(::\w+)*$/.test(name) && context.readUpward(`lib/${name.replaceAll("::", "/")}.pm`).length > 0;

export const cpanfile: Format = {
  id: "cpanfile",
  files: ["cpanfile"],
  mayBeEmpty: true,
  limits:
    "Only modules whose names are written out are read, from both sides of a condition. " +
    "`recommends` and `suggests` do not count as direct.",
  parse(text, context) {
    const dependencies: Dependency[] = [];
    const warnings: { message: string; line: number }[] = [];

    function declare({ text: word, line }: Token, terms: Token[][], dev: boolean) {
      const [name, ...rest] = terms.map(literalOf);
      if (!terms.length) throw truncated(`"${word}" names no module`, line);
      if (!name) warnings.push({ message: "the name of this module is computed, so it is left out", line });
      if (!name || isPragma(name) || isOwnModule(name, context)) return;
      // Options come in pairs, after the version if there is one.
      const constraint = rest.length % 2 ? rest.shift() : undefined;
      const source = sourceOf(rest);
      const pinned = /^== *(v?[\d._]+)$/.exec(constraint ?? "")?.[1];
      const version = (source && source.kind !== "registry") || !pinned ? null : pinned;
      // Carton installs only what is required, so a snapshot without the others is not out of date.
      dependencies.push({
        name,
        version,
        constraint,
        source,
        dev,
        line,
        ...(!word.endsWith("requires") && { direct: false }),
      });
    }

    function walk(tokens: Token[], inDevPhase: boolean) {
      let dev = inDevPhase;
      for (let at = 0; at < tokens.length; at++) {
        const [token, next] = [tokens[at]!, tokens[at + 1]];
        if (token.kind === "group") walk(token.tokens, dev);
        if (is(token, ";") || isGroup(token, "{")) dev = inDevPhase;
        if (token.kind !== "word" || is(next, "=>") || is(tokens[at - 1], "sub")) continue;
        if (token.text === "on") {
          const phase = literalOf(isGroup(next, "(") ? next.tokens.slice(0, 1) : tokens.slice(at + 1, at + 2));
          dev = /^(test|develop|author)/.test(phase ?? "");
        } else if (token.text === "do" && next?.kind === "string") {
          warnings.push({ message: "this runs a file that is not read", line: token.line });
        } else if (DECLARATION.test(token.text)) {
          const [terms, end] = argumentsAt(tokens, at);
          for (const each of unrolled(terms, tokens[end], tokens[end + 1]))
            declare(token, each, dev || /^(test|author)_/.test(token.text));
          at = end - 1;
        }
      }
    }

    walk(tokenize(text, perlSyntax()), false);
    return { dependencies, warnings };
  },
};
