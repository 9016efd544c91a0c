// A scan's result, to everywhere that it was asked for.
import { pickById } from "../model/errors.ts";
import type { Result } from "../model/result.ts";
import { outcomeOf } from "../reports/common.ts";
import type { Output } from "./command.ts";
import { planOutputs } from "./output.ts";
import type { Session } from "../scan/session.ts";
import { log } from "./terminal.ts";

/** Checks the formats at once, and gives the function that writes a result in each. */
export function planReports({ extensions: { reports }, flags, collect }: Session, outputs: Output[]) {
  const write = planOutputs(
    outputs,
    reports.map(({ id }) => id),
  );
  return async (result: Result) => {
    const context = { all: flags.all ?? false, http: collect.client.http };
    await write((format, screen) => pickById("format", format, reports).render(result, { ...screen, ...context }));
    if (write.onStdout === "table") return;
    for (const note of result.notes) log.info(note);
    log.info(outcomeOf(result));
  };
}
