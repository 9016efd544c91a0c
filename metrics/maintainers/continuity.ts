import type { Metric } from "../contract.ts";
import { describeScale, grade, lenient, type Scale, scored, unknown } from "../scale.ts";
import { count } from "../words.ts";
import { ofWork, reaches, WINDOW } from "../work.ts";
import { SAMPLE_TOO_SHORT, turnoverOf } from "./turnover.ts";

const PERCENT: Scale = [
  [0, 3],
  [50, 8],
  [100, 10],
];
const HANDED_OVER = 5;
const FEWEST_COMMITS = 5;

const TOO_FEW = unknown("Too few commits 6 to 24 months ago to name principal authors.");

export const continuity: Metric = {
  id: "author-continuity",
  title: "Continuity of the principal authors",
  group: "maintainers",
  summary: "Whether those who wrote half of the commits 6 to 24 months ago have committed since.",
  why: "What the principal authors know leaves with them.",
  thresholds:
    `Share still committing: ${describeScale(PERCENT, "%")}. At least ${HANDED_OVER} if others have made ` +
    `${FEWEST_COMMITS} commits since. Unknown with fewer than ${FEWEST_COMMITS} earlier commits.`,
  chaoss: { name: "Inactive Contributors", url: "https://chaoss.community/kb/metric-inactive-contributors/" },
  measure: ofWork((work) => {
    const turnover = turnoverOf(work);
    const total = (counts: Map<string, number>) => [...counts.values()].reduce((sum, n) => sum + n, 0);
    if (!turnover || total(turnover.earlier) < FEWEST_COMMITS)
      return reaches(work, WINDOW) ? TOO_FEW : SAMPLE_TOO_SHORT;
    const { principals, present, provesAbsence } = turnover;
    const stayed = principals.filter((id) => present.has(id)).length;
    if (!provesAbsence && stayed < principals.length / 2) return SAMPLE_TOO_SHORT;
    const score = grade((100 * stayed) / principals.length, PERCENT);
    const evidence = `${stayed} of ${count(principals.length, "principal author")} committed in the last 6 months.`;
    const isHandedOver = score < HANDED_OVER && total(present) >= FEWEST_COMMITS;
    return isHandedOver ? lenient(HANDED_OVER, evidence, "others carry on the work") : scored(score, evidence);
  }),
};
