// The cache as one file, to carry facts into a closed network.
import type { Database } from "bun:sqlite";
import * as v from "valibot";
import { InputError, newerFormat } from "../../resolvers/errors.ts";
import { validate } from "../../resolvers/syntax/validate.ts";
import { writeEntries } from "./sqlite-store.ts";
import { type Entry, LOCAL } from "./store.ts";

const VERSION = 1;
const Header = v.object({ format: v.literal("upkeep-cache"), version: v.number(), entries: v.number() });
const Line = v.object({ key: v.string(), fetchedAt: v.number(), value: v.nonOptional(v.unknown()) });

/** JSON Lines: a header, then one entry a line. Validators stay behind: they are addresses that a run would ask. */
export function exportCache(db: Database): { text: string; entries: number } {
  const rows = db
    .query<{ key: string; entry: string }, []>("SELECT key, entry FROM facts ORDER BY key")
    .all()
    .filter(({ key }) => !key.startsWith(LOCAL));
  const lines = rows.map(({ key, entry }) => {
    const { fetchedAt, value } = JSON.parse(entry) as Entry;
    return JSON.stringify({ key, fetchedAt, value: value ?? null });
  });
  const header = JSON.stringify({ format: "upkeep-cache", version: VERSION, entries: lines.length });
  return { text: `${[header, ...lines].join("\n")}\n`, entries: lines.length };
}

function readLine<S extends v.GenericSchema>(schema: S, text: string, line: number) {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw new InputError(
      line === 1 ? "not a file from `upkeep cache export`" : "not valid JSON; the file may be truncated",
      { line },
    );
  }
  return validate(schema, { data, lineOf: () => line }).data;
}

/** All or nothing. Entries keep their age, and never replace newer ones. Throws InputError. */
export function importCache(db: Database, text: string): number {
  const [first = "", ...lines] = text.trimEnd().split("\n");
  const header = readLine(Header, first, 1);
  if (header.version > VERSION) throw newerFormat("cache export version", header.version, VERSION, { line: 1 });
  const entries = lines.map((line, i): [string, Entry] => {
    const { key, fetchedAt, value } = readLine(Line, line, i + 2);
    return [key, { fetchedAt, value }];
  });
  if (entries.length !== header.entries)
    throw new InputError(`it holds ${entries.length} of ${header.entries} entries: the file is truncated`);
  const facts = entries.filter(([key]) => !key.startsWith(LOCAL));
  writeEntries(db, facts);
  return facts.length;
}
