// What the forges and the sources are asked about for a package. `upkeep sends` goes by the same rules.
import type { PackageFacts } from "../../resolvers/contract.ts";
import { firstRepository } from "../../resolvers/repository-url.ts";
import type { Package } from "../inventory/graph.ts";
import type { Subject } from "./contract.ts";

/** The package's repository. A private package has one only if the config gives it, as `override`. */
export function linkOf(pkg: Package, facts: PackageFacts | null | undefined, override: string | undefined) {
  const chosen =
    override === undefined ? undefined : firstRepository([{ link: override, foundBy: "the config", declared: true }]);
  if (chosen || pkg.origin === "private") return chosen;
  const recorded = { link: pkg.recorded?.repository, foundBy: "the lockfile", declared: true };
  return facts?.repository ?? pkg.repository ?? firstRepository([recorded]);
}

/** Undefined for a package that no source may hear of. */
export function subjectOf(pkg: Package, repository?: string): Subject | undefined {
  const { ecosystem, name, version, purl, origin, unverified } = pkg;
  if (origin === "private" || pkg.ownHostOnly || pkg.localPath || pkg.sideRegistry) return undefined;
  return { ecosystem, name, version, purl, origin, repository, ...(unverified && { unverified }) };
}
