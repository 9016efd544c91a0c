// A cache that many runners share, laid over the local one. Whatever happens to Redis, the local cache serves.
import * as v from "valibot";
import { messageOf } from "../../resolvers/errors.ts";
import { CACHE_VERSION } from "./sqlite-store.ts";
import { type Entry, latestBelievable, LOCAL, type Store } from "./store.ts";

export const KEY_PREFIX = `upkeep:v${CACHE_VERSION}:`;
/** Long past freshness, because stale facts serve when a source is down. */
const EXPIRY_SECONDS = 14 * 86_400;
const KEYS_PER_COMMAND = 100;
/** Silence is counted in ticks, which stop while we ourselves are busy and could not have read a reply. */
const [TICK_MS, SILENT_TICKS] = [100, 10];

/** Sets each key unless it holds a newer entry. ARGV: the expiry, the latest believable time, then the entries. */
const SET_UNLESS_OLDER = `
local function timeOf(text) return type(text) == "string" and tonumber(text:match('^{"fetchedAt":(%d+)')) or 0 end
for i, key in ipairs(KEYS) do
  local held = timeOf(redis.pcall("GETRANGE", key, 0, 40))
  if held <= timeOf(ARGV[i + 2]) or held > tonumber(ARGV[2]) then redis.call("SET", key, ARGV[i + 2], "EX", ARGV[1]) end
end`;

/** It has no place for validators: they are addresses that a run would ask. */
const Shared = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ fetchedAt: v.number(), value: v.nonOptional(v.unknown()) }),
);

function readShared(text: unknown, now: number): Entry | undefined {
  const { success, output } = v.safeParse(Shared, text);
  return success && output.fetchedAt <= latestBelievable(now)
    ? { ...output, fetchedAt: Math.min(output.fetchedAt, now) }
    : undefined;
}

/** Redis quotes the arguments of a command that it does not know, and those of the first hold the password. */
const causeOf = (error: unknown) => messageOf(error).replace(/(unknown command).*/is, "$1; it needs Redis 6 or later");

function chunksOf<T>(items: T[]): T[][] {
  return [...Map.groupBy(items, (_, i) => Math.floor(i / KEYS_PER_COMMAND)).values()];
}

/** One connection, opened on first use. Once it fails or falls silent, every command fails at once. */
function connectionTo(url: URL) {
  const waiting = new Set<(error: unknown) => void>();
  let client: Bun.RedisClient | undefined;
  let watch: Timer | undefined;
  let ticks = 0;
  let lost: Error | undefined;

  function close(reason = new Error("the connection is closed")) {
    lost ??= reason;
    clearInterval(watch);
    for (const fail of waiting) fail(lost);
    client?.close();
  }

  function tick() {
    ticks = waiting.size ? ticks + 1 : 0;
    if (ticks >= SILENT_TICKS) close(new Error("no answer within a second"));
  }

  async function send(command: string, args: string[]): Promise<unknown> {
    if (lost) throw lost;
    client ??= new Bun.RedisClient(url.href, { autoReconnect: false });
    watch ??= setInterval(tick, TICK_MS);
    const { promise, resolve, reject } = Promise.withResolvers<unknown>();
    client.send(command, args).then(resolve, reject);
    waiting.add(reject);
    return promise.finally(() => {
      waiting.delete(reject);
      ticks = 0;
    });
  }

  return { send, close };
}

/** Throws UsageError if the address is none of Redis. */
export function redisStore(address: string, local: Store, warn: (message: string) => void): Store {
  const url = new URL(address);
  const redis = connectionTo(url);
  const unsent = new Map<string, Entry>();
  let reading: { keys: Set<string>; found: Promise<Map<string, unknown>> } | undefined;
  let sent: Promise<unknown> = Promise.resolve();
  let timer: Timer | undefined;
  let [readable, writable] = [true, true];

  /** A server that refuses writes, as to a read-only user, is still read. */
  function giveWay(error: unknown, doing: "read" | "written") {
    if (writable)
      warn(`the shared cache at ${url.host} cannot be ${doing} (${causeOf(error)}); the local cache serves`);
    writable = false;
    if (doing === "read") readable = false;
  }

  /** The keys of one burst are answered together, so that the look-ups that follow still fill their batches. */
  async function readBurst(keys: Set<string>) {
    await new Promise((resolve) => setImmediate(resolve));
    reading = undefined;
    const found = new Map<string, unknown>();
    const read = async (chunk: string[]) => {
      const texts = (await redis.send(
        "MGET",
        chunk.map((key) => KEY_PREFIX + key),
      )) as unknown[];
      chunk.forEach((key, i) => found.set(key, texts[i]));
    };
    await Promise.all(chunksOf([...keys]).map(read)).catch((error: unknown) => giveWay(error, "read"));
    return found;
  }

  function flush() {
    clearTimeout(timer);
    timer = undefined;
    const write = (chunk: [string, Entry][]) =>
      redis.send("EVAL", [
        SET_UNLESS_OLDER,
        String(chunk.length),
        ...chunk.map(([key]) => KEY_PREFIX + key),
        String(EXPIRY_SECONDS),
        String(latestBelievable(Date.now())),
        ...chunk.map(([, { fetchedAt, value }]) => JSON.stringify({ fetchedAt, value })),
      ]);
    const writes = writable ? chunksOf([...unsent]).map(write) : [];
    sent = Promise.all([sent, ...writes]).catch((error: unknown) => giveWay(error, "written"));
    unsent.clear();
  }

  function share(key: string, entry: Entry) {
    unsent.set(key, entry);
    timer ??= setTimeout(flush, 10);
  }

  return {
    async get(key) {
      if (!readable || key.startsWith(LOCAL)) return local.get(key);
      if (!reading) {
        const keys = new Set<string>();
        reading = { keys, found: readBurst(keys) };
      }
      reading.keys.add(key);
      const shared = readShared((await reading.found).get(key), Date.now());
      const own = await local.get(key);
      if (
        shared &&
        shared.fetchedAt > (own && own.fetchedAt <= latestBelievable(Date.now()) ? own.fetchedAt : -Infinity)
      ) {
        local.set(key, shared);
        return shared;
      }
      if (own && own.fetchedAt !== shared?.fetchedAt) share(key, own);
      return own;
    },
    set(key, entry) {
      local.set(key, entry);
      if (!key.startsWith(LOCAL)) share(key, entry);
    },
    async close() {
      flush();
      await sent;
      redis.close();
      await local.close();
    },
  };
}
