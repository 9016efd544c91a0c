import * as v from "valibot";
import type { Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { parseJson } from "../syntax/json.ts";
import { MAX_NESTING } from "../syntax/lines.ts";
import { dependenciesOf, type LockNode, type Roots } from "../lock-graph.ts";
import { checkFormat } from "../syntax/faults.ts";
import { readLocked, splitAt } from "./specifier.ts";
import { table } from "../syntax/table.ts";

const NEWEST = 3;

const Ranges = table(v.string());
const Needs = v.object({
  name: v.optional(v.string()),
  dependencies: Ranges,
  optionalDependencies: Ranges,
  peerDependencies: Ranges,
  devDependencies: Ranges,
});
type Needs = v.InferOutput<typeof Needs>;

const BunLock = v.object({
  lockfileVersion: v.number(),
  workspaces: table(Needs),
  // `name@reference`, then some of: the download address, the package's needs, a hash.
  packages: table(v.tupleWithRest([v.string()], v.union([v.string(), Needs]))),
});

const runtimeNeeds = (needs: Needs) => [
  ...needs.dependencies,
  ...needs.optionalDependencies,
  ...needs.peerDependencies,
];

/** The key `a/@s/b` is @s/b installed under a. It finds what it needs under `a/@s/b/`, `a/` and the top, in that order. */
function prefixesOf(key: string): string[] {
  const names = key.match(/(?:@[^/]*\/)?[^/]+/g) ?? [];
  if (names.length > MAX_NESTING) throw new InputError(`a package is nested more than ${MAX_NESTING} levels deep`);
  return [...names.map((_, index) => `${names.slice(0, names.length - index).join("/")}/`), ""];
}

export const bunLock: Format = {
  id: "bun-lock",
  files: ["bun.lock"],
  locks: ["package-json"],
  parse(text) {
    const { data, lineOf } = parseJson(text, BunLock, { comments: true });
    checkFormat("lockfileVersion", data.lockfileVersion, NEWEST, lineOf("lockfileVersion"));
    function resolveAll(from: string, needs: [string, string][]) {
      const prefixes = prefixesOf(from);
      return needs.flatMap(([name, range]) => {
        const prefix = prefixes.find((candidate) => data.packages.has(candidate + name));
        return prefix === undefined ? [] : { key: prefix + name, range };
      });
    }

    const nodes = new Map<string, LockNode>();
    const localNames: string[] = [];
    for (const [key, [locator, ...details]] of data.packages) {
      const [name, reference] = splitAt(locator);
      const found = readLocked(name, reference, typeof details[0] === "string" ? details[0] : undefined);
      const needs = details.find((detail) => typeof detail === "object");
      if (!found) localNames.push(name);
      nodes.set(key, {
        dependency: found && { ...found, line: lineOf("packages", key) },
        needs: resolveAll(key, needs ? runtimeNeeds(needs) : []).map((edge) => edge.key),
      });
    }

    const roots: Roots = { runtime: [], dev: [] };
    for (const [folder, workspace] of data.workspaces) {
      const from = (folder && workspace.name) || "";
      const { devDependencies, dependencies } = workspace;
      // A peer that is also a dev dependency is installed for development only.
      const runtime = runtimeNeeds(workspace).filter(([name]) => dependencies.has(name) || !devDependencies.has(name));
      for (const [keys, needs] of [
        [roots.runtime, runtime],
        [roots.dev, [...devDependencies]],
      ] as const) {
        for (const { key, range } of resolveAll(from, [...needs])) {
          keys.push(key);
          const { dependency } = nodes.get(key)!;
          if (dependency) (dependency.answers ??= []).push(range);
        }
      }
    }
    return {
      dependencies: dependenciesOf(nodes, roots),
      localNames,
      members: [...data.workspaces.keys()].filter(Boolean),
    };
  },
};

const CONVERT = "bun install --save-text-lockfile --frozen-lockfile --lockfile-only";

export const bunLockBinary: Format = {
  id: "bun-lockb",
  files: ["bun.lockb"],
  binary: true,
  limits: "It is not read: upkeep says how to convert it to bun.lock.",
  parse() {
    throw new InputError(`Bun's binary lockfile cannot be read; write bun.lock with \`${CONVERT}\``);
  },
};
