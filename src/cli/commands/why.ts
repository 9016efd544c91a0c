import { defineCommand } from "citty";
import { traceDependents } from "../../features/graph/why.ts";
import { invocationOf } from "../command.ts";
import { outputFlags, shared, TARGETS } from "../flags.ts";
import { inform } from "../session.ts";

export const why = defineCommand({
  meta: {
    description: "Show what pulls a package in, without the network",
    examples: [
      ["upkeep why inflight", "the chain from each direct dependency"],
      ["upkeep why syn@1.0.109 Cargo.lock", "one version, in one file"],
    ],
  },
  args: {
    name: { type: "positional" },
    target: TARGETS,
    ...outputFlags(),
    ...shared("prod", "all", "offline", "plugin", "config"),
  },
  run(context) {
    const { flags, operands, outputs } = invocationOf(context);
    return inform({ flags, targets: operands.slice(1), outputs, without: "policy" }, (session) =>
      traceDependents(session, operands[0]!, flags.all),
    );
  },
});
