// GitLab, hosted or self-hosted: REST, and GraphQL for what REST tells only to a token.
import * as v from "valibot";
import { inParts, LookupError } from "../../../../resolvers/errors.ts";
import { isGitLabHost } from "../../../../resolvers/repository-url.ts";
import type { Forge, ForgeContext, ObservedRepository, RepositoryQuery } from "../../contract.ts";
import { noHistory, sampleCommits, untilOf } from "../history.ts";
import { knownLicense } from "../license-text.ts";
import { FORK_SAMPLE, mark, newestTags, tagCount, wantsTags } from "../listings.ts";
import { oneByOne } from "../one-by-one.ts";
import { type Api, createApi, openThreads, search } from "../rest.ts";
import { buildOf, maybe, Release, Text, Time } from "../shapes.ts";
import { EMPTY_TREE, readmeFirst, type Tree } from "../tree.ts";
import { type AskGraph, gitLabThreads, listThreads } from "./threads.ts";

const PAGE_SIZE = 100;
/** GitLab lists folders first, so the files of a crowded top folder are on a later page. */
const TOP_FOLDER_PAGES = 3;

const Flag = maybe(v.boolean());
const Count = maybe(v.number());

const Project = v.object({
  id: v.number(),
  web_url: v.string(),
  path_with_namespace: v.string(),
  description: Text,
  created_at: Time,
  default_branch: Text,
  readme_url: Text,
  topics: maybe(v.array(v.string())),
  license: maybe(v.object({ key: Text })),
  namespace: maybe(v.object({ kind: Text })),
  star_count: Count,
  forks_count: Count,
  // The rest come only with a token.
  archived: Flag,
  empty_repo: Flag,
  mirror: Flag,
  issues_enabled: Flag,
  open_issues_count: Count,
});
type Project = v.InferOutput<typeof Project>;

const STATE = "archived issuesEnabled openIssuesCount mergeRequests(state: opened) { count } repository { empty }";
const State = v.object({
  archived: Flag,
  issuesEnabled: Flag,
  openIssuesCount: Count,
  mergeRequests: maybe(v.object({ count: Count })),
  repository: maybe(v.object({ empty: Flag })),
});

const Commit = v.pipe(
  v.object({
    id: v.string(),
    committed_date: Time,
    author_name: Text,
    author_email: Text,
    parent_ids: maybe(v.array(v.string())),
  }),
  v.transform((commit) => ({
    id: commit.id,
    at: commit.committed_date,
    author: { name: commit.author_name, email: commit.author_email },
    merge: mark(commit.parent_ids?.[1]),
  })),
);
const Tag = v.pipe(
  v.object({ name: v.string(), created_at: maybe(Time), commit: maybe(v.object({ committed_date: maybe(Time) })) }),
  v.transform(({ name, created_at, commit }) => ({ name, at: created_at ?? commit?.committed_date })),
);

const Fork = v.pipe(
  v.object({ web_url: v.string(), last_activity_at: Time, star_count: v.number() }),
  v.transform((fork) => ({ url: fork.web_url, pushedAt: fork.last_activity_at, stars: fork.star_count })),
);
const Entry = v.pipe(
  v.object({ name: v.string(), type: v.string() }),
  v.transform(({ name, type }) => ({ name, isFolder: type === "tree" })),
);

const treeOf = (api: Api, ref = "HEAD"): Tree => ({
  async list(folder) {
    const entries = [];
    for (let page = 1; ; page++) {
      const wanted = search({ path: folder || undefined, ref, per_page: PAGE_SIZE, page });
      const listed = await api.page(`/repository/tree${wanted}`, Entry, PAGE_SIZE);
      if (!listed) return undefined;
      entries.push(...listed.items);
      if (!listed.more || folder || page === TOP_FOLDER_PAGES) return { entries, more: listed.more };
    }
  },
  read: (path) => api.file(`/repository/files/${encodeURIComponent(path)}/raw${search({ ref })}`),
});

async function readTags(api: Api, context: ForgeContext) {
  const size = tagCount(context);
  const page =
    (await api.page(`/repository/tags${search({ order_by: "updated", per_page: size })}`, Tag, size)) ??
    // A project can keep its code to its members and still publish releases.
    (await api.page(`/releases${search({ per_page: size })}`, Release, size));
  return page && newestTags(page.items, page.more, context);
}

async function readBuild(api: Api, ref: string | undefined) {
  // Pipelines on a schedule often do other work than checking the code.
  const wanted = search({ ref, source: "push", per_page: 1 });
  const page = ref ? await api.page(`/pipelines${wanted}`, v.object({ status: v.string() }), 1) : undefined;
  return page && { state: page.items[0]?.status };
}

async function readForks(api: Api, project: Project) {
  if (project.forks_count === 0) return [];
  const wanted = search({ order_by: "star_count", sort: "desc", simple: true, per_page: FORK_SAMPLE });
  return (await api.page(`/forks${wanted}`, Fork, FORK_SAMPLE))?.items;
}

