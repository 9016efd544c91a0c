// When stored facts serve: fresh ones always, and stale ones for a while if nothing newer can be had.
import { day } from "../../metrics/words.ts";
import { LookupError } from "../../resolvers/errors.ts";
import { type Lookup, lookupFrom } from "../model/lookup.ts";
import { limitGrowth } from "./garbage.ts";
import { type Entry, latestBelievable, LOCAL, type Store } from "./store.ts";

export const DAY_SECONDS = 86_400;
/** Older facts decide nothing, unless the run is --offline and so asks for them. */
export const STALE_DAYS = 30;

/** A host that asks for a longer wait is tried again after this. */
const LONGEST_BLOCK_SECONDS = DAY_SECONDS;

export interface Fetched<T> extends Omit<Entry<T>, "fetchedAt"> {
  /** It was worked out from a stale answer, so it is no newer than that one and is not stored. */
  restsOn?: Lookup & { state: "stale" };
  /** When the oldest of the cached answers behind it was fetched. */
  oldestAt?: number;
}

/** Nobody was asked, for a reason that lies in the run's own setup. A run with the same setup would end the same way. */
export class NotAsked extends LookupError {}

/** For a question whose answer the cache does not keep. */
export const uncached = <T>(question: Promise<Fetched<T>>, at: number): Promise<Lookup<T>> =>
  question.then(
    ({ value, restsOn, oldestAt = at }) =>
      restsOn ? { ...restsOn, value } : { state: "complete", value, at: oldestAt },
    (error: unknown) => lookupFrom(error, at),
  );

export interface CacheOptions {
  refresh?: boolean;
  now?: () => number;
}

type IsSound = (value: unknown) => boolean;

export type Cache = ReturnType<typeof createCache>;

export function createCache(store: Store, { refresh = false, now = Date.now }: CacheOptions = {}) {
  const refreshed = new Set<string>();
  /** Until then, the stored facts alone would give each answer that this run has had. */
  let repeatableUntil = Infinity;
  const holdsUntil = (time: number) => void (repeatableUntil = Math.min(repeatableUntil, time));
  const ageOf = ({ fetchedAt }: Entry) => (fetchedAt > latestBelievable(now()) ? Infinity : (now() - fetchedAt) / 1000);
  const isFresh = (key: string, entry: Entry, maxAgeSeconds: number) =>
    refresh ? refreshed.has(key) : ageOf(entry) < maxAgeSeconds;

  function put<T>(key: string, { value, validators }: Fetched<T>): Lookup<T> {
    const at = now();
    store.set(key, { value, validators, fetchedAt: at });
    if (refresh) refreshed.add(key);
    return { state: "complete", value, at };
  }

  /** What a stored entry is worth after a fetch has failed. */
  function fallBackOn<T>(entry: Entry<T> | undefined, cause: LookupError): Lookup<T> {
    if (!entry) return lookupFrom(cause);
    if (cause.kind === "offline" || ageOf(entry) <= STALE_DAYS * DAY_SECONDS)
      return { state: "stale", value: entry.value, at: entry.fetchedAt, cause };
    const age = ageOf(entry) === Infinity ? "dated in the future" : `more than ${STALE_DAYS} days old`;
    const message = `${cause.message}, and the cached facts of ${day(entry.fetchedAt)} are ${age}`;
    return lookupFrom(new LookupError(cause.kind, message, cause.detail));
  }

  /** A server may answer otherwise at any time. If none was asked, only the entry's age can change the outcome. */
  function failureHoldsUntil(entry: Entry | undefined, error: unknown) {
    if (!(error instanceof NotAsked)) return 0;
    // The next run may find it fresh.
    if (entry && (refresh || ageOf(entry) === Infinity)) return 0;
    const isUsable = entry && error.kind !== "offline" && ageOf(entry) <= STALE_DAYS * DAY_SECONDS;
    return isUsable ? entry.fetchedAt + STALE_DAYS * DAY_SECONDS * 1000 : Infinity;
  }

  /** Never throws, and stores only a complete answer. A stored value that fails `isSound` counts as absent. */
  async function through<T>(
    key: string,
    maxAgeSeconds: number,
    fetch: (previous: Entry<T> | undefined) => Promise<Fetched<T>>,
    isSound?: IsSound,
  ): Promise<Lookup<T>> {
    limitGrowth();
    const stored = store.get(key);
    // The local store answers at once, and a warm scan asks it thousands of times.
    const found = (stored instanceof Promise ? await stored : stored) as Entry<T> | undefined;
    const entry = typeof found?.fetchedAt === "number" && isSound?.(found.value) !== false ? found : undefined;
    if (entry && isFresh(key, entry, maxAgeSeconds)) {
      holdsUntil(entry.fetchedAt + maxAgeSeconds * 1000);
      return { state: "complete", value: entry.value, at: entry.fetchedAt };
    }
    try {
      const fetched = await fetch(entry);
      holdsUntil(fetched.restsOn ? 0 : now() + maxAgeSeconds * 1000);
      return fetched.restsOn ? { ...fetched.restsOn, value: fetched.value } : put(key, fetched);
    } catch (error) {
      holdsUntil(failureHoldsUntil(entry, error));
      const lookup = lookupFrom<T>(error, now());
      return lookup.state === "partial" ? lookup : fallBackOn(entry, lookup.cause!);
    }
  }

  /** What the cache alone can say, given why nobody is asked. Whatever arrived with that failure is left out. */
  const instead = <T>(key: string, maxAgeSeconds: number, { kind, message, detail }: LookupError, isSound?: IsSound) =>
    through<T>(key, maxAgeSeconds, () => Promise.reject(new NotAsked(kind, message, detail)), isSound);

  /** Keeps what was derived from this run's look-ups, for as long as the cache alone would answer them alike. */
  function keep(key: string, atMostUntil: number, derive: () => Uint8Array) {
    const [since, until] = [now(), Math.min(repeatableUntil, atMostUntil)];
    if (since < until) store.derived?.set(key, { value: derive(), since, until });
  }

  const recall = (key: string) => (refresh ? undefined : store.derived?.get(key, now()));

  /** Hosts that have blocked this machine's address. `--refresh` does not lift a block: asking would prolong it. */
  const blockKey = (place: string) => `${LOCAL}block:v1:${place}`;
  const blocks = {
    add: (place: string, seconds: number) => store.set(blockKey(place), { value: seconds, fetchedAt: now() }),
    async secondsLeft(place: string) {
      const entry = await store.get(blockKey(place));
      return typeof entry?.value === "number" ? Math.min(entry.value, LONGEST_BLOCK_SECONDS) - ageOf(entry) : 0;
    },
  };

  return { put, through, instead, keep, recall, blocks };
}
