// How many tags, forks, issues and pull requests every forge is asked for, and how their lists become facts.
import { threadAsOf } from "../../../metrics/as-of.ts";
import type { Identity, RepositoryFacts, Thread, Threads } from "../../../metrics/contract.ts";
import type { ForgeContext, RepositoryQuery } from "../contract.ts";

/** `withReplies` is what GitHub's points allow: each such thread is charged as a request of its own. */
export const THREAD_SAMPLE = { recent: 30, open: 20, withReplies: { issues: 8, pulls: 9 }, replies: 6 };
export const FORK_SAMPLE = 5;
const TAG_SAMPLE = 20;
/** Tags cannot be asked for by date, so those before `asOf` are picked from a whole page. */
const TAG_PAGE = 100;

export interface Page<T> {
  items: T[];
  more: boolean;
  total?: number;
}

type Scope = Pick<ForgeContext, "sample" | "asOf">;

/** Registries that date every release, so that tags add little. */
const DATED_BY_REGISTRY = /^pkg:(npm|pypi|cargo|gem|composer|nuget|pub|hex)\//;

export const wantsTags = ({ purl = "" }: RepositoryQuery, { sample }: Scope) =>
  sample === "full" || !DATED_BY_REGISTRY.test(purl);

export const tagCount = ({ asOf }: Scope) => (asOf === undefined ? TAG_SAMPLE : TAG_PAGE);

/** The newest tags before `asOf`. If all that were listed are later and there are more, nothing is known. */
export function newestTags(
  listed: { name: string; at?: number }[],
  more: boolean,
  { asOf = Infinity }: Scope,
): RepositoryFacts["tags"] {
  const tags = listed.flatMap(({ name, at }) => (at !== undefined && at < asOf ? [{ name, at }] : []));
  return tags.length || !more ? tags.sort((a, b) => b.at - a.at).slice(0, TAG_SAMPLE) : undefined;
}

/** Threads that were all opened after `asOf` say nothing of that day, and must not pass for "there were none". */
export function threadsOf(
  { recent, open, openCount }: Threads<Identity>,
  { asOf }: Scope,
): Threads<Identity> | undefined {
  const newestFirst = (threads: Thread<Identity>[]) => threads.toSorted((a, b) => b.openedAt - a.openedAt);
  if (asOf === undefined) return { recent: newestFirst(recent), open: open && newestFirst(open), openCount };
  const earlier = recent.filter(({ openedAt }) => openedAt < asOf);
  return earlier.length || recent.length < THREAD_SAMPLE.recent ? { recent: newestFirst(earlier) } : undefined;
}

/** Which threads show what is waiting. Those that were open on an earlier day may have closed since. */
export const waitingState = ({ asOf }: Scope) => (asOf === undefined ? "open" : "all");

/** What was open, from the newest threads of `waitingState`. Undefined if too few of them are old enough to tell. */
export function openThreadsOf(page: Page<Thread<Identity>>, { asOf }: Scope): Threads<Identity> | undefined {
  const { items, more, total } = page;
  if (asOf === undefined) return { recent: [], open: items, openCount: total };
  const earlier = items.filter(({ openedAt }) => openedAt < asOf);
  if (more && earlier.length < items.length / 2) return undefined;
  const open = earlier.filter(({ closedAt = Infinity }) => closedAt >= asOf);
  return { recent: [], open: open.map((thread) => threadAsOf(thread, asOf)) };
}

/** For the light sample. Today's count says nothing of an earlier day. */
export const openCountOnly = (openCount: number | undefined, { asOf }: Scope): Threads<Identity> | undefined =>
  openCount === undefined || asOf !== undefined ? undefined : { recent: [], openCount };

/** For the facts' marks, which are either true or absent. */
export const mark = (condition: unknown): true | undefined => (condition ? true : undefined);
