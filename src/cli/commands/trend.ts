import { chooseSubjects } from "../../inventory/subjects.ts";
import { assembleResult } from "../../judge/assemble.ts";
import { envelopeFrom } from "../../model/envelope.ts";
import { toJson } from "../../reports/json.ts";
import { layoutOf } from "../../reports/page.ts";
import { trendPage, type TrendReport } from "../../features/trend/page.ts";
import { gatherPast } from "../../features/trend/gather.ts";
import { planPeriods, trendOf } from "../../features/trend/trend.ts";
import type { Command, Invocation } from "../command.ts";
import { LOOKUP_FLAGS } from "../flags.ts";
import { planOutputs } from "../output.ts";
import { informativeExit, logProblems } from "../../scan/scan.ts";
import { type Session, withSession } from "../../scan/session.ts";

const formats = ["table", "json"];
const DEFAULTS = { interval: "quarterly", periods: 8 } as const;

async function runTrend(session: Session, { flags, operands, outputs }: Invocation) {
  const write = planOutputs(outputs, formats);
  const { interval = DEFAULTS.interval, periods = DEFAULTS.periods } = flags;
  const { heading, notes } = session;
  const { packages, project: inventory } = await chooseSubjects(operands, session.inventory);
  logProblems(inventory);
  const plan = planPeriods(heading.at, interval, periods);
  const { today, past } = await gatherPast(packages[0]!, plan, session.collect);

  const findings = { inventory, collected: [today], runtimes: [], versionOnly: new Set<string>(), whole: false };
  // Nothing is gated, but a failed look-up counts, for a transitive package too.
  const result = assembleResult({ ...findings, since: null, notes: [...notes] }, heading, {
    scope: "all",
    metricFloors: {},
    ignores: [],
  });
  const report: TrendReport = {
    ...envelopeFrom(result),
    credits: result.credits,
    interval,
    ...trendOf(past, plan, heading.scoring),
    package: result.packages[0]!,
  };
  await write((format, screen) => (format === "json" ? toJson(report) : trendPage(report, layoutOf(screen))));
  return informativeExit(result, session);
}

export const trend: Command = {
  summary: "Show how a package's score has moved over time",
  operands: "TARGET",
  arity: [1, 1],
  flags: [
    "format",
    "output",
    "interval",
    "periods",
    "allow-incomplete",
    ...LOOKUP_FLAGS.filter((name) => name !== "depth"),
  ],
  formats,
  examples: [
    ["upkeep trend npm:express", "the last two years, by quarter"],
    ["upkeep trend moment --interval annual", "a dependency of this folder"],
    ["upkeep trend git:. --interval monthly", "this repository, with churn"],
  ],
  details: `A TARGET is NAME in this folder's project, ECOSYSTEM:NAME, a purl, a
repository's URL, or git:PATH. The default is ${DEFAULTS.periods} ${DEFAULTS.interval} periods.

Exit codes: 0 whatever the trend, 2 bad usage or input, 3 a look-up failed.`,
  run(invocation) {
    // A package's name may be that of a folder too, and only a repository has a say in the config.
    const repositories = invocation.operands.filter((word) => word.startsWith("git:"));
    return withSession(invocation.flags, repositories, (session) => runTrend(session, invocation));
  },
};
