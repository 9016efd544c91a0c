// Sends a request until it has a usable reply: retries, Retry-After, and one request for identical ones in flight.
import type { HostLimit, Reply, RequestOptions } from "../../resolvers/contract.ts";
import { LookupError } from "../../resolvers/errors.ts";
import { once } from "../model/once.ts";
import { type Cache, NotAsked } from "./cache.ts";
import { ConnectionError, createExchange, type ExchangeOptions, isWebPage } from "./exchange.ts";
import { type Clock, createHostGate, type HostGate, inWords, systemClock } from "./host-gate.ts";
import { createWatchdog } from "./watchdog.ts";

export interface SenderOptions extends ExchangeOptions {
  signal: AbortSignal;
  /** When the signal will fire. A wait that would end after it is not begun. */
  timeoutSeconds?: number;
  offline?: boolean;
  limits?: HostLimit[];
  clock?: Clock;
  /** Is told of a long wait for a host's limit. */
  onWait?: (message: string) => void;
  /** Is told of each reply, and of the error in which a request ends. */
  onOutcome?: (url: URL, outcome: Reply | Error) => void;
}

/** What all requests of one look-up have in common. */
export interface Errand {
  /** Of the requests that wait for one host, the lowest rank goes first. Default: 0. */
  rank?: number;
  /** It leaves half of a small quota to other requests. */
  optional?: boolean;
  /** Ends it before the run ends. */
  signal?: AbortSignal;
}

export type Send = <T>(url: string, read: (reply: Reply) => T, options?: RequestOptions, errand?: Errand) => Promise<T>;

type Limit = Omit<HostLimit, "sends">;

/** With a fifth of replies failing, eight tries lose one request in 400,000. */
const TRIES = 8;
const CONNECTION_TRIES = 3;
/** A shorter wait is a passing limit, and no block. */
const BLOCK_SECONDS = 30;

const backoffMs = (tries: number) => Math.min(1000, 25 * 2 ** tries) * (0.75 + Math.random() / 2);

export const notCached = () => new NotAsked("offline", "not in the cache, and the run is --offline");

/** How long the reply asks us to wait, if it says. */
export function requestedWait(headers: Headers, now = Date.now()): number | undefined {
  const retryAfter = headers.get("retry-after")?.trim();
  if (retryAfter) {
    const seconds = /^[\d.]+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - now) / 1000;
    if (!Number.isNaN(seconds)) return Math.max(0, seconds);
  }
  const reset = headers.get("x-ratelimit-remaining") === "0" ? Number(headers.get("x-ratelimit-reset") ?? NaN) : NaN;
  if (Number.isNaN(reset)) return undefined;
  return Math.max(1, reset > 1e9 ? reset - now / 1000 : reset);
}

function assertUsable({ status, headers, text }: Reply, host: string) {
  if (status < 500 && ![403, 408, 429].includes(status)) return;
  const retryAfterSeconds = requestedWait(headers);
  if (status === 429 || (status === 403 && (retryAfterSeconds !== undefined || /rate limit/i.test(text)))) {
    // GitHub documents a minute for a secondary limit that names no wait. Its other limits last up to an hour.
    const unnamed = /secondary|abuse/i.test(text) ? 60 : status === 403 ? Infinity : undefined;
    const detail = { status, retryAfterSeconds: retryAfterSeconds ?? unnamed };
    throw new LookupError("limited", `${host} is limiting our requests`, detail);
  }
  if (status !== 403) throw new LookupError("failed", `${host} answered HTTP ${status}`, { status, retryAfterSeconds });
}

export function readReply<T>(reply: Reply, read: (reply: Reply) => T, host: string): T {
  try {
    return read(reply);
  } catch (error) {
    if (error instanceof LookupError) throw error;
    // Never the error's own words: they can quote the body, and a body can echo a token.
    const what = isWebPage(reply.text) ? "a web page in place of data" : "a cut-off or unexpected reply";
    throw new LookupError("failed", `${host} sent ${what}`, { status: reply.status });
  }
}

function isWorthRetrying({ kind, detail: { status = 0 } }: LookupError) {
  return kind === "limited" || (kind === "failed" && (status < 400 || status >= 500 || status === 408));
}

