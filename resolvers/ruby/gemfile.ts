import { posix } from "node:path";
import type { Dependency, DependencySource, Format, Link, ParseContext } from "../contract.ts";
import { InputError } from "../errors.ts";
import { is, type Token, tokenLists } from "../syntax/tokens.ts";
import { FORGE_HOSTS } from "../repository-url.ts";
import { computedName, readRequirement } from "./gemspec.ts";
import { type Call, findCalls, literalOf, literalsOf } from "./ruby-syntax.ts";
import { isRubyGems, mayServe } from "./sources.ts";
import { warningAt } from "../syntax/nearby.ts";

const METHODS = /^(gem|gemspec|group|source|git|git_source|github|path|eval_gemfile|instance_eval|eval|load)$/;
const DEV_GROUP = /^(dev|test|spec|doc|lint|rubocop|debug|bench|ci$|tool|cucumber|coverage|guard|release|system_test)/;
const SHORTHANDS = new Map([...FORGE_HOSTS, ["gist", "gist.github.com"]]);
const COMPUTED = "computed source";
const MAX_INCLUDES = 200;

const stringsIn = (tokens: Token[] = []) =>
  tokenLists(tokens).flatMap((list) => list.flatMap(({ kind, text }) => (kind === "string" ? [text] : [])));

/** In `ENV["SERVER"] || "https://…"` the written address is the one that holds by default. */
function addressIn(tokens: Token[] | undefined) {
  const written = literalOf(tokens) ?? stringsIn(tokens).findLast((text) => /:\/\/|@/.test(text)) ?? COMPUTED;
  return /^(rubygems|gemcutter|rubyforge)$/.test(written) ? "https://rubygems.org" : written;
}

function sourceFrom(key: string, value: Token[] | undefined): DependencySource | "local" | undefined {
  if (is(value?.[0], "nil")) return undefined;
  if (key === "path") return "local";
  if (key === "source" || key === "git") return { kind: key === "git" ? "git" : "registry", url: addressIn(value) };
  const forge = SHORTHANDS.get(key);
  if (!forge) return undefined;
  const path = literalOf(value);
  if (!path) return { kind: "git", url: COMPUTED };
  const isComplete = path.includes("/") || key === "gist";
  return { kind: "git", url: path.includes("://") ? path : `https://${forge}/${path}${isComplete ? "" : `/${path}`}` };
}

/** The gem's own option wins over the blocks around it, and an inner block over an outer one. */
function sourceOf({ options, within }: Call, ownShorthands: Set<string | undefined>) {
  const stated = [...within.map(({ method, positional }) => [method, positional[0]] as const), ...options];
  const computed: DependencySource = { kind: "git", url: COMPUTED };
  return stated
    .map(([key, value]) => value && (sourceFrom(key, value) ?? (ownShorthands.has(key) ? computed : undefined)))
    .findLast(Boolean);
}

function isDev({ options, within }: Call) {
  const blocks = within.filter(({ method }) => method === "group").flatMap(({ positional }) => positional);
  const groups = [...blocks, options.get("group"), options.get("groups")].flatMap((each) => literalsOf(each));
  return groups.length > 0 && groups.every((group) => DEV_GROUP.test(group ?? ""));
}

const PATH_WORDS = /^(File|IO|read|join|expand_path|dirname|__dir__|__FILE__)$/;

