// What was asked about one package, what answered, and what is still open.
import { day } from "../../metrics/words.ts";
import type { Topic } from "../../resolvers/contract.ts";
import type { LookupError } from "../../resolvers/errors.ts";
import type { Lookup } from "../model/lookup.ts";
import { once } from "../model/once.ts";
import { limitGrowth } from "../net/garbage.ts";
import type { PackageResult } from "../model/result.ts";

export interface Trail extends Pick<PackageResult, "gaps" | "sources"> {
  /** What a later run may learn and this one did not, with the cause. */
  open: Partial<Record<Topic, LookupError>>;
  credits: string[];
}

export const newTrail = (): Trail => ({ gaps: [], sources: [], open: {}, credits: [] });

export const hasOpen = (open: Trail["open"]) => Object.keys(open).length > 0;

/** Its registry or its repository could not be asked, so its status may be wrong. */
export const isInDoubt = ({ open }: Pick<Trail, "open">) => !!(open.package ?? open.repository);

export function noteGap(trail: Trail, source: string, reason: string) {
  if (!trail.gaps.some((gap) => gap.source === source && gap.reason === reason)) trail.gaps.push({ source, reason });
}

/** A failure that may pass leaves these topics open. */
export function noteFailure(trail: Trail, source: string, topics: readonly Topic[], cause: LookupError) {
  noteGap(trail, source, cause.message);
  if (cause.kind !== "unavailable") for (const topic of topics) trail.open[topic] ??= cause;
}

const isoTimes = new Map<number, string>();
/** To the second, at which a batch's answers share one time and one text. */
const isoOf = (time: number) =>
  once(isoTimes, time - (time % 1000), () => new Date(time - (time % 1000)).toISOString());

/** The one place where a look-up's state becomes what the report shows and what the gate reads. */
export function record<T>(
  trail: Trail,
  { id, credit }: { id: string; credit?: string },
  asked: readonly Topic[],
  lookup: Lookup<T>,
  observedAt?: number,
): T | undefined {
  limitGrowth();
  if ("at" in lookup && !trail.sources.some((source) => source.id === id)) {
    trail.sources.push({ id, observedAt: isoOf(observedAt ?? lookup.at), stale: lookup.state === "stale" });
    if (credit) trail.credits.push(credit);
  }
  if (lookup.state === "complete") return lookup.value;
  const { cause } = lookup;
  if (lookup.state === "stale") {
    const why = cause.kind === "offline" ? "the run is --offline" : cause.message;
    noteGap(trail, id, `stale facts of ${day(lookup.at)} serve, because ${why}`);
    return lookup.value;
  }
  noteFailure(trail, id, (lookup.state === "partial" && lookup.missing) || asked, cause);
  return lookup.value;
}

export function appendTrail(trail: Trail, more: Trail) {
  for (const { source, reason } of more.gaps) noteGap(trail, source, reason);
  for (const source of more.sources) if (!trail.sources.some(({ id }) => id === source.id)) trail.sources.push(source);
  trail.credits.push(...more.credits);
  trail.open = { ...more.open, ...trail.open };
}
