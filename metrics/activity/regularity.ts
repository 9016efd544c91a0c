import type { Measurement, Metric, RepositoryFacts } from "../contract.ts";
import { describeScale, grade, MONTH, type Scale, scored, unknown } from "../scale.ts";
import { count, duration } from "../words.ts";
import { ofWork, reaches, WINDOW, type Work } from "../work.ts";

/** Steep at first: a small library that is tended twice a year is far from one that is never tended. */
const MONTHS: Scale = [
  [0, 0],
  [2, 4],
  [12, 7.5],
  [20, 10],
];

/** Commits come in bursts. Taking this many as one visit keeps a single busy week from passing for a busy year. */
const COMMITS_PER_BURST = 4;

/** A project too young to have 24 months is judged on those that it has had. With fewer than this, no habit shows yet. */
const FEWEST_MONTHS = 6;

export function monthsOfLife({ history, createdAt }: RepositoryFacts, work: Work): number {
  const oldest = history?.commits.at(-1)?.at ?? Infinity;
  const start = work.reach === Infinity ? oldest : Math.min(createdAt ?? 0, oldest);
  return start === Infinity ? 24 : Math.min(24, Math.ceil((work.observedAt - start) / MONTH));
}

/** The active months to expect, had the commits beyond the sample fallen in bursts at random. */
function estimateMonths({ reach, seen, activeMonths }: Work, total: number, life: number): number {
  const unseenMonths = life - Math.ceil(reach / MONTH);
  if (unseenMonths <= 0) return activeMonths;
  const humanShare = (seen.human + 1) / (seen.all + 1);
  const bursts = (Math.max(0, total - seen.all) * humanShare) / COMMITS_PER_BURST;
  return Math.max(activeMonths, seen.months + unseenMonths * (1 - Math.exp(-bursts / unseenMonths)));
}

function measure(work: Work, repository: RepositoryFacts): Measurement {
  const life = monthsOfLife(repository, work);
  if (life < FEWEST_MONTHS) return unknown("It is too young to show a habit.");
  const result = (active: number, of: number, evidence: string) => scored(grade((24 * active) / of, MONTHS), evidence);
  if (reaches(work, WINDOW)) {
    return result(work.activeMonths, life, `People committed in ${work.activeMonths} of the last ${life} months.`);
  }
  const months = Math.ceil(work.reach / MONTH);
  const tooShort = () => unknown(`The sampled commits span only ${duration(work.reach)}.`);
  // A few weeks of bots' commits can crowd people out of the sample.
  if (months < 3 && work.shares.length === 0) return tooShort();
  const total = repository.history?.recentTotal;
  if (total !== undefined) {
    const active = Math.round(estimateMonths(work, total, life));
    const basis = `${count(total, "commit")} in that time and a sample of ${duration(work.reach)}`;
    return result(active, life, `People committed in about ${active} of the last ${life} months, going by ${basis}.`);
  }
  if (months < 3) return tooShort();
  const active = Math.min(months, work.activeMonths);
  return result(active, months, `People committed in ${active} of the ${months} months that the sample covers.`);
}

export const regularity: Metric = {
  id: "regularity",
  title: "Regularity",
  group: "activity",
  summary: "In how many of the last 24 months a person committed.",
  why: "A habit of coming back is the best single sign in our backtest that work will go on.",
  thresholds:
    `Months: ${describeScale(MONTHS)}. A younger project is judged on the months that it has had, and is unknown before its ` +
    `${FEWEST_MONTHS}th. Months beyond the sample are estimated from the forge's count of commits.`,
  measure: ofWork(measure),
};
