// What one host may be asked, and when: requests in flight, its rate, its pauses, and giving it up.
import type { HostLimit, Reply } from "../../resolvers/contract.ts";
import { LookupError } from "../../resolvers/errors.ts";
import { timedOut } from "./exchange.ts";

export interface Clock {
  now(): number;
  /** Ends early when the signal fires. */
  sleep(ms: number, signal: AbortSignal): Promise<void>;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  sleep: (ms, signal) =>
    new Promise((resolve) => {
      if (signal.aborted) return resolve();
      const wake = () => {
        clearTimeout(timer);
        signal.removeEventListener("abort", wake);
        resolve();
      };
      const timer = setTimeout(wake, ms);
      signal.addEventListener("abort", wake);
    }),
};

const DEFAULT_CONCURRENCY = 6;
/** Until a host has answered once, so that a dead one sees few requests. */
const PROBING_CONCURRENCY = 8;
const FAILURES_TO_GIVE_UP = 16;
/** A blip fails all requests in flight at once; an outage lasts. */
const OUTAGE_MS = 300;
/** A longer wait is not sat out: the run goes on without the host. */
const MAX_WAIT_SECONDS = 30;
const MAX_FRUITLESS_WAIT_SECONDS = 60;

export type HostGate = ReturnType<typeof createHostGate>;

export function createHostGate(limit: Partial<HostLimit>, clock: Clock, signal: AbortSignal) {
  const { concurrency = DEFAULT_CONCURRENCY, rate } = limit;
  const waiting: (() => void)[] = [];
  const starts: number[] = [];
  let [inFlight, admitted, successes, failuresInARow, failingSince, pausedUntil] = [0, 0, 0, 0, 0, 0];
  let givenUp: LookupError | undefined;
  let hasContent = false;
  const awaitingProof: (() => void)[] = [];

  function admit() {
    const most = successes ? concurrency : Math.min(concurrency, PROBING_CONCURRENCY);
    for (; inFlight < most && admitted < waiting.length; inFlight++) waiting[admitted++]!();
  }

  function failed(error: LookupError) {
    if (failuresInARow++ === 0) failingSince = clock.now();
    if (failuresInARow >= FAILURES_TO_GIVE_UP && clock.now() - failingSince >= OUTAGE_MS) givenUp ??= error;
  }

  return {
    /** Holds a place through all of a request's tries, so that a struggling host gets no new requests meanwhile. */
    async hold<T>(work: () => Promise<T>): Promise<T> {
      await new Promise<void>((resolve) => {
        waiting.push(resolve);
        admit();
      });
      try {
        return await work();
      } finally {
        inFlight--;
        admit();
        if (hasContent || !inFlight) for (const wake of awaitingProof.splice(0)) wake();
      }
    },

    /** Waits until a try may start. Throws if the host is given up or the run's time is over. */
    async turn() {
      for (;;) {
        if (signal.aborted) throw timedOut(signal);
        if (givenUp) throw givenUp;
        const paced = rate && starts.length >= rate.requests ? starts[0]! + rate.seconds * 1000 : 0;
        const wait = Math.max(pausedUntil, paced) - clock.now();
        if (wait <= 0) break;
        await clock.sleep(wait, signal);
      }
      if (rate && starts.push(clock.now()) > rate.requests) starts.shift();
    },

    successes: () => successes,
    /** Whether any of this run's requests, those under way included, gets something other than a 404. */
    async servesAnything() {
      if (!hasContent && inFlight) await new Promise<void>((resolve) => awaitingProof.push(resolve));
      return hasContent;
    },
    succeeded({ status }: Reply) {
      hasContent ||= status !== 404;
      successes++;
      failuresInARow = 0;
      admit();
    },
    failed,
    giveUp: (error: LookupError) => void (givenUp ??= error),

    /** The host asked for a pause, which binds every request to it. */
    limited(error: LookupError, seconds: number) {
      failed(error);
      pausedUntil = Math.max(pausedUntil, clock.now() + seconds * 1000);
      if (seconds > MAX_WAIT_SECONDS || pausedUntil - failingSince > MAX_FRUITLESS_WAIT_SECONDS * 1000) {
        const wait = seconds < 120 ? `${Math.ceil(seconds)} s` : `${Math.ceil(seconds / 60)} min`;
        givenUp ??= new LookupError("limited", `${error.message}, and asks for a wait of ${wait}`, error.detail);
      }
    },
  };
}
