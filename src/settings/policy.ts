// What the gate enforces.
import { codesIn, type FindingCode } from "../model/codes.ts";
import { idsOf, mistake, requireKnown } from "../model/errors.ts";
import type { Policy } from "../model/policy.ts";
import type { Inputs } from "./inputs.ts";
import { patternOf } from "./patterns.ts";
import { CODE_WORDS } from "./schema.ts";
import type { Parts } from "./settings.ts";

function toCodes(words: readonly string[], place: string): FindingCode[] {
  for (const word of words) requireKnown(place, "finding code", word, [...CODE_WORDS, "none"]);
  if (words.includes("none") && words.length > 1) throw mistake(place, '"none" cannot stand beside a code');
  return codesIn(words);
}

export function policyOf({ flags, project, baseline, without }: Inputs, { metrics, ecosystems }: Parts): Policy {
  // Nothing is gated, but a failed look-up counts, for a transitive package too.
  if (without === "policy") return { scope: "all", metricFloors: {}, ignores: [] };
  const { gate = {}, ignore = [] } = project.values;
  const failOn = without === "fail-on" ? undefined : (flags["fail-on"] ?? gate["fail-on"]);
  const metricFloors = { ...gate.metrics, ...flags["fail-under-metric"] };
  for (const id of Object.keys(metricFloors)) {
    const place = Object.hasOwn(gate.metrics ?? {}, id)
      ? project.placeOf("gate", "metrics", id)
      : "--fail-under-metric";
    requireKnown(place, "metric", id, idsOf(metrics));
  }
  return {
    failOn: failOn && toCodes(failOn, flags["fail-on"] ? "--fail-on" : project.placeOf("gate", "fail-on")),
    failUnder: flags["fail-under"] ?? gate["fail-under"],
    metricFloors,
    scope: flags.scope ?? gate.scope ?? "direct",
    // A flag wins over the config, and `--scope all` means everything.
    roles: flags.scope === "all" ? undefined : gate.roles,
    baseline,
    ignores: ignore.map((entry, i) => ({
      ...entry,
      ...patternOf(entry.package, project.placeOf("ignore", i, "package"), ecosystems),
      codes: entry.codes && toCodes(entry.codes, project.placeOf("ignore", i, "codes")),
    })),
  };
}
