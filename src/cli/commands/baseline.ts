import { defineCommand } from "citty";
import { writeAtomically } from "../../files/named-files.ts";
import { gapsOf, namerOf } from "../../reports/common.ts";
import { toJson } from "../../reports/json.ts";
import { counted, some } from "../../reports/text.ts";
import { inventoryOf, scanInventory } from "../../scan/scan.ts";
import { baselineOf } from "../../settings/baseline-file.ts";
import { EXIT, invocationOf } from "../command.ts";
import { LOOKUP_FLAGS, POLICY_FLAGS, shared, TARGETS, text, valued } from "../flags.ts";
import { inSession } from "../session.ts";
import { log, print } from "../terminal.ts";

const DEFAULT_FILE = "upkeep-baseline.json";

export const baseline = defineCommand({
  meta: {
    description: "Accept today's violations, so that only new ones fail",
    examples: [
      ["upkeep baseline", `write ${DEFAULT_FILE}`],
      [`upkeep --baseline ${DEFAULT_FILE}`, "then gate on new violations"],
    ],
    details: "Give it the same policy flags as the gate. It refuses after an incomplete run.",
  },
  args: {
    target: TARGETS,
    output: valued("FILE", `Write it to FILE, not ${DEFAULT_FILE}`, text, "file"),
    ...POLICY_FLAGS,
    ...shared("allow-empty", "depth"),
    ...LOOKUP_FLAGS,
  },
  async run(context) {
    const { flags, operands: targets } = invocationOf(context);
    // The old baseline may not exist yet, and must not hide what the new one is to hold.
    const { result } = await inSession({ flags, targets, without: "baseline" }, async (session) =>
      scanInventory(session, await inventoryOf(session), { whole: true }),
    );
    const { errors, gate } = result;
    if (errors.length || gate.unchecked.length) {
      const names = some(gate.unchecked.map(namerOf(result)), 3);
      const cause = errors.length
        ? "a file could not be read"
        : `${names} could not be checked: ${gapsOf(result)[0]?.reason ?? "a look-up failed"}`;
      log.error(`no baseline was written, because the run is incomplete: ${cause}`);
      return errors.length ? EXIT.fault : EXIT.incomplete;
    }
    const accepted = baselineOf(gate.violations);
    const file = flags.output ?? DEFAULT_FILE;
    if (file === "-") await print(toJson(accepted));
    else {
      writeAtomically(file, toJson(accepted));
      log.info(
        `Wrote ${counted(accepted.violations.length, "violation")} to ${file}. Commit it, and gate with --baseline ${file}.`,
      );
    }
    return EXIT.passed;
  },
});