export function createSender(options: SenderOptions, blocks?: Cache["blocks"]): Send {
  const { offline, limits = [], clock = systemClock, timeoutSeconds = Infinity } = options;
  const watchdog = createWatchdog(clock);
  const exchange = createExchange(options, watchdog.progress);
  const ended = AbortSignal.any([options.signal, watchdog.signal]);
  const gateOptions = {
    clock,
    endsAt: clock.now() + timeoutSeconds * 1000,
    onWait(ms: number, message?: string) {
      watchdog.progress(ms);
      if (message) options.onWait?.(message);
    },
  };
  const gates = new Map<string, HostGate>();
  const inFlight = new Map<string, Promise<{ reply: Reply }>>();
  const probes = new Map<string, Promise<unknown>>();
  const earlierBlocks = new Map<string, Promise<number> | undefined>();
  /** Hosts that did not answer at all, which holds for every part of them. */
  const silent = new Map<string, LookupError>();

  function limitOf({ host, pathname }: URL, { credentials }: RequestOptions = {}): Limit {
    const own = limits.filter((limit) => limit.host === host && pathname.startsWith(limit.path ?? ""));
    const limit = own.find(({ path }) => path) ?? own[0] ?? { host };
    return credentials ? { ...limit, anonymous: undefined } : limit;
  }
  const gateOf = (limit: Limit) =>
    once(gates, `${limit.host}${limit.path ?? ""} ${!!limit.anonymous}`, () => createHostGate(limit, gateOptions));

  /** A gateway has another address than this machine. Its own may hold a password. */
  const placeOf = (host: string) => `${host} ${options.gateway ? Bun.hash(options.gateway).toString(36) : "direct"}`;

  async function assertNotBlocked(host: string) {
    const seconds = await once(earlierBlocks, host, () => blocks?.secondsLeft(placeOf(host)));
    if (seconds && seconds > 0)
      throw new LookupError(
        "limited",
        `${host} refused an earlier run, and is left alone for ${inWords(seconds)} more`,
      );
  }

  /** Tells the gate what a try's failure says of the host. */
  function noteFailure(error: LookupError, limit: Limit, tries: number, startedAt: number) {
    const [gate, isLimit] = [gateOf(limit), error.kind === "limited"];
    const wait = error.detail.retryAfterSeconds ?? (isLimit ? limit.blockSeconds : undefined);
    if (isLimit && limit.blockSeconds && wait! >= BLOCK_SECONDS)
      blocks?.add(placeOf(limit.host), wait === Infinity ? limit.blockSeconds : wait!);
    if (isLimit || wait !== undefined) gate.limited(error, wait ?? Math.min(8, 2 ** tries / 4));
    else if (gate.failed(error, startedAt) && error instanceof ConnectionError) silent.set(limit.host, error);
  }

  async function persist<T>(
    url: URL,
    read: (reply: Reply) => T,
    request: RequestOptions,
    errand: Errand & { signal: AbortSignal },
  ) {
    const { signal } = errand;
    const { optional, overloadSeconds = Infinity } = request;
    const limit = limitOf(url, request);
    const gate = gateOf(limit);
    if (limit.blockSeconds) await assertNotBlocked(url.host);
    const successesBefore = gate.successes();
    let [failures, unanswered] = [0, 0];
    for (let tries = 1; ; tries++) {
      if (silent.has(url.host)) throw silent.get(url.host)!;
      await gate.turn(signal, optional || errand.optional);
      const startedAt = clock.now();
      try {
        const reply = await exchange(url, request, signal);
        options.onOutcome?.(url, reply);
        assertUsable(reply, url.host);
        const value = readReply(reply, read, url.host);
        gate.succeeded(reply);
        watchdog.progress();
        return { reply, value };
      } catch (error) {
        if (!(error instanceof LookupError) || !isWorthRetrying(error)) throw error;
        // An optional request that runs over its own time limit says nothing of the host, and is not waited for again.
        if (optional && request.timeoutSeconds && error instanceof ConnectionError && error.wasSlow) throw error;
        noteFailure(error, limit, tries, startedAt);
        const unreachable = error instanceof ConnectionError && ++unanswered >= CONNECTION_TRIES;
        if (unreachable && gate.successes() === successesBefore) gate.giveUp(error);
        const wasTooMuch = !(error instanceof ConnectionError) && clock.now() - startedAt >= overloadSeconds * 1000;
        if (error.kind === "failed" && (wasTooMuch || ++failures >= (request.tries ?? TRIES))) throw error;
        if (unreachable || tries >= TRIES) throw error;
        if (error.kind === "failed") await clock.sleep(backoffMs(tries), signal);
      }
    }
  }

  function dispatch<T>(
    url: URL,
    read: (reply: Reply) => T,
    request: RequestOptions,
    { rank = 0, optional, signal }: Errand,
  ) {
    const work = () =>
      persist(url, read, request, { optional, signal: signal ? AbortSignal.any([ended, signal]) : ended });
    const sent = watchdog.watch(() => gateOf(limitOf(url, request)).hold(rank, work));
    sent.catch((error: Error) => options.onOutcome?.(url, error));
    return sent;
  }

  /** A mistyped gateway or a broken proxy has nothing at any address, and must not make every package "missing". */
  async function assertMeant({ status }: Reply, url: URL, request: RequestOptions) {
    if (status !== 404) return;
    const limit = limitOf(url, request);
    if (!limit.probe || (await gateOf(limit).servesAnything())) return;
    const probe = new URL(limit.probe);
    const gate = gateOf(limitOf(probe));
    if (await gate.servesAnything()) return;
    await once(probes, limit.probe, () => dispatch(probe, () => null, {}, {}));
    if (await gate.servesAnything()) return;
    const cure = options.gateway ? "Check the gateway's address." : "Check the proxy, or run it again later.";
    throw new LookupError("failed", `${url.host} answers HTTP 404 to everything`, { status, cure });
  }

  return async (address, read, request = {}, errand = {}) => {
    if (offline) throw notCached();
    const url = URL.parse(address);
    if (!url) throw new LookupError("unavailable", "the address to ask is not a valid URL");
    const key = JSON.stringify([address, request]);
    const twin = inFlight.get(key);
    if (twin) {
      const { reply } = await twin;
      await assertMeant(reply, url, request);
      return readReply(reply, read, url.host);
    }
    const sent = dispatch(url, read, request, errand);
    inFlight.set(key, sent);
    const { reply, value } = await sent.finally(() => inFlight.delete(key));
    await assertMeant(reply, url, request);
    return value;
  };
}
