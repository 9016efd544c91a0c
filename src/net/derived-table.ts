// Results that were derived from cached facts, in a table of their own. Releases that do not know it leave it alone.
import type { Database } from "bun:sqlite";
import type { Basis } from "./store.ts";

/** Each is about a KB a package, and a runner may scan hundreds of projects. */
const MOST_KEPT = 8;

const exists = (db: Database) => !!db.query("SELECT 1 FROM sqlite_master WHERE name = 'derived'").get();

/** Only while every fact behind it is the same one, and none that was lacking has arrived. */
export function readDerived(db: Database, key: string, now: number): Uint8Array | undefined {
  if (!exists(db)) return undefined;
  const query = `SELECT value FROM derived WHERE key = ? AND until > ? AND json_valid(basis) AND NOT EXISTS (
    SELECT 1 FROM json_each(basis) AS used LEFT JOIN facts ON facts.key = used.key WHERE fetched_at IS NOT used.value)`;
  return db.query<{ value: Uint8Array }, [string, number]>(query).get(key, now)?.value;
}

export function writeDerived(db: Database, key: string, value: Uint8Array, { entries, until }: Basis, now: number) {
  db.transaction(() => {
    db.run("CREATE TABLE IF NOT EXISTS derived (key TEXT PRIMARY KEY, until INTEGER, basis TEXT, value BLOB)");
    db.run("DELETE FROM derived WHERE key = ? OR until <= ?", [key, now]);
    db.run("DELETE FROM derived WHERE rowid NOT IN (SELECT rowid FROM derived ORDER BY rowid DESC LIMIT ?)", [
      MOST_KEPT - 1,
    ]);
    db.run("INSERT INTO derived VALUES (?, ?, ?, ?)", [key, until, JSON.stringify(Object.fromEntries(entries)), value]);
  }).immediate();
}

export const dropDerived = (db: Database) => void db.run("DROP TABLE IF EXISTS derived");
