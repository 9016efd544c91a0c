// The one HTTP client, as registries, forges, sources and plugins see it.
import type { Http, Reply, RequestOptions } from "../../resolvers/contract.ts";
import { readFound } from "../../resolvers/errors.ts";
import type { SizedRequest } from "../../resolvers/syntax/thin-json.ts";
import { type Lookup, wholeValue } from "../model/lookup.ts";
import { once } from "../model/once.ts";
import type { Cache, Fetched } from "./cache.ts";
import { TooLarge } from "./exchange.ts";
import { createSender, type Errand, readReply, type Send, type SenderOptions } from "./sender.ts";
import type { Entry, Validator } from "./store.ts";

export interface Client {
  http: Http;
  /** For requests that go before or after others. */
  httpFor: (errand: Errand) => Http;
  /**
   * Runs a look-up and notes its requests' validators. Given an earlier result, it first asks whether any of those
   * replies has changed, and keeps the result if none has. So the cache holds facts and never bodies.
   * It also tells whether the look-up used a stale value from `http.remember`.
   * A look-up that began earlier goes first at every host, so a run that is cut short has whole answers to keep.
   */
  conditionally: <T>(
    lookup: (http: Http) => Promise<T>,
    previous?: Entry<T>,
    signal?: AbortSignal,
  ) => Promise<Fetched<T>>;
}

const HELD_BYTES = 4 * 2 ** 20;

function httpOn(send: Send, remember: Http["remember"]): Http {
  const text: Http["text"] = (url, read, options) =>
    send(url, (reply) => readFound(reply, url, read, !!options?.credentials), options);
  return {
    request: send,
    text,
    json: (url, read, options) => text(url, (body) => read(JSON.parse(body)), options),
    remember,
  };
}

function validatorOf(url: string, options: RequestOptions, { status, headers }: Reply): Validator | undefined {
  if (status !== 200 || options.body !== undefined || options.credentials || options.untrusted) return undefined;
  const [etag, lastModified] = [headers.get("etag"), headers.get("last-modified")];
  if (etag) return { url, headers: options.headers, etag };
  return lastModified ? { url, headers: options.headers, lastModified } : undefined;
}

export function createClient(options: SenderOptions, cache: Cache): Client {
  const sender = createSender(options, cache.blocks);
  const sendFor =
    (errand: Errand): Send =>
    (url, read, request) =>
      sender(url, read, request, errand);
  let lookupsBegun = 0;
  const remembered = new Map<string, Promise<Lookup>>();

  function recall<T>(key: string, maxAgeSeconds: number, compute: (http: Http) => Promise<T>, errand: Errand) {
    const fetch = (previous?: Entry<T>) => conditionally(compute, previous, errand);
    return once(remembered, key, () => cache.through(`shared:${key}`, maxAgeSeconds, fetch)) as Promise<Lookup<T>>;
  }

  /** The replies that have changed, by address. A large one is left to the look-up, which knows what to keep of it. */
  async function changedSince(validators: Validator[], send: Send) {
    const changed = new Map<string, Reply | undefined>();
    const ask = async ({ url, headers, etag, lastModified }: Validator) => {
      const condition: Record<string, string> = etag
        ? { "if-none-match": etag }
        : { "if-modified-since": lastModified ?? "" };
      const request: SizedRequest = { headers: { ...headers, ...condition }, maxBytes: HELD_BYTES };
      const reply = await send(url, (whole) => whole, request).catch((error: unknown) => {
        if (error instanceof TooLarge) return undefined;
        throw error;
      });
      if (reply?.status !== 304) changed.set(url, reply);
    };
    await Promise.all(validators.map(ask));
    return changed;
  }

  async function conditionally<T>(
    lookup: (http: Http) => Promise<T>,
    previous: Entry<T> | undefined,
    errand: Errand,
  ): Promise<Fetched<T>> {
    const send = sendFor(errand);
    const changed = await changedSince(previous?.validators ?? [], send);
    if (previous?.validators?.length && !changed.size)
      return { value: previous.value, validators: previous.validators };

    const validators: (Validator | undefined)[] = [];
    const noting: Send = async (url, read, request = {}) => {
      const readAndNote = (reply: Reply) => {
        const value = read(reply);
        validators.push(validatorOf(url, request, reply));
        return value;
      };
      const inHand = changed.get(url);
      try {
        if (inHand) return readReply(inHand, readAndNote, url);
      } catch {
        // The changed reply was damaged, so it is asked for again below.
      }
      return send(url, readAndNote, request).catch((error: unknown) => {
        validators.push(undefined);
        throw error;
      });
    };
    let restsOn: Fetched<T>["restsOn"];
    let oldestAt: number | undefined;
    const rememberAndNote: Http["remember"] = async (...args) => {
      // A shared value can change while this look-up's own replies do not.
      validators.push(undefined);
      const shared = await recall(...args, errand);
      if (shared.state === "stale" && shared.at < (restsOn?.at ?? Infinity)) restsOn = shared;
      if ("at" in shared) oldestAt = Math.min(oldestAt ?? Infinity, shared.at);
      return wholeValue(shared);
    };
    const value = await lookup(httpOn(noting, rememberAndNote));
    const canRevalidate = validators.every((each) => each !== undefined);
    return { value, validators: canRevalidate ? validators : undefined, restsOn, oldestAt };
  }

  const httpFor = (errand: Errand) => httpOn(sendFor(errand), (...args) => recall(...args, errand).then(wholeValue));
  return {
    http: httpFor({}),
    httpFor,
    conditionally: (lookup, previous, signal) => conditionally(lookup, previous, { rank: ++lookupsBegun, signal }),
  };
}
