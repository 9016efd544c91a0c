// Each host is given up by itself. This ends a run in which one host after another stays silent.
import { LookupError } from "../../resolvers/errors.ts";
import type { Clock } from "./host-gate.ts";

const STALL_SECONDS = 50;
/** With no request for this long, the run was busy with something else. */
const IDLE_MS = 10_000;

export function createWatchdog(clock: Clock) {
  const controller = new AbortController();
  let [pending, progressAt, idleFrom] = [0, 0, -Infinity];
  let timer: Timer | undefined;

  function check() {
    const left = progressAt + STALL_SECONDS * 1000 - clock.now();
    if (left > 0) timer = setTimeout(check, left);
    else {
      const cure = "Check the network and the proxy, or run it again later.";
      controller.abort(new LookupError("timeout", `no server has answered for ${STALL_SECONDS} s`, { cure }));
    }
  }
  /** A wait for a host's limit counts as progress until it ends. */
  const progress = (waitMs = 0) => void (progressAt = Math.max(progressAt, clock.now() + waitMs));

  async function watch<T>(request: () => Promise<T>): Promise<T> {
    if (!pending++) {
      if (clock.now() - idleFrom > IDLE_MS) progress();
      check();
    }
    try {
      return await request();
    } finally {
      if (!--pending) clearTimeout(timer);
      idleFrom = clock.now();
    }
  }

  return { signal: controller.signal, progress, watch };
}
