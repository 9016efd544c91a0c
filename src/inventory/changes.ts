// What is new in an inventory, against an earlier one.
import { originOf, type Package } from "./graph.ts";
import type { Inventory, Runtime } from "./inventory.ts";

export interface Changes {
  /** New packages, and new versions of known ones. */
  packages: Package[];
  /** Purls of those of which only the version is new. */
  versionOnly: Set<string>;
  runtimes: Runtime[];
}

export function changesSince(before: Pick<Inventory, "packages" | "runtimes">, after: Inventory): Changes {
  // A package taken from another place is another package.
  const keyOf = (pkg: Package) => pkg.identity + originOf(pkg);
  const known = Map.groupBy(before.packages, keyOf);
  const versionOnly = new Set<string>();
  const packages = after.packages.filter((pkg) => {
    const earlier = known.get(keyOf(pkg));
    // Choosing a package that used to come in through another is a new decision too.
    if (!earlier || (pkg.direct && !earlier.some(({ direct }) => direct))) return true;
    if (earlier.some(({ version }) => version === pkg.version)) return false;
    versionOnly.add(pkg.purl);
    return true;
  });
  const isNew = ({ product, version }: Runtime) =>
    !before.runtimes.some((old) => old.product === product && old.version === version);
  return { packages, versionOnly, runtimes: after.runtimes.filter(isNew) };
}
