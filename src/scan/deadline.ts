// When the look-ups of a run must end.
import { LookupError } from "../../resolvers/errors.ts";

/** Leaves room, within the five seconds that a hook may take, to start up and to report. */
export const HOOK_SECONDS = 4;

export interface Deadline {
  signal: AbortSignal;
  /** Called when the look-ups begin. */
  start(): void;
}

/** A hook passes what it had no time to check, so reading files must use none of its time. */
function hookDeadline(timeout: number | undefined): Deadline {
  const controller = new AbortController();
  const cure = "Run `upkeep --since HEAD` to check with no time limit.";
  const ownLimit = new LookupError("timeout", `the hook's ${HOOK_SECONDS} seconds were up`, { cure });
  const end = () => controller.abort(timeout === undefined ? ownLimit : undefined);
  return { signal: controller.signal, start: () => void setTimeout(end, (timeout ?? HOOK_SECONDS) * 1000).unref() };
}

/** Outside a hook, `--timeout` has been running for `spentMs` already. */
export function deadlineOf({ timeout, staged }: { timeout?: number; staged?: boolean }, spentMs = 0): Deadline {
  if (staged) return hookDeadline(timeout);
  const signal =
    timeout === undefined
      ? new AbortController().signal
      : AbortSignal.timeout(Math.max(0, Math.round(timeout * 1000 - spentMs)));
  return { signal, start() {} };
}
