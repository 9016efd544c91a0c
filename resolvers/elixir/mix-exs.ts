import type { Dependency, DependencySource, Format, Link } from "../contract.ts";
import { type Group, is, isGroup, plainString, splitAt, type Token, tokenLists } from "../syntax/tokens.ts";
import { truncated } from "../syntax/faults.ts";
import { elementsOf, literalOf, pairOf, tokenizeElixir } from "./terms.ts";

type Definitions = Map<string, Token[][]>;

const isWord = (token: Token | undefined, pattern: RegExp) => token?.kind === "word" && pattern.test(token.text);

function assertBalanced(tokens: Token[]) {
  const open: Token[] = [];
  for (const [at, token] of tokens.entries()) {
    if (is(tokens[at - 1], ".")) continue;
    if (isWord(token, /^(do|fn)$/)) open.push(token);
    else if (is(token, "end")) open.pop();
  }
  if (open[0]) throw truncated(`"${open[0].text}" has no "end"`, open[0].line);
}

/** The bodies of the module's functions and attributes, by name. Each runs until the next begins. */
function definitionsIn(tokens: Token[]): Definitions {
  const definitions: Definitions = new Map();
  let body: Token[] = [];
  for (const [at, token] of tokens.entries()) {
    const [before, next] = [tokens[at - 1], tokens[at + 1]];
    const setsAttribute =
      isWord(token, /^@/) && before?.endLine !== token.line && next?.line === token.line && next.kind !== "symbol";
    if (setsAttribute || isWord(before, /^defp?$/)) {
      if (!definitions.has(token.text)) definitions.set(token.text, []);
      definitions.get(token.text)!.push((body = []));
    } else body.push(token);
  }
  return definitions;
}

/** All lists of tokens that the roots can lead to through the module's own definitions. */
function reachedFrom(roots: Token[][], definitions: Definitions) {
  const lists = roots.flatMap((root) => tokenLists(root));
  const seen = new Set<string>();
  for (const list of lists) {
    for (const [at, { kind, text }] of list.entries()) {
      if (kind !== "word" || seen.has(text) || is(list[at - 1], ".")) continue;
      seen.add(text);
      for (const body of definitions.get(text) ?? []) tokenLists(body, lists);
    }
  }
  return lists;
}

const REQUIREMENT = /^(?:(?:~>|[<>=!]=|[<>]) *\d|\d+\.\d)/;
const OPTIONS = /^(git|github|path|in_umbrella|hex|only|organization|repo|override|optional|runtime)$/;

function sourceOf(option: (name: string) => string | undefined): DependencySource | undefined {
  const [git, github, organization, repo] = ["git", "github", "organization", "repo"].map(option);
  if (git ?? github) return { kind: "git", url: git ?? `https://github.com/${github}` };
  const url = organization ? `hexpm:${organization}` : repo;
  return url && url !== "hexpm" ? { kind: "registry", url } : undefined;
}

/** Undefined for a tuple that is no dependency, such as `{:ok, value}`. */
function readTuple(tuple: Group, inList: boolean, definitions: Definitions) {
  const valueOf = (term: Token[] = []) =>
    isWord(term[0], /^@/) && term.length === 1 ? (definitions.get(term[0]!.text)?.at(-1)?.slice(0, 1) ?? term) : term;
  const [first, ...rest] = splitAt(tuple.tokens);
  const pairs = rest.flatMap((term) => elementsOf(term, "[") ?? [term]).map(pairOf);
  const options = new Map(pairs.filter((pair) => pair !== undefined));
  const option = (key: string) => (options.has(key) ? (literalOf(valueOf(options.get(key))) ?? "computed") : undefined);
  const constraint = rest[0]?.length === 1 ? plainString(valueOf(rest[0])[0]) : undefined;
  const app = first?.[0]?.kind === "string" ? undefined : literalOf(first);

  const looksRight = REQUIREMENT.test(constraint ?? "") || [...options.keys()].some((key) => OPTIONS.test(key));
  if (/^(ok|error|unix|win32)$/.test(app ?? "") || !(looksRight || (app && inList && !constraint))) return undefined;
  const only = valueOf(options.get("only"));
  const environments = only[0]?.kind === "literal" ? only[0].text.slice(2).match(/\w+/g) : undefined;
  const named = environments ?? (elementsOf(only, "[") ?? [only]).map(literalOf);
  const dev = named.length > 0 && named.every((name) => name !== undefined && name !== "prod");
  if (options.has("path") || options.has("in_umbrella")) return { link: { name: app, folder: option("path"), dev } };
  if (!app) return { computed: true };
  const source = sourceOf(option);
  const pinned = /^(?:== *)?(\d+\.\d+\.\d[\w.+-]*)$/.exec(constraint ?? "")?.[1];
  const dependency: Dependency = {
    name: literalOf(options.get("hex")) ?? app,
    version: (source?.kind !== "git" && pinned) || null,
    constraint,
    source,
    dev,
    line: tuple.line,
  };
  // Options that a function computes may send it anywhere.
  const isComputed = pairs.slice(1).includes(undefined) || (!pairs[0] && !constraint);
  return { dependency, overrides: options.has("override") || isComputed };
}

