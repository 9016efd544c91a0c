// Keeps a scan's memory near the size of its facts. On a machine with room, the collector lets replies and other
// garbage pile up to several times that, so we ask for collections ourselves.
const LEAST_BYTES = 8 * 2 ** 20;

let uncollected = 0;
let allowance = LEAST_BYTES;

export function noteGarbage(bytes: number) {
  if ((uncollected += bytes) < allowance) return;
  uncollected = 0;
  Bun.gc(true);
  // A collection takes time by what is alive. Spacing them by that keeps a large scan's time linear.
  allowance = Math.max(LEAST_BYTES, process.memoryUsage().heapUsed / 4);
}

/** A scan of a thousand packages stays below this, and pays for none of the collections that follow. */
const ROOMY_BYTES = 140 * 2 ** 20;
const GROWTH_BYTES = 20 * 2 ** 20;
let [steps, ceiling] = [0, ROOMY_BYTES];

function collect() {
  Bun.gc(true);
  const used = process.memoryUsage.rss();
  ceiling = used + Math.max(GROWTH_BYTES, used / 12);
}

/** For each small step of a scan. Left alone, the collector lets the heap double before it looks. */
export function limitGrowth() {
  if (++steps % 128 === 0 && process.memoryUsage.rss() > ceiling) collect();
}

const LARGE_SCAN = 2000;

/** Between the stages of a large scan. What the last stage held is let go only once the stack has unwound. */
export async function clearStage(packages: number) {
  if (packages < LARGE_SCAN) return;
  await new Promise((resolve) => setImmediate(resolve));
  collect();
}

const WAVE = 1024;

/**
 * Answers from the cache come at once, so all packages would go through each step together, each holding what that
 * step needs. Whoever awaits a turn goes on with a wave of others, when the wave before has got as far as it can.
 */
export function createWaves(): () => Promise<void> {
  let [turn, count] = [Promise.resolve(), 0];
  return () => (++count % WAVE ? turn : (turn = turn.then(() => new Promise((resolve) => setImmediate(resolve)))));
}
