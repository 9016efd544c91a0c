// Which release fixes an advisory, from its ranges of affected versions.
import type { Versioning } from "../../../resolvers/contract.ts";

/** Both ends are versions. Without `fixed` and `lastAffected` it has no end. */
export interface Interval {
  introduced: string;
  fixed?: string;
  lastAffected?: string;
}

export interface RangeEvent {
  introduced?: string;
  fixed?: string;
  last_affected?: string;
}

/** OSV's "0" comes before every version, prereleases of 0.0.0 included. */
const orderOf = (versioning: Versioning) => (a: string, b: string) =>
  a === "0" || b === "0" ? Number(b === "0") - Number(a === "0") : versioning.compareVersions(a, b);

/** A range's events may come in any order. */
export function intervalsOf(events: RangeEvent[], versioning: Versioning): Interval[] {
  const compare = orderOf(versioning);
  const versionOf = (event: RangeEvent) => event.introduced ?? event.fixed ?? event.last_affected ?? "0";
  // At one version, a fix ends the interval before it, and the last affected one ends the interval that it begins.
  const rank = (event: RangeEvent) => (event.fixed ? 0 : event.introduced ? 1 : 2);
  const intervals: Interval[] = [];
  let open: Interval | undefined;
  for (const event of events.toSorted((a, b) => compare(versionOf(a), versionOf(b)) || rank(a) - rank(b))) {
    if (event.introduced) {
      if (!open) intervals.push((open = { introduced: event.introduced }));
    } else if (open && (event.fixed || event.last_affected)) {
      Object.assign(open, event.fixed ? { fixed: event.fixed } : { lastAffected: event.last_affected });
      open = undefined;
    }
  }
  return intervals;
}

/** The first fixed release after this version. Null if the intervals show none; undefined if none of them holds it. */
export function fixFor(version: string, intervals: Interval[], versioning: Versioning): string | null | undefined {
  const compare = orderOf(versioning);
  const isAffected = (candidate: string) =>
    intervals.some(
      ({ introduced, fixed, lastAffected }) =>
        compare(introduced, candidate) <= 0 &&
        (!fixed || compare(candidate, fixed) < 0) &&
        (!lastAffected || compare(candidate, lastAffected) <= 0),
    );
  if (!isAffected(version)) return undefined;
  const later = intervals.flatMap(({ fixed }) => (fixed && compare(fixed, version) > 0 ? fixed : []));
  return later.sort(compare).find((fix) => !isAffected(fix)) ?? null;
}
