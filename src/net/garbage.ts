// Keeps a scan's memory near the size of its facts. On a machine with room, the collector lets replies and other
// garbage pile up to several times that, so we ask for collections ourselves.
const MiB = 2 ** 20;
const LEAST_REPLY_BYTES = 8 * MiB;
/** A warm scan of a thousand packages stays below this, and pays for no collection. */
const FIRST_CEILING = 140 * MiB;
const LARGE_SCAN = 2000;
const WAVE = 1024;

let [steps, uncollected, allowance, ceiling] = [0, 0, LEAST_REPLY_BYTES, FIRST_CEILING];

function collect() {
  Bun.gc(true);
  // A collection takes time by what is alive. Spacing them by that keeps a large scan's time linear.
  const { heapUsed, rss } = process.memoryUsage();
  uncollected = 0;
  allowance = Math.max(LEAST_REPLY_BYTES, heapUsed / 4);
  ceiling = Math.max(FIRST_CEILING, rss + Math.max(16 * MiB, heapUsed / 8));
}

let ballast: ArrayBuffer | undefined;

/**
 * For a run that is over in a moment. The collector lets the heap double before it looks again, and this block counts
 * towards the heap but, being never written to, takes no memory.
 */
export function postponeCollections() {
  if (ballast) return;
  ballast = new ArrayBuffer(24 * MiB);
  Bun.gc(true);
}

/** For a reply, or a part of one, that has been read. */
export function noteGarbage(bytes: number) {
  if ((uncollected += bytes) >= allowance || process.memoryUsage.rss() > ceiling) collect();
}

/** For each small step of a scan. */
export function limitGrowth() {
  if (++steps % 128 === 0) noteGarbage(0);
}

/** Between the stages of a large scan. What the last stage held is let go only once the stack has unwound. */
export async function clearStage(packages: number) {
  if (packages < LARGE_SCAN) return;
  await new Promise((resolve) => setImmediate(resolve));
  collect();
}

/**
 * Answers from the cache come at once, so all packages would go through each step together, each holding what that
 * step needs. Whoever awaits a turn goes on with a wave of others, when the wave before has got as far as it can.
 */
export function createWaves(): () => Promise<void> {
  let [turn, count] = [Promise.resolve(), 0];
  return () => (++count % WAVE ? turn : (turn = turn.then(() => new Promise((resolve) => setImmediate(resolve)))));
}
