// Calls the functions of one part of a plugin, so that each call ends in a valid answer or in a named failure.
import { timedOut } from "../net/exchange.ts";
import * as v from "valibot";
import type { Http, RequestOptions } from "../../resolvers/contract.ts";
import { InputError, LookupError, messageOf } from "../../resolvers/errors.ts";
import { runPluginCode, wasStopped } from "./containment.ts";
import { describe, Json } from "./shapes.ts";

export interface GuardOptions {
  /** The name of the plugin's file. */
  plugin: string;
  seconds: number;
  /** Fires at `--timeout`. */
  signal?: AbortSignal;
  /** Repeats are dropped. */
  warn: (message: string) => void;
}

const SILENCES_TO_GIVE_UP = 3;
/** A plugin cannot import our error classes, so it says more through an error's `cause`. */
const WithKind = v.object({ cause: v.object({ kind: v.picklist(["unavailable", "unauthorized", "limited"]) }) });

export type Guard = ReturnType<typeof createGuard>;
type Schema<T> = v.GenericSchema<unknown, T>;

type Call<T> = [url: string, read: (body: never) => T, options?: RequestOptions];

/** It quotes nothing, since an address or a header can be a secret. */
function mistakeIn(...[url, read, options]: Call<unknown>) {
  if (URL.parse(url)?.protocol !== "https:") return "the first argument must be a whole https:// address";
  if (typeof read !== "function") return "the second argument must be a function that reads the reply: (data) => data";
  try {
    new Headers({ ...options?.headers, ...options?.credentials });
  } catch {
    return "headers and credentials must be objects of valid header names and values";
  }
  return typeof options?.credentials === "string" ? "credentials must be an object of headers" : undefined;
}

export function createGuard(id: string, { plugin, seconds, signal, warn }: GuardOptions) {
  const label = `${id} (plugin ${plugin})`;
  const waiting = new Set<(error: LookupError) => void>();
  let [silences, requests, lastProgress] = [0, 0, -Infinity];

  const outOfTime = () => timedOut(signal, `the run's --timeout came before ${label} answered`);
  signal?.addEventListener("abort", () => waiting.forEach((fail) => fail(outOfTime())));

  function silence() {
    silences++;
    return new LookupError("timeout", `${label} did not answer within ${seconds} s`);
  }

  /** The errors of the client and the file reader already say what is wrong. */
  function failure(error: unknown): Error {
    if (error instanceof LookupError || error instanceof InputError) return error;
    const kind = v.is(WithKind, error) ? error.cause.kind : "failed";
    const named = new LookupError(kind, `${label} failed: ${messageOf(error).slice(0, 300)}`);
    return Object.assign(named, { cause: error });
  }

  function checked<T>(schema: Schema<T>, answer: unknown): T {
    const result = v.safeParse(schema, answer, { abortEarly: true });
    if (result.success) return result.output;
    throw new LookupError("failed", `${label} gave a malformed answer: ${describe(result.issues[0], "it")}`);
  }

  function start(work: () => unknown) {
    if (silences >= SILENCES_TO_GIVE_UP) throw new LookupError("timeout", `${label} had stopped answering`);
    try {
      return runPluginCode(work, seconds);
    } catch (error) {
      throw wasStopped(error) ? silence() : failure(error);
    }
  }

  /** For a function that must answer at once. */
  function now<T>(schema: Schema<T>, work: () => unknown): T {
    const answer = start(work);
    if (!(answer instanceof Promise)) return checked(schema, answer);
    answer.catch(() => {});
    throw new LookupError("failed", `${label} returned a promise where it must answer at once`);
  }

  /** For a helper that the scan can do without. */
  function orElse<T>(fallback: T, schema: Schema<T>, work: () => unknown): T {
    try {
      return now(schema, work);
    } catch (error) {
      warn(messageOf(error));
      return fallback;
    }
  }

  /** Calls queue behind one another and behind host limits, so only time in which the part does nothing counts. */
  async function later<T>(schema: Schema<T>, work: () => unknown): Promise<T> {
    if (signal?.aborted) throw outOfTime();
    const { promise, resolve, reject } = Promise.withResolvers<unknown>();
    Promise.resolve(start(work)).then(
      (answer) => {
        [silences, lastProgress] = [0, performance.now()];
        resolve(answer);
      },
      (error: unknown) => reject(failure(error)),
    );
    function look() {
      const left = seconds * 1000 - (requests ? 0 : performance.now() - lastProgress);
      if (left > 0) timer = setTimeout(look, left);
      else reject(silence());
    }
    let timer = setTimeout(look, seconds * 1000);
    waiting.add(reject);
    try {
      return checked(schema, await promise);
    } finally {
      clearTimeout(timer);
      waiting.delete(reject);
    }
  }

  const wrongCall = (method: string, why: string) =>
    Promise.reject(
      new LookupError("failed", `${label} called http.${method} wrongly: ${why}`, { cure: `Correct ${plugin}.` }),
    );

  /** Left to the client, a mistake in the call or in `read` would pass for a fault of the server. */
  function tracked<T>(http: Http, method: "json" | "text" | "request", ...[url, read, options]: Call<T>): Promise<T> {
    const mistake = mistakeIn(url, read, options);
    if (mistake) return wrongCall(method, mistake);
    function readOrBlame(body: never) {
      try {
        return read(body);
      } catch (error) {
        if (error instanceof LookupError || v.is(WithKind, error)) throw failure(error);
        // The words can quote the body, and a body can echo a token. A TypeError quotes only code.
        const why = options?.credentials && !(error instanceof TypeError) ? "" : `: ${messageOf(error).slice(0, 300)}`;
        throw new LookupError("failed", `${label} could not read the reply of ${new URL(url).host}${why}`);
      }
    }
    requests++;
    const request = http[method](url, readOrBlame as () => T, options ?? undefined) as Promise<T>;
    return request.finally(() => ([requests, lastProgress] = [requests - 1, performance.now()]));
  }

  /** The shared client as this part sees it, with a corner of the cache to itself. */
  const lend = (http: Http): Http => ({
    json: (...args) => tracked(http, "json", ...args),
    text: (...args) => tracked(http, "text", ...args),
    request: (...args) => tracked(http, "request", ...args),
    remember: <T>(key: string, maxAgeSeconds: number, compute: (http: Http) => Promise<T>) =>
      typeof maxAgeSeconds !== "number" || typeof compute !== "function"
        ? wrongCall("remember", "it takes a key, seconds and a function")
        : http.remember(
            `plugin:${id}:${key}`,
            maxAgeSeconds,
            async (inner) => checked(Json, await compute(lend(inner))) as T,
          ),
  });

  return { label, now, orElse, later, checked, failure, lend };
}
