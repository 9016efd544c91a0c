// What pulls each package in, from lockfile edges alone.
import type { FindingCode } from "../model/codes.ts";
import type { ListedPackage, PackageResult, Result } from "../model/result.ts";

const TROUBLE: FindingCode[] = ["malicious", "vulnerable", "yanked", "neglected", "end-of-life", "repository-gone"];

export const isTroubled = ({ status, findings }: Pick<PackageResult, "status" | "findings">) =>
  status === "retired" || status === "needs-support" || findings.some(({ code }) => TROUBLE.includes(code));

/** A chain longer than this keeps its two ends, so that a report grows no faster than its lockfile. */
const LONGEST_CHAIN = 40;

/** Gives the purls of the shortest chain from a direct dependency down to a package's parent. */
export function shortestChains(packages: ListedPackage[]): (purl: string) => string[] {
  const chains = new Map(packages.filter(({ direct }) => direct).map(({ purl }): [string, string[]] => [purl, []]));
  const unvisited = chains.entries();
  let byPurl: Map<string, ListedPackage> | undefined;
  // The search goes only as far as it must: a hook asks about a few packages of a thousand.
  return (wanted) => {
    while (!chains.has(wanted)) {
      const { done, value } = unvisited.next();
      if (done) return [];
      const [purl, chain] = value;
      byPurl ??= new Map(packages.map((pkg) => [pkg.purl, pkg]));
      let longer: string[] | undefined;
      for (const child of byPurl.get(purl)?.dependsOn ?? [])
        if (!chains.has(child)) chains.set(child, (longer ??= [...chain.slice(0, LONGEST_CHAIN - 1), purl]));
    }
    return chains.get(wanted)!;
  };
}

/** A troubled package leaves with a direct dependency only if no other one reaches it. */
export function rankLeverage(packages: ListedPackage[], troubled: string[]): Result["leverage"] {
  if (!troubled.length) return [];
  const SHARED = "";
  const byPurl = new Map(packages.map((pkg) => [pkg.purl, pkg]));
  const owners = new Map(packages.filter(({ direct }) => direct).map(({ purl }) => [purl, purl]));
  // An owner changes at most twice, from none to one to shared, so this visits each edge at most twice.
  const pending = [...owners.keys()];
  for (const purl of pending) {
    const owner = owners.get(purl)!;
    for (const child of byPurl.get(purl)?.dependsOn ?? []) {
      const known = owners.get(child);
      if (known === owner || known === SHARED) continue;
      owners.set(child, known === undefined ? owner : SHARED);
      pending.push(child);
    }
  }
  const leaving = troubled.filter((purl) => owners.get(purl) && owners.get(purl) !== purl);
  return [...Map.groupBy(leaving, (purl) => owners.get(purl)!)]
    .map(([purl, purls]) => ({ purl, troubled: purls }))
    .sort((a, b) => b.troubled.length - a.troubled.length);
}
