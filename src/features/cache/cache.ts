// Looks after the local cache in a folder.
import type { Database } from "bun:sqlite";
import { existsSync, statSync } from "node:fs";
import { InputError, messageOf } from "../../../resolvers/errors.ts";
import { UsageError } from "../../model/errors.ts";
import { exportCache, importCache } from "../../net/cache-transfer.ts";
import { CACHE_VERSION, cacheFile, openDatabase, removeCache } from "../../net/sqlite-store.ts";
import { parseNamedFile } from "../../files/named-files.ts";
import { counted, grouped, plain } from "../../reports/text.ts";

function using<T>(folder: string, work: (db: Database) => T): T {
  let db: Database | undefined;
  try {
    return work((db = openDatabase(folder)));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new UsageError(
      `the cache ${cacheFile(folder)} cannot be used (${messageOf(error)}); "upkeep cache clear" starts a new one`,
    );
  } finally {
    db?.close();
  }
}

const KINDS = `SELECT substr(key, 1, instr(key, ':') - 1) AS kind, count(*) AS entries, min(fetched_at) AS oldest
  FROM facts GROUP BY kind ORDER BY kind`;

export function cacheStats(folder: string) {
  const file = cacheFile(folder);
  const rows = existsSync(file)
    ? using(folder, (db) => db.query<{ kind: string; entries: number; oldest: number }, []>(KINDS).all())
    : [];
  const kinds = rows.map((row) => ({ ...row, oldest: new Date(row.oldest).toISOString() }));
  const bytes = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  const entries = kinds.reduce((sum, kind) => sum + kind.entries, 0);
  const lines = [
    `${file}: ${counted(entries, "entry", "entries")}, ${(bytes / 2 ** 20).toFixed(1)} MiB`,
    ...kinds.map(
      (row) => `  ${plain(row.kind).padEnd(12)}${grouped(row.entries).padStart(7)}  oldest ${row.oldest.slice(0, 10)}`,
    ),
  ];
  const json = { schemaVersion: 1, cacheVersion: CACHE_VERSION, file, bytes, entries, kinds };
  return { json, page: `${lines.join("\n")}\n` };
}

export function clearCache(folder: string) {
  try {
    removeCache(folder);
  } catch (error) {
    throw new UsageError(`${cacheFile(folder)} cannot be removed: ${messageOf(error)}`);
  }
}

export const exportFrom = (folder: string) => using(folder, exportCache);

/** Gives the number of entries. */
export const importInto = (folder: string, file: string) =>
  parseNamedFile(file, (text) => using(folder, (db) => importCache(db, text)));
