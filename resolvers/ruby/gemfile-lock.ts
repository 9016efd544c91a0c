import { posix } from "node:path";
import type { Dependency, DependencySource, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { reachable } from "../lock-graph.ts";
import { isRubyGems, mayServe } from "./sources.ts";

interface Spec {
  name: string;
  version: string;
  line: number;
  needs: string[];
}

interface Block {
  heading: string;
  line: number;
  remotes: string[];
  /** A gem has an entry for each platform. */
  specs: Spec[];
}

const SOURCE_HEADINGS = new Set(["GEM", "GIT", "PATH", "SVN", "PLUGIN SOURCE"]);
const ENTRY = /^( +)([^\s()!]+)(?: \(([^()]*)\))?(!)?$/;

function readBlocks(text: string) {
  const blocks: Block[] = [];
  /** The Gemfile's own gems. True for one that is tied to a source. */
  const asked = new Map<string, boolean>();
  for (const [index, raw] of text.split("\n").entries()) {
    const [content, line, block] = [raw.trimEnd(), index + 1, blocks.at(-1)];
    if (!content || content.startsWith("#")) continue;
    if (/^[A-Z][A-Z ]*$/.test(content)) {
      blocks.push({ heading: content, line, remotes: [], specs: [] });
      continue;
    }
    const unreadable = () =>
      new InputError(`cannot read "${content.trim().slice(0, 60)}" as part of a lockfile`, { line });
    if (!block || !content.startsWith(" ")) throw unreadable();
    if (block.heading !== "DEPENDENCIES" && !SOURCE_HEADINGS.has(block.heading)) continue;
    const [, option, value = ""] = /^ {2}(\w+):(?: (.*))?$/.exec(content) ?? [];
    if (option === "remote") block.remotes.push(value);
    if (option) continue;
    const [, indent, name = "", version, pinned] = ENTRY.exec(content) ?? [];
    if (block.heading === "DEPENDENCIES" && indent) asked.set(name, !!pinned);
    // What follows a hyphen is the platform: RubyGems allows none in a version.
    else if (indent?.length === 4 && version)
      block.specs.push({ name, version: version.split("-")[0]!, line, needs: [] });
    else if (indent?.length === 6 && block.specs.length) block.specs.at(-1)!.needs.push(name);
    else throw unreadable();
  }
  const has = (wanted: string) => blocks.some(({ heading }) => heading === wanted);
  const warnings: Warnings = [];
  if (!has("DEPENDENCIES")) {
    const [message, line] = ["the DEPENDENCIES section is missing: the file may be truncated", blocks.at(-1)?.line];
    // These follow the last gem, so with one of them the list is whole.
    if (!has("PLATFORMS") && !has("BUNDLED WITH")) throw new InputError(message, { line });
    warnings.push({ message, line });
  }
  return { blocks: blocks.filter(({ heading }) => SOURCE_HEADINGS.has(heading)), asked, warnings };
}

export const gemfileLock: Format = {
  id: "gemfile-lock",
  files: ["Gemfile.lock", "gems.locked", "*.gemfile.lock", "Gemfile.*.lock", "Gemfile-*.lock"],
  locks: ["gemfile", "gemspec"],
  limits:
    "It needs the Gemfile beside it to tell development from runtime. " +
    "Where an old file mixes a private server with RubyGems in one section, each gem in doubt counts as private.",
  parse(text) {
    const { blocks, asked, warnings } = readBlocks(text);
    const specs = Map.groupBy(
      blocks.flatMap((block) => block.specs),
      ({ name }) => name,
    );
    const paths = blocks.filter(({ heading }) => heading === "PATH");
    const own = paths.flatMap((block) => block.specs);
    const direct = new Set([...asked.keys(), ...own.flatMap(({ needs }) => needs)]);
    const needsOf = (name: string) => specs.get(name)?.flatMap(({ needs }) => needs);
    const ownNames = own.map(({ name }) => name);
    // The Gemfile does not repeat what the project's own gems need at run time.
    const shipped = reachable(ownNames, needsOf);
    const untied = [...direct].filter((name) => !asked.get(name));
    const fromGlobalSource = reachable(untied, needsOf);

    const dependencies: Dependency[] = [];
    for (const { heading, remotes, line, specs: listed } of blocks.filter((block) => block.heading !== "PATH")) {
      const others = remotes.filter((remote) => !isRubyGems(remote));
      const isMixed = heading === "GEM" && others.length > 0 && others.length < remotes.length;
      // A gem tied to the other server shows that the Gemfile names it in a block, and not for all gems.
      const isScoped = isMixed && listed.some(({ name }) => asked.get(name));
      if (isMixed && !isScoped && others.some((remote) => mayServe(remote, ""))) {
        const message = "any of these gems may come from a private server; Bundler 2.2.10 and later record which do";
        warnings.push({ message, line });
      }
      // The Gemfile's main server is the one with a gem that is not tied to it.
      const isApart = untied.length > 0 && !listed.some(({ name }) => untied.includes(name));
      const sourceOf = (name: string): DependencySource | undefined => {
        if (heading !== "GEM") return { kind: heading === "GIT" ? "git" : "archive", url: remotes[0] ?? "" };
        const isPublic = isScoped && !asked.get(name) && fromGlobalSource.has(name);
        const other = isMixed ? others.find((remote) => mayServe(remote, name)) : others[0];
        const url = (!isPublic && other) || remotes.find(isRubyGems);
        return url ? { kind: "registry", url, ...(isApart && { dedicated: true }) } : undefined;
      };
      for (const platforms of Map.groupBy(listed, ({ name, version }) => `${name} ${version}`).values()) {
        const { name, version, line: specLine } = platforms[0]!;
        dependencies.push({
          name,
          version: heading === "GEM" ? version : null,
          source: sourceOf(name),
          direct: direct.size ? direct.has(name) : undefined,
          dev: shipped.has(name) ? false : undefined,
          line: specLine,
          dependsOn: [...new Set(platforms.flatMap(({ needs }) => needs))],
        });
      }
    }
    return {
      dependencies,
      warnings,
      // Bundler lists no entry for itself, nor for a gem that only another platform needs. Neither is a stale lock.
      localNames: [...ownNames, ...[...direct].filter((name) => !specs.has(name))],
      members: paths
        .flatMap(({ remotes }) => remotes.map((path) => posix.normalize(path)))
        .filter((path) => path !== "."),
    };
  },
};
