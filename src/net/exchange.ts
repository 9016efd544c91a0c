// One try of one request: the gateway, redirects, credentials, and the limits on time and size.
import { createFetch } from "ofetch";
import type { Reply } from "../../resolvers/contract.ts";
import { LookupError } from "../../resolvers/errors.ts";
import { createThinner, type SizedRequest } from "../../resolvers/syntax/thin-json.ts";
import { TOOL } from "../model/version.ts";
import { assertPublic, systemResolver } from "./address-guard.ts";
import { noteGarbage } from "./garbage.ts";

export type Transport = (url: string, init: RequestInit) => Promise<Response>;

export interface ExchangeOptions {
  gateway?: string;
  /** Takes the place of the network, in the demo and in tests. */
  transport?: Transport;
  maxReplyBytes?: number;
}

/** Of what is kept of a reply. */
const MAX_REPLY_BYTES = 128 * 2 ** 20;
/** Up to this size, it is quicker to parse a reply whole than to thin it. */
const WHOLE_BYTES = 2 ** 20;
const MAX_REDIRECTS = 5;
const SILENCE_SECONDS = 20;
/** Less than this within the allowed silence is a drip, which counts as silence. */
const PROGRESS_BYTES = 128 * 2 ** 10;
/** A reply that keeps coming is ended after this many times the allowed silence. */
const PATIENCE = 15;

/** No reply came at all, which is a stronger sign of a dead host than an error status. */
export class ConnectionError extends LookupError {
  constructor(
    message: string,
    readonly wasSlow = false,
  ) {
    super("failed", message);
  }
}

/** The facts exist and we did not get them, so a gate that needs them is incomplete. Its status rules out a retry. */
export class TooLarge extends LookupError {
  constructor(host: string, limit: number) {
    super("failed", `${host} sent a reply over the limit of ${limit / 2 ** 20} MiB`, { status: 413 });
  }
}

/** A deadline other than `--timeout` gives its own words as the signal's reason. */
export const timedOut = (signal?: AbortSignal, message = "the run's time was up (--timeout)") =>
  signal?.reason instanceof LookupError ? signal.reason : new LookupError("timeout", message);

export const isWebPage = (text: string) => /^\s*<(!doctype )?html/i.test(text);

export function viaGateway(url: URL, gateway: string | undefined): string {
  return gateway ? `${gateway.replace(/\/+$/, "")}/${url.host}${url.pathname}${url.search}` : url.href;
}

function redirectTarget(location: string, from: URL, gateway: string | undefined) {
  // A gateway may rewrite a redirect to point at itself.
  const prefix = gateway && `${gateway.replace(/\/+$/, "")}/`;
  const target = URL.parse(
    prefix && location.startsWith(prefix) ? `https://${location.slice(prefix.length)}` : location,
    from.href,
  );
  if (!target) throw new LookupError("failed", `${from.host} redirected to an invalid address`);
  if (target.protocol === "http:") target.protocol = "https:";
  return target;
}

async function readBody(response: Response, { keep }: SizedRequest, limit: number, onProgress: () => void) {
  const chunks: Uint8Array[] = [];
  let thinner: ReturnType<typeof createThinner> | undefined;
  let [size, reported] = [0, 0];
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    chunks.push(chunk);
    size += chunk.length;
    if (keep && size > Math.min(WHOLE_BYTES, limit)) thinner ??= createThinner(keep);
    for (const each of thinner ? chunks.splice(0) : []) {
      thinner!.add(each);
      noteGarbage(each.length);
    }
    if ((thinner?.length() ?? size) > limit) return undefined;
    if (size - reported < PROGRESS_BYTES) continue;
    reported = size;
    onProgress();
  }
  noteGarbage(thinner?.length() ?? size);
  return thinner?.text() ?? new TextDecoder().decode(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks));
}

export function createExchange(
  { gateway, transport, maxReplyBytes = MAX_REPLY_BYTES }: ExchangeOptions,
  onProgress: () => void,
) {
  // Bun's fetch follows HTTPS_PROXY, NO_PROXY and NODE_EXTRA_CA_CERTS by itself.
  const fetcher = createFetch({
    fetch: (transport ?? ((url, init) => fetch(url, init))) as typeof fetch,
    defaults: { retry: false, ignoreResponseError: true, redirect: "manual" },
  });
  const resolve = gateway || transport ? undefined : systemResolver;

  return async function exchange(first: URL, options: SizedRequest, signal: AbortSignal): Promise<Reply> {
    const seconds = options.timeoutSeconds ?? SILENCE_SECONDS;
    const controller = new AbortController();
    const abort = () => controller.abort();
    const silence = setTimeout(abort, seconds * 1000);
    const patience = setTimeout(abort, seconds * 1000 * PATIENCE);
    signal.addEventListener("abort", abort);
    let [url, body] = [first, options.body === undefined ? undefined : JSON.stringify(options.body)];
    let answered = false;
    try {
      if (first.protocol !== "https:")
        throw new LookupError("unavailable", `${first.host} was not contacted: it is not https`);
      for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
        const atHome = url.origin === first.origin;
        if (options.untrusted || !atHome) await assertPublic(url, resolve);
        const headers = new Headers({ "user-agent": `${TOOL.name}/${TOOL.version}` });
        if (body) headers.set("content-type", "application/json");
        for (const [name, value] of Object.entries({ ...options.headers, ...(atHome && options.credentials) })) {
          if (atHome || !/^(authorization|cookie|private-token)$/i.test(name)) headers.set(name, value);
        }
        const request = { method: body ? "POST" : "GET", body, headers, signal: controller.signal };
        const response = await fetcher.raw(viaGateway(url, gateway), { ...request, responseType: "stream" });
        const { status } = response;
        const location = [301, 302, 303, 307, 308].includes(status) && response.headers.get("location");
        if (!location) {
          answered = true;
          const limit = Math.min(maxReplyBytes, options.maxBytes ?? Infinity);
          const text = await readBody(response, options, limit, () => {
            silence.refresh();
            onProgress();
          });
          if (text === undefined) throw new TooLarge(url.host, limit);
          return { status, headers: response.headers, text };
        }
        await response.body?.cancel();
        url = redirectTarget(location, url, gateway);
        if (status < 307) body = undefined;
      }
      throw new LookupError("unavailable", `${first.host} redirected more than ${MAX_REDIRECTS} times`);
    } catch (error) {
      const silent = controller.signal.aborted;
      abort();
      if (error instanceof LookupError) throw error;
      if (signal.aborted) throw timedOut(signal);
      if (silent) throw new ConnectionError(`${url.host} did not answer in time`, true);
      if (answered) throw new LookupError("failed", `${url.host} cut its reply short`);
      // Only the code: the error's own message repeats the address, and a gateway's may hold a password.
      const code = (error as { cause?: { code?: unknown } }).cause?.code;
      const route = gateway ? " through the gateway" : "";
      throw new ConnectionError(
        `could not connect to ${url.host}${route}${typeof code === "string" ? ` (${code})` : ""}`,
      );
    } finally {
      clearTimeout(silence);
      clearTimeout(patience);
      signal.removeEventListener("abort", abort);
    }
  };
}
