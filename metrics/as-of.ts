// Evidence as it stood on an earlier day. What has no history is left unknown.
import type { PackageFacts } from "../resolvers/contract.ts";
import type { Advisory, Evidence, History, RepositoryFacts, Thread, Threads } from "./contract.ts";
import { findRelease } from "./releases.ts";
import { DAY } from "./scale.ts";

function packageAsOf({ repository, releases, partialReleases }: PackageFacts, at: number): PackageFacts {
  const partial = partialReleases || releases?.some((release) => release.at === undefined);
  return {
    repository,
    releases: releases
      ?.filter((release) => release.at !== undefined && release.at < at)
      .map(({ yanked: _undated, ...release }) => release),
    ...(partial && { partialReleases: true }),
  };
}

/** The time before the first commit is no quiet spell: it has no score. */
export const isUnborn = ({ commits, covered }: History, at: number) =>
  covered.some(({ from }) => from <= 0) && !commits.some((commit) => commit.at < at);

function historyAsOf(history: History, at: number): History | undefined {
  const commits = history.commits.filter((commit) => commit.at < at);
  const covered = history.covered
    .filter(({ from }) => from < at)
    .map(({ from, to }) => ({ from, to: Math.min(to, at) }));
  if (commits.length === 0 && covered.length === 0) return undefined;
  // The count is for the 24 months before the day at which the source anchored its sample.
  const anchored = commits.length === history.commits.length && history.covered.every(({ to }) => to <= at + DAY);
  return { commits, covered, recentTotal: anchored ? history.recentTotal : undefined };
}

export function threadAsOf<Who>(thread: Thread<Who>, at: number): Thread<Who> {
  const { openedAt, author, byMember, closedAt, merged, closedBy, approved } = thread;
  const replies = thread.replies?.filter((reply) => reply.at < at);
  const untouchedSince = thread.updatedAt !== undefined && thread.updatedAt < at;
  return {
    openedAt,
    author,
    byMember,
    replies,
    moreReplies: replies?.length === thread.replies?.length ? thread.moreReplies : undefined,
    replyCount: untouchedSince || thread.replyCount === 0 ? thread.replyCount : undefined,
    ...(closedAt !== undefined && closedAt < at && { closedAt, merged, closedBy, approved }),
  };
}

/** `updatedAt` goes for all: kept only where it is old enough, it would make every open issue look stale. */
function threadsAsOf({ recent, open }: Threads, at: number): Threads {
  const rewind = (threads: Thread[]) =>
    threads.filter(({ openedAt }) => openedAt < at).map((thread) => threadAsOf(thread, at));
  const stillOpen = open && rewind(open);
  // Those open then may have closed since, so an empty list proves nothing.
  return { recent: rewind(recent), open: stillOpen?.length ? stillOpen : undefined };
}

function repositoryAsOf(facts: RepositoryFacts, at: number): RepositoryFacts | undefined {
  if (facts.observedAt <= at) return facts;
  if (facts.history && !facts.empty && isUnborn(facts.history, at)) return undefined;
  const { url, createdAt, archivedAt, pushedAt, mirror } = facts;
  const history = facts.history && historyAsOf(facts.history, at);
  if (createdAt !== undefined && createdAt >= at && !history?.commits.length) return undefined;
  const tags = facts.tags?.filter((tag) => tag.at < at);
  return {
    url,
    observedAt: at,
    createdAt,
    // Not dated, but they only ever withhold a judgement.
    mirror,
    empty: facts.empty,
    hasIssues: facts.hasIssues,
    ...(facts.archived && archivedAt !== undefined && archivedAt < at && { archived: true, archivedAt }),
    pushedAt: pushedAt !== undefined && pushedAt < at ? pushedAt : undefined,
    history,
    tags: tags?.length ? tags : undefined,
    issues: facts.issues && threadsAsOf(facts.issues, at),
    pulls: facts.pulls && threadsAsOf(facts.pulls, at),
  };
}

/** A fix is named only if its release is known to have been out. */
function advisoryAsOf(advisory: Advisory, facts: PackageFacts | undefined): Advisory {
  return advisory.fixedIn && !findRelease(facts?.releases, advisory.fixedIn)
    ? { ...advisory, fixedIn: undefined }
    : advisory;
}

export function evidenceAsOf(evidence: Evidence, at: number): Evidence {
  const { ecosystem, name, version, directory, missing, staleLink, scorecard, releasedAt } = evidence;
  const facts = evidence.package && packageAsOf(evidence.package, at);
  return {
    now: at,
    ecosystem,
    name,
    version,
    directory,
    staleLink,
    package: facts,
    repository: evidence.repository && repositoryAsOf(evidence.repository, at),
    // Nothing says when a repository went.
    missing: missing === "repository" ? undefined : missing,
    advisories: evidence.advisories
      ?.filter(({ publishedAt }) => publishedAt !== undefined && publishedAt < at)
      .map((advisory) => advisoryAsOf(advisory, facts)),
    scorecard: scorecard && scorecard.at < at ? scorecard : undefined,
    releasedAt: releasedAt !== undefined && releasedAt < at ? releasedAt : undefined,
    // Sources work these out for the day that they are given.
    ...(evidence.now <= at && { lifecycle: evidence.lifecycle, extra: evidence.extra }),
  };
}
