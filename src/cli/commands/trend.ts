import { defineCommand } from "citty";
import { type Interval, INTERVAL_LENGTHS } from "../../features/trend/periods.ts";
import { followTrend } from "../../features/trend/report.ts";
import { invocationOf } from "../command.ts";
import { choice, LOOKUP_FLAGS, number, outputFlags, shared, toggle, valued } from "../flags.ts";
import { inform } from "../session.ts";

const DEFAULTS = { interval: "quarterly", periods: 8 } as const;

export const trend = defineCommand({
  meta: {
    description: "Show how a package's score has moved over time",
    examples: [
      ["upkeep trend npm:express", "the last two years, by quarter"],
      ["upkeep trend moment --interval annual", "a dependency of this folder"],
      ["upkeep trend git:. --all", "this repository, with its figures"],
    ],
    details: `A TARGET is NAME in this folder's project, ECOSYSTEM:NAME, a purl, a
repository's URL, or git:PATH. The default is ${DEFAULTS.periods} ${DEFAULTS.interval} periods.

Exit codes: 0 whatever the trend, 2 bad usage or input, 3 a look-up failed.`,
  },
  args: {
    target: { type: "positional", completes: "file" },
    ...outputFlags(),
    interval: choice(
      "NAME",
      `The length of a period: ${Object.keys(INTERVAL_LENGTHS).join(", ")}`,
      Object.keys(INTERVAL_LENGTHS) as Interval[],
    ),
    periods: valued("N", "How many periods to show", number(2, 120, true)),
    all: toggle("Add a table of each period's figures"),
    ...shared("allow-incomplete"),
    ...LOOKUP_FLAGS,
  },
  run(context) {
    const { flags, operands, outputs } = invocationOf(context);
    const { interval, periods } = { ...DEFAULTS, ...flags };
    // A package's name may be that of a folder too, and only a repository has a say in the config.
    const targets = operands.filter((word) => word.startsWith("git:"));
    return inform({ flags, targets, outputs, without: "policy" }, (session) =>
      followTrend(session, operands[0]!, { interval, periods, all: flags.all }),
    );
  },
});
