// Results that were derived from cached facts, in a table beside them. Any change to the facts empties it. Triggers do
// that, so it holds whoever writes: an import, another scan, or an older release that knows nothing of this table.
import type { Database } from "bun:sqlite";
import type { Derived } from "./store.ts";

/** Each takes about 1 KB a package, and one runner may scan hundreds of projects. */
const MOST_KEPT = 8;

const SCHEMA = [
  "CREATE TABLE IF NOT EXISTS derived (key TEXT PRIMARY KEY, since INTEGER, until INTEGER, value BLOB)",
  ...["INSERT", "UPDATE", "DELETE"].map(
    (change) => `CREATE TRIGGER IF NOT EXISTS after_${change} AFTER ${change} ON facts BEGIN DELETE FROM derived; END`,
  ),
];

/** It moves when another connection has written to the file. */
export const versionOf = (db: Database) => db.query("PRAGMA data_version").values()[0]![0];

export function readDerived(db: Database, key: string, now: number): Uint8Array | undefined {
  if (!db.query("SELECT 1 FROM sqlite_master WHERE name = 'derived'").get()) return undefined;
  const query = "SELECT value FROM derived WHERE key = ?1 AND since <= ?2 AND ?2 < until";
  return db.query<{ value: Uint8Array }, [string, number]>(query).get(key, now)?.value;
}

/** `version` is from before the first fact was read. If someone has written since, the result may rest on old facts. */
export function writeDerived(db: Database, key: string, { value, since, until }: Derived, version: unknown) {
  db.transaction(() => {
    if (versionOf(db) !== version) return;
    for (const statement of SCHEMA) db.run(statement);
    const others = "SELECT rowid FROM derived WHERE key != ? AND until > ? ORDER BY rowid DESC LIMIT ?";
    db.run(`DELETE FROM derived WHERE rowid NOT IN (${others})`, [key, since, MOST_KEPT - 1]);
    db.run("INSERT INTO derived VALUES (?, ?, ?, ?)", [key, since, until, value]);
  }).immediate();
}
