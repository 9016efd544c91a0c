import { expect, test } from "bun:test";
import { createWaves } from "./garbage.ts";

test("waves keep their order, and each finishes what it can before the next starts", async () => {
  const [turn, started, finished] = [createWaves(), [], []];
  let most = 0;
  const work = async (_, i) => {
    await turn();
    most = Math.max(most, started.push(i) - finished.length);
    await Promise.resolve();
    finished.push(i);
  };
  await Promise.all(Array.from({ length: 5000 }, work));
  expect([most, finished]).toEqual([1024, [...Array(5000).keys()]]);
});
