import { assessRepository } from "../../features/assess/assessment.ts";
import { locationOf } from "../../features/assess/checkout.ts";
import { indicators } from "../../features/assess/indicators/index.ts";
import { readResquiConfig, select } from "../../features/assess/selection.ts";
import { checklist } from "../../features/assess/page.ts";
import { toJson } from "../../reports/json.ts";
import { toJsonLd } from "../../features/assess/jsonld.ts";
import { type Command, EXIT } from "../command.ts";
import { parseNamedFile } from "../../files/named-files.ts";
import { planOutputs } from "../output.ts";
import { withSession } from "../../scan/session.ts";
import { clearProgress, showProgress } from "../terminal.ts";

const formats = ["table", "json", "jsonld"] as const;
const EXIT_BY_OUTCOME = { passed: EXIT.passed, failed: EXIT.violation, incomplete: EXIT.incomplete };

/** Undefined for an upkeep.toml, which never starts with a brace. */
function resquiConfig(file: string | undefined) {
  if (file === undefined || /\.toml$/i.test(file)) return undefined;
  const isJson = (text: string) => /\.json$/i.test(file) || text.trimStart().startsWith("{");
  return parseNamedFile(file, (text) => (isJson(text) ? readResquiConfig(text) : undefined));
}

export const assess: Command = {
  summary: "Check a repository against research-software indicators",
  operands: "[REPOSITORY]",
  arity: [0, 1],
  flags: ["format", "output", "ref", "fail-on", "offline", "refresh", "timeout", "plugin", "config"],
  ownFlags: {
    "fail-on": {
      valueHint: "IDS",
      description: "The indicators to require, with commas, or all",
      completes: ["all", "none", ...indicators.map(({ id }) => id)],
    },
  },
  formats: [...formats],
  details: `A REPOSITORY is a folder, git:PATH or a URL; the default is this checkout. Files
are read from the commit, so uncommitted changes do not count.

Here --fail-on takes indicators (see "upkeep metrics") or all, and --config also
takes a resqui JSON file, which chooses the indicators.
Exit codes: 1 if a required indicator is false, 3 if one could not be checked.`,
  examples: [
    ["upkeep assess", "this checkout"],
    ["upkeep assess ../tool --ref v1.2.0", "a release of another"],
    ["upkeep assess --output report.jsonld", "an EVERSE assessment"],
    ["upkeep assess --fail-on license,citation", "require two indicators"],
  ],
  async run({ flags, operands, outputs }) {
    const write = planOutputs(outputs, formats);
    const configured = resquiConfig(flags.config);
    const selection = select(configured, flags["fail-on"]);
    const location = locationOf(operands[0]);
    const sessionFlags = configured ? { ...flags, config: undefined } : flags;
    const waiting = setInterval(() => showProgress(() => "Assessing the repository"), 500);
    const assessment = await withSession(sessionFlags, location.folder ? [location.folder] : [], (session) =>
      assessRepository(location, flags.ref, selection, session),
    ).finally(() => clearInterval(waiting));
    clearProgress();
    await write((format, screen) => ({ table: checklist, json: toJson, jsonld: toJsonLd })[format](assessment, screen));
    return EXIT_BY_OUTCOME[assessment.gate.outcome];
  },
};
