// What was asked about one package, what answered, and what did not.
import { day } from "../../metrics/words.ts";
import { LookupError, messageOf } from "../../resolvers/errors.ts";
import type { PackageResult } from "../model/result.ts";
import type { Cached } from "../net/cache.ts";
import { once } from "./batcher.ts";

export interface Trail extends Pick<PackageResult, "gaps" | "sources"> {
  /** Sources whose failure a later run may not meet. */
  failed: string[];
}

export const newTrail = (): Trail => ({ gaps: [], sources: [], failed: [] });

export const isLasting = (error: unknown) => error instanceof LookupError && error.kind === "unavailable";

export function noteGap(trail: Trail, source: string, reason: string) {
  if (!trail.gaps.some((gap) => gap.source === source && gap.reason === reason)) trail.gaps.push({ source, reason });
}

export function noteFailure(trail: Trail, source: string, error: unknown) {
  noteGap(trail, source, messageOf(error));
  if (!isLasting(error)) trail.failed.push(source);
}

const isoTimes = new Map<number, string>();
/** To the second, at which a batch's answers share one time and one text. */
const isoOf = (time: number) =>
  once(isoTimes, time - (time % 1000), () => new Date(time - (time % 1000)).toISOString());

export function noteAnswer(
  trail: Trail,
  id: string,
  { fetchedAt, stale }: Omit<Cached<unknown>, "value">,
  observedAt = fetchedAt,
) {
  if (!trail.sources.some((source) => source.id === id)) {
    trail.sources.push({ id, observedAt: isoOf(observedAt), stale: !!stale });
  }
  if (!stale) return;
  const why = stale.kind === "offline" ? "the run is --offline" : stale.message;
  noteGap(trail, id, `stale facts of ${day(fetchedAt)} serve, because ${why}`);
}

export function appendTrail(trail: Trail, more: Trail) {
  for (const { source, reason } of more.gaps) noteGap(trail, source, reason);
  for (const source of more.sources) if (!trail.sources.some(({ id }) => id === source.id)) trail.sources.push(source);
  for (const id of more.failed) trail.failed.push(id);
}
