import { toJson } from "../../reports/json.ts";
import { gapsOf, namerOf } from "../../reports/common.ts";
import { counted, some } from "../../reports/text.ts";
import { baselineOf } from "../../settings/baseline-file.ts";
import { type Command, EXIT } from "../command.ts";
import { policyOf } from "../../settings/policy.ts";
import { writeAtomically } from "../../files/named-files.ts";
import { LOOKUP_FLAGS, POLICY_FLAGS } from "../flags.ts";
import { inventoryOf, scanInventory } from "../../scan/scan.ts";
import { withSession } from "../../scan/session.ts";
import { log, print } from "../terminal.ts";

const DEFAULT_FILE = "upkeep-baseline.json";

export const baseline: Command = {
  summary: "Accept today's violations, so that only new ones fail",
  operands: "[TARGET...]",
  arity: [0, Infinity],
  flags: ["output", ...POLICY_FLAGS, "allow-empty", ...LOOKUP_FLAGS],
  examples: [
    ["upkeep baseline", `write ${DEFAULT_FILE}`],
    [`upkeep --baseline ${DEFAULT_FILE}`, "then gate on new violations"],
  ],
  details: "Give it the same policy flags as the gate. It refuses after an incomplete run.",
  run: ({ flags, operands }) =>
    withSession(flags, operands, async (session) => {
      const { config, extensions } = session;
      // The old baseline may not exist yet, and must not hide what the new one is to hold.
      const settings = { ...config.settings, gate: { ...config.settings.gate, baseline: undefined } };
      const policy = policyOf(flags, { ...config, settings }, extensions);
      const { result } = await scanInventory(session, await inventoryOf(session, operands), { policy, whole: true });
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
      const file = flags.output?.at(-1) ?? DEFAULT_FILE;
      if (file === "-") await print(toJson(accepted));
      else {
        writeAtomically(file, toJson(accepted));
        log.info(
          `Wrote ${counted(accepted.violations.length, "violation")} to ${file}. Commit it, and gate with --baseline ${file}.`,
        );
      }
      return EXIT.passed;
    }),
};
