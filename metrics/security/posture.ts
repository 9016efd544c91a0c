import type { Evidence, Metric } from "../contract.ts";
import { lenient, scored, unknown, YEAR } from "../scale.ts";
import { day } from "../words.ts";

const BASE = 5;
const FOR_POLICY = 3;
const FOR_UPDATES = 2;
const UNFIXED = 1;

/** A vulnerability with a fix is the user's to mend; one without is the project's. */
export const unfixedAdvisory = ({ advisories }: Evidence) =>
  advisories?.find(({ kind, fixedIn }) => kind === "vulnerability" && fixedIn === null);

export const posture: Metric = {
  id: "security-posture",
  title: "Security posture",
  group: "security",
  summary: "A security policy, automated dependency updates, OpenSSF Scorecard, and advisories left without a fix.",
  why: "It shows whether a vulnerability could be reported in private, and would be fixed.",
  thresholds:
    `${BASE}, plus ${FOR_POLICY} for a policy and ${FOR_UPDATES} if updates are known to be automated. ` +
    `A Scorecard from the last year can raise that, since not every project has one. An advisory without a fix → ${UNFIXED}.`,
  measure(evidence) {
    const unfixed = unfixedAdvisory(evidence);
    if (unfixed) return scored(UNFIXED, `${unfixed.id} has no fixed release.`);
    const { securityPolicy, dependencyUpdates } = evidence.repository?.files ?? {};
    const scorecard =
      evidence.scorecard && evidence.now - evidence.scorecard.at < YEAR ? evidence.scorecard : undefined;
    // Scorecard also sees a policy that the owner keeps for all of its repositories.
    const checked = scorecard?.checks["Security-Policy"];
    const hasPolicy = checked === undefined ? securityPolicy : securityPolicy || checked > 0;
    if (hasPolicy === undefined) return unknown("Whether it has a security policy is not known.");
    const practices = BASE + (hasPolicy ? FOR_POLICY : 0) + (dependencyUpdates ? FOR_UPDATES : 0);
    let text = hasPolicy ? "It has a security policy" : "No security policy was found";
    if (dependencyUpdates !== undefined) text += `; ${dependencyUpdates ? "" : "no "}automated dependency updates`;
    if (scorecard) text += `; OpenSSF Scorecard ${scorecard.score} on ${day(scorecard.at)}`;
    const score = Math.max(practices, scorecard?.score ?? 0);
    return score === BASE ? lenient(score, `${text}.`, "no unfixed flaw is known") : scored(score, `${text}.`);
  },
};
