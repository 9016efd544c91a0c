// A graph laid out as the rows of a tree. Nothing here recurses, so no chain is too deep.
import { reachable } from "../../../resolvers/lock-graph.ts";
import type { ListedPackage } from "../../model/result.ts";

export interface TreeRow {
  purl: string;
  /** The package of the row that it hangs from. */
  parent: string | null;
  /** 0 for a package that was named; 1 for a project's direct dependencies. */
  depth: number;
  /**
   * Why its dependencies do not follow. `repeat`: they are under another row. `cycle`: it is its own ancestor.
   * `depth`: they are past --max-depth.
   */
  folded: "repeat" | "cycle" | "depth" | null;
  /** No edge leads to it from a direct dependency. */
  unreached: boolean;
}

type Start = Pick<TreeRow, "purl" | "depth" | "unreached">;

/** The part of a graph that leads to the chosen packages. */
export function pathsTo(chosen: ListedPackage[], packages: ListedPackage[]): ListedPackage[] {
  const edges = packages.flatMap(({ purl, dependsOn }) => dependsOn.map((child) => ({ parent: purl, child })));
  const edgesTo = Map.groupBy(edges, ({ child }) => child);
  const parentsOf = (purl: string) => edgesTo.get(purl)?.map(({ parent }) => parent);
  const starts = chosen.map(({ purl }) => purl);
  const kept = reachable(starts, parentsOf);
  return packages
    .filter(({ purl }) => kept.has(purl))
    .map((pkg) => ({ ...pkg, dependsOn: pkg.dependsOn.filter((child) => kept.has(child)) }));
}

/** `unexplored` are packages whose dependencies were not looked for. */
export function treeRows(packages: ListedPackage[], maxDepth = Infinity, unexplored = new Set<string>()): TreeRow[] {
  const childrenOf = new Map(packages.map(({ purl, dependsOn }) => [purl, dependsOn]));
  // Each package unfolds once, where it is nearest the top, so that a limit on depth hides as little as it can.
  const homes = new Map<string, string | null>();
  const starts: Start[] = [];
  function plant(roots: Start[]) {
    const queue = roots.map(({ purl }) => purl);
    for (const root of roots) {
      starts.push(root);
      homes.set(root.purl, null);
    }
    for (const purl of queue) {
      for (const child of childrenOf.get(purl) ?? []) {
        if (homes.has(child)) continue;
        homes.set(child, purl);
        queue.push(child);
      }
    }
  }
  const direct = packages.filter((pkg) => pkg.direct);
  plant(direct.map(({ purl, locations }) => ({ purl, depth: locations.length ? 1 : 0, unreached: false })));
  // The others are transitive, and so at least on the second level. Those that only a cycle needs come last.
  const needed = new Set(packages.flatMap(({ dependsOn }) => dependsOn));
  const others = maxDepth < 2 ? [] : packages.toSorted((a, b) => +needed.has(a.purl) - +needed.has(b.purl));
  for (const { purl } of others) if (!homes.has(purl)) plant([{ purl, depth: 2, unreached: true }]);

  const rows: TreeRow[] = [];
  const path: string[] = [];
  const onPath = new Set<string>();
  const pending = starts.map((start) => ({ ...start, parent: null as string | null })).reverse();
  for (let step = pending.pop(); step; step = pending.pop()) {
    const { purl, parent, depth, unreached } = step;
    while (path.length && path.at(-1) !== parent) onPath.delete(path.pop()!);
    const children = childrenOf.get(purl) ?? [];
    let folded: TreeRow["folded"] = null;
    if (onPath.has(purl)) folded = "cycle";
    else if (unexplored.has(purl) || (children.length && depth >= maxDepth)) folded = "depth";
    else if (children.length && homes.get(purl) !== parent) folded = "repeat";
    rows.push({ purl, parent, depth, folded, unreached });
    if (folded) continue;
    path.push(purl);
    onPath.add(purl);
    for (const child of children.toReversed()) pending.push({ purl: child, parent: purl, depth: depth + 1, unreached });
  }
  return rows;
}
