import pLimit from "p-limit";

export interface BatcherOptions<Query, Answer> {
  size: number;
  /** The host allows few requests, so after the first part-filled batches the others wait long for company. */
  scarce?: boolean;
  /** Settles when no more queries are expected, so that a part-filled batch need not wait. */
  upstream: Promise<unknown>;
  /** Answers in the queries' order; an Error fails that one query. */
  fetch(queries: Query[]): Promise<(Answer | Error)[]>;
}

/** A slow upstream holds a part-filled batch no longer than this. */
const LINGER_MS = 1000;
/** Queries that were let go together arrive within this of each other. */
const SETTLE_MS = 2;
const SCARCE = { settleMs: 100, quickBatches: 5, lingerMs: 8000 };
/**
 * Later batches wait here, not at the host, so that they learn of a rejected token and hold no memory.
 * It is one more than a host takes at once, so that a free place goes to the most urgent kind of batch.
 */
const BATCHES_IN_FLIGHT = 9;

/** Turns single queries into batches, in the order asked. */
export function createBatcher<Query, Answer>(
  options: BatcherOptions<Query, Answer>,
): (query: Query) => Promise<Answer> {
  type Waiting = { query: Query; settle: (answer: Answer | Error) => void };
  const limit = pLimit(BATCHES_IN_FLIGHT);
  let queue: Waiting[] = [];
  let wait = LINGER_MS;
  let partFilled = 0;
  let timer: Timer | undefined;

  async function send(batch: Waiting[]) {
    try {
      const answers = await options.fetch(batch.map(({ query }) => query));
      if (answers.length !== batch.length)
        throw new Error(`${answers.length} answers came for ${batch.length} questions`);
      batch.forEach(({ settle }, i) => settle(answers[i]!));
    } catch (error) {
      for (const { settle } of batch) settle(error instanceof Error ? error : new Error(String(error)));
    }
  }

  function flush() {
    clearTimeout(timer);
    if (queue.length < options.size) partFilled++;
    void limit(send, queue);
    queue = [];
  }

  function flushLater() {
    const least = partFilled < SCARCE.quickBatches ? SCARCE.settleMs : SCARCE.lingerMs;
    timer = setTimeout(flush, options.scarce ? Math.max(wait, least) : wait);
  }

  function hurry() {
    wait = SETTLE_MS;
    clearTimeout(timer);
    if (queue.length) flushLater();
  }
  options.upstream.then(hurry, hurry);

  return (query) =>
    new Promise((resolve, reject) => {
      queue.push({ query, settle: (answer) => (answer instanceof Error ? reject(answer) : resolve(answer)) });
      if (queue.length >= options.size) flush();
      else if (queue.length === 1) flushLater();
    });
}

/** For a batch that was too much for its service. */
export function halvesOf<T>(items: T[]): [T[], T[]] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)];
}
