// Judges every case with the product's own code, and holds the results against the targets.
import type { Evidence } from "../../metrics/contract.ts";
import { metrics } from "../../metrics/index.ts";
import { profiles } from "../../metrics/profiles.ts";
import { YEAR } from "../../metrics/scale.ts";
import { commitsWithin, silenceOf, type Work, workOf } from "../../metrics/work.ts";
import { STATUSES } from "../../src/model/codes.ts";
import type { Verdict } from "../../src/model/result.ts";
import { judge } from "../../src/judge/verdict.ts";
import { auc, aucInterval, type Prediction } from "./auc.ts";
import { type Case, type Outcome, OUTCOMES } from "./histories.ts";
import { evidenceFor } from "./sampling.ts";

const TARGETS: Record<Outcome, number> = { stopped: 0.84, nearly_stopped: 0.86 };
const MOST_LOST_BY_LIGHT = 0.02;
const MOST_HEALTHY_STOPPED = 0.02;

const BASELINES: Record<string, (work: Work) => number> = {
  "Time since the last human commit": (work) => -silenceOf(work),
  "Human commits in 12 months": (work) => commitsWithin(work, YEAR).length,
  "Active months of the last 24": (work) => work.activeMonths,
};

/** One score per case, in the cases' order. */
type Scores = (number | null)[];

export const table = (head: string[], rows: (string | number)[][]) =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

const predictions = (cases: Case[], scores: Scores, outcome: Outcome): Prediction[] =>
  cases.flatMap(({ id, outcomes }, index) => {
    const score = scores[index]!;
    return score === null ? [] : [{ cluster: id, score, happened: outcomes[outcome] }];
  });

function predictorRow(cases: Case[], name: string, scores: Scores): string[] {
  const cells = OUTCOMES.map((outcome) => {
    const list = predictions(cases, scores, outcome);
    const [low, high] = aucInterval(list);
    return `${auc(list).toFixed(3)} (${low.toFixed(2)}-${high.toFixed(2)})`;
  });
  return [name, ...cells];
}

function statusTable(cases: Case[], verdicts: Verdict[]): string {
  const rows = STATUSES.flatMap((status) => {
    const members = cases.filter((_, index) => verdicts[index]!.status === status);
    const shares = OUTCOMES.map((outcome) => {
      const n = members.filter(({ outcomes }) => outcomes[outcome]).length;
      return `${n} (${((100 * n) / members.length).toFixed(1)}%)`;
    });
    return members.length ? [[status, members.length, ...shares]] : [];
  });
  return table(["Status", "Cases", ...OUTCOMES], rows);
}

function measureMetrics(cases: Case[], verdicts: Verdict[]) {
  return metrics.flatMap(({ id }, column) => {
    const scores = verdicts.map((verdict) => verdict.metrics[column]!.score);
    const known = scores.filter((score) => score !== null).length;
    const areas = OUTCOMES.map((outcome) => auc(predictions(cases, scores, outcome)));
    return known ? [{ id, weight: verdicts[0]!.metrics[column]!.weight, known, areas }] : [];
  });
}

export function backtest(cases: Case[]): { report: string; misses: string[] } {
  const judgeAll = (all: Evidence[]) => all.map((evidence) => judge(evidence, { profile: profiles[0]!, metrics }));
  const scoresOf = (all: Evidence[]) => judgeAll(all).map(({ score }) => score);
  const evidence = cases.map((one) => evidenceFor(one, "whole"));
  const verdicts = judgeAll(evidence);
  const whole = verdicts.map(({ score }) => score);
  const light = scoresOf(cases.map((one) => evidenceFor(one, "light")));
  const samples: Record<string, Scores> = {
    "whole history": whole,
    "full read": scoresOf(cases.map((one) => evidenceFor(one, "full"))),
    "light read": light,
    "light read, no release dates": scoresOf(cases.map((one) => evidenceFor(one, "light", false))),
  };
  const ownAreas = measureMetrics(cases, verdicts);

  const misses: string[] = [];
  for (const outcome of OUTCOMES) {
    const area = auc(predictions(cases, whole, outcome));
    const lost = area - auc(predictions(cases, light, outcome));
    if (!(area >= TARGETS[outcome])) misses.push(`${outcome}: AUC ${area.toFixed(3)} is under ${TARGETS[outcome]}`);
    if (lost > MOST_LOST_BY_LIGHT) misses.push(`${outcome}: the light read loses ${lost.toFixed(3)}`);
  }
  const healthy = cases.filter((_, index) => verdicts[index]!.status === "healthy");
  const stopped = healthy.filter(({ outcomes }) => outcomes.stopped).length;
  if (stopped > MOST_HEALTHY_STOPPED * healthy.length)
    misses.push(`${stopped} of ${healthy.length} healthy cases stopped`);
  const unscored = whole.filter((score) => score === null).length;
  if (unscored) misses.push(`${unscored} cases have no score`);
  for (const { id, weight, areas } of ownAreas) {
    if (weight > 0 && areas.some((area) => area < 0.5)) misses.push(`${id} points the wrong way`);
  }

  const predictors = [
    ...Object.entries(samples).map(([name, scores]) => {
      const lacking = scores.filter((score) => score === null).length;
      return predictorRow(cases, `Score, ${name}${lacking ? ` (${lacking} unscored)` : ""}`, scores);
    }),
    ...Object.entries(BASELINES).map(([name, predict]) =>
      predictorRow(
        cases,
        name,
        evidence.map(({ repository }) => predict(workOf(repository!)!)),
      ),
    ),
  ];
  const counts = OUTCOMES.map((outcome) => `${cases.filter(({ outcomes }) => outcomes[outcome]).length} ${outcome}`);
  const report = [
    `${cases.length} cases from ${new Set(cases.map(({ id }) => id)).size} repositories: ${counts.join(", ")}.`,
    table(["AUC (95% interval)", ...OUTCOMES], predictors),
    statusTable(cases, verdicts),
    table(
      ["Metric", "Weight", "Cases known", ...OUTCOMES],
      ownAreas.map(({ id, weight, known, areas }) => [id, weight, known, ...areas.map((area) => area.toFixed(2))]),
    ),
  ].join("\n\n");
  return { report, misses };
}
