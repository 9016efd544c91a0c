import type { Reply, Topic } from "./contract.ts";

export interface Place {
  line?: number;
  column?: number;
  /** Set when the fault is in an included file: its path from the parsed file's folder. */
  file?: string;
}

/** A file that we cannot read. The message gives the cause; whoever opened the file adds its name. */
export class InputError extends Error {
  override name = "InputError";
  constructor(
    message: string,
    readonly place: Place = {},
  ) {
    super(message);
  }
}

/** A path, include or link that leaves the project. Some parsers take such a file for absent. */
export class OutsideProject extends InputError {
  constructor() {
    super("it leads outside the project, and is not read");
  }
}

/** For a file that the work can do without: undefined if it cannot be read. Any other error goes on. */
export function unlessFaulty<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function newerFormat(what: string, found: string | number, newestKnown: string | number, place?: Place) {
  return new InputError(`${what} ${found} is newer than this upkeep knows (${newestKnown}); update upkeep`, place);
}

/**
 * Why a look-up gave no answer.
 * - `failed`, `limited`, `timeout`, `offline`: a later run may succeed, so a gated package is incomplete.
 * - `unauthorized`: the token was rejected. `refused`: it is valid, and the owner of this one thing does not accept it.
 * - `unavailable`: a lasting fact, such as a blocked repository, a refused address or a missing program.
 */
export type FailureKind = "failed" | "limited" | "timeout" | "offline" | "unauthorized" | "refused" | "unavailable";

export class LookupError extends Error {
  override name = "LookupError";
  constructor(
    readonly kind: FailureKind,
    message: string,
    readonly detail: { status?: number; retryAfterSeconds?: number; cure?: string } = {},
  ) {
    super(message);
  }
}

/** A failure that came after some of the answer had arrived. To code that does not look for it, it is a failure. */
export class PartialAnswer<T = unknown> extends LookupError {
  constructor(
    readonly arrived: T,
    { kind, message, detail }: LookupError,
    /** Absent: anything that was asked may be lacking. */
    readonly missing?: Topic[],
  ) {
    super(kind, message, detail);
  }
}

/** Changes an answer, or the part of it that arrived. Any other error stays as it is. */
export function mapAnswer<T, U>(answer: T | Error, change: (value: T) => U): U | Error {
  if (answer instanceof PartialAnswer) return new PartialAnswer(change(answer.arrived as T), answer, answer.missing);
  return answer instanceof Error ? answer : change(answer);
}

/** For `catch`: a failed look-up becomes a value, and a fault of ours stays one. */
export function asAnswer(error: unknown): LookupError {
  if (error instanceof LookupError) return error;
  throw error;
}

/** For an answer of several requests, in which one that fails must not cost what the others brought. */
export function inParts() {
  let failure: LookupError | undefined;
  const missing = new Set<Topic>();
  return {
    /** Undefined if it fails, which leaves these topics open. */
    part: <T>(request: Promise<T> | T, ...topics: Topic[]) =>
      Promise.resolve(request).catch((error: unknown) => {
        const cause = asAnswer(error);
        failure ??= cause;
        for (const topic of topics) missing.add(topic);
        return undefined;
      }),
    /** Gives the answer if every part arrived, and otherwise throws it as a PartialAnswer. "There is none" cannot be partial. */
    whole: <T>(arrived: T): T => {
      if (failure) throw arrived === null ? failure : new PartialAnswer(arrived, failure, [...missing]);
      return arrived;
    },
  };
}

/** Null for a reply that says that there is no such thing. Any other that is not a success is a failure. */
export function readFound<T>({ status, text }: Reply, url: string, read: (text: string) => T, hasToken = false) {
  if (status === 404 || status === 410) return null;
  if (status >= 200 && status < 300) return read(text);
  const kind = status === 401 && hasToken ? "unauthorized" : status === 451 ? "unavailable" : "failed";
  throw new LookupError(kind, `${new URL(url).host} answered HTTP ${status}`, { status });
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