function graphOf(api: Api, host: string, path: string): AskGraph {
  return async (fields, schema) => {
    const body = { query: `query($path: ID!) { project(fullPath: $path) { ${fields} } }`, variables: { path } };
    const Body = v.object({ data: maybe(v.object({ project: maybe(schema) })) });
    return (await api.json(`https://${host}/api/graphql`, Body, body))?.data?.project;
  };
}

function apiOf(host: string, id: string | number, context: ForgeContext) {
  const credentials = context.token ? { "private-token": context.token } : undefined;
  return createApi(`https://${host}/api/v4/projects/${encodeURIComponent(id)}`, credentials, context);
}

async function observeWaiting({ host, path }: RepositoryQuery, context: ForgeContext) {
  const open = (kind: "issues" | "merge_requests") =>
    openThreads(listThreads(kind, apiOf(host, path, context), context), context);
  const [issues, pulls] = await Promise.all([open("issues"), open("merge_requests")]);
  return { issues, pulls };
}

/** Without a token, only GraphQL says whether a project is archived. */
async function readState(ask: AskGraph, project: Project, host: string) {
  const state = await ask(STATE, State);
  if ((project.archived ?? state?.archived) !== undefined) return state;
  const cure = `Give a token for ${host}, or run it again later.`;
  throw new LookupError("failed", `${host} would not say whether the project is archived`, { cure });
}

async function observe(query: RepositoryQuery, context: ForgeContext): Promise<ObservedRepository | null> {
  const { host, path } = query;
  const project = await apiOf(host, path, context).repository(Project, "?license=true");
  if (!project) return null;

  // The id and the new path still hold after a rename.
  const api = apiOf(host, project.id, context);
  const ask = graphOf(api, host, project.path_with_namespace);
  const { part, whole } = inParts();
  const state = await part(readState(ask, project, host), project.archived === undefined ? "repository" : "threads");
  const empty = project.empty_repo ?? state?.repository?.empty;
  const branch = project.default_branch;
  const hasIssues = project.issues_enabled ?? state?.issuesEnabled;
  const openCount = project.open_issues_count ?? state?.openIssuesCount;
  const listCommits = (window: { from: number; to: number }) => {
    const wanted = search({ ref_name: branch, until: untilOf(window), per_page: PAGE_SIZE });
    return api.page(`/repository/commits${wanted}`, Commit, PAGE_SIZE);
  };
  const known = {
    license: knownLicense(project.license?.key),
    readmePath: project.readme_url?.split(`/-/blob/${branch}/`)[1],
  };
  const tree = readmeFirst(empty ? EMPTY_TREE : treeOf(api, branch), known);
  const readme = await part(tree.readme, "readme");
  api.restIsOptional();
  const [history, { noBuild, ...files } = { noBuild: false }, tags, build, issues, pulls, forks] = await Promise.all([
    part(empty ? noHistory(context.asOf ?? context.now) : sampleCommits(listCommits, context), "history"),
    part(tree.rest(), "history"),
    wantsTags(query, context) ? part(readTags(api, context), "history") : undefined,
    part(readBuild(api, branch), "history"),
    hasIssues === false ? undefined : part(gitLabThreads("issues", { api, ask, openCount }, context), "threads"),
    part(gitLabThreads("merge_requests", { api, ask, openCount: state?.mergeRequests?.count }, context), "threads"),
    context.sample === "full" ? part(readForks(api, project), "threads") : undefined,
  ]);
  const kind = project.namespace?.kind;
  return whole<ObservedRepository>({
    url: project.web_url,
    observedAt: context.now,
    createdAt: project.created_at,
    archived: project.archived ?? state?.archived,
    empty,
    mirror: project.mirror,
    description: project.description,
    topics: project.topics,
    readme,
    ...files,
    history,
    tags,
    hasIssues,
    issues,
    pulls,
    build: build && !build.state && noBuild ? "none" : buildOf(build?.state),
    ownerKind: kind === undefined ? undefined : kind === "group" ? "organisation" : "person",
    stars: project.star_count,
    forkCount: project.forks_count,
    forks,
  });
}

export const gitlab: Forge = {
  id: "gitlab",
  serves: isGitLabHost,
  hosts: [
    {
      host: "gitlab.com",
      probe: "https://gitlab.com/api/v4/projects/gitlab-org%2Fgitlab",
      rate: { requests: 400, seconds: 60 },
      anonymous: { perHour: 60, cure: "Set GITLAB_TOKEN, or run it again in an hour; what has arrived is kept." },
      example: { repository: "https://gitlab.com/gitlab-org/cli" },
      sends: "project paths, and your GitLab token if you give one",
    },
  ],
  fetch: oneByOne(observe),
  waiting: { fetch: oneByOne(observeWaiting) },
};
