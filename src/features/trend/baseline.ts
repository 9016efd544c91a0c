// One period set against the project's own earlier ones, and what may distort the comparison.
import type { Span } from "../../../metrics/contract.ts";
import { median } from "../../../metrics/scale.ts";
import type { Past } from "./past.ts";
import { within } from "./periods.ts";
import type { Signals } from "./signals.ts";

export const BASELINE_PERIODS = 8;
const FEWEST_PERIODS = 4;
const FEWEST_BASELINE_COMMITS = 5;
const FEWEST_COMMITS = 3;
const FEWEST_BOT_COMMITS = 10;
const BULK_LINES = 1000;

export const CONFOUNDERS = {
  "partial-sample": "not all of the period's commits were read, so counts are unknown and the score leans on estimates",
  "thin-sample": "one or two commits by people, so chance plays a large part",
  "thin-baseline": "too few earlier periods, or too little work in them, to rank the period's work against",
  "bot-burst": "bots made most of the commits, and over twice their usual number",
  "bulk-change": "one commit made over a third of the changed lines, as an import, a move or a reformatting does",
  "skipped-source": "a source could not be read",
};
export type Confounder = keyof typeof CONFOUNDERS;

type Maybe = number | null | undefined;
const known = (values: Maybe[]) => values.filter((value) => typeof value === "number");

/** The mid-rank: ties count half, so a value equal to all of its baseline is at 50, not 100. */
export function percentileOf(value: Maybe, baseline: Maybe[]): number | null {
  const others = known(baseline);
  if (typeof value !== "number" || others.length < FEWEST_PERIODS) return null;
  const rank = others.reduce((sum, other) => sum + (other < value ? 1 : other === value ? 0.5 : 0), 0);
  return Math.round((100 * rank) / others.length);
}

/** Against an idle past, a single commit would rank as a record. */
export function isThin(baseline: Signals[]): boolean {
  const counts = known(baseline.map(({ commits }) => commits));
  return counts.length < FEWEST_PERIODS || counts.reduce((sum, n) => sum + n, 0) < FEWEST_BASELINE_COMMITS;
}

export function confoundersOf(past: Past, period: Span, signals: Signals, baseline: Signals[]): Confounder[] {
  const { commits = null, churn } = signals;
  // Bots can fill a sample that does not cover the period, so there the commits that were seen stand in.
  const sample = past.samples.findLast(({ until }) => until >= period.to);
  const seen = within(sample?.facts.history?.commits ?? [], period).filter(({ merge }) => !merge);
  const bots = signals.botCommits ?? seen.filter(({ author }) => author.bot).length;
  const usualBots = median(known(baseline.map(({ botCommits }) => botCommits))) || 0;
  const largest = within(past.changes?.list ?? [], period).reduce((most, { lines }) => Math.max(most, lines), 0);
  const applies: Record<Confounder, boolean> = {
    "partial-sample": commits === null,
    "thin-sample": !!commits && commits < FEWEST_COMMITS,
    "thin-baseline": commits !== null && isThin(baseline),
    "bot-burst": bots >= FEWEST_BOT_COMMITS && bots > (commits ?? seen.length - bots) && bots > 2 * usualBots,
    "bulk-change": !!churn && largest >= BULK_LINES && largest > churn / 3,
    "skipped-source": !!past.isSourceSkipped,
  };
  return (Object.keys(applies) as Confounder[]).filter((id) => applies[id]);
}