/** A path from the file's own folder, bare or as in `File.read(File.expand_path("more.rb", __dir__))`. */
function pathIn(tokens: Token[] = []) {
  const words = tokenLists(tokens)
    .flat()
    .filter(({ kind }) => kind === "word")
    .map(({ text }) => text);
  const path = posix.join(...stringsIn(tokens)).replace(/^#\{(__dir__|File\.dirname\(__FILE__\))\}/, ".");
  if (path === "." || path.includes("#{") || !words.every((word) => PATH_WORDS.test(word))) return undefined;
  if (path.startsWith("/") && !words.some((word) => word.startsWith("__"))) return undefined;
  // Seen from the file itself, its folder is "..".
  return words.includes("__FILE__") && !words.includes("dirname") ? posix.join("file", path) : path;
}

/** The calls of a Gemfile, with those of the files that it evaluates in place of each `eval_gemfile`. */
function allCalls(text: string, context: ParseContext) {
  const includes = new Set<string>();
  function callsIn(content: string, file: string | undefined, outer: Call[]): (Call & { file?: string })[] {
    return findCalls(content, METHODS).flatMap((found) => {
      const call = { ...found, file, within: [...outer, ...found.within] };
      const written = call.method.includes("eval") ? pathIn(call.positional[0]) : undefined;
      if (!written) return [call];
      const path = posix.join(posix.dirname(file ?? "."), written);
      if (includes.has(path)) return [];
      try {
        const included = includes.size < MAX_INCLUDES ? context.read(path) : undefined;
        // A file such as Gemfile.local is asked for only if it is there.
        if (included === undefined)
          return includes.size < MAX_INCLUDES && /File\.(exist|file|readable)/.test(content) ? [] : [call];
        includes.add(path);
        return callsIn(included, path, call.within);
      } catch (error) {
        if (error instanceof InputError && !includes.has(path)) return [call];
        throw error instanceof InputError ? new InputError(error.message, { file: path, ...error.place }) : error;
      }
    });
  }
  return { calls: callsIn(text, undefined, []), includes: [...includes] };
}

export const gemfile: Format = {
  id: "gemfile",
  files: ["Gemfile", "gems.rb"],
  mayBeEmpty: true,
  statesSources: true,
  limits:
    "Only gems whose names are written out are read, from both sides of a condition. With `gemspec`, its own gems are dev.",
  parse(text, context) {
    const { calls, includes } = allCalls(text, context);
    const servers = calls
      .filter(({ method, hasBlock, positional }) => method === "source" && !hasBlock && positional.length)
      .map(({ positional }) => addressIn(positional[0]));
    const others = [...new Set(servers)].filter((url) => !isRubyGems(url));
    const ownShorthands = new Set(
      calls.filter(({ method }) => method === "git_source").map(({ positional }) => literalOf(positional[0])),
    );
    const dependencies: Dependency[] = [];
    const links: Link[] = [];
    // A gem ships only what its gemspec lists.
    const isGem = calls.some(({ method }) => method === "gemspec");
    const warnings: { message: string; line?: number }[] = [];
    const warn = (file: string | undefined, { message, line }: { message: string; line: number }) =>
      warnings.push(warningAt(message, line, file));

    for (const call of calls) {
      const { method, file, line } = call;
      if (/eval|load/.test(method)) warn(file, { message: "this runs a file that could not be read", line });
      if (method !== "gem") continue;
      const [found, stated] = [readRequirement(call), sourceOf(call, ownShorthands)];
      if (!found) {
        if (stated !== "local") warn(file, computedName(call));
      } else if (stated === "local")
        links.push({ name: found.name, folder: literalOf(call.options.get("path")), dev: isGem || isDev(call) });
      else {
        const server = others.find((url) => mayServe(url, found.name));
        const isApart = stated?.kind === "registry" && !servers.includes(stated.url);
        const main = server ? ({ kind: "registry", url: server } as const) : undefined;
        const source = isApart ? { ...stated, dedicated: true } : (stated ?? main);
        const version = source?.kind === "git" ? null : found.version;
        dependencies.push({ ...found, version, source, dev: isGem || isDev(call), file });
      }
    }
    // A gem that has a path on only one side of a condition is still a dependency.
    const fetched = new Set(dependencies.map(({ name }) => name));
    return {
      dependencies,
      warnings,
      links: links.filter(({ name }) => !fetched.has(name!)),
      includes,
      companions: isGem ? ["gemspec"] : undefined,
    };
  },
};
