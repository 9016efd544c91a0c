import { defineCommand } from "citty";
import { showSends } from "../../features/sends/sends.ts";
import { invocationOf } from "../command.ts";
import { outputFlags, shared, TARGETS } from "../flags.ts";
import { inform } from "../session.ts";

export const sends = defineCommand({
  meta: {
    description: "Show which names a scan would send to which host, without the network",
    examples: [
      ["upkeep sends", "before the first scan of a company's code"],
      ["upkeep sends --format json", "for a script"],
    ],
  },
  args: { target: TARGETS, ...outputFlags(), ...shared("prod", "allow-empty", "offline", "plugin", "config") },
  run(context) {
    const { flags, operands: targets, outputs } = invocationOf(context);
    return inform({ flags, targets, outputs, without: "policy" }, showSends);
  },
});
