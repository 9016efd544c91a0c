// The whole pipeline in this process, with no socket and no cache on disk.
import { expect, test } from "bun:test";
import { scratch } from "../../fixtures/cli.ts";
import { demoTransport } from "../../fixtures/demo/replies.ts";
import { CATALOG } from "../../fixtures/demo/catalog.ts";
import { settingsOf } from "../../fixtures/settings.ts";
import { memoryStore } from "../net/store.ts";
import { scan } from "./scan.ts";
import { withSession } from "./session.ts";

const [name, { version }] = Object.entries(CATALOG).find(([, pkg]) => pkg.registry === "npm" && pkg.deprecated);
const targets = [`npm:${name}@${version}`];
const env = { GITHUB_TOKEN: "test-token" };

test("settings in, result out; the store then serves a run that asks nobody", async () => {
  const [store, progress] = [memoryStore(), []];
  const onProgress = (...counts) => progress.push(counts);
  const { result } = await withSession(
    settingsOf({ targets, env }),
    { store, transport: demoTransport, onProgress },
    scan,
  );
  expect(result.gate.violations).toContainEqual({ purl: result.packages[0].purl, code: "deprecated" });
  expect(progress.at(-1)).toEqual([1, 1]);

  const offline = settingsOf({ targets, env, flags: { offline: true } });
  const again = await withSession(offline, { store, transport: () => expect.unreachable() }, scan);
  expect(again.result.gate).toEqual(result.gate);
});

test.each([
  ["is a number", () => 5],
  ["has no value", ({ fetchedAt }) => ({ fetchedAt })],
  ["has no date", ({ value }) => ({ value })],
  ["holds a number", (entry) => ({ ...entry, value: 5 })],
  ["holds a list", (entry) => ({ ...entry, value: [] })],
  [
    "has numbers for its lists",
    (entry) => ({ ...entry, value: { ...entry.value, releases: 5, commits: 5, advisories: 5 } }),
  ],
])("a cache entry that %s is fetched again", async (_, damage) => {
  const store = memoryStore();
  const verdictWith = async (store) => {
    const { result } = await withSession(settingsOf({ targets, env }), { store, transport: demoTransport }, scan);
    return result.packages.map(({ status, score, findings, gaps }) => ({ status, score, findings, gaps }));
  };
  const sound = await verdictWith(store);
  const get = (key) => store.get(key) && (key.startsWith("shared:") ? store.get(key) : damage(store.get(key)));
  expect(await verdictWith({ ...store, get })).toEqual(sound);
});

test("the caller hears of a file that cannot be read", async () => {
  const heard = [];
  const settings = settingsOf({ targets: [scratch({ "package-lock.json": "{" })], flags: { offline: true } });
  const onProblems = ({ errors }) => heard.push(...errors);
  const { result } = await withSession(settings, { store: memoryStore(), onProblems }, scan);
  expect([result.gate.outcome, heard]).toEqual(["incomplete", [result.errors[0]]]);
});
