import type { Metric } from "../contract.ts";
import { describeScale, grade, type Scale, scored, unknown, YEAR } from "../scale.ts";
import { count, people } from "../words.ts";
import { coveredPeriod, fewestCovering, ofWork, reaches } from "../work.ts";

const CORE: Scale = [
  [1, 4],
  [2, 8],
  [3, 10],
];
const AUTHORS: Scale = [
  [1, 5],
  [3, 6],
  [8, 10],
];
const FEWEST_COMMITS = 10;

export const redundancy: Metric = {
  id: "contributor-redundancy",
  title: "Contributor redundancy",
  group: "maintainers",
  summary: "How many people committed in the last 12 months, and the fewest of them who wrote half of the commits.",
  why: "A project that rests on one person stops when that person does.",
  thresholds:
    `The mean of two grades. People who wrote half: ${describeScale(CORE)}. ` +
    `People in all: ${describeScale(AUTHORS)}. Nobody → 0.`,
  chaoss: { name: "Contributor Absence Factor", url: "https://chaoss.community/kb/metric-contributor-absence-factor/" },
  measure: ofWork((work) => {
    const { shares } = work;
    const commits = shares.reduce((sum, n) => sum + n, 0);
    if (!reaches(work, YEAR) && commits < FEWEST_COMMITS) return unknown("The sample has too few commits by people.");
    if (commits === 0) return scored(0, "No commits by people in the last 12 months.");
    const core = fewestCovering(shares, 0.5);
    return scored(
      (grade(core, CORE) + grade(shares.length, AUTHORS)) / 2,
      `${people(shares.length)} made ${count(commits, "commit")} in ${coveredPeriod(work)}; ${core} wrote half or more.`,
    );
  }),
};
