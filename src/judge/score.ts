// Runs the metrics and weighs them.
import type { Evidence, Measurement, Metric, MetricGroup, Profile } from "../../metrics/contract.ts";
import { perObject, unknown } from "../../metrics/scale.ts";
import type { Verdict } from "../model/result.ts";

export interface Scoring {
  profile: Profile;
  metrics: Metric[];
}

export type Scores = Pick<Verdict, "score" | "confidence" | "metrics" | "groups">;

export const GROUPS: MetricGroup[] = ["activity", "maintainers", "community", "maturity", "security"];

const FEWEST_METRICS = 3;
const FAULT = "The metric";

export const weightOf = ({ id, weight = 1 }: Metric, { weights }: Profile) =>
  Object.hasOwn(weights, id) ? weights[id]! : weight;

/** The metric itself went wrong, as opposed to lacking evidence. */
export const isMetricFault = ({ score, evidence }: Measurement) => score === null && evidence.startsWith(FAULT);

function measureSafely(metric: Metric, evidence: Evidence): Measurement {
  try {
    const result: Partial<Measurement> | undefined = metric.measure(evidence);
    if (result instanceof Promise) {
      // Left alone, its rejection would end the run.
      result.catch(() => {});
      return unknown(`${FAULT} returned a promise; it must answer at once.`);
    }
    const score = result?.score;
    const sound = score === null || (typeof score === "number" && score >= 0 && score <= 10);
    if (sound && typeof result?.evidence === "string") return result as Measurement;
    return unknown(`${FAULT} did not return a score from 0 to 10 with its evidence.`);
  } catch (error) {
    return unknown(`${FAULT} failed: ${error instanceof Error ? error.message : "it threw no Error"}`);
  }
}

/**
 * Neither the registry alone nor a repository's undated facts say enough about upkeep, unless the profile asks for
 * little else.
 */
function isEnough({ repository }: Evidence, known: number, dated: boolean, confidence: number): boolean {
  return confidence >= 0.5 || (repository !== undefined && !repository.empty && dated && known >= FEWEST_METRICS);
}

const percentOf = (points: number, weight: number) => (weight > 0 ? Math.round((10 * points) / weight) : null);

/** By metric and by evidence. Most packages have the same row as many others, and share it. */
const rowsOf = perObject(({ metrics }: Scoring) => metrics.map(() => new Map<string, Scores["metrics"][number]>()));

export function scoreOf(evidence: Evidence, scoring: Scoring): Scores {
  const { profile, metrics } = scoring;
  const rows = rowsOf(scoring);
  const sums = GROUPS.map(() => ({ points: 0, weight: 0 }));
  const total = { points: 0, weight: 0 };
  let possibleWeight = 0;
  let known = 0;
  let dated = false;
  const results = metrics.map((metric, index) => {
    const weight = weightOf(metric, profile);
    const { score, evidence: text } = measureSafely(metric, evidence);
    possibleWeight += weight;
    if (score !== null && metric.group === "activity") dated = true;
    if (score !== null && weight > 0) {
      known++;
      total.points += score * weight;
      total.weight += weight;
      const group = sums[GROUPS.indexOf(metric.group)];
      if (group) {
        group.points += score * weight;
        group.weight += weight;
      }
    }
    let row = rows[index]!.get(text);
    if (row?.score !== score) rows[index]!.set(text, (row = { id: metric.id, score, weight, evidence: text }));
    return row;
  });
  const confidence = possibleWeight > 0 ? Math.round((100 * total.weight) / possibleWeight) / 100 : 0;
  const groups: Scores["groups"] = {};
  sums.forEach(({ points, weight }, index) => (groups[GROUPS[index]!] = percentOf(points, weight)));
  const score = isEnough(evidence, known, dated, confidence) ? percentOf(total.points, total.weight) : null;
  return { score, confidence, metrics: results, groups };
}
