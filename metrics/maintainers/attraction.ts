import type { Metric } from "../contract.ts";
import { describeScale, grade, HALF_YEAR, lenient, type Scale, scored, YEAR } from "../scale.ts";
import { people } from "../words.ts";
import { byAuthor, commitsWithin, ofWork, reaches } from "../work.ts";
import { SAMPLE_TOO_SHORT, turnoverOf } from "./turnover.ts";

const NEWCOMERS: Scale = [
  [0, 3],
  [1, 5],
  [2, 7],
  [5, 10],
];

export const attraction: Metric = {
  id: "contributor-attraction",
  title: "Contributor attraction",
  group: "maintainers",
  summary: "How many people committed in the last 6 months who had not in the 18 months before.",
  why: "Newcomers' work lands only where someone reviews it, and tomorrow's maintainers are among them.",
  thresholds: `Newcomers: ${describeScale(NEWCOMERS)}. Unknown unless the sample covers a year, or everyone would look new.`,
  chaoss: { name: "New Contributors", url: "https://chaoss.community/kb/metric-new-contributors/" },
  measure: ofWork((work) => {
    if (!reaches(work, YEAR)) return SAMPLE_TOO_SHORT;
    const earlier = turnoverOf(work)?.earlier;
    const present = [...byAuthor(commitsWithin(work, HALF_YEAR)).keys()];
    const newcomers = present.filter((id) => !earlier?.has(id)).length;
    const score = grade(newcomers, NEWCOMERS);
    const evidence = `${people(newcomers)} began or returned to commit in the last 6 months.`;
    return newcomers ? scored(score, evidence) : lenient(score, evidence, "many sound projects have no newcomers");
  }),
};
