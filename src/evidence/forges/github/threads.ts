// GitHub's issues and pull requests as facts.
import * as v from "valibot";
import type { Identity, Thread, Waiting } from "../../../../metrics/contract.ts";
import type { ForgeContext } from "../../contract.ts";
import { mark, openCountOnly, openThreadsOf, threadsOf } from "../listings.ts";
import { maybe, nodesOf, PageInfo, Text, Time } from "../shapes.ts";

const Actor = maybe(
  v.pipe(
    v.object({ __typename: v.string(), login: v.string() }),
    v.transform(({ __typename, login }): Identity => ({ login, bot: mark(__typename === "Bot") })),
  ),
);

const Node = v.object({
  number: v.number(),
  createdAt: Time,
  updatedAt: Time,
  closedAt: maybe(Time),
  author: Actor,
  authorAssociation: v.string(),
  merged: maybe(v.boolean()),
  mergedBy: Actor,
  totalCommentsCount: maybe(v.number()),
  reviewDecision: Text,
});
const Event = v.object({ __typename: v.string(), createdAt: Time, author: Actor, actor: Actor });
const Timeline = v.object({ pageInfo: PageInfo, nodes: nodesOf(Event) });

export const RecentThreads = maybe(v.object({ nodes: nodesOf(Node) }));
export const OpenThreads = maybe(v.object({ totalCount: v.number(), nodes: maybe(nodesOf(Node)) }));
export const Talk = maybe(v.object({ nodes: nodesOf(v.object({ number: v.number(), timelineItems: Timeline })) }));

function threadOf(node: v.InferOutput<typeof Node>, timeline?: v.InferOutput<typeof Timeline>): Thread<Identity> {
  const isClosing = (event: { __typename: string }) => event.__typename === "ClosedEvent";
  return {
    openedAt: node.createdAt,
    author: node.author ?? null,
    byMember: mark(["OWNER", "MEMBER", "COLLABORATOR"].includes(node.authorAssociation)),
    updatedAt: node.updatedAt,
    closedAt: node.closedAt,
    merged: mark(node.merged),
    closedBy: node.closedAt ? (node.mergedBy ?? timeline?.nodes.findLast(isClosing)?.actor) : undefined,
    replies: timeline?.nodes
      .filter((event) => !isClosing(event))
      .map(({ __typename, createdAt, author = null }) => ({
        at: createdAt,
        author,
        review: mark(__typename === "PullRequestReview"),
      })),
    moreReplies: mark(timeline?.pageInfo.hasNextPage),
    replyCount: node.totalCommentsCount,
    approved: node.reviewDecision === undefined ? undefined : node.reviewDecision === "APPROVED",
  };
}

export function readThreads(
  recent: v.InferOutput<typeof RecentThreads>,
  open: v.InferOutput<typeof OpenThreads>,
  talk: v.InferOutput<typeof Talk>,
  context: ForgeContext,
) {
  if (!recent && open?.nodes)
    return { recent: [], open: open.nodes.map((node) => threadOf(node)), openCount: open.totalCount };
  if (!recent) return context.sample === "light" ? openCountOnly(open?.totalCount, context) : undefined;
  // A search does not follow renames, so finding nothing proves nothing.
  if (context.asOf !== undefined && !recent.nodes.length) return undefined;
  const timelines = new Map(talk?.nodes.map(({ number, timelineItems }) => [number, timelineItems]));
  const read = (node: v.InferOutput<typeof Node>) => threadOf(node, timelines.get(node.number));
  return threadsOf(
    { recent: recent.nodes.map(read), open: open?.nodes?.map(read), openCount: open?.totalCount },
    context,
  );
}

export function readWaiting(data: Record<string, unknown>, context: ForgeContext): Waiting<Identity> {
  const read = (connection: unknown) => {
    const { nodes, totalCount: total = 0 } = v.parse(OpenThreads, connection) ?? {};
    return (
      nodes && openThreadsOf({ items: nodes.map((node) => threadOf(node)), more: total > nodes.length, total }, context)
    );
  };
  return { issues: read(data.issues), pulls: read(data.pulls) };
}
