import type { Database } from "bun:sqlite";
import { existsSync, statSync } from "node:fs";
import { InputError, messageOf } from "../../../resolvers/errors.ts";
import { unknownWord, UsageError } from "../../model/errors.ts";
import { exportCache, importCache } from "../../net/cache-transfer.ts";
import { CACHE_VERSION, cacheFile, openDatabase, removeCache } from "../../net/sqlite-store.ts";
import { toJson } from "../../reports/json.ts";
import { counted, grouped, plain } from "../../reports/text.ts";
import { type Command, EXIT, type Invocation } from "../command.ts";
import { cacheFolder, loadUserConfig } from "../../settings/config-files.ts";
import { parseNamedFile, writeAtomically } from "../../files/named-files.ts";
import { planOutputs } from "../output.ts";
import { log, print } from "../terminal.ts";

const formats = ["table", "json"];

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

async function stats(folder: string, { outputs }: Invocation) {
  const write = planOutputs(outputs, formats);
  const file = cacheFile(folder);
  const rows = existsSync(file)
    ? using(folder, (db) => db.query<{ kind: string; entries: number; oldest: number }, []>(KINDS).all())
    : [];
  const kinds = rows.map((row) => ({ ...row, oldest: new Date(row.oldest).toISOString() }));
  const [bytes, entries] = [
    statSync(file, { throwIfNoEntry: false })?.size ?? 0,
    kinds.reduce((sum, kind) => sum + kind.entries, 0),
  ];
  const lines = [
    `${file}: ${counted(entries, "entry", "entries")}, ${(bytes / 2 ** 20).toFixed(1)} MiB`,
    ...kinds.map(
      (row) => `  ${plain(row.kind).padEnd(12)}${grouped(row.entries).padStart(7)}  oldest ${row.oldest.slice(0, 10)}`,
    ),
  ];
  await write((format) =>
    format === "json"
      ? toJson({ schemaVersion: 1, cacheVersion: CACHE_VERSION, file, bytes, entries, kinds })
      : `${lines.join("\n")}\n`,
  );
}

const ACTIONS: Record<string, (folder: string, invocation: Invocation) => void | Promise<void>> = {
  stats,
  clear(folder) {
    try {
      removeCache(folder);
    } catch (error) {
      throw new UsageError(`${cacheFile(folder)} cannot be removed: ${messageOf(error)}`);
    }
    log.info(`Cleared the cache in ${folder}.`);
  },
  async export(folder, { operands, outputs }) {
    const file = operands[1] ?? outputs[0]!.file ?? "-";
    const { text, entries } = using(folder, exportCache);
    if (file === "-") await print(text);
    else writeAtomically(file, text);
    log.info(`Exported ${counted(entries, "entry", "entries")}.`);
  },
  import(folder, { operands: [, file] }) {
    if (!file) throw new UsageError("an argument is missing; usage: upkeep cache import FILE");
    const entries = parseNamedFile(file, (text) => using(folder, (db) => importCache(db, text)));
    log.info(`Imported ${counted(entries, "entry", "entries")}. With --offline they serve at any age.`);
  },
};

export const cache: Command = {
  summary: "Look after the cache: stats, clear, export, import",
  operands: "stats|clear|export|import [FILE]",
  arity: [1, 2],
  flags: ["format", "output", "offline"],
  formats,
  examples: [
    ["upkeep cache stats", "where it is and what it holds"],
    ["upkeep cache export facts.jsonl", "after a scan with the network"],
    ["upkeep cache import facts.jsonl", "then scan with --offline"],
  ],
  async run(invocation) {
    const [action, file] = invocation.operands as [string, string?];
    if (!Object.hasOwn(ACTIONS, action))
      throw new UsageError(unknownWord("cache action", action, Object.keys(ACTIONS)));
    if (file && ["stats", "clear"].includes(action)) throw new UsageError(`unexpected argument "${file}"`);
    await ACTIONS[action]!(cacheFolder(loadUserConfig()), invocation);
    return EXIT.passed;
  },
};
