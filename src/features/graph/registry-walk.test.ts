import { expect, test } from "bun:test";
import type { Registry, Requirement } from "../../../resolvers/contract.ts";
import { LookupError } from "../../../resolvers/errors.ts";
import { ecosystems } from "../../../resolvers/index.ts";
import { python } from "../../../resolvers/python/index.ts";
import type { Package } from "../../inventory/graph.ts";
import { createCache } from "../../net/cache.ts";
import { createClient } from "../../net/client.ts";
import { memoryStore } from "../../net/store.ts";
import { splitExtras } from "./named-graphs.ts";
import { walkRegistry, type WalkOptions } from "./registry-walk.ts";

/** Requirements by `name` and by `name[extra]`. Every package is at 1.0. */
function setUp(needs: Record<string, Requirement[] | Error>) {
  const asked: string[] = [];
  const store = memoryStore();
  const resolve: Registry["resolve"] = ({ name, extras = [] }) => {
    asked.push(name);
    const own = needs[name];
    if (own instanceof Error) return Promise.reject(own);
    const more = extras.flatMap((extra) => needs[`${name}[${extra}]`] as Requirement[]);
    return Promise.resolve(own ? { version: "1.0", requires: [...own, ...more] } : null);
  };
  async function walk(options: Partial<WalkOptions> = {}, changes: Partial<Package> = {}) {
    const root = { name: "top", version: null, purl: "pkg:pypi/top", registry: { id: "pypi", resolve }, ...changes };
    const client = createClient(
      { signal: new AbortController().signal, offline: true, limits: [] },
      createCache(store),
    );
    const all = { ecosystem: python, extras: [], pythonVersion: "3.13", maxDepth: Infinity, ...options };
    const found = await walkRegistry(root as Package, all, { client, switchedOff: new Set() });
    const edges = found.packages.map(({ name, dependsOn = [] }) => [name, dependsOn.map((id) => id.slice(9, -4))]);
    return { ...found, edges: Object.fromEntries(edges) };
  }
  return { walk, asked };
}

test("extras that are asked for later add to a package, and a cycle ends", async () => {
  const { walk } = setUp({
    top: [{ name: "a" }, { name: "b" }],
    a: [{ name: "top" }],
    "a[fast]": [{ name: "speed" }],
    b: [{ name: "a", extras: ["fast"] }],
    speed: [],
  });
  expect((await walk()).edges).toEqual({ top: ["a", "b"], a: ["speed", "top"], b: ["a"], speed: [] });
});

test("a version that fits is reused, and the cache serves until the Python changes", async () => {
  const { walk, asked } = setUp({ top: [{ name: "a" }, { name: "b" }], a: [], b: [{ name: "a", constraint: ">=1" }] });
  await walk();
  await walk();
  expect(asked).toEqual(["top", "a", "b"]);
  await walk({ pythonVersion: "3.8" });
  expect(asked).toHaveLength(6);
});

test("failed steps are kept, and the others go on", async () => {
  const top = [{ name: "down" }, { name: "gone", constraint: ">2" }, { name: "a" }];
  const { edges, failures } = await setUp({ top, down: new LookupError("failed", "HTTP 502"), a: [] }).walk();
  expect(edges.top).toEqual(["a"]);
  expect(failures).toMatchObject([
    { parent: "pkg:pypi/top@1.0", name: "down", reason: "HTTP 502", lasting: false },
    { name: "gone", constraint: ">2", lasting: true },
  ]);
});

test("it stops at the depth and at the limit, and says where", async () => {
  const { walk, asked } = setUp({ top: [{ name: "a" }], a: [{ name: "b" }], b: [] });
  expect((await walk({ maxDepth: 1 })).unexplored).toEqual(["pkg:pypi/a@1.0"]);
  expect((await walk({ mostSteps: 2 })).failures).toMatchObject([
    { name: "b", reason: expect.stringContaining("stops after 2") },
  ]);
  expect(asked).not.toContain("b");
});

test("a private package is not asked about, and a registry that cannot tell says so", async () => {
  const { walk, asked } = setUp({ top: [] });
  const reasonFor = async (changes: Partial<Package>) => (await walk({}, changes)).failures[0]!.reason;
  expect(await reasonFor({ origin: "private", privateHost: "corp.example" })).toContain("sent nowhere");
  expect(await reasonFor({ registry: { id: "jsr" } as Registry })).toContain("jsr does not tell");
  expect(asked).toEqual([]);
});

test("extras are read from a Python target alone", () => {
  expect(splitExtras(["pypi:Celery[redis, sqs]@5.4", "npm:a"], ecosystems)).toEqual({
    words: ["pypi:Celery@5.4", "npm:a"],
    extras: new Map([["python:celery", ["redis", "sqs"]]]),
  });
  expect(() => splitExtras(["npm:a[b]"], ecosystems)).toThrow("only Python");
});
