// What can take the place of a retired package: a successor that has been judged, or else leads.
import { isTroubled } from "../../judge/chains.ts";
import type { Judged } from "../../judge/row.ts";
import type { PackageResult } from "../../model/result.ts";
import type { Judge } from "./judge.ts";
import type { Site } from "./site.ts";

/** A successor may have one of its own. */
const MOST_HOPS = 3;

interface Manifest {
  mappings: Record<string, { replacements: string[] }>;
  replacements: Record<string, { id: string; type: string; description?: string; replacementModule?: string }>;
}

/** Being listed there is no sign of trouble, so only retired packages are looked for. */
async function listedReplacements(name: string): Promise<string[]> {
  const { mappings, replacements } = (await import("module-replacements")).all as Manifest;
  return (Object.hasOwn(mappings, name) ? mappings[name]!.replacements : []).map((key) => {
    const { id = key, type, description, replacementModule } = replacements[key] ?? {};
    return `${replacementModule ?? (type === "native" ? `the built-in ${id}` : (description ?? id))} (module-replacements)`;
  });
}

export interface Alternatives {
  successor?: { name: string; version: string };
  leads: string[];
  /** What was found out about the successor. */
  notes: string[];
}

/** Throws if the successor could not be looked up. */
export async function alternativesTo(
  row: PackageResult,
  { successor, fork }: Judged["leads"],
  site: Site,
  judge: Judge,
): Promise<Alternatives> {
  const [leads, notes]: [string[], string[]] = [[], []];
  // One that the scan could not confirm is asked about again, so that the plan can say why it is not offered.
  const named = (row.successor ?? successor) || null;
  for (let [name, hops] = [named, 0]; name && hops < MOST_HOPS && !site.isNamed(row, name); hops++) {
    const isAddress = name.includes("://");
    if (isAddress || (await site.sightingOf(name, null, true)).provenance.origin !== "registry") {
      leads.push(`${name} (named by its maintainers)`);
      break;
    }
    const [unversioned] = await judge(site, [{ name, version: null }], { direct: true });
    const version = unversioned!.latestVersion;
    const [judged] = version ? await judge(site, [{ name, version }], { direct: true }) : [];
    const doubt = judged?.doubt ?? unversioned!.doubt;
    if (doubt) throw doubt;
    if (judged && !isTroubled(judged) && !site.ecosystem.isPrerelease(version!))
      return {
        successor: { name, version: version! },
        leads: [],
        notes: [...notes, `${name} is ${judged.status}: ${judged.reason}`],
      };
    notes.push(
      `Its successor ${name} is not offered: ${judged && !isTroubled(judged) ? "It has only prereleases." : (judged?.reason ?? unversioned!.reason)}`,
    );
    name = judged?.status === "retired" ? judged.successor : null;
  }
  if (row.ecosystem === "javascript" && row.origin === "registry") leads.push(...(await listedReplacements(row.name)));
  return { leads: [...leads, ...(fork ? [`${fork} (an active fork)`] : [])], notes };
}
