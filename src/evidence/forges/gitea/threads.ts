// The issues and pull requests of Gitea and Forgejo.
import * as v from "valibot";
import type { Identity, Thread } from "../../../../metrics/contract.ts";
import type { ForgeContext } from "../../contract.ts";
import { mark, THREAD_SAMPLE } from "../listings.ts";
import { type Api, type NumberedThread, sampleThreads, search } from "../rest.ts";
import { maybe, Text, Time } from "../shapes.ts";

/** What an instance allows unless its administrator says otherwise. */
export const PAGE_SIZE = 50;
const [GHOST, ACTIONS] = [-1, -2];

export const User = maybe(
  v.pipe(
    v.object({ id: maybe(v.number()), login: Text }),
    v.transform(({ id, login }): Identity | undefined =>
      id === GHOST || !login ? undefined : { login, bot: mark(id === ACTIONS) },
    ),
  ),
);

const Branch = maybe(v.object({ repo_id: maybe(v.number()), ref: Text }));

const Item = v.pipe(
  v.object({
    number: v.number(),
    state: v.string(),
    created_at: Time,
    updated_at: Time,
    closed_at: maybe(Time),
    user: User,
    // Set on what was imported from another forge, where `user` is whoever imported it.
    original_author: Text,
    comments: maybe(v.number()),
    merged: maybe(v.boolean()),
    merged_by: User,
    head: Branch,
    base: Branch,
  }),
  v.transform(({ head, base, ...item }): NumberedThread => ({
    number: item.number,
    openedAt: item.created_at,
    author: item.original_author ? { login: item.original_author } : (item.user ?? null),
    // Only a member can push a branch to the repository itself; AGit lets anyone push to refs/pull.
    byMember: mark(head?.repo_id && head.repo_id === base?.repo_id && !head.ref?.startsWith("refs/")),
    updatedAt: item.updated_at,
    closedAt: item.state === "closed" ? (item.closed_at ?? item.updated_at) : undefined,
    merged: mark(item.merged),
    closedBy: item.merged_by,
    replyCount: item.comments,
  })),
);

const Event = v.object({ type: v.string(), created_at: Time, user: User });

async function talkOn(api: Api, thread: NumberedThread, isPull: boolean): Promise<Partial<Thread<Identity>>> {
  // The count leaves out reviews, and does not say who closed the thread.
  const untouched = thread.replyCount === 0 && (isPull ? thread.updatedAt === thread.openedAt : !thread.closedAt);
  if (untouched) return { replies: [] };
  const page = await api.page(`/issues/${thread.number}/timeline?page=1&limit=${PAGE_SIZE}`, Event, PAGE_SIZE);
  if (!page) return {};
  const replies = page.items.filter(({ type }) => type === "comment" || type === "review");
  const closer = thread.closedAt ? page.items.findLast(({ type }) => type === "close")?.user : undefined;
  return {
    replies: replies
      .slice(0, THREAD_SAMPLE.replies)
      .map(({ type, created_at, user = null }) => ({ at: created_at, author: user, review: mark(type === "review") })),
    moreReplies: mark(page.more || replies.length > THREAD_SAMPLE.replies),
    closedBy: thread.closedBy ?? closer,
  };
}

export function listThreads(kind: "issues" | "pulls", api: Api) {
  const type = kind === "issues" ? kind : undefined;
  return (state: string, limit: number) => api.page(`/${kind}${search({ state, type, limit })}`, Item, limit);
}

export function giteaThreads(kind: "issues" | "pulls", api: Api, openCount: number | undefined, context: ForgeContext) {
  const talk = async (recent: NumberedThread[]) => {
    const newest = recent.filter(({ openedAt }) => openedAt < (context.asOf ?? Infinity));
    const asked = newest
      .slice(0, THREAD_SAMPLE.withReplies[kind])
      .map(async (thread) => [thread.number, await talkOn(api, thread, kind === "pulls")] as const);
    return new Map(await Promise.all(asked));
  };
  return sampleThreads({ openCount, list: listThreads(kind, api), talk }, context);
}
