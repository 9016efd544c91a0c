// package-lock.json with the ranges, peers and bundles that a scan has no use for.
import { posix } from "node:path";
import * as v from "valibot";
import type { ParseContext } from "../../../resolvers/contract.ts";
import { needsIn } from "../../../resolvers/javascript/npm.ts";
import { parseJson } from "../../../resolvers/syntax/json.ts";
import { table } from "../../../resolvers/syntax/table.ts";
import { Flag } from "../../../resolvers/syntax/validate.ts";
import { asDoubt, type Edge, type Lock, type Node, ownNode, Unsure } from "./lock.ts";
import { moveInFolders, treeOf } from "./npm-moves.ts";
import type { Site } from "./site.ts";

const Entry = v.looseObject({ inBundle: Flag, bundled: Flag, hasShrinkwrap: Flag, requires: v.optional(v.unknown()) });
const PackageLock = v.looseObject({ packages: v.optional(v.record(v.string(), Entry)) });
const Nested = v.object({ dependencies: table(Entry) });
type Entry = v.InferOutput<typeof Entry>;

/** Version 1 nests its entries, and has neither peers nor the project's own needs. */
const flatten = (entry: unknown, folder: string): [string, Entry][] =>
  [...v.parse(Nested, entry).dependencies].flatMap(([name, child]) => {
    const key = posix.join(folder, "node_modules", name);
    return [[key, { inBundle: child.bundled, dependencies: child.requires }], ...flatten(child, key)];
  });

/** `nodes` has the scan's packages by their folder, and `declared` has each manifest's entries by its folder. */
export async function readNpmLock(site: Site, context: ParseContext, nodes: Lock, declared: Map<string, Edge[]>) {
  const { data } = parseJson(context.read(posix.basename(context.path))!, PackageLock);
  const entries = new Map(data.packages ? Object.entries(data.packages) : flatten(data, ""));

  function ownFolder(folder: string): Node {
    const text = declared.has(folder) && context.read(posix.join(folder, "package.json"));
    const manifest = text ? parseJson(text, Entry).data : (entries.get(folder) ?? {});
    const needs = [...needsIn(manifest), ...needsIn({ dependencies: manifest.devDependencies })];
    const edges = [...new Map(needs.map((need) => [need.alias ?? need.name, need])).values()].map((need) => {
      const isSame = ({ name, constraint = "" }: Edge) =>
        name === need.name && constraint.startsWith("npm:") === !!need.alias;
      const line = declared.get(folder)?.findLast(isSame);
      return { ...need, peer: false, to: [], declared: need.peer ? undefined : line?.declared };
    });
    return ownNode(edges);
  }

  async function nodeAt(key: string, entry: Entry): Promise<Node> {
    const node = nodes.get(key);
    if (!key.includes("node_modules/")) return ownFolder(key);
    // A link to one of the project's own folders, or a package from a file.
    if (!node) return { ...ownNode(site.edgesOf(needsIn(entry))), name: key.split("node_modules/").at(-1)! };
    const holders = key.split("/node_modules/").map((_, i, parts) => parts.slice(0, i).join("/node_modules/"));
    const bundled = holders.some(
      (folder) => nodes.has(folder) && (entry.inBundle || entries.get(folder)?.hasShrinkwrap),
    );
    // As npm does, this asks the registry for what version 1 leaves out.
    const asks = !data.packages && node.kind === "public";
    const published = asks ? await site.catalog.describe(node.name, node.version!).catch(asDoubt) : undefined;
    const needs = published && !(published instanceof Unsure) ? published.needs : needsIn(entry);
    return { ...node, bundled, edges: site.edgesOf(needs) };
  }

  const all = [...new Map([["", {}], ...entries])].map(
    async ([key, entry]) => [key, await nodeAt(key, entry)] as const,
  );
  const lock: Lock = new Map(await Promise.all(all));
  const mended = await moveInFolders(site, lock).catch(asDoubt);
  if (!(mended instanceof Unsure)) return mended;
  site.caveats.push(`npm may first change other packages, or stop: ${mended.message}.`);
  // A need that the lockfile already fails to meet must not rule out a step, so it is made optional.
  const { isMet, linked } = treeOf(site, lock);
  for (const [key, node] of lock)
    lock.set(key, {
      ...node,
      edges: node.edges.map((edge) => (isMet(key, edge) ? edge : { ...edge, constraint: "unmet", when: [] })),
    });
  return linked();
}
