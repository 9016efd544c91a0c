import { defineCommand } from "citty";
import { posixRelative } from "../../files/file-tree.ts";
import { writeAtomically } from "../../files/named-files.ts";
import { gapsOf, namerOf } from "../../reports/common.ts";
import { toJson } from "../../reports/json.ts";
import { counted, some } from "../../reports/text.ts";
import { scan } from "../../scan/scan.ts";
import { BASELINE_NAME, baselineOf } from "../../settings/baseline-file.ts";
import { baselineToReplace } from "../../settings/policy-files.ts";
import { EXIT, invocationOf } from "../command.ts";
import { LOOKUP_FLAGS, POLICY_FLAGS, shared, TARGETS, text, valued } from "../flags.ts";
import { inSession } from "../session.ts";
import { log, print } from "../terminal.ts";

export const baseline = defineCommand({
  meta: {
    description: "Accept today's violations, so that only new ones fail",
    examples: [
      ["upkeep baseline", "write the file that the config names"],
      [`upkeep --baseline ${BASELINE_NAME}`, "then fail only on new violations"],
    ],
    details: `Where the config names no file, it writes ${BASELINE_NAME}. Scans use that
file only if --baseline or the config names it; \`upkeep init\` sets that up.

Give it the same policy flags as your scans. If a look-up that they need fails,
it writes nothing.`,
  },
  args: {
    target: TARGETS,
    output: { ...valued("FILE", "Write the baseline to FILE", text, "file"), alias: "o" },
    ...POLICY_FLAGS,
    ...shared("allow-empty", "depth"),
    ...LOOKUP_FLAGS,
  },
  async run(context) {
    const { flags, operands: targets } = invocationOf(context);
    // The old baseline may not exist yet, and must not hide what the new one is to hold.
    const { result, isWhole, settings } = await inSession({ flags, targets, without: "baseline" }, async (session) => ({
      ...(await scan(session)),
      settings: session.settings,
    }));
    const { errors, gate } = result;
    if (errors.length || gate.unchecked.length) {
      const names = some(gate.unchecked.map(namerOf(result)), 3);
      const cause = errors.length
        ? "a file could not be read"
        : `${names} could not be checked: ${gapsOf(result)[0]?.reason ?? "a look-up failed"}`;
      log.error(`no baseline was written, because the run is incomplete: ${cause}`);
      return errors.length ? EXIT.fault : EXIT.incomplete;
    }
    const configured = flags.output === undefined ? settings.baselineFile : undefined;
    const earlier = configured && baselineToReplace(configured, settings.projectTop);
    // The rest of the project may still need what the file holds.
    const accepted = baselineOf(gate.violations, earlier && !isWhole ? earlier : []);
    const file = flags.output ?? (configured ? posixRelative(".", configured) : BASELINE_NAME);
    if (file === "-") await print(toJson(accepted));
    else {
      writeAtomically(file, toJson(accepted));
      const next = configured ? "" : `, and gate with --baseline ${file} or name it as \`baseline\` under [gate]`;
      log.info(`Wrote ${counted(accepted.violations.length, "violation")} to ${file}. Commit it${next}.`);
    }
    return EXIT.passed;
  },
});
