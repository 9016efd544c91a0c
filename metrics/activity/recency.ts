import type { Evidence, Measurement, Metric } from "../contract.ts";
import { currentRepository, whyNotCurrent } from "../observation.ts";
import { releasesOf } from "../releases.ts";
import { DAY, describeScale, grade, HALF_YEAR, MONTH, type Scale, scored, unknown } from "../scale.ts";
import { ago, day, duration } from "../words.ts";
import { silenceOf, workOf } from "../work.ts";

const DAYS: Scale = [
  [30, 10],
  [90, 8],
  [180, 7],
  [365, 5],
  [730, 0],
];

function since(what: string, at: number, observedAt: number, now: number): Measurement {
  const when = now - observedAt > DAY ? `as seen on ${day(observedAt)}` : ago(observedAt - at);
  return scored(grade((observedAt - at) / DAY, DAYS), `Last ${what} on ${day(at)}, ${when}.`);
}

function measure(evidence: Evidence): Measurement {
  const { now } = evidence;
  const repository = currentRepository(evidence);
  const work = repository && workOf(repository);
  if (work) {
    const { lastAt, observedAt, reach } = work;
    if (lastAt !== undefined && observedAt - lastAt <= reach)
      return since("commit by a person", lastAt, observedAt, now);
    const silence = silenceOf(work);
    if (silence === Infinity) return unknown("Every commit is a bot's.");
    if (silence >= MONTH) {
      return scored(grade(silence / DAY, DAYS), `No commit by a person for at least ${duration(silence)}.`);
    }
  }
  const releases = releasesOf(evidence);
  if (repository?.pushedAt !== undefined && repository.pushedAt >= (releases?.lastAt ?? 0)) {
    return since("push (by a person or a bot)", repository.pushedAt, repository.observedAt, now);
  }
  // A new release proves work. An old one proves no silence, unless the last push is older still.
  if (releases && (repository?.pushedAt !== undefined || now - releases.lastAt <= HALF_YEAR)) {
    return since(releases.kind, releases.lastAt, releases.observedAt, now);
  }
  const { recentCommits, at = 0 } = evidence.scorecard ?? {};
  if (recentCommits && now - at <= HALF_YEAR)
    return scored(grade(90, DAYS), `Scorecard counted commits, by people or bots, in the 90 days to ${day(at)}.`);
  return repository ? unknown("No dated work by a person was available.") : whyNotCurrent(evidence);
}

export const recency: Metric = {
  id: "recency",
  title: "Recency of work",
  group: "activity",
  summary: "The time since a person last committed to the default branch.",
  why: "Bots keep a repository looking busy long after its people have left.",
  thresholds: `Days: ${describeScale(DAYS)}. Without commits, the last push, a recent release or Scorecard's count stands in.`,
  chaoss: { name: "Activity Dates and Times", url: "https://chaoss.community/kb/metric-activity-dates-and-times/" },
  measure,
};
