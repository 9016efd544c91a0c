import { defineCommand } from "citty";
import { findFunding } from "../../features/fund/fund.ts";
import { invocationOf } from "../command.ts";
import { LOOKUP_FLAGS, outputFlags, shared, TARGETS } from "../flags.ts";
import { inform } from "../session.ts";

export const fund = defineCommand({
  meta: {
    description: "Rank the dependencies that ask for support",
    examples: [
      ["upkeep fund", "the ten maintainers to support first"],
      ["upkeep fund --prod --all", "all who ask, among the packages that you ship"],
    ],
  },
  args: {
    target: TARGETS,
    ...outputFlags(),
    ...shared("all", "prod", "allow-incomplete", "allow-empty", "depth"),
    ...LOOKUP_FLAGS,
  },
  run(context) {
    const { flags, operands: targets, outputs } = invocationOf(context);
    return inform({ flags, targets, outputs }, (session) => findFunding(session, flags.all));
  },
});