/** The tuples that a token stands for: its own, those of `[name: "~> 1.0"]`, or that of `helper(:name, "~> 1.0")`. */
function tuplesOf(token: Token, before: Token | undefined): Group[] {
  if (isGroup(token, "{")) return is(before, "%") ? [] : [token];
  const isRange = (term: Token[] = []) => term.length === 1 && /^(~>|[<>=]=?) *\d/.test(plainString(term[0]) ?? "");
  if (isGroup(token, "(")) {
    const [first, second] = splitAt(token.tokens);
    return isWord(first?.[0], /^:\w/) && isRange(second) ? [token] : [];
  }
  if (!isGroup(token, "[")) return [];
  return splitAt(token.tokens).flatMap((term) => {
    const [name, value] = pairOf(term) ?? [];
    const isSource = elementsOf(value, "[")?.some((option) => /^(git|github):$/.test(option[0]!.text));
    if (!value || name === "elixir" || !(isRange(value) || isSource)) return [];
    const label = term[0]!;
    const head = [
      { ...label, kind: "word", text: `:${name}` },
      { ...label, kind: "symbol", text: "," },
    ] as const;
    return [{ ...token, line: label.line, tokens: [...head, ...value] }];
  });
}

export const mixExs: Format = {
  id: "mix-exs",
  files: ["mix.exs"],
  statesSources: true,
  limits: "Only dependencies whose names are written out in the file are read, from both sides of a condition.",
  parse(text) {
    const tokens = tokenizeElixir(text);
    assertBalanced(tokens);
    const definitions = definitionsIn(tokens);
    const project = reachedFrom(definitions.get("project") ?? [], definitions).flatMap((list) => splitAt(list));
    const setting = (label: string) => project.flatMap((run) => (is(run[0], label) ? [run.slice(1)] : []));
    const roots = setting("deps:");
    const lists = reachedFrom(roots.length ? roots : (definitions.get("deps") ?? []), definitions);

    const dependencies: Dependency[] = [];
    const localNames = setting("app:").flatMap((value) => literalOf(value) ?? []);
    const [links, overrides]: [Link[], Dependency[]] = [[], []];
    const warnings: { message: string; line: number }[] = [];
    const listed = new Set(lists.flat().flatMap((token) => (isGroup(token, "[") ? token.tokens : [])));
    const seen = new Set<Token>();
    for (const list of lists) {
      for (const [at, token] of list.entries()) {
        if (seen.has(token)) continue;
        seen.add(token);
        const found = tuplesOf(token, list[at - 1]).map((tuple) => readTuple(tuple, listed.has(token), definitions));
        for (const each of found) {
          if (each?.dependency) dependencies.push(each.dependency);
          if (each?.overrides) overrides.push(each.dependency);
          if (each?.link) links.push(each.link);
        }
        if (
          found.some((each) => each?.computed) ||
          (is(list[at - 1], ".") && isWord(token, /dep(s|endencies)|^eval_|^consult$/))
        ) {
          warnings.push({ message: "dependencies that are computed here are left out", line: token.line });
        }
      }
    }
    dependencies.sort((a, b) => a.line! - b.line!);
    const members = setting("apps_path:").map((value) => `${literalOf(value) ?? "apps"}/*`);
    // A switch may offer a local checkout in place of a published package, which is still a dependency.
    const published = new Set(dependencies.map(({ name }) => name));
    return {
      dependencies,
      warnings,
      members,
      localNames: localNames.filter((name) => !published.has(name)),
      links: links.filter(({ name = "" }) => !published.has(name)),
      overrides: overrides.map(({ name }) => ({ name })),
    };
  },
};
