// The weights to score by.
import type { Metric, Profile } from "../../metrics/contract.ts";
import { profiles as builtInProfiles } from "../../metrics/profiles.ts";
import { idsOf, mistake, requireKnown } from "../model/errors.ts";
import type { Inputs } from "./inputs.ts";

/** Each profile as it would be if it were chosen, that is with the config's [weights] over it, and the chosen one. */
export function profilesOf({ flags, project }: Inputs, metrics: Metric[]) {
  const { values, placeOf } = project;
  function checked(weights: Record<string, number> = {}, ...path: string[]) {
    for (const id of Object.keys(weights)) requireKnown(placeOf(...path, id), "metric", id, idsOf(metrics));
    return weights;
  }

  const custom = Object.entries(values.profiles ?? {}).map(([id, { extends: baseId = "balanced", ...own }]) => {
    if (idsOf(builtInProfiles).includes(id))
      throw mistake(placeOf("profiles", id), `"${id}" is built in; choose another name, or use [weights]`);
    requireKnown(placeOf("profiles", id, "extends"), "profile", baseId, idsOf(builtInProfiles));
    const base = builtInProfiles.find((profile) => profile.id === baseId)!;
    const weights = { ...base.weights, ...checked(own.weights, "profiles", id, "weights") };
    return { id, summary: own.description ?? `Extends ${baseId}.`, weights };
  });
  const overAll = checked(values.weights, "weights");
  const profiles = [...builtInProfiles, ...custom].map((profile): Profile => ({
    ...profile,
    weights: { ...profile.weights, ...overAll },
  }));

  const id = flags.profile ?? values.profile ?? "balanced";
  requireKnown(flags.profile ? "--profile" : placeOf("profile"), "profile", id, idsOf(profiles));
  const profile = profiles.find((each) => each.id === id)!;
  if (!metrics.some((metric) => (profile.weights[metric.id] ?? metric.weight ?? 1) > 0))
    throw mistake(values.weights ? placeOf("weights") : placeOf("profiles", id, "weights"), "every weight is 0");
  return { profile, profiles };
}
