// Notes which cached facts a run has used, so that what it derives from them can serve for as long as they do.
import { LookupError } from "../../resolvers/errors.ts";
import type { Basis } from "./store.ts";

/** Nobody was asked, for a reason that lies in the run's own setup. A run with the same setup would end the same way. */
export class NotAsked extends LookupError {}

export function createBasisLog() {
  const entries: Basis["entries"] = new Map();
  let [until, isRepeatable] = [Infinity, true];
  return {
    /** `fetchedAt` is null if there was no entry. It is read differently from `changesAt` on. */
    add(key: string, fetchedAt: number | null, changesAt = Infinity) {
      const earlier = entries.get(key);
      if (earlier !== undefined && earlier !== fetchedAt) isRepeatable = false;
      entries.set(key, fetchedAt);
      until = Math.min(until, changesAt);
    },
    /** The run has used something that the cache does not hold, such as a failure. */
    spoil: () => void (isRepeatable = false),
    /** Undefined if the cache alone would not give the same answers again. */
    sofar: (): Basis | undefined => (isRepeatable ? { entries, until } : undefined),
  };
}
