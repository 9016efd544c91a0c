// A scan's result, to everywhere that it was asked for.
import { idsOf } from "../model/errors.ts";
import type { Result } from "../model/result.ts";
import { outcomeOf } from "../reports/common.ts";
import { page } from "../reports/page.ts";
import { planBlocks } from "../reports/plan.ts";
import type { Session } from "../scan/session.ts";
import { type Output, planOutputs } from "./output.ts";
import { log } from "./terminal.ts";

/** Checks the formats at once, and gives the function that writes a result in each. */
export function planReports({ extensions: { reports }, collect }: Session, outputs: Output[], all = false) {
  const write = planOutputs(outputs, idsOf(reports));
  return async (result: Result) => {
    await write(async (format, { width, colour, paint }) => {
      const report = reports.find(({ id }) => id === format)!;
      const text = await report.render(result, { width, colour, all, http: collect.client.http });
      if (format !== "table" || !result.plan) return text;
      return `${text}\n${page(planBlocks(result.plan, result.gate, all, { width, paint }))}`;
    });
    if (write.onStdout === "table") return;
    for (const note of result.notes) log.info(note);
    log.info(outcomeOf(result));
  };
}
