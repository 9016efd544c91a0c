import * as v from "valibot";
import type { Dependency, Format } from "../contract.ts";
import { registryAt } from "../registry-settings/read.ts";
import { InputError } from "../errors.ts";
import { checkComplete, dependenciesOf, type LockNode, type MissingEntry, type Roots } from "../lock-graph.ts";
import { table } from "../syntax/table.ts";
import { parseToml } from "../syntax/toml.ts";
import { checkFormat, truncated } from "../syntax/faults.ts";
import { normaliseName, PackageName, isDevExtra, sourceAt } from "./requirement.ts";

const text = v.optional(v.string());
const Source = v.object({
  registry: text,
  git: text,
  url: text,
  editable: text,
  virtual: text,
  directory: text,
  path: text,
});
/** An edge has a version and a source only where the name alone is ambiguous. */
const Edge = v.object({ name: PackageName, version: text, source: v.optional(Source) });
type Edge = v.InferOutput<typeof Edge>;
const Edges = v.optional(v.array(Edge), []);
const Package = v.object({
  ...Edge.entries,
  source: Source,
  dependencies: Edges,
  "optional-dependencies": table(Edges),
  "dev-dependencies": table(Edges),
});
type Package = v.InferOutput<typeof Package>;

const UvLock = v.object({
  version: v.number(),
  // A script, or a workspace root that is no package, has its needs here.
  manifest: v.optional(
    v.object({ members: v.optional(v.array(v.string()), []), requirements: Edges, "dependency-groups": table(Edges) }),
    {},
  ),
  package: v.optional(v.array(Package), []),
  distribution: v.optional(v.unknown()),
});

const keyOf = ({ name, version = "", source = {} }: Edge) => [name, version, ...Object.values(source)].join(" ");

function dependencyOf({ name: written, version, source: { registry, git, url } }: Package): Dependency | undefined {
  const name = normaliseName(written);
  if (registry) return { name, version: version ?? null, source: registryAt(registry) };
  const source = git ? sourceAt(`git+${git}`) : url && sourceAt(url);
  return source ? { name, version: null, source } : undefined;
}

export const uvLock: Format = {
  id: "uv-lock",
  files: ["uv.lock"],
  locks: ["pyproject", "setup-cfg", "setup-py"],
  parse(source) {
    const { data, lineOf } = parseToml(source, UvLock);
    checkFormat("uv.lock version", data.version, 1, lineOf("version"));
    if (data.distribution) {
      const line = lineOf("distribution");
      throw new InputError("[[distribution]] is the layout of uv before 0.3: write the file again with `uv lock`", {
        line,
      });
    }
    if (!data.package.length && !source.includes("requires-python")) throw truncated("there is no [[package]]", 1);
    const byName = Map.groupBy(data.package, ({ name }) => name);
    const keys = new Set(data.package.map(keyOf));
    const keyNamed = ({ name }: Edge) => byName.get(name)?.slice(0, 1).map(keyOf) ?? [];
    const missing: MissingEntry[] = [];
    const resolve = (edges: Edge[], line: number | undefined) =>
      edges.flatMap((edge) => {
        if (!byName.has(edge.name)) missing.push({ name: edge.name, line });
        return keys.has(keyOf(edge)) ? keyOf(edge) : keyNamed(edge);
      });

    const { members: memberNames, requirements, "dependency-groups": groups } = data.manifest;
    const roots: Roots = {
      runtime: requirements.flatMap(keyNamed),
      dev: [...groups.values()].flat().flatMap(keyNamed),
    };
    const inWorkspace = new Set(memberNames);
    const nodes = new Map<string, LockNode>();
    const members: string[] = [];
    const localNames: string[] = [];
    for (const [index, entry] of data.package.entries()) {
      const line = lineOf("package", index, "name");
      const found = dependencyOf(entry);
      const folder = entry.source.editable ?? entry.source.virtual;
      const isOwn = folder === "." || inWorkspace.has(entry.name);
      const extras = [...entry["optional-dependencies"]];
      const forDev = ([name, edges]: [string, Edge[]]) =>
        isOwn &&
        isDevExtra(
          name,
          edges.map((edge) => edge.name),
        );
      const runtime = [
        ...entry.dependencies,
        ...extras.filter((extra) => !forDev(extra)).flatMap(([, edges]) => edges),
      ];
      const dev = [...extras.filter(forDev), ...entry["dev-dependencies"]].flatMap(([, edges]) => edges);
      nodes.set(keyOf(entry), { dependency: found && { ...found, line }, needs: resolve(runtime, line) });
      if (!found) localNames.push(entry.name);
      if (!isOwn) continue;
      roots.runtime.push(keyOf(entry));
      for (const key of resolve(dev, line)) roots.dev.push(key);
      if (folder && folder !== ".") members.push(folder);
    }
    const warnings = checkComplete([...byName.keys()], missing);
    return { dependencies: dependenciesOf(nodes, roots), members, localNames, warnings };
  },
};
