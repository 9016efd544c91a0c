import { UsageError } from "../../model/errors.ts";
import { mergeFleet } from "../../features/fleet/merge.ts";
import { readReports } from "../../features/fleet/read.ts";
import { fleetHtml } from "../../features/fleet/html.ts";
import { fleetTable } from "../../features/fleet/page.ts";
import { toJson } from "../../reports/json.ts";
import { counted, grouped } from "../../reports/text.ts";
import { type Command, EXIT } from "../command.ts";
import { planOutputs } from "../output.ts";
import { log, showProgress } from "../terminal.ts";

const formats = ["table", "json", "html"];

const onProgress = (done: number, all: number) =>
  showProgress(() => `Read ${grouped(done)} of ${counted(all, "report")}`);

export const fleet: Command = {
  summary: "Merge many projects' JSON reports into one view",
  operands: "REPORT...",
  arity: [1, Infinity],
  flags: ["format", "output", "all", "previous", "offline"],
  formats,
  examples: [
    ["upkeep fleet reports", "every report in a folder"],
    ["upkeep fleet today --previous yesterday", "with what has changed"],
    ["upkeep fleet reports --output fleet.html", "a page to share"],
  ],
  details: `A REPORT is a file from \`upkeep --format json\`, or a folder of them.

Red is retired, malicious or past end of life; yellow is any other warning.
Grades: bronze (scanned), silver (completely, nothing red), gold (nor yellow).
It exits 0 whatever the grades, and 2 if a report could not be read.`,
  async run({ flags: { previous, all = false }, operands, outputs }) {
    const write = planOutputs(outputs, formats);
    const current = readReports(operands, { skip: previous, onProgress });
    const earlier = previous === undefined ? undefined : readReports([previous], { onProgress });
    const merged = mergeFleet(current, earlier);
    for (const { file, message } of merged.errors) log.error(`${file}: ${message}`);
    if (!merged.projects.length) throw new UsageError("no report to merge; `upkeep --output NAME.json` writes one");
    await write((format, screen) => {
      if (format === "json") return toJson(merged);
      return format === "html" ? fleetHtml(merged, { all }) : fleetTable(merged, { ...screen, all });
    });
    return merged.errors.length ? EXIT.fault : EXIT.passed;
  },
};
