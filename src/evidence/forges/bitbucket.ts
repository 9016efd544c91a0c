// Bitbucket Cloud. It has no archived flag, stars or issues, and allows 60 requests an hour without a token.
import * as v from "valibot";
import type { Identity } from "../../../metrics/contract.ts";
import { inParts } from "../../../resolvers/errors.ts";
import type { Forge, ForgeContext, ObservedRepository, RepositoryQuery } from "../contract.ts";
import { isoSeconds, noHistory, sampleCommits } from "./history.ts";
import { mark, newestTags, tagCount, wantsTags } from "./listings.ts";
import { oneByOne } from "./one-by-one.ts";
import { type Api, createApi, encodePath, type NumberedThread, openThreads, sampleThreads, search } from "./rest.ts";
import { buildOf, maybe, Text, Time } from "./shapes.ts";
import { EMPTY_TREE, readmeFirst, type Tree } from "./tree.ts";

const API_HOST = "api.bitbucket.org";
const PAGE_SIZE = 100;

const Repository = v.object({
  full_name: v.string(),
  description: Text,
  website: Text,
  created_on: Time,
  mainbranch: v.nullish(v.object({ name: v.string() })),
  owner: maybe(v.object({ type: v.string() })),
});

const Account = maybe(
  v.pipe(
    v.object({ nickname: Text, display_name: Text, type: Text }),
    v.transform((account): Identity => ({
      login: account.nickname,
      name: account.display_name,
      bot: mark(account.type === "app_user"),
    })),
  ),
);

function signatureOf(raw = ""): Identity {
  const [name, email] = raw.split(/[<>]/);
  return { name: name?.trim() || undefined, email };
}

const Commit = v.pipe(
  v.object({
    hash: v.string(),
    date: Time,
    author: maybe(v.object({ raw: Text, user: Account })),
    parents: maybe(v.array(v.object({}))),
  }),
  v.transform(({ hash, date, author, parents }) => ({
    id: hash,
    at: date,
    author: { ...author?.user, ...signatureOf(author?.raw) },
    merge: mark(parents?.[1]),
  })),
);

const End = maybe(v.object({ repository: maybe(v.object({ uuid: Text })) }));
const Pull = v.pipe(
  v.object({
    id: v.number(),
    state: v.string(),
    created_on: Time,
    updated_on: Time,
    closed_on: maybe(Time),
    author: Account,
    closed_by: Account,
    comment_count: maybe(v.number()),
    participants: maybe(v.array(v.object({ approved: maybe(v.boolean()) }))),
    source: End,
    destination: End,
  }),
  v.transform((pull): NumberedThread => ({
    number: pull.id,
    openedAt: pull.created_on,
    author: pull.author ?? null,
    // Only a member can push a branch to the repository itself.
    byMember: mark(pull.source?.repository?.uuid && pull.source.repository.uuid === pull.destination?.repository?.uuid),
    updatedAt: pull.updated_on,
    closedAt: pull.state === "OPEN" ? undefined : (pull.closed_on ?? pull.updated_on),
    merged: mark(pull.state === "MERGED"),
    closedBy: pull.closed_by,
    replyCount: pull.comment_count,
    approved: pull.participants?.some(({ approved }) => approved),
  })),
);
const Tag = v.pipe(
  v.object({ name: v.string(), date: maybe(Time), target: maybe(v.object({ date: maybe(Time) })) }),
  v.transform(({ name, date, target }) => ({ name, at: date ?? target?.date })),
);
const Entry = v.pipe(
  v.object({ path: v.string(), type: v.string() }),
  v.transform(({ path, type }) => ({
    name: path.slice(path.lastIndexOf("/") + 1),
    isFolder: type === "commit_directory",
  })),
);

/** Bitbucket tells its paging in the body. */
async function pageOf<S extends v.GenericSchema>(api: Api, path: string, item: S) {
  const page = await api.json(path, v.object({ values: v.array(item), next: Text, size: maybe(v.number()) }));
  return page && { items: page.values, more: !!page.next, total: page.size };
}

const treeOf = (api: Api, revision: string): Tree => ({
  async list(folder) {
    const page = await pageOf(api, `/src/${revision}/${folder && `${folder}/`}?pagelen=${PAGE_SIZE}`, Entry);
    return page && { entries: page.items, more: page.more };
  },
  read: (path) => api.file(`/src/${revision}/${encodePath(path)}`),
});

