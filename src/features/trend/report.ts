import { chooseSubjects } from "../../inventory/subjects.ts";
import { assembleResult } from "../../judge/assemble.ts";
import { judgePackage } from "../../judge/row.ts";
import { envelopeFrom } from "../../model/envelope.ts";
import type { Session } from "../../scan/session.ts";
import type { Answer } from "../answer.ts";
import { gatherPast } from "./gather.ts";
import { trendPage, type TrendReport } from "./page.ts";
import type { Interval } from "./periods.ts";
import { planPeriods, trendOf } from "./trend.ts";

export async function followTrend(
  session: Session,
  word: string,
  { interval, periods, all }: { interval: Interval; periods: number; all?: boolean },
): Promise<Answer> {
  const { heading, notes, settings } = session;
  const { packages, project: inventory } = await chooseSubjects([word], session.inventory);
  session.onProblems?.(inventory);
  const plan = planPeriods(heading.at, interval, periods);
  const { today, past } = await gatherPast(packages[0]!, plan, session.collect);

  const judged = [judgePackage(today, heading.scoring)];
  const findings = {
    inventory,
    packages: [today.pkg],
    judged,
    runtimes: [],
    versionOnly: new Set<string>(),
    whole: false,
  };
  const result = assembleResult({ ...findings, since: null, notes: [...notes] }, heading, settings.policy);
  const json: TrendReport = {
    ...envelopeFrom(result),
    credits: result.credits,
    interval,
    ...trendOf(past, plan, heading.scoring),
    package: result.packages[0]!,
  };
  return { json, page: (layout) => trendPage(json, layout, all), unchecked: result.gate.unchecked };
}
