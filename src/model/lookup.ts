// Every question to the outside ends as one value, which says what was learned and how well.
import type { Topic } from "../../resolvers/contract.ts";
import { LookupError, messageOf, PartialAnswer } from "../../resolvers/errors.ts";

export type Lookup<T = unknown> =
  /** All that was asked, "there is no such thing" included. `at` is when it was fetched. */
  | { state: "complete"; value: T; at: number; cause?: undefined }
  /** Some of it. `missing` is absent where anything that was asked may be lacking. */
  | { state: "partial"; value: T; at: number; cause: LookupError; missing?: Topic[] }
  /** An earlier answer that may still decide, because nothing newer could be had. */
  | { state: "stale"; value: T; at: number; cause: LookupError }
  /** Nothing: for a reason that may pass, or for good. */
  | { state: "failed" | "unavailable"; value?: undefined; cause: LookupError };

export const unavailable = (reason: string): Lookup<never> => lookupFrom(new LookupError("unavailable", reason));

/** The one place where something thrown becomes a look-up. */
export function lookupFrom<T = never>(error: unknown, at = Date.now()): Lookup<T> {
  if (error instanceof PartialAnswer)
    return { state: "partial", value: error.arrived as T, at, cause: error, missing: error.missing };
  const cause = error instanceof LookupError ? error : new LookupError("failed", messageOf(error));
  return { state: cause.kind === "unavailable" ? "unavailable" : "failed", cause };
}

export const mapLookup = <T, U>(lookup: Lookup<T>, change: (value: T) => U): Lookup<U> =>
  "at" in lookup ? { ...lookup, value: change(lookup.value) } : lookup;

/** For a caller that needs the whole answer, and takes anything less as an error. */
export function wholeValue<T>(lookup: Lookup<T>): T {
  if (lookup.state === "complete" || lookup.state === "stale") return lookup.value;
  // A part of this answer is no part of the caller's.
  throw new LookupError(lookup.cause.kind, lookup.cause.message, lookup.cause.detail);
}

const CURES: Record<LookupError["kind"], string> = {
  failed: "Run it again later.",
  limited: "Run it again after that wait; what has arrived is kept.",
  timeout: "Run it again, or allow more time with --timeout.",
  offline: "Scan once without --offline, or import a cache that has these facts.",
  unauthorized: "Renew the token, or unset it.",
  refused: "Use a token that the organisation accepts, or none.",
  unavailable: "",
};

export const cureFor = ({ kind, detail }: LookupError) => detail.cure ?? CURES[kind];