function listPulls(api: Api, state: "all" | "open", pagelen: number, asOf: number | undefined) {
  const states = state === "open" ? ["OPEN"] : ["OPEN", "MERGED", "DECLINED", "SUPERSEDED"];
  const before = asOf === undefined ? "" : ` AND created_on < ${isoSeconds(asOf)}`;
  const q = `(${states.map((each) => `state = "${each}"`).join(" OR ")})${before}`;
  const fields = "+values.participants.approved,+values.closed_on";
  return pageOf(api, `/pullrequests${search({ q, sort: "-created_on", pagelen, fields })}`, Pull);
}

async function readBuild(api: Api, revision: string) {
  const page = await pageOf(api, `/commit/${revision}/statuses`, v.object({ state: v.string() }));
  const builds = page?.items.map(({ state }) => buildOf(state));
  return (["failing", "pending", "passing"] as const).find((build) => builds?.includes(build));
}

/** An API token goes with its account's address, as `ADDRESS:TOKEN`; an access token goes alone. */
const authorizationOf = (token: string) =>
  token.includes(":") ? `Basic ${Buffer.from(token).toString("base64")}` : `Bearer ${token}`;

function apiOf(path: string, context: ForgeContext) {
  const credentials = context.token ? { authorization: authorizationOf(context.token) } : undefined;
  return createApi(`https://${API_HOST}/2.0/repositories/${encodePath(path)}`, credentials, context);
}

const observeWaiting = async ({ path }: RepositoryQuery, context: ForgeContext) => ({
  pulls: await openThreads((state, count) => listPulls(apiOf(path, context), state, count, context.asOf), context),
});

async function observe(query: RepositoryQuery, context: ForgeContext): Promise<ObservedRepository | null> {
  const repository = await apiOf(query.path, context).repository(Repository);
  if (!repository) return null;

  const api = apiOf(repository.full_name, context);
  const branch = encodeURIComponent(repository.mainbranch?.name ?? "HEAD");
  const empty = repository.mainbranch === null;
  const { part, whole } = inParts();
  // Commits cannot be asked for by date, so there is one page to be had. It also gives the README's address.
  const commits = empty
    ? undefined
    : await part(pageOf(api, `/commits/${branch}?pagelen=${PAGE_SIZE}`, Commit), "history");
  const history = empty
    ? noHistory(context.asOf ?? context.now)
    : await sampleCommits(() => Promise.resolve(commits), context);
  // A slash in a branch's name would be taken for the start of the file's path.
  const head = encodeURIComponent(commits?.items[0]?.id ?? "") || branch;
  const tree = readmeFirst(empty ? EMPTY_TREE : treeOf(api, head));
  const readme = await part(tree.readme, "readme");
  api.restIsOptional();
  const [inTree, tags, pulls, build] = await Promise.all([
    part(tree.rest(), "history"),
    wantsTags(query, context)
      ? part(pageOf(api, `/refs/tags${search({ sort: "-target.date", pagelen: tagCount(context) })}`, Tag), "history")
      : undefined,
    part(sampleThreads({ list: (state, count) => listPulls(api, state, count, context.asOf) }, context), "threads"),
    context.sample === "full" && !empty ? part(readBuild(api, head), "threads") : undefined,
  ]);
  return whole<ObservedRepository>({
    url: `https://bitbucket.org/${repository.full_name}`,
    observedAt: context.now,
    createdAt: repository.created_on,
    empty,
    description: repository.description,
    homepage: repository.website,
    readme,
    history,
    tags: tags && newestTags(tags.items, tags.more, context),
    pulls,
    build,
    license: inTree?.license,
    files: inTree?.files,
    funding: inTree?.funding,
    crate: inTree?.crate,
    ownerKind: repository.owner && (repository.owner.type === "user" ? "person" : "organisation"),
  });
}

export const bitbucket: Forge = {
  id: "bitbucket",
  neverArchives: true,
  serves: (host) => host === "bitbucket.org",
  hosts: [
    {
      host: API_HOST,
      probe: `https://${API_HOST}/2.0/hook_events`,
      concurrency: 4,
      anonymous: {
        perHour: 60,
        cure: "Give a token for bitbucket.org in your own config, or run it again in an hour.",
      },
      example: { repository: "https://bitbucket.org/snakeyaml/snakeyaml" },
      sends: "repository names, and your Bitbucket token if you give one",
    },
  ],
  fetch: oneByOne(observe),
  waiting: { fetch: oneByOne(observeWaiting) },
};
