// Asks the sources that add to a package's evidence: advisories, Scorecard, end of life.
import type { Http } from "../../resolvers/contract.ts";
import { type Lookup, lookupFrom } from "../model/lookup.ts";
import { once } from "../model/once.ts";
import { DAY_SECONDS, type Fetched, uncached } from "../net/cache.ts";
import { createBatcher } from "./batcher.ts";
import type { Enrichment, Source, Subject } from "./contract.ts";
import type { CollectOptions } from "./options.ts";
import { isSound } from "./packing.ts";
import { newTrail, record, type Trail } from "./trail.ts";

/** Several sources' answers as one, with `extra` by source id. */
type Merged = Omit<Enrichment, "extra" | "failure"> & { extra?: Record<string, unknown> };

export interface Enriched {
  found: Merged;
  trail: Trail;
}

/** Advisories add up. Of anything else the first answer stands. */
export function addTo(found: Merged, more: Merged): Merged {
  if (more.advisories)
    found.advisories = found.advisories ? [...found.advisories, ...more.advisories] : more.advisories;
  if (more.extra) found.extra = { ...found.extra, ...more.extra };
  found.scorecard ??= more.scorecard;
  found.lifecycle ??= more.lifecycle;
  found.releasedAt ??= more.releasedAt;
  found.repository ??= more.repository;
  return found;
}

export function createEnricher(
  sources: Source[],
  upstream: Promise<unknown>,
  { client, cache, now, asOf, patience }: CollectOptions,
) {
  function askerOf(source: Source) {
    const { id, maxAgeSeconds = DAY_SECONDS, batchSize = 1 } = source;
    const batcher = createBatcher<Subject, Fetched<Enrichment>>({
      size: batchSize,
      upstream,
      async fetch(subjects) {
        const signal = patience?.signalFor(subjects.flatMap((subject) => source.provides(subject)));
        const lookup = (http: Http) => source.fetch(subjects, { http, now: asOf ?? now });
        const { value, restsOn, oldestAt } = await client.conditionally(lookup, undefined, signal);
        return value.map((answer) => (answer instanceof Error ? answer : { value: answer, restsOn, oldestAt }));
      },
    });
    const asked = new Map<string, Promise<Lookup<Enrichment>>>();
    return (subject: Subject) => {
      try {
        const key = source.key(subject);
        if (key === undefined) return undefined;
        const fetch = () => batcher(subject);
        return once(asked, key, () =>
          maxAgeSeconds
            ? cache.through(`source:${id}:${key}`, maxAgeSeconds, fetch, isSound.enrichment)
            : uncached(fetch(), now),
        );
      } catch (error) {
        return lookupFrom<Enrichment>(error);
      }
    };
  }
  const askers = sources.map(askerOf);

  return async (subject: Subject | undefined): Promise<Enriched> => {
    const [found, trail] = [{}, newTrail()];
    if (!subject) return { found, trail };
    for (const [i, pending] of askers.map((ask) => ask(subject)).entries()) {
      const [source, lookup] = [sources[i]!, await pending];
      const isEmpty = !!lookup?.value && lookup.state !== "partial" && !Object.keys(lookup.value).length;
      // A source that sees every package and caches for itself is worth naming only where it had something to say.
      if (!lookup || (isEmpty && source.maxAgeSeconds === 0)) continue;
      const answer = record(trail, source, source.provides(subject), lookup);
      if (answer)
        addTo(found, { ...answer, extra: answer.extra === undefined ? undefined : { [source.id]: answer.extra } });
    }
    return { found, trail };
  };
}
