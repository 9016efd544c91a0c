import { afterEach, beforeEach, expect, jest, test } from "bun:test";
import { createBatcher } from "./batcher.ts";

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const never = new Promise(() => {});

/** Moves the clock, with the promises before and after it settled. */
async function advance(ms) {
  const settle = async () => {
    for (let turn = 0; turn < 50; turn++) await Promise.resolve();
  };
  await settle();
  jest.advanceTimersByTime(ms);
  await settle();
}

function batcherOf(size, { upstream = never, answer = (queries) => queries.map((n) => n * 10) } = {}) {
  const batches = [];
  const ask = createBatcher({
    size,
    upstream,
    fetch: async (queries) => (batches.push(queries), await answer(queries)),
  });
  const askAll = (...queries) => Promise.all(queries.map((query) => ask(query).catch((error) => error.message)));
  return { batches, askAll };
}

test("full batches go at once, and each query gets its own answer", async () => {
  const { batches, askAll } = batcherOf(2);
  expect(await askAll(1, 2, 3, 4)).toEqual([10, 20, 30, 40]);
  expect(batches).toEqual([
    [1, 2],
    [3, 4],
  ]);
});

test("a part-filled batch waits for a slow upstream, but no more than a second", async () => {
  const { batches, askAll } = batcherOf(5);
  void askAll(1);
  await advance(900);
  void askAll(2);
  expect(batches).toEqual([]);
  await advance(100);
  expect(batches).toEqual([[1, 2]]);
});

test.each(["resolve", "reject"])("it stops waiting when the upstream ends (%s)", async (ending) => {
  const upstream = Promise.withResolvers();
  const { batches, askAll } = batcherOf(5, { upstream: upstream.promise });
  void askAll(1, 2);
  upstream[ending]();
  await advance(10);
  void askAll(3);
  await advance(10);
  expect(batches).toEqual([[1, 2], [3]]);
});

test("an error as an answer fails one query, and a throw fails one batch", async () => {
  function answer([first, second]) {
    if (first === 3) throw new Error("all");
    return [new Error("one"), second];
  }
  expect(await batcherOf(2, { answer }).askAll(1, 2, 3, 4, 5, 6)).toEqual(["one", 2, "all", "all", "one", 6]);
});

test("a batch with too few answers is never matched up by guess", async () => {
  const answers = await batcherOf(2, { answer: () => [10] }).askAll(1, 2);
  expect(answers).toEqual(Array(2).fill("1 answers came for 2 questions"));
});

test("nine batches are in flight at most", async () => {
  const held = Promise.withResolvers();
  const { batches, askAll } = batcherOf(1, { answer: (queries) => held.promise.then(() => queries) });
  const answers = askAll(...Array(12).keys());
  await advance(0);
  expect(batches).toHaveLength(9);
  held.resolve();
  expect(await answers).toEqual([...Array(12).keys()]);
});
