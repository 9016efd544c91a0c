// Reads the targets again, file by file, and keeps the files that hold troubled packages.
import { dirname, join } from "node:path";
import { InputError } from "../../../resolvers/errors.ts";
import { identityOf } from "../../../resolvers/identity.ts";
import type { Sighting } from "../../inventory/graph.ts";
import type { SeenFile } from "../../inventory/inventory.ts";
import { mistake } from "../../model/errors.ts";
import type { PackageResult } from "../../model/result.ts";
import { inventoryOf } from "../../scan/scan.ts";
import type { Session } from "../../scan/session.ts";
import { createSite } from "./site.ts";

export async function sitesOf(session: Session, troubled: PackageResult[]) {
  if (!troubled.length) return [];
  const seen: SeenFile[] = [];
  // Whole, even with --prod: a development package holds its dependencies in the lockfile too.
  const options = { ...session.inventory, onFile: (file: SeenFile) => void seen.push(file) };
  const inventory = await inventoryOf({
    ...session,
    settings: { ...session.settings, prodBy: undefined },
    inventory: options,
    onProblems: undefined,
  });
  const placeOf = (identity: string, version: string | null, at?: { file: string; line: number }) =>
    `${identity} ${version} ${at?.file}:${at?.line}`;
  const byPlace = new Map(
    inventory.packages.flatMap(({ identity, version, locations, purl }) =>
      locations.map((at) => [placeOf(identity, version, at), purl]),
    ),
  );
  const purlOf = ({ ecosystem, dependency, location }: Sighting) =>
    byPlace.get(placeOf(identityOf(ecosystem, dependency.name), dependency.version, location));

  return seen.flatMap((file) =>
    [...Map.groupBy(file.sightings.filter(purlOf), ({ ecosystem }) => ecosystem).values()].flatMap((sightings) => {
      const purls = new Map(sightings.map((sighting) => [sighting, purlOf(sighting)!]));
      const all = new Set(purls.values());
      const here = troubled.filter(({ purl }) => all.has(purl));
      try {
        return here.length ? [{ site: createSite(file, sightings, purls, inventory, session), here }] : [];
      } catch (error) {
        // A settings file that the scan had no need of.
        if (!(error instanceof InputError)) throw error;
        throw mistake(join(dirname(sightings[0]!.location!.file), error.place.file ?? ""), error.message);
      }
    }),
  );
}
