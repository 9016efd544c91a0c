// Gitea and Forgejo, which share an API. Codeberg runs Forgejo.
import * as v from "valibot";
import { inParts } from "../../../../resolvers/errors.ts";
import type { Forge, ForgeContext, ObservedRepository, RepositoryQuery } from "../../contract.ts";
import { type CommitWindow, noHistory, sampleCommits, untilOf } from "../history.ts";
import { FORK_SAMPLE, mark, newestTags, tagCount, wantsTags } from "../listings.ts";
import { oneByOne } from "../one-by-one.ts";
import { type Api, createApi, encodePath, openThreads, search } from "../rest.ts";
import { buildOf, maybe, Release, Text, Time } from "../shapes.ts";
import { EMPTY_TREE, readmeFirst, type Tree } from "../tree.ts";
import { giteaThreads, listThreads, PAGE_SIZE, User } from "./threads.ts";

/** Each with a well-known repository. */
const HOSTS = new Map([
  ["codeberg.org", "forgejo/docs"],
  ["gitea.com", "gitea/tea"],
  ["code.forgejo.org", "actions/checkout"],
  ["opendev.org", "opendev/git-review"],
]);

const Repository = v.object({
  html_url: v.string(),
  full_name: v.string(),
  description: Text,
  website: Text,
  created_at: Time,
  default_branch: Text,
  archived: maybe(v.boolean()),
  archived_at: maybe(Time),
  empty: maybe(v.boolean()),
  mirror: maybe(v.boolean()),
  topics: v.optional(v.nullable(v.array(v.string()), [])),
  has_issues: maybe(v.boolean()),
  has_pull_requests: maybe(v.boolean()),
  external_tracker: maybe(v.object({})),
  open_issues_count: maybe(v.number()),
  open_pr_counter: maybe(v.number()),
  stars_count: maybe(v.number()),
  forks_count: maybe(v.number()),
});

const Commit = v.pipe(
  v.object({
    sha: v.string(),
    author: User,
    commit: v.object({ author: v.object({ name: Text, email: Text }), committer: v.object({ date: Time }) }),
    parents: maybe(v.array(v.object({}))),
  }),
  v.transform(({ sha, author, commit, parents }) => ({
    id: sha,
    at: commit.committer.date,
    author: { ...commit.author, ...author },
    merge: mark(parents?.[1]),
  })),
);
const Tag = v.pipe(
  v.object({ name: v.string(), commit: maybe(v.object({ created: maybe(Time) })) }),
  v.transform(({ name, commit }) => ({ name, at: commit?.created })),
);

const Fork = v.pipe(
  v.object({ html_url: v.string(), updated_at: Time, stars_count: v.number() }),
  v.transform((fork) => ({ url: fork.html_url, pushedAt: fork.updated_at, stars: fork.stars_count })),
);
const Contents = v.array(v.object({ name: v.string(), type: v.string() }));
const Status = v.object({ state: Text, total_count: maybe(v.number()) });

const treeOf = (api: Api): Tree => ({
  async list(folder) {
    const contents = await api.json(folder ? `/contents/${folder}` : "/contents", Contents);
    return contents && { entries: contents.map(({ name, type }) => ({ name, isFolder: type === "dir" })) };
  },
  read: (path) => api.file(`/raw/${encodePath(path)}`),
});

async function listCommits(api: Api, window: CommitWindow) {
  // Older versions ignore `until`. The three switches spare the server a diff and a signature check for each commit.
  const wanted = { until: untilOf(window), limit: PAGE_SIZE, stat: false, verification: false, files: false };
  const ask = (page: number) => api.page(`/commits${search({ ...wanted, page })}`, Commit, PAGE_SIZE);
  const first = await ask(1);
  const second = first?.more && first.items.length < window.count ? await ask(2) : undefined;
  return first && second ? { items: [...first.items, ...second.items], more: second.more } : first;
}

