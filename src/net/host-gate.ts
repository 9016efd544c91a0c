// What one host may be asked, and when: requests in flight, its rate, its pauses, and giving it up.
import type { HostLimit, Reply } from "../../resolvers/contract.ts";
import { LookupError } from "../../resolvers/errors.ts";
import { isWebPage, timedOut } from "./exchange.ts";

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
/** A host that does nothing but fail for this long is given up, however few requests that took. */
const LONG_OUTAGE_MS = 30_000;
/** A host's own window is a minute. A longer wait is not sat out: the run goes on without the host. */
const MAX_WAIT_SECONDS = 65;
const [MAX_FRUITLESS_WAITS, MAX_FRUITLESS_WAIT_SECONDS] = [8, 90];
/** A wait of this length is told to the user. If the host asked for it, it is asked more gently afterwards. */
const LONG_WAIT_SECONDS = 10;

export interface GateOptions {
  clock: Clock;
  /** When the run's time is up, by the clock. */
  endsAt: number;
  /** Hears of each wait for a limit, with words for the user if it is long. */
  onWait: (ms: number, message?: string) => void;
}

export type HostGate = ReturnType<typeof createHostGate>;

export const inWords = (seconds: number) =>
  seconds < 120 ? `${Math.ceil(seconds)} s` : `${Math.ceil(seconds / 60)} min`;

export function createHostGate(limit: Omit<HostLimit, "sends">, { clock, endsAt, onWait }: GateOptions) {
  const { host, rate, anonymous } = limit;
  let { concurrency = DEFAULT_CONCURRENCY } = limit;
  /** By rank, and within a rank in the order of arrival. */
  const waiting: { rank: number; start: () => void }[] = [];
  const starts: number[] = [];
  let [inFlight, successes, failuresInARow, failingSince, answeredAt, pausedUntil, toldUntil] = [0, 0, 0, 0, 0, 0, 0];
  let [pausesInARow, fruitlessWait] = [0, 0];
  let quotaLeft = anonymous?.perHour ?? Infinity;
  let givenUp: LookupError | undefined;
  let hasContent = false;
  const awaitingProof: (() => void)[] = [];

  const overLimit = (message: string) => new LookupError("limited", message, { cure: anonymous?.cure });

  function admit() {
    const most = successes ? concurrency : Math.min(concurrency, PROBING_CONCURRENCY);
    for (; inFlight < most && waiting.length; inFlight++) waiting.shift()!.start();
  }

  /** Gives true if that was the last straw. */
  function failed(error: LookupError, startedAt = clock.now()) {
    if (failuresInARow++ === 0) failingSince = Math.max(startedAt, answeredAt);
    const lasted = clock.now() - Math.max(failingSince, pausedUntil);
    const isDown = lasted >= LONG_OUTAGE_MS || (failuresInARow >= FAILURES_TO_GIVE_UP && lasted >= OUTAGE_MS);
    if (isDown) givenUp ??= error;
    return isDown;
  }

  function tellOfWait(ms: number, why: string) {
    const isNews = ms >= LONG_WAIT_SECONDS * 1000 && clock.now() >= toldUntil;
    if (isNews) toldUntil = clock.now() + ms;
    onWait(ms, isNews ? `${why}; waiting ${inWords(ms / 1000)}` : undefined);
  }

  function spendQuota(optional: boolean) {
    if (!anonymous) return;
    const quota = `${host} allows ${anonymous.perHour} requests an hour without a token`;
    if (quotaLeft <= 0) throw overLimit(`${quota}, and they are spent`);
    if (optional && quotaLeft <= anonymous.perHour / 2)
      throw overLimit(`${quota}, and the rest are kept for what the gate needs most`);
    quotaLeft--;
  }

  return {
    /** Holds a place through all of a request's tries, so that a struggling host gets no new requests meanwhile. */
    async hold<T>(rank: number, work: () => Promise<T>): Promise<T> {
      await new Promise<void>((start) => {
        waiting.splice(waiting.findLastIndex((other) => other.rank <= rank) + 1, 0, { rank, start });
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

    /** Waits until a try may start. Throws if the host is given up, its quota is spent or the run's time is over. */
    async turn(signal: AbortSignal, optional = false) {
      for (;;) {
        if (signal.aborted) throw timedOut(signal);
        if (givenUp) throw givenUp;
        const paced = rate && starts.length >= rate.requests ? starts[0]! + rate.seconds * 1000 : 0;
        const wait = Math.max(pausedUntil, paced) - clock.now();
        if (wait <= 0) break;
        if (paced > pausedUntil) {
          const rule = `${host} allows ${rate!.requests} requests in ${inWords(rate!.seconds)}`;
          if (wait > MAX_WAIT_SECONDS * 1000) throw overLimit(`${rule}, and they are spent`);
          tellOfWait(wait, rule);
        }
        await clock.sleep(Math.ceil(wait), signal);
      }
      spendQuota(optional);
      if (rate && starts.push(clock.now()) > rate.requests) starts.shift();
    },

    successes: () => successes,
    /** Whether any of this run's requests, those under way included, gets a reply that only the real host would give. */
    async servesAnything() {
      if (!hasContent && inFlight) await new Promise<void>((resolve) => awaitingProof.push(resolve));
      return hasContent;
    },
    succeeded({ status, headers, text }: Reply) {
      hasContent ||= (status < 400 || status === 422) && !isWebPage(text);
      // Earlier runs, and other programs at this address, spend the same quota.
      const stated = (name: string) => Number(headers.get(`x-${name}`) ?? headers.get(name) ?? Infinity);
      if (anonymous && stated("ratelimit-limit") === anonymous.perHour)
        quotaLeft = Math.min(quotaLeft, stated("ratelimit-remaining"));
      successes++;
      [failuresInARow, pausesInARow, fruitlessWait, answeredAt] = [0, 0, 0, clock.now()];
      admit();
    },
    failed,
    giveUp: (error: LookupError) => void (givenUp ??= error),

    /** The host asked for a pause, which binds every request to it. Infinity: a quota is spent, until it does not say when. */
    limited(error: LookupError, seconds: number) {
      const [now, until] = [clock.now(), clock.now() + seconds * 1000];
      // The requests that were under way together are refused together, and count as one refusal.
      const isNew = now >= pausedUntil;
      if (isNew && seconds >= LONG_WAIT_SECONDS) concurrency = Math.ceil(concurrency / 2);
      if (isNew) fruitlessWait += seconds;
      pausedUntil = Math.max(pausedUntil, until);
      const isFruitless =
        fruitlessWait > MAX_FRUITLESS_WAIT_SECONDS || (isNew && ++pausesInARow >= MAX_FRUITLESS_WAITS);
      if (seconds <= MAX_WAIT_SECONDS && until < endsAt && !isFruitless)
        return tellOfWait(seconds * 1000, error.message);
      const wait = seconds === Infinity ? "" : `, and asks for a wait of ${inWords(seconds)}`;
      givenUp ??= overLimit(error.message + wait);
    },
  };
}
