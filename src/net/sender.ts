// Sends a request until it has a usable reply: retries, Retry-After, and one request for identical ones in flight.
import type { HostLimit, Reply, RequestOptions } from "../../resolvers/contract.ts";
import { LookupError } from "../../resolvers/errors.ts";
import { once } from "../model/once.ts";
import { ConnectionError, createExchange, type ExchangeOptions } from "./exchange.ts";
import { type Clock, createHostGate, type HostGate, systemClock } from "./host-gate.ts";

export interface SenderOptions extends ExchangeOptions {
  offline?: boolean;
  limits?: HostLimit[];
  clock?: Clock;
}

export type Send = <T>(url: string, read: (reply: Reply) => T, options?: RequestOptions) => Promise<T>;

/** With a fifth of replies failing, eight tries lose one request in 400,000. */
const TRIES = 8;
const CONNECTION_TRIES = 3;

const backoffMs = (tries: number) => Math.min(1000, 25 * 2 ** tries) * (0.75 + Math.random() / 2);

export const notCached = () => new LookupError("offline", "not in the cache, and the run is --offline");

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
    // GitHub documents a minute for a refusal that names no wait.
    const detail = { status, retryAfterSeconds: retryAfterSeconds ?? (status === 403 ? 60 : undefined) };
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
    const what = /^\s*<(!doctype )?html/i.test(reply.text)
      ? "a web page in place of data"
      : "a cut-off or unexpected reply";
    throw new LookupError("failed", `${host} sent ${what}`, { status: reply.status });
  }
}

function isWorthRetrying({ kind, detail: { status = 0 } }: LookupError) {
  return kind === "limited" || (kind === "failed" && (status < 400 || status >= 500 || status === 408));
}

export function createSender(options: SenderOptions): Send {
  const { signal, offline, limits = [], clock = systemClock } = options;
  const exchange = createExchange(options);
  const gates = new Map<string, HostGate>();
  const inFlight = new Map<string, Promise<{ reply: Reply }>>();

  const probes = new Map<string, Promise<unknown>>();
  const limitOf = (host: string) => limits.find((limit) => limit.host === host);
  const gateOf = (host: string) => once(gates, host, () => createHostGate(limitOf(host) ?? {}, clock, signal));

  async function persist<T>(url: URL, read: (reply: Reply) => T, request: RequestOptions, gate: HostGate) {
    const successesBefore = gate.successes();
    let [failures, unanswered] = [0, 0];
    for (let tries = 1; ; tries++) {
      await gate.turn();
      try {
        const reply = await exchange(url, request);
        assertUsable(reply, url.host);
        const value = readReply(reply, read, url.host);
        gate.succeeded(reply);
        return { reply, value };
      } catch (error) {
        if (!(error instanceof LookupError) || !isWorthRetrying(error)) throw error;
        const wait = error.detail.retryAfterSeconds;
        if (error.kind === "limited" || wait !== undefined) gate.limited(error, wait ?? Math.min(8, 2 ** tries / 4));
        else gate.failed(error);
        const unreachable = error instanceof ConnectionError && ++unanswered >= CONNECTION_TRIES;
        if (unreachable && gate.successes() === successesBefore) gate.giveUp(error);
        if (error.kind === "failed" && ++failures >= (request.tries ?? TRIES)) throw error;
        if (unreachable || tries >= TRIES) throw error;
        if (error.kind === "failed") await clock.sleep(backoffMs(tries), signal);
      }
    }
  }

  /** A mistyped gateway or a broken proxy has nothing at any address, and must not make every package "missing". */
  async function assertMeant({ status }: Reply, host: string) {
    const address = status === 404 && limitOf(host)?.probe;
    if (!address || (await gateOf(host).servesAnything())) return;
    const probe = new URL(address);
    const gate = gateOf(probe.host);
    if (await gate.servesAnything()) return;
    await once(probes, address, () => gate.hold(() => persist(probe, () => null, {}, gate)));
    if (await gate.servesAnything()) return;
    const cure = options.gateway ? "Check the gateway's address." : "Check the proxy, or run it again later.";
    throw new LookupError("failed", `${host} answers HTTP 404 to everything`, { status, cure });
  }

  return async (address, read, request = {}) => {
    if (offline) throw notCached();
    const url = URL.parse(address);
    if (!url) throw new LookupError("unavailable", "the address to ask is not a valid URL");
    const key = JSON.stringify([address, request]);
    const twin = inFlight.get(key);
    if (twin) {
      const { reply } = await twin;
      await assertMeant(reply, url.host);
      return readReply(reply, read, url.host);
    }
    const gate = gateOf(url.host);
    const sent = gate.hold(() => persist(url, read, request, gate));
    inFlight.set(key, sent);
    const { reply, value } = await sent.finally(() => inFlight.delete(key));
    await assertMeant(reply, url.host);
    return value;
  };
}
