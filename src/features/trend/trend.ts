// A package's past in, its trend out. Every period is judged as of its own end, and all on the same metrics.
import type { Evidence, Span } from "../../../metrics/contract.ts";
import type { Verdict } from "../../model/result.ts";
import { scoreOf, type Scoring, weightOf } from "../../judge/score.ts";
import { judge } from "../../judge/verdict.ts";
import { BASELINE_PERIODS, type Confounder, confoundersOf, isThin, percentileOf } from "./baseline.ts";
import { evidenceAt, type Past } from "./past.ts";
import { type Interval, periodsUpTo } from "./periods.ts";
import { type SignalId, signalsOf } from "./signals.ts";

export interface Period {
  from: string;
  /** The first moment after it, as of which it is judged. */
  to: string;
  score: number | null;
  /** Why the score is null. */
  reason: string | null;
  /** From the period before. */
  delta: number | null;
  /** Of the score, among those of the periods before. */
  percentile: number | null;
  /** The share of the profile's weight that the trend rests on, less a fifth for each confounder. */
  confidence: number;
  confounders: Confounder[];
  /** The repository was archived by then, which caps the score. */
  archived: boolean;
  signals: Partial<Record<SignalId, { value: number | null; percentile: number | null }>>;
  metrics: Verdict["metrics"];
}

export interface Trend {
  direction: "rising" | "steady" | "falling" | "unknown";
  /** The start of the periods that the direction speaks of: all with a score, or those of an unbroken fall. */
  since: string | null;
  /** The mean score of their first third, or the score from which the fall began; and the last score. */
  start: number | null;
  end: number | null;
  /** The metrics that could be measured in every period with a score, and the ids of the others. */
  metrics: { used: string[]; leftOut: string[] };
  /** Each metric from start to end, with the points of 100 that this moved; largest first. */
  movers: { id: string; start: number; end: number; points: number; evidence: string }[];
  /** Oldest first. */
  periods: Period[];
}

export interface Plan {
  shown: Span[];
  /** The baseline of the first period shown. */
  earlier: Span[];
}

/** A smaller change is within what the scores of steadily active projects wander by. */
export const NOTABLE_POINTS = 10;
const FEWEST_FALLS = 4;
const CONFOUNDED = 0.8;

const rounded = (value: number, digits: number) => Math.round(value * 10 ** digits) / 10 ** digits;
const iso = (time: number) => new Date(time).toISOString();

export function planPeriods(at: number, interval: Interval, count: number): Plan {
  const all = periodsUpTo(at, interval, BASELINE_PERIODS + count);
  return { earlier: all.slice(0, BASELINE_PERIODS), shown: all.slice(BASELINE_PERIODS) };
}

function sharedMetrics(evidences: (Evidence | undefined)[], scoring: Scoring) {
  const judged = evidences.flatMap((evidence) => (evidence?.repository?.history ? [scoreOf(evidence, scoring)] : []));
  const scored = judged.filter(({ score }) => score !== null);
  const isShared = (index: number) => scored.length && scored.every(({ metrics }) => metrics[index]!.score !== null);
  return scoring.metrics.filter((metric, i) => weightOf(metric, scoring.profile) > 0 && isShared(i));
}

function whyUnknown(past: Past, evidence: Evidence | undefined) {
  if (!past.samples.length) return "there is no history to judge by";
  if (!evidence) return "the history of that time could not be fetched";
  return evidence.repository ? "too little of its history is known" : "there were no commits yet";
}

type Course = Pick<Trend, "direction" | "since" | "start" | "end" | "movers">;

/** From the mean of the first `early` periods to the last one. All of them have a score. */
function courseOver(periods: Period[], early: number): Course {
  const startOf = (value: (period: Period) => number | null) =>
    periods.slice(0, early).reduce((sum, period) => sum + value(period)!, 0) / early;
  const last = periods.at(-1)!;
  const [start, end] = [Math.round(startOf(({ score }) => score)), last.score!];
  const total = last.metrics.reduce((sum, { weight }) => sum + weight, 0);
  const movers = last.metrics.map(({ id, score, weight, evidence }, i) => {
    const before = startOf(({ metrics }) => metrics[i]!.score);
    const points = rounded((10 * (score! - before) * weight) / total, 1);
    return { id, start: rounded(before, 1), end: score!, points, evidence };
  });
  return {
    direction: Math.abs(end - start) < NOTABLE_POINTS ? "steady" : end > start ? "rising" : "falling",
    since: periods[0]!.from,
    start,
    end,
    movers: movers.filter(({ points }) => points).sort((a, b) => Math.abs(b.points) - Math.abs(a.points)),
  };
}

function courseOf(periods: Period[]): Course {
  const scored = periods.filter(({ score }) => score !== null);
  if (scored.length < 2) return { direction: "unknown", since: null, start: null, end: null, movers: [] };
  const overall = courseOver(scored, Math.round(scored.length / 3));
  // A project that woke and then stopped again can end above its start, and is still on its way down.
  const slide = scored.slice(scored.findLastIndex(({ score }, i) => !i || score! >= scored[i - 1]!.score!));
  const lately = slide.length > FEWEST_FALLS ? courseOver(slide, 1) : overall;
  return overall.direction !== "falling" && lately.direction === "falling" ? lately : overall;
}

export function trendOf(past: Past, { earlier, shown }: Plan, scoring: Scoring): Trend {
  const spans = [...earlier, ...shown];
  const evidences = spans.map(({ to }) => evidenceAt(past, to));
  const metrics = sharedMetrics(evidences.slice(earlier.length), scoring);
  const weighted = scoring.metrics.filter((metric) => weightOf(metric, scoring.profile) > 0);
  const weigh = (list: typeof metrics) => list.reduce((sum, metric) => sum + weightOf(metric, scoring.profile), 0);
  const verdicts = evidences.map((evidence) => {
    const verdict = evidence?.repository?.history && judge(evidence, { ...scoring, metrics });
    return verdict?.metrics.every(({ score }) => score !== null) ? verdict : undefined;
  });
  const scores = verdicts.map((verdict) => verdict?.score ?? null);
  const signals = spans.map((span) => signalsOf(past, span));

  const periods = shown.map((span, position): Period => {
    const i = earlier.length + position;
    const [score, before = null] = [scores[i] ?? null, scores[i - 1]];
    const baseline = signals.slice(position, i);
    const ranked = (Object.entries(signals[i]!) as [SignalId, number | null][]).map(([id, value]) => {
      const others = isThin(baseline) ? [] : baseline.map((other) => other[id]);
      return [id, { value, percentile: percentileOf(value, others) }] as const;
    });
    const confounders = score === null ? [] : confoundersOf(past, span, signals[i]!, baseline);
    return {
      from: iso(span.from),
      to: iso(span.to),
      score,
      reason: score === null ? whyUnknown(past, evidences[i]) : null,
      delta: score === null || before === null || !position ? null : score - before,
      percentile: percentileOf(score, scores.slice(position, i)),
      confidence:
        score === null ? 0 : rounded((weigh(metrics) / weigh(weighted)) * CONFOUNDED ** confounders.length, 2),
      confounders,
      archived: evidences[i]?.repository?.archived ?? false,
      signals: Object.fromEntries(ranked),
      metrics: verdicts[i]?.metrics ?? [],
    };
  });
  const leftOut = weighted.filter((metric) => !metrics.includes(metric));
  return {
    ...courseOf(periods),
    metrics: { used: metrics.map(({ id }) => id), leftOut: leftOut.map(({ id }) => id) },
    periods,
  };
}
