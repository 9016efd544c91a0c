import { Database } from "bun:sqlite";
import { describe, expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../../fixtures/cli.ts";
import { LookupError, PartialAnswer } from "../../resolvers/errors.ts";
import { exportCache, importCache } from "./cache-transfer.ts";
import { createCache } from "./cache.ts";
import { cacheFile, openDatabase, sqliteStore, writeEntries } from "./sqlite-store.ts";
import { memoryStore } from "./store.ts";

const fetching = (value) => () => Promise.resolve({ value });
const failing = () => Promise.reject(new LookupError("failed", "down"));

describe("what serves", () => {
  const DAYS = 86_400;
  const offline = () => Promise.reject(new LookupError("offline", "offline"));
  const partly = () => Promise.reject(new PartialAnswer("half", new LookupError("failed", "down")));
  const restingOnStale = () => Promise.resolve({ value: "new", restsOn: { state: "stale", at: 0, cause: {} } });
  const refresh = { refresh: true };

  test.each([
    ["fresh facts", 59, fetching("new"), {}, "complete old", "old"],
    ["new ones, past their age", 60, fetching("new"), {}, "complete new", "new"],
    ["new ones, on refresh", 0, fetching("new"), refresh, "complete new", "new"],
    ["new ones, for those dated in the future", -61, fetching("new"), {}, "complete new", "new"],
    ["new ones, on refresh, whatever the clock says", -30, fetching("new"), refresh, "complete new", "new"],
    ["stale ones, when the fetch fails", 30 * DAYS, failing, {}, "stale old", "old"],
    ["none that are over 30 days old", 30 * DAYS + 1, failing, {}, "failed undefined", "old"],
    ["none whose age is unknown", -61, failing, {}, "failed undefined", "old"],
    ["those of any age, offline", 400 * DAYS, offline, {}, "stale old", "old"],
    ["a part of a newer answer, which is not kept", 60, partly, {}, "partial half", "old"],
    ["what rests on a stale answer is stale, and not kept", 60, restingOnStale, {}, "stale new", "old"],
  ])("%s", async (_, seconds, fetch, options, served, kept) => {
    const store = memoryStore();
    await createCache(store, { now: () => 0 }).through("key", 60, fetching("old"));
    const cache = createCache(store, { now: () => seconds * 1000, ...options });
    const { state, value } = await cache.through("key", 60, fetch);
    expect([`${state} ${value}`, store.get("key").value]).toEqual([served, kept]);
  });

  test("a failure is not kept", async () => {
    const cache = createCache(memoryStore());
    expect(await cache.through("key", 60, failing)).toMatchObject({ state: "failed", cause: { message: "down" } });
    expect((await cache.through("key", 60, fetching("new"))).value).toBe("new");
  });
});

describe("the file", () => {
  const entry = { value: { a: 1 }, fetchedAt: 5 };
  function writeThenRead(folder) {
    const warnings = [];
    const open = () => sqliteStore(folder, (message) => warnings.push(message));
    const first = open();
    void first.get("key");
    first.set("key", entry);
    void first.close();
    const count = warnings.length;
    const second = open();
    const found = second.get("key");
    void second.close();
    return { found, warnings: warnings.slice(0, count) };
  }

  test("keeps entries between runs", () => expect(writeThenRead(scratch())).toEqual({ found: entry, warnings: [] }));

  test("a corrupt one is replaced", () => {
    const folder = scratch();
    writeFileSync(cacheFile(folder), "not a database ".repeat(500));
    expect(writeThenRead(folder)).toEqual({ found: entry, warnings: [expect.stringContaining("starting a new one")] });
  });

  test("a folder that cannot be made gives one warning", () => {
    expect(writeThenRead(join(scratch({ file: "" }), "file", "cache"))).toEqual({
      found: undefined,
      warnings: [expect.stringContaining("will not be kept")],
    });
  });

  test("a write that is refused, as on a full disk, gives one warning, and reading goes on", () => {
    const folder = scratch();
    const db = openDatabase(folder);
    writeEntries(db, [["key", { ...entry, fetchedAt: 1 }]]);
    db.run("CREATE TRIGGER full BEFORE INSERT ON facts BEGIN SELECT raise(ABORT, 'database or disk is full'); END");
    db.close();
    expect(writeThenRead(folder)).toEqual({
      found: { ...entry, fetchedAt: 1 },
      warnings: [expect.stringContaining("disk is full")],
    });
  });

  test("one of a newer release is left alone", () => {
    const folder = scratch();
    const db = new Database(cacheFile(folder));
    db.run("PRAGMA user_version = 99");
    expect(writeThenRead(folder).warnings).toEqual([expect.stringContaining("a newer upkeep wrote it")]);
    expect(db.query("SELECT count(*) AS tables FROM sqlite_master").get()).toEqual({ tables: 0 });
    db.close();
  });
});

describe("export and import", () => {
  const VERSION_1 =
    '{"format":"upkeep-cache","version":1,"entries":2}\n{"key":"a","fetchedAt":10,"value":null}\n{"key":"b","fetchedAt":20,"value":[1]}\n';

  test("version 1 opens whole", () => {
    using db = openDatabase(scratch());
    expect(importCache(db, VERSION_1)).toBe(2);
    expect(exportCache(db).text).toBe(VERSION_1);
  });

  test("a block of this machine's address goes neither out nor in", () => {
    using db = openDatabase(scratch());
    expect(importCache(db, VERSION_1.replace('"a"', '"local:block:v1:a"'))).toBe(1);
    writeEntries(db, [["local:block:v1:b", { value: 1800, fetchedAt: 10 }]]);
    expect(exportCache(db).text).not.toContain("local:");
  });

  test("newer entries stay, unless they are dated in the future", () => {
    using db = openDatabase(scratch());
    const mine = (fetchedAt) => ({ value: "mine", fetchedAt });
    writeEntries(db, Object.entries({ a: mine(12), b: mine(Date.now() + 1e9) }));
    importCache(db, VERSION_1);
    writeEntries(db, [["a", mine(Date.now() + 1e9)]]);
    expect(exportCache(db).text).toContain('{"key":"a","fetchedAt":12,"value":"mine"}\n{"key":"b","fetchedAt":20,');
  });

  test.each([
    [VERSION_1.replace('"version":1', '"version":2'), "is newer than"],
    [VERSION_1.split("\n").slice(0, 2).join("\n"), "truncated"],
    [VERSION_1.slice(0, -5), "truncated"],
    ["hello", "not a file from"],
  ])("bad file %# changes nothing", (text, cause) => {
    using db = openDatabase(scratch());
    expect(() => importCache(db, text)).toThrow(cause);
    expect(exportCache(db).entries).toBe(0);
  });
});
