// Walks lockfile edges upward: what pulls a package in, and how much rests on it.
import type { ListedPackage } from "../model/result.ts";

export interface Chain {
  /** Purls, from a direct dependency down to the package. */
  path: string[];
  /** In a very long chain: how many are left out before the last two. */
  omitted: number;
}

export interface Dependents {
  /** The shortest from each other direct dependency that leads to it, shortest first. */
  chains: Chain[];
  /** Purls of the packages that need it themselves. */
  neededBy: string[];
  /** False if no file that lists it has any edge, so that empty lists here prove nothing. */
  hasEdges: boolean;
}

/** So that a report grows no faster than its lockfile. */
const LONGEST_CHAIN = 40;

export function createDependents(packages: ListedPackage[]) {
  const edges = packages.flatMap((parent) => parent.dependsOn.map((child) => ({ parent, child })));
  const edgesTo = Map.groupBy(edges, ({ child }) => child);
  const filesWithEdges = new Set(
    packages.flatMap(({ dependsOn, locations }) => (dependsOn.length ? locations.map(({ file }) => file) : [])),
  );

  function of({ purl: target, locations }: ListedPackage): Dependents {
    // For each package above the target: the next one down, the last before the target, and the edges to go.
    const steps = new Map([[target, { next: target, last: target, distance: 0 }]]);
    const starts: string[] = [];
    for (const [purl, { last, distance }] of steps) {
      for (const { parent } of edgesTo.get(purl) ?? []) {
        if (steps.has(parent.purl)) continue;
        steps.set(parent.purl, { next: purl, last: distance ? last : parent.purl, distance: distance + 1 });
        if (parent.direct) starts.push(parent.purl);
      }
    }
    function chainFrom(start: string): Chain {
      const { last, distance } = steps.get(start)!;
      const omitted = Math.max(0, distance + 1 - LONGEST_CHAIN);
      const head: string[] = [];
      for (let purl = start; head.length < distance - 1 - omitted; purl = steps.get(purl)!.next) head.push(purl);
      return { path: [...head, last, target], omitted };
    }
    return {
      chains: starts.map(chainFrom),
      neededBy: (edgesTo.get(target) ?? []).map(({ parent }) => parent.purl),
      hasEdges: locations.some(({ file }) => filesWithEdges.has(file)),
    };
  }

  /** These packages and all that lead to them, counted up to `most`. */
  function countResting(purls: string[], most: number): number {
    const seen = new Set(purls);
    for (const purl of seen) {
      if (seen.size >= most) return most;
      for (const { parent } of edgesTo.get(purl) ?? []) seen.add(parent.purl);
    }
    return seen.size;
  }

  return { of, countResting };
}
