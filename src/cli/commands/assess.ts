import { defineCommand } from "citty";
import { assessRepository } from "../../features/assess/assessment.ts";
import { locationOf } from "../../features/assess/checkout.ts";
import { indicators } from "../../features/assess/indicators/index.ts";
import { resquiConfigIn, select } from "../../features/assess/selection.ts";
import { checklist } from "../../features/assess/page.ts";
import { toJson } from "../../reports/json.ts";
import { toJsonLd } from "../../features/assess/jsonld.ts";
import { EXIT, invocationOf } from "../command.ts";
import { commaList, outputFlags, shared, text, valued } from "../flags.ts";
import { planOutputs } from "../output.ts";
import { inSession } from "../session.ts";
import { showProgress } from "../terminal.ts";

const formats = ["table", "json", "jsonld"] as const;
const EXIT_BY_OUTCOME = { passed: EXIT.passed, failed: EXIT.violation, incomplete: EXIT.incomplete };
const INDICATOR_WORDS = ["all", "none", ...indicators.map(({ id }) => id)];

export const assess = defineCommand({
  meta: {
    description: "Check a repository against research-software indicators",
    examples: [
      ["upkeep assess", "this checkout"],
      ["upkeep assess ../tool --ref v1.2.0", "a release of another"],
      ["upkeep assess --output report.jsonld", "an EVERSE assessment"],
      ["upkeep assess --fail-on license,citation", "require two indicators"],
    ],
    details: `A REPOSITORY is a folder, git:PATH or a URL; the default is this checkout. Files
are read from the commit, so uncommitted changes do not count.

Here --fail-on takes indicators (see "upkeep metrics") or all, and --config also
takes a resqui JSON file, which chooses the indicators.
Exit codes: 1 if a required indicator is not met, 3 if one is unknown.`,
  },
  args: {
    repository: { type: "positional", required: false, completes: "file" },
    ...outputFlags(formats),
    ref: valued("REF", "The branch, tag or commit to look at", text),
    "fail-on": valued("IDS", "Require these indicators (comma-separated), or all", commaList, INDICATOR_WORDS),
    ...shared("offline", "refresh", "timeout", "plugin", "config"),
  },
  async run(context) {
    const { flags, operands, outputs } = invocationOf(context);
    const write = planOutputs(outputs, formats);
    const configured = resquiConfigIn(flags.config);
    const selection = select(configured, flags["fail-on"]);
    const location = locationOf(operands[0]);
    const sessionFlags = configured ? { ...flags, config: undefined } : flags;
    const targets = location.folder ? [location.folder] : [];
    const waiting = setInterval(() => showProgress(() => "Assessing the repository"), 500);
    const assessment = await inSession({ flags: sessionFlags, targets, without: "policy" }, (session) =>
      assessRepository(location, flags.ref, selection, session),
    ).finally(() => clearInterval(waiting));
    await write((format, screen) => ({ table: checklist, json: toJson, jsonld: toJsonLd })[format](assessment, screen));
    return EXIT_BY_OUTCOME[assessment.gate.outcome];
  },
});
