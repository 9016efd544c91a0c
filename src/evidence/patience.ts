// How long the sources that add to the evidence may hold up a scan whose registries and forges have all answered.
import type { Topic } from "../../resolvers/contract.ts";
import { LookupError } from "../../resolvers/errors.ts";

/** A source that the gate requires has no such limit. */
const GRACE_SECONDS = { wanted: 15, enriching: 5 };

export interface Needs {
  /** The run is incomplete without these. */
  required: Topic[];
  /** The gate reads these where they can be had. */
  wanted: Topic[];
}

export type Patience = ReturnType<typeof createPatience>;

export function createPatience({ required, wanted }: Needs) {
  const controllers = { wanted: new AbortController(), enriching: new AbortController() };
  let timers: Timer[] = [];
  let busy = 0;

  function countDown() {
    timers = (["wanted", "enriching"] as const).map((kind) => {
      const message = `no answer had come ${GRACE_SECONDS[kind]} s after the rest of the scan was done`;
      const end = () => controllers[kind].abort(new LookupError("timeout", message, { cure: "Run it again later." }));
      return setTimeout(end, GRACE_SECONDS[kind] * 1000).unref();
    });
  }
  countDown();

  return {
    /** While any such work is under way, the scan is not finished. */
    async during<T>(work: Promise<T>): Promise<T> {
      if (!busy++) timers.forEach(clearTimeout);
      try {
        return await work;
      } finally {
        if (!--busy) countDown();
      }
    },

    /** Ends the requests of a source that provides these. */
    signalFor(topics: Topic[]): AbortSignal | undefined {
      if (topics.some((topic) => required.includes(topic))) return undefined;
      return controllers[topics.some((topic) => wanted.includes(topic)) ? "wanted" : "enriching"].signal;
    },
  };
}
