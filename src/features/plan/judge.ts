// Verdicts on packages that the project does not have yet.
import { LookupError } from "../../../resolvers/errors.ts";
import { mergeSightings } from "../../inventory/graph.ts";
import { emptyInventory } from "../../inventory/inventory.ts";
import type { PackageResult } from "../../model/result.ts";
import { scanInventory } from "../../scan/scan.ts";
import type { Session } from "../../scan/session.ts";
import type { Site } from "./site.ts";

export interface Judged extends PackageResult {
  /** Why the verdict may be wrong. */
  doubt?: LookupError;
}

export type Judge = ReturnType<typeof createJudge>;

export function createJudge(session: Session) {
  const known = new Map<string, Promise<Judged>>();

  return async (site: Site, wanted: { name: string; version: string | null }[], { direct = false } = {}) => {
    const sightings = await Promise.all(wanted.map(({ name, version }) => site.sightingOf(name, version, direct)));
    const all = mergeSightings([sightings]);
    const packages = all.filter(({ purl }) => !known.has(purl));
    const scan = packages.length ? scanInventory(session, { ...emptyInventory(), packages }) : undefined;
    for (const [i, { purl }] of packages.entries()) {
      const judged = scan!.then(({ result, judged: rows }) => {
        const { open } = rows[i]!;
        return { ...result.packages[i]!, doubt: open.package ?? open.repository ?? open.advisories };
      });
      known.set(purl, judged);
    }
    return Promise.all(all.map(({ purl }) => known.get(purl)!));
  };
}
