// GitLab's issues and merge requests. Their notes come from GraphQL, since REST wants a token for them.
import * as v from "valibot";
import type { Identity } from "../../../../metrics/contract.ts";
import type { ForgeContext } from "../../contract.ts";
import { isoSeconds } from "../history.ts";
import { mark, THREAD_SAMPLE } from "../listings.ts";
import { type Api, type NumberedThread, sampleThreads, search } from "../rest.ts";
import { maybe, nodesOf, PageInfo, Text, Time } from "../shapes.ts";

/** One request brings them all, but GitLab's limit on a query's complexity grows with their number. */
const WITH_NOTES = 15;

const User = maybe(
  v.pipe(
    v.object({ username: v.string(), name: Text, bot: maybe(v.boolean()) }),
    v.transform(({ username: login, name, bot }): Identity | undefined =>
      // A deleted account's work passes to the ghost. Access tokens act as users named after their project or group.
      /^ghost\d*$/.test(login) ? undefined : { login, name, bot: mark(bot || /^(project|group)_\d+_bot/.test(login)) },
    ),
  ),
);

const Item = v.pipe(
  v.object({
    iid: v.number(),
    state: v.string(),
    created_at: Time,
    updated_at: Time,
    closed_at: maybe(Time),
    merged_at: maybe(Time),
    author: User,
    closed_by: User,
    merge_user: User,
    merged_by: User,
    user_notes_count: maybe(v.number()),
    source_project_id: maybe(v.number()),
    target_project_id: maybe(v.number()),
  }),
  v.transform((item): NumberedThread => {
    const merged = item.state === "merged";
    const closed = merged || item.state === "closed";
    return {
      number: item.iid,
      openedAt: item.created_at,
      author: item.author ?? null,
      // Only a member can push a branch to the project itself.
      byMember: mark(item.source_project_id && item.source_project_id === item.target_project_id),
      updatedAt: item.updated_at,
      closedAt: closed ? (item.merged_at ?? item.closed_at ?? item.updated_at) : undefined,
      merged: mark(merged),
      closedBy: merged ? (item.merge_user ?? item.merged_by) : closed ? item.closed_by : undefined,
      replyCount: item.user_notes_count,
    };
  }),
);

const Notes = v.object({
  threads: maybe(
    v.object({
      nodes: nodesOf(
        v.object({
          iid: v.string(),
          approvedBy: maybe(v.object({ nodes: nodesOf(v.object({})) })),
          notes: v.object({ pageInfo: PageInfo, nodes: nodesOf(v.object({ createdAt: Time, author: User })) }),
        }),
      ),
    }),
  ),
});

/** Asks for fields of the project; undefined if GitLab will not say. */
export type AskGraph = <S extends v.GenericSchema>(fields: string, schema: S) => Promise<v.InferOutput<S> | undefined>;

async function notesOn(kind: "issues" | "merge_requests", threads: NumberedThread[], ask: AskGraph) {
  const iids = JSON.stringify(threads.slice(0, WITH_NOTES).map(({ number }) => String(number)));
  const [field, approvals] = kind === "issues" ? [kind, ""] : ["mergeRequests", "approvedBy { nodes { username } }"];
  const notes = `notes(filter: ONLY_COMMENTS, first: ${THREAD_SAMPLE.replies})`;
  const fields = `threads: ${field}(iids: ${iids}, first: ${WITH_NOTES}) { nodes { iid ${approvals}
    ${notes} { pageInfo { hasNextPage } nodes { createdAt author { username name bot } } } } }`;
  const found = threads.length ? await ask(fields, Notes) : undefined;
  return new Map(
    found?.threads?.nodes.map(({ iid, approvedBy, notes: { nodes, pageInfo } }) => [
      Number(iid),
      {
        replies: nodes.map(({ createdAt, author = null }) => ({ at: createdAt, author })),
        moreReplies: mark(pageInfo.hasNextPage),
        approved: approvedBy && approvedBy.nodes.length > 0,
      },
    ]),
  );
}

export function listThreads(kind: "issues" | "merge_requests", api: Api, { asOf }: ForgeContext) {
  const before = asOf === undefined ? undefined : isoSeconds(asOf);
  return (state: "all" | "open", count: number) => {
    const wanted = { state: state === "open" ? "opened" : state, created_before: before, per_page: count };
    return api.page(`/${kind}${search({ ...wanted, order_by: "created_at", sort: "desc" })}`, Item, count);
  };
}

export function gitLabThreads(
  kind: "issues" | "merge_requests",
  { api, ask, openCount }: { api: Api; ask: AskGraph; openCount?: number },
  context: ForgeContext,
) {
  const list = listThreads(kind, api, context);
  return sampleThreads({ openCount, list, talk: (recent) => notesOn(kind, recent, ask) }, context);
}
