// What each kind of source would have handed to the product at a cutoff.
import { evidenceAsOf } from "../../metrics/as-of.ts";
import type { Commit, Evidence, History, Identity, Span } from "../../metrics/contract.ts";
import { settlePeople } from "../../metrics/people.ts";
import { COMMIT_SAMPLE } from "../../metrics/samples.ts";
import { DAY, HALF_YEAR } from "../../metrics/scale.ts";
import type { Case } from "./histories.ts";

type SampleName = "whole" | "full" | "light";

/** The commits that a forge fetches, out of a whole history that is sorted newest first. */
export function sampleHistory<Who>(all: Commit<Who>[], now: number, sample: SampleName): History<Who> {
  if (sample === "whole") return { commits: all, covered: [{ from: 0, to: now }] };
  const kept = new Set<Commit<Who>>();
  const covered: Span[] = [];
  const take = (limit: number, from: number, to: number) => {
    const matching = all.filter(({ at }) => at >= from && at < to);
    for (const commit of matching.slice(0, limit)) kept.add(commit);
    covered.push({ from: matching.length > limit ? matching[limit - 1]!.at : from, to });
    return matching.length;
  };
  const recentTotal = take(COMMIT_SAMPLE[sample].recent, now - COMMIT_SAMPLE.windowDays * DAY, now);
  take(COMMIT_SAMPLE[sample].latest, 0, now);
  if (sample === "full") take(COMMIT_SAMPLE.full.earlier, 0, now - HALF_YEAR);
  return { commits: all.filter((commit) => kept.has(commit)), covered, recentTotal };
}

/** `releases` says whether tags stand in for the registry's dates, which the light sample has in real use. */
export function evidenceFor(
  { id, cutoff, commits, tags }: Omit<Case, "outcomes">,
  sample: SampleName,
  releases = true,
): Evidence {
  const history = sampleHistory<Identity>(commits, cutoff, sample);
  const facts = { url: `https://github.com/${id}`, observedAt: cutoff, history, tags: releases ? tags : undefined };
  return evidenceAsOf(
    { now: cutoff, ecosystem: "git", name: id, version: null, repository: settlePeople(facts, []) },
    cutoff,
  );
}
