/** What lets a later run ask "has this changed?" about one request. */
export interface Validator {
  url: string;
  headers?: Record<string, string>;
  etag?: string;
  lastModified?: string;
}

export interface Entry<T = unknown> {
  value: T;
  fetchedAt: number;
  /** One for each request behind the value; absent if any of them had none. */
  validators?: Validator[];
}

/** Machines' clocks differ a little. An entry dated later than this has no age that we can know. */
export const latestBelievable = (now: number) => now + 60_000;

/** Starts the keys of what holds for this machine alone. Such entries are not exported, imported or shared. */
export const LOCAL = "local:";

/** A result that was worked out from cached facts, and the times between which it holds. */
export interface Derived {
  value: Uint8Array;
  since: number;
  until: number;
}

/** Where cached facts live. It never throws: a store in trouble warns once and then acts as empty. */
export interface Store {
  get(key: string): Entry | undefined | Promise<Entry | undefined>;
  set(key: string, entry: Entry): void;
  close(): void | Promise<void>;
  /** Only a store that can forget them when any fact changes has these. */
  derived?: {
    get(key: string, now: number): Uint8Array | undefined;
    set(key: string, result: Derived): void;
  };
}

export function memoryStore(): Store {
  const entries = new Map<string, string>();
  return {
    get: (key) => (entries.has(key) ? (JSON.parse(entries.get(key)!) as Entry) : undefined),
    set: (key, entry) => void entries.set(key, JSON.stringify(entry)),
    close() {},
  };
}
