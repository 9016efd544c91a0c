import type { Metric } from "../contract.ts";
import { ofCurrentRepository } from "../observation.ts";
import { describeScale, grade, HALF_YEAR, lenient, type Scale, scored, unknown } from "../scale.ts";
import { whyNoThreads } from "../threads.ts";
import { count } from "../words.ts";

const PERCENT: Scale = [
  [20, 10],
  [60, 6],
  [100, 0],
];

/** Two old wishes in a tidy tracker are no backlog. */
const SMALLEST_BACKLOG = 10;

export const staleIssues: Metric = {
  id: "stale-issues",
  title: "Stale issues",
  group: "community",
  summary: "The share of the newest open issues that nobody has touched for 6 months.",
  why: "It shows a backlog that nobody reads, which closed issues cannot.",
  thresholds: `Share untouched: ${describeScale(PERCENT, "%")}, taken of at least ${SMALLEST_BACKLOG}.`,
  chaoss: { name: "Issue Age", url: "https://chaoss.community/kb/metric-issue-age/" },
  measure: ofCurrentRepository((repository) => {
    const { issues, observedAt, mirror, hasIssues } = repository;
    if (!issues?.open || mirror || hasIssues === false) return whyNoThreads(repository, "issues");
    const open = issues.open.filter(({ author }) => !author?.bot);
    if (open.length === 0)
      return issues.recent.length ? scored(10, "No open issues from people.") : unknown("No issues to judge by.");
    if (open.some(({ updatedAt }) => updatedAt === undefined))
      return unknown("The open issues' last activity is not known.");
    const stale = open.filter(({ updatedAt }) => observedAt - updatedAt! > HALF_YEAR).length;
    const scoreAmong = (total: number) => grade((100 * stale) / total, PERCENT);
    const score = scoreAmong(Math.max(SMALLEST_BACKLOG, open.length));
    const evidence = `${stale} of ${count(open.length, "sampled open issue")} had no activity for 6 months.`;
    if (score - scoreAmong(open.length) < 1) return scored(score, evidence);
    return lenient(score, evidence, `so small a backlog counts as ${stale} of ${SMALLEST_BACKLOG}`);
  }),
};
