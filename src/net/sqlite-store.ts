// The cache on disk. Whatever happens to the file, the scan goes on and its result is right.
import { constants, Database } from "bun:sqlite";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../resolvers/errors.ts";
import { readDerived, versionOf, writeDerived } from "./derived-table.ts";
import { type Entry, latestBelievable, type Store } from "./store.ts";

/** The file's `user_version`. A change to the table or to a kind of facts needs a new one, and a migration. */
export const CACHE_VERSION = 1;
const BUSY_MS = 5000;
const READ_ONLY_URI = constants.SQLITE_OPEN_READONLY | constants.SQLITE_OPEN_URI;

export const cacheFile = (folder: string) => join(folder, "facts.sqlite");

const codeOf = (error: unknown) => String((error as { code?: unknown }).code);
const isCorrupt = (error: unknown) => /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error));

/** Removes our own files, and nothing else that the folder holds. */
export function removeCache(folder: string) {
  for (const suffix of ["", "-wal", "-shm"]) rmSync(cacheFile(folder) + suffix, { force: true });
}

function prepare(db: Database) {
  db.run(`PRAGMA busy_timeout = ${BUSY_MS}`);
  const { user_version: version } = db.query("PRAGMA user_version").get() as { user_version: number };
  if (version > CACHE_VERSION) throw new Error("a newer upkeep wrote it");
  if (version < CACHE_VERSION) {
    // Most entries are some KB, and fit one such page.
    db.run("PRAGMA page_size = 16384");
    db.run("PRAGMA journal_mode = WAL");
    db.run("CREATE TABLE IF NOT EXISTS facts (key TEXT PRIMARY KEY, fetched_at INTEGER NOT NULL, entry TEXT NOT NULL)");
    db.run(`PRAGMA user_version = ${CACHE_VERSION}`);
  }
  db.run("PRAGMA synchronous = NORMAL");
  // Mapped, a warm run reads the file with no system call for each page. What is mapped counts as memory, though.
  db.run(`PRAGMA mmap_size = ${2 ** 23}`);
}

/** Throws if the cache cannot be opened. */
export function openDatabase(folder: string): Database {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (let tries = 1; ; tries++) {
    const db = new Database(cacheFile(folder), { create: true });
    try {
      prepare(db);
      return db;
    } catch (error) {
      db.close();
      // Scans that create the file at the same moment collide on the switch to WAL, which ignores busy_timeout.
      if (!codeOf(error).startsWith("SQLITE_BUSY") || tries === 10) throw error;
      Bun.sleepSync(tries * 10 * Math.random());
    }
  }
}

/** Of two entries for one key, the newer stays. One that is dated in the future counts as the older. */
export function writeEntries(db: Database, entries: Iterable<[string, Entry]>) {
  const upsert = db.query(
    `INSERT INTO facts VALUES (?1, ?2, ?3) ON CONFLICT (key) DO UPDATE SET fetched_at = ?2, entry = ?3
     WHERE fetched_at > ?4 OR ?2 BETWEEN fetched_at AND ?4`,
  );
  const latest = latestBelievable(Date.now());
  db.transaction(() => {
    for (const [key, entry] of entries) upsert.run(key, entry.fetchedAt, JSON.stringify(entry), latest);
  }).immediate();
}

export function sqliteStore(folder: string, warn: (message: string) => void): Store {
  const pending = new Map<string, Entry>();
  let db: Database | undefined;
  let [opened, writable, replaced] = [false, true, false];
  let timer: Timer | undefined;
  let versionAtFirst: unknown;

  function giveWay(error: unknown) {
    const problem = `the cache ${cacheFile(folder)} cannot be used (${messageOf(error)})`;
    if (isCorrupt(error) && !replaced) {
      [replaced, versionAtFirst] = [true, undefined];
      warn(`${problem}; starting a new one`);
      return guarded(() => {
        db?.close();
        db = undefined;
        removeCache(folder);
        db = openDatabase(folder);
      });
    }
    if (writable) warn(`${problem}; what this run fetches will not be kept`);
    writable = false;
    if (db || !/^SQLITE_(READONLY|CANTOPEN)/.test(codeOf(error)) || !existsSync(cacheFile(folder))) return;
    // Without a folder that it can write to, SQLite reads a WAL file only if told that nobody changes it.
    guarded(() => (db = new Database(`${Bun.pathToFileURL(cacheFile(folder)).href}?immutable=1`, READ_ONLY_URI)));
  }

  function guarded<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      giveWay(error);
      return undefined;
    }
  }

  function connection() {
    if (!opened) guarded(() => ((opened = true), (db = openDatabase(folder)), (versionAtFirst = versionOf(db))));
    return db;
  }

  /** One transaction for a burst of reads or writes, and ended soon enough that a killed scan keeps what it fetched. */
  const flushSoon = () => void (timer ??= setTimeout(flush, 10));

  function read(key: string) {
    if (!connection()) return undefined;
    if (!db!.inTransaction) db!.run("BEGIN");
    flushSoon();
    return db!.query<{ entry: string }, [string]>("SELECT entry FROM facts WHERE key = ?").get(key);
  }

  function flush() {
    clearTimeout(timer);
    timer = undefined;
    if (db?.inTransaction) guarded(() => db!.run("COMMIT"));
    if (pending.size && connection() && writable) guarded(() => writeEntries(db!, pending));
    pending.clear();
  }

  return {
    get(key) {
      if (pending.has(key)) return pending.get(key);
      const row = guarded(() => read(key));
      try {
        return row ? (JSON.parse(row.entry) as Entry) : undefined;
      } catch {
        // One damaged row is a miss, and the next write mends it.
        return undefined;
      }
    },
    set(key, entry) {
      pending.set(key, entry);
      flushSoon();
    },
    derived: {
      get(key, now) {
        flush();
        return connection() && guarded(() => readDerived(db!, key, now));
      },
      set(key, result) {
        flush();
        if (connection() && writable) guarded(() => writeDerived(db!, key, result, versionAtFirst));
      },
    },
    close() {
      flush();
      guarded(() => db?.close());
      db = undefined;
    },
  };
}