async function readTags(api: Api, context: ForgeContext) {
  const limit = Math.min(PAGE_SIZE, tagCount(context));
  const page =
    (await api.page(`/tags${search({ page: 1, limit })}`, Tag, limit)) ??
    // A repository can switch off its code and still publish releases.
    (await api.page(`/releases${search({ draft: false, page: 1, limit })}`, Release, limit));
  return page && newestTags(page.items, page.more, context);
}

async function readForks(api: Api, count: number | undefined) {
  const forks = count === 0 ? [] : (await api.page(`/forks?limit=${PAGE_SIZE}`, Fork, PAGE_SIZE))?.items;
  return forks?.sort((a, b) => b.stars - a.stars).slice(0, FORK_SAMPLE);
}

function apiOf(host: string, path: string, context: ForgeContext) {
  const credentials = context.token ? { authorization: `token ${context.token}` } : undefined;
  return createApi(`https://${host}/api/v1/repos/${encodePath(path)}`, credentials, context);
}

async function observeWaiting({ host, path }: RepositoryQuery, context: ForgeContext) {
  const open = (kind: "issues" | "pulls") => openThreads(listThreads(kind, apiOf(host, path, context)), context);
  const [issues, pulls] = await Promise.all([open("issues"), open("pulls")]);
  return { issues, pulls };
}

async function observe(query: RepositoryQuery, context: ForgeContext): Promise<ObservedRepository | null> {
  const { host, path } = query;
  const repository = await apiOf(host, path, context).repository(Repository);
  if (!repository) return null;

  const api = apiOf(host, repository.full_name, context);
  const { empty, default_branch: branch } = repository;
  const hasIssues = repository.external_tracker ? false : repository.has_issues;
  const { part, whole } = inParts();
  const tree = readmeFirst(empty ? EMPTY_TREE : treeOf(api));
  const readme = await part(tree.readme, "readme");
  const [history, { noBuild, ...files } = { noBuild: false }, tags, status, issues, pulls, forks] = await Promise.all([
    empty
      ? noHistory(context.asOf ?? context.now)
      : part(
          sampleCommits((window) => listCommits(api, window), context),
          "history",
        ),
    part(tree.rest(), "history"),
    wantsTags(query, context) && !empty ? part(readTags(api, context), "history") : undefined,
    empty || !branch ? undefined : part(api.json(`/commits/${encodeURIComponent(branch)}/status`, Status), "history"),
    hasIssues === false
      ? undefined
      : part(giteaThreads("issues", api, repository.open_issues_count, context), "threads"),
    repository.has_pull_requests === false
      ? undefined
      : part(giteaThreads("pulls", api, repository.open_pr_counter, context), "threads"),
    context.sample === "full" ? part(readForks(api, repository.forks_count), "threads") : undefined,
  ]);
  return whole<ObservedRepository>({
    url: repository.html_url,
    observedAt: context.now,
    createdAt: repository.created_at,
    archived: repository.archived,
    // Where there is no such date, it is given as 1970.
    archivedAt: (repository.archived && repository.archived_at) || undefined,
    empty,
    mirror: repository.mirror,
    description: repository.description,
    topics: repository.topics,
    homepage: repository.website,
    readme,
    ...files,
    history,
    tags,
    hasIssues,
    issues,
    pulls,
    // A commit with no checks is reported as pending.
    build: status?.total_count ? buildOf(status.state) : status && noBuild ? "none" : undefined,
    stars: repository.stars_count,
    forkCount: repository.forks_count,
    forks,
  });
}

export const gitea: Forge = {
  id: "gitea",
  serves: (host) => HOSTS.has(host),
  hosts: [...HOSTS].map(([host, path]) => ({
    host,
    probe: `https://${host}/api/v1/version`,
    concurrency: 4,
    rate: { requests: 2000, seconds: 600 },
    example: { repository: `https://${host}/${path}` },
    sends: "repository names, and your token for this host if you give one",
  })),
  fetch: oneByOne(observe),
  waiting: { fetch: oneByOne(observeWaiting) },
};
