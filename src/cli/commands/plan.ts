import { defineCommand } from "citty";
import { advise } from "../../features/plan/plan.ts";
import { invocationOf } from "../command.ts";
import { LOOKUP_FLAGS, outputFlags, POLICY_FLAGS, shared, TARGETS } from "../flags.ts";
import { inform } from "../session.ts";

export const plan = defineCommand({
  meta: {
    description: "Say which steps remove the troubled packages",
    examples: [
      ["upkeep plan", "ranked steps, each with its command"],
      ["upkeep plan --prod", "only for what you ship"],
      ["upkeep --plan --output report.html", "the same, in a report"],
    ],
    details: `Take the steps in order: each assumes that the earlier ones are done.
It edits no file and runs no package manager.

Exit codes: 0 whatever the plan, 2 bad usage or input, 3 a look-up failed.`,
  },
  args: {
    target: TARGETS,
    ...outputFlags(),
    ...shared("all"),
    ...POLICY_FLAGS,
    ...shared("allow-incomplete", "allow-empty", "depth"),
    ...LOOKUP_FLAGS,
  },
  run(context) {
    const { flags, operands: targets, outputs } = invocationOf(context);
    // The steps are ranked by the project's own gate, so its policy stays whole.
    return inform({ flags, targets, outputs, without: undefined }, (session) => advise(session, flags.all));
  },
});
