// Tells a finished project from a dormant and a neglected one. All are quiet; what is waiting there decides.
import type { Evidence, RepositoryFacts, Thread, Waiting } from "../../metrics/contract.ts";
import { currentRepository } from "../../metrics/observation.ts";
import { listsPulls, type Quiet } from "../../metrics/quiet.ts";
import { HALF_YEAR, YEAR } from "../../metrics/scale.ts";
import { unfixedAdvisory } from "../../metrics/security/posture.ts";
import { repliesByOthers } from "../../metrics/threads.ts";
import { count } from "../../metrics/words.ts";
import { workOf } from "../../metrics/work.ts";

/** One or two may be chance. */
const SEVERAL = 3;
const IGNORED_ISSUES = 10;
/** More than update bots keep open by default. */
const PULL_BACKLOG = 25;
/** Of the silences that lasted one, two, three and four years, the percentage that ended within two more. See docs/development/scoring.md. */
const SILENCES_ENDED = [76, 62, 50, 30];

/** Outsiders' open threads of at least this age, with no word from anyone who commits. */
function countWaiting(repository: RepositoryFacts, listed: Waiting, kind: "issues" | "pulls", age: number): number {
  const { recent = [], open = [] } = listed[kind] ?? {};
  const committers = new Set(repository.history?.commits.map(({ author }) => author.id));
  const lastWorkAt = workOf(repository)?.lastAt ?? repository.pushedAt ?? Infinity;
  const isWaiting = (thread: Thread) => {
    const { author, byMember, openedAt, updatedAt, closedAt, replies, replyCount } = thread;
    if (author?.bot || byMember || closedAt !== undefined || repository.observedAt - openedAt < age) return false;
    const answers = repliesByOthers(thread);
    if (answers.some((reply) => reply.author && committers.has(reply.author.id))) return false;
    // GitHub charges for counting an issue's comments, but any comment would have updated it.
    const isUntouched = replyCount === undefined ? updatedAt === openedAt : replyCount === 0;
    const unanswered = replies ? answers.length === 0 && !thread.moreReplies : isUntouched;
    // A patch that came after the last commit waits whatever was said; an issue may have needed only its answer.
    return unanswered || (kind === "pulls" && openedAt > lastWorkAt);
  };
  // A thread may be in both lists.
  const keys = [...recent, ...open].filter(isWaiting).map(({ openedAt, author }) => `${openedAt} ${author?.id}`);
  return new Set(keys).size;
}

function backlogOf(repository: RepositoryFacts, listed: Waiting): string | undefined {
  if (repository.mirror) return undefined;
  const pulls = countWaiting(repository, listed, "pulls", YEAR);
  if (pulls >= SEVERAL) return `${pulls} pull requests have waited over a year`;
  const issues = countWaiting(repository, listed, "issues", YEAR);
  if (issues >= IGNORED_ISSUES) return `${issues} issues have had no answer for over a year`;
  const { openCount = 0 } = repository.pulls ?? {};
  if (!listed.pulls?.open && openCount >= PULL_BACKLOG) return `${openCount} pull requests are open`;
  const { issues: opened = 0, issuesClosed } = repository.yearTotals ?? {};
  return opened >= IGNORED_ISSUES && issuesClosed === 0 ? `none of a year's ${opened} issues was closed` : undefined;
}

/** The sentence for `neglected`, if work is plainly ignored. */
export function neglectOf(evidence: Evidence, quiet: Quiet, seeksMaintainers: boolean): string | undefined {
  const { repository, waiting = repository } = evidence;
  const unfixed = unfixedAdvisory(evidence);
  if (unfixed) return `${quiet.summary}, and ${unfixed.id} has no fixed release.`;
  if (!quiet.silence) return undefined;
  const sign = backlogOf(repository!, waiting!) ?? (seeksMaintainers ? "the project asks for maintainers" : undefined);
  return sign && `${quiet.summary}, and ${sign}.`;
}

/** Why it cannot be called finished, as a clause. Undefined if we looked, and nothing is waiting. */
function doubtOf(evidence: Evidence): string | undefined {
  const repository = currentRepository(evidence);
  const listed = evidence.waiting ?? repository;
  if (!repository || !listed || repository.mirror || !(listsPulls(listed) || listed.pulls?.openCount === 0))
    return "we could not see whether work is waiting";
  const pulls = countWaiting(repository, listed, "pulls", 0);
  if (pulls >= SEVERAL || countWaiting(repository, listed, "pulls", HALF_YEAR))
    return `${count(pulls, "pull request is", "pull requests are")} waiting`;
  const issues = countWaiting(repository, listed, "issues", HALF_YEAR);
  if (issues >= SEVERAL) return `${issues} issues have had no answer for over 6 months`;
  // Bots' pull requests can crowd the older ones out of the list.
  const { open, openCount = 0 } = listed.pulls!;
  return open && openCount > open.length ? `${openCount} pull requests are open` : undefined;
}

/** The sentence for `dormant`, unless it has earned `stable`. */
export function dormancyOf(evidence: Evidence, { summary, silence }: Quiet): string | undefined {
  const doubt = doubtOf(evidence);
  if (!doubt) return undefined;
  const ended = silence && SILENCES_ENDED[Math.min(Math.floor(silence / YEAR), SILENCES_ENDED.length) - 1];
  return `${summary}, and ${doubt}.${ended ? ` About ${ended}% of such silences end within two years.` : ""}`;
}
