import { dirname } from "node:path";
import { defineCommand } from "citty";
import { UsageError } from "../../model/errors.ts";
import { mergeFleet } from "../../features/fleet/merge.ts";
import { readReports } from "../../features/fleet/read.ts";
import { fleetHtml } from "../../features/fleet/html.ts";
import { fleetTable } from "../../features/fleet/page.ts";
import { toJson } from "../../reports/json.ts";
import { counted, grouped } from "../../reports/text.ts";
import { EXIT, invocationOf } from "../command.ts";
import { outputFlags, shared, text, valued } from "../flags.ts";
import { planOutputs } from "../output.ts";
import { log, showProgress } from "../terminal.ts";

const formats = ["table", "json", "html"];

const onProgress = (done: number, all: number) =>
  showProgress(() => `Read ${grouped(done)} of ${counted(all, "report")}`);

export const fleet = defineCommand({
  meta: {
    description: "Merge many projects' JSON reports into one view",
    examples: [
      ["upkeep fleet reports", "every report in a folder"],
      ["upkeep fleet today --previous yesterday", "with what has changed"],
      ["upkeep fleet reports --output fleet.html", "a page to share"],
    ],
    details: `A REPORT is a file from \`upkeep --format json\`, or a folder of them.

Red is retired, malicious or past end of life; yellow is lesser trouble, such
as needs-support, a vulnerability or a failed gate.

A complete scan gets bronze, silver if nothing is red, and gold if nothing is
yellow either. Examples and tooling count only if they are malware or fail a
gate.

It exits 0 whatever the grades, and 2 if a report could not be read.`,
  },
  args: {
    report: { type: "positional", many: true, completes: "file" },
    ...outputFlags(formats),
    previous: valued("DIR", "Show what has changed since the reports in DIR", text, "file"),
    ...shared("all", "offline"),
  },
  async run(context) {
    const { flags, operands, outputs } = invocationOf(context);
    const { previous, all = false } = flags;
    const write = planOutputs(outputs, formats);
    const current = readReports(operands, { skip: previous, onProgress });
    const earlier = previous === undefined ? undefined : readReports([previous], { onProgress });
    const merged = mergeFleet(current, earlier);
    for (const { file, message } of merged.errors) log.error(`${file}: ${message}`);
    if (!merged.projects.length) throw new UsageError("no report to merge; `upkeep --output NAME.json` writes one");
    // Writing needs about as much memory as reading did.
    Bun.gc(true);
    const folder = dirname(
      outputs.find(({ format, file }) => format === "html" || /\.html?$/i.test(file ?? ""))?.file ?? "",
    );
    await write((format, screen) => {
      if (format === "json") return toJson(merged);
      return format === "html" ? fleetHtml(merged, { all, folder }) : fleetTable(merged, all, screen);
    });
    return merged.errors.length ? EXIT.fault : EXIT.passed;
  },
});
