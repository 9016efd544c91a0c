// The one sentence that stands beside a status in a table.
import { monthsOfLife } from "../../metrics/activity/regularity.ts";
import type { Evidence } from "../../metrics/contract.ts";
import { currentRepository } from "../../metrics/observation.ts";
import { releasesOf } from "../../metrics/releases.ts";
import { HALF_YEAR, YEAR } from "../../metrics/scale.ts";
import { ago, duration, people } from "../../metrics/words.ts";
import { reaches, silenceOf, WINDOW, workOf } from "../../metrics/work.ts";
import type { FindingCode } from "../model/codes.ts";
import type { Verdict } from "../model/result.ts";
import type { Quiet } from "../../metrics/quiet.ts";

type Judged = Omit<Verdict, "reason">;

const RETIREMENTS: Partial<Record<FindingCode, string>> = {
  deprecated: "Its maintainers deprecated it",
  archived: "Its repository is archived",
  unmaintained: "It is declared unmaintained",
};

function whyUnknown({ repository }: Evidence, { findings }: Judged): string {
  const lack = findings.find(({ code }) =>
    ["not-found", "repository-gone", "no-repository", "stale-link"].includes(code),
  );
  if (lack) return lack.message;
  if (!repository) return "Nothing is known of its repository.";
  return repository.empty ? "Its repository is empty." : "Too little is known to give a score.";
}

/** What is going on, from the best facts at hand. */
function activityOf(evidence: Evidence): string | undefined {
  const repository = currentRepository(evidence);
  const work = repository && workOf(repository);
  const releases = releasesOf(evidence);
  const release = releases && `${releases.kind} ${ago(evidence.now - releases.lastAt)}`;
  let lead: string | undefined;
  if (work && silenceOf(work) >= HALF_YEAR && silenceOf(work) < Infinity) {
    lead = `No commits by people for ${duration(silenceOf(work))}`;
  } else if (work?.shares.length) {
    const who = people(work.shares.length);
    if (monthsOfLife(repository!, work) <= 12) lead = `A young project, with commits by ${who}`;
    else if (reaches(work, WINDOW) && work.activeMonths <= 8) lead = `Occasional commits by ${who} in the last year`;
    else lead = `Commits by ${who} ${reaches(work, YEAR) ? "in the last year" : "lately"}`;
  } else if (repository?.pushedAt !== undefined) lead = `Last known push ${ago(evidence.now - repository.pushedAt)}`;
  if (lead) return release ? `${lead}; last ${release}.` : `${lead}.`;
  return release ? `Last ${release}; no recent facts about the repository.` : undefined;
}

/** The evidence of the metric that cost the most points. */
function weakestOf({ metrics }: Judged) {
  const loss = ({ score, weight }: Judged["metrics"][number]) => (score === null ? -1 : (10 - score) * weight);
  return metrics.reduce((worst, metric) => (loss(metric) > loss(worst) ? metric : worst));
}

/** The metrics whose facts the sentence on activity already gives. */
const TOLD_BY_ACTIVITY = [
  "recency",
  "regularity",
  "release-rhythm",
  "contributor-redundancy",
  "contributor-attraction",
  "author-continuity",
];

export function reasonFor(evidence: Evidence, judged: Judged, quiet: Quiet | undefined): string {
  const { status, findings, successor } = judged;
  const gravest = findings[0]?.code;
  if (gravest === "malicious") return "It is reported as malware.";
  if (status === "retired") return `${RETIREMENTS[gravest!]}${successor ? `; the successor is ${successor}` : ""}.`;
  const lull = findings.find(({ code }) => code === "neglected" || code === "dormant");
  if (lull) return lull.message;
  if (status === "unknown") return whyUnknown(evidence, judged);
  if (status === "stable") return `${quiet!.summary}, and no work has been left waiting: probably finished.`;
  const weakest = weakestOf(judged);
  const told = status === "healthy" || TOLD_BY_ACTIVITY.includes(weakest.id);
  return (told && activityOf(evidence)) || weakest.evidence;
}
