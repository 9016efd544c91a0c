// What is new in an inventory, against an earlier one.
import { GATED_BY_DEFAULT, roleOf, stronger } from "../model/roles.ts";
import { originOf, type Package } from "./graph.ts";
import type { Inventory, Runtime } from "./inventory.ts";

export interface Changes {
  /** New packages, and new versions of known ones. */
  packages: Package[];
  /** Purls of those of which only the version is new. */
  versionOnly: Set<string>;
  runtimes: Runtime[];
}

/** Whether the earlier use was as much the project's own as the present one. */
const covers = (old: Package | Runtime, now: Package | Runtime) =>
  GATED_BY_DEFAULT.includes(roleOf(old)) || stronger(roleOf(old), roleOf(now)) === roleOf(old);

export function changesSince(before: Pick<Inventory, "packages" | "runtimes">, after: Inventory): Changes {
  // A package taken from another place is another package.
  const keyOf = (pkg: Package) => pkg.identity + originOf(pkg);
  const known = Map.groupBy(before.packages, keyOf);
  const versionOnly = new Set<string>();
  const packages = after.packages.filter((pkg) => {
    const earlier = known.get(keyOf(pkg));
    // Choosing a package that used to come in through another, or to serve only a sample, is a new decision too.
    if (!earlier?.some((old) => (old.direct || !pkg.direct) && covers(old, pkg))) return true;
    if (earlier.some(({ version }) => version === pkg.version)) return false;
    versionOnly.add(pkg.purl);
    return true;
  });
  const isNew = (pin: Runtime) =>
    !before.runtimes.some((old) => old.product === pin.product && old.version === pin.version && covers(old, pin));
  return { packages, versionOnly, runtimes: after.runtimes.filter(isNew) };
}
