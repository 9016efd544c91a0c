// What GitHub tells a caller without a token: many repositories' state from one search, and a few more by REST.
// An organisation that refuses a token answers these too.
import * as v from "valibot";
import type { Reply } from "../../../../resolvers/contract.ts";
import { asAnswer, LookupError, readFound } from "../../../../resolvers/errors.ts";
import { isWebPage } from "../../../net/exchange.ts";
import { halvesOf } from "../../batcher.ts";
import type { Forge, ForgeAnswer, ForgeContext, ObservedRepository, RepositoryQuery } from "../../contract.ts";
import { readmeOpening } from "../community-files.ts";
import { oneByOne } from "../one-by-one.ts";
import { encodePath, search } from "../rest.ts";
import { maybe, Text, Time } from "../shapes.ts";
import { API_HOST } from "./ask.ts";
import { isKnownMirror } from "./repository.ts";

/** One page of results. */
const BATCH = 100;
/** GitHub documents no limit on `repo:` terms. This keeps the address well under the 8 KB that servers allow. */
const LONGEST_SEARCH = 3800;
const CURE = "Set GITHUB_TOKEN (no scopes needed), or run it again in an hour; what has arrived is kept.";

const Repository = v.object({
  full_name: v.string(),
  description: Text,
  homepage: Text,
  created_at: maybe(Time),
  pushed_at: maybe(Time),
  archived: v.boolean(),
  mirror_url: Text,
  topics: maybe(v.array(v.string())),
  has_issues: maybe(v.boolean()),
  open_issues_count: maybe(v.number()),
  stargazers_count: maybe(v.number()),
  forks_count: maybe(v.number()),
  license: v.nullish(v.object({ spdx_id: Text })),
  owner: maybe(v.object({ type: Text })),
});

function factsOf(repository: v.InferOutput<typeof Repository>, now: number): ObservedRepository {
  const { license, owner } = repository;
  const url = `https://github.com/${repository.full_name}`;
  return {
    url,
    observedAt: now,
    createdAt: repository.created_at,
    pushedAt: repository.pushed_at,
    archived: repository.archived,
    mirror: !!repository.mirror_url || isKnownMirror(url),
    description: repository.description,
    topics: repository.topics,
    homepage: repository.homepage,
    hasIssues: repository.has_issues,
    // GitHub counts pull requests among the issues, so only a count of none tells of either.
    pulls: repository.open_issues_count === 0 ? { recent: [], openCount: 0 } : undefined,
    license: license && (license.spdx_id && license.spdx_id !== "NOASSERTION" ? license.spdx_id : "other"),
    ownerKind: owner?.type ? (owner.type === "User" ? "person" : "organisation") : undefined,
    stars: repository.stargazers_count,
    forkCount: repository.forks_count,
  };
}

const searchUrl = (terms: string) => `https://${API_HOST}/search/repositories${search({ q: terms, per_page: BATCH })}`;
const Found = v.object({ incomplete_results: v.optional(v.boolean(), false), items: v.array(Repository) });

function readSearch(reply: Reply, url: string) {
  const isTooLong = reply.status === 414 || (reply.status === 422 && /longer than|too (long|many)/i.test(reply.text));
  if (isTooLong) return "too long";
  // GitHub also answers 422 when it knows none of the repositories.
  if (reply.status === 422) return { incomplete_results: false, items: [] };
  const found = readFound(reply, url, (text) => v.parse(Found, JSON.parse(text)));
  if (!found) throw new LookupError("failed", `${API_HOST} answered HTTP 404`, { status: 404 });
  return found;
}

async function searchFor(queries: RepositoryQuery[], context: ForgeContext): Promise<ForgeAnswer[]> {
  // Any other name could carry search terms of its own.
  const named = queries.filter(({ path }) => /^[\w.-]+\/[\w.-]+$/.test(path));
  const terms = `${named.map(({ path }) => `repo:${path} `).join("")}fork:true`;
  const url = searchUrl(terms);
  const canAsk = named.length > 0 && terms.length <= LONGEST_SEARCH;
  const found = canAsk
    ? await context.http.request(url, (reply) => readSearch(reply, url)).catch(asAnswer)
    : "too long";
  if (found instanceof Error) return queries.map(() => found);
  if (found === "too long" && named.length > 1) {
    const [first, second] = halvesOf(queries);
    return [...(await searchFor(first, context)), ...(await searchFor(second, context))];
  }
  const { items = [], incomplete_results: wasCutShort = false } = found === "too long" ? {} : found;
  const byName = new Map(items.map((item) => [item.full_name.toLowerCase(), factsOf(item, context.now)]));
  // The search leaves out a repository that was renamed, so one that is missing here may still exist.
  const passedOver = wasCutShort
    ? new LookupError("failed", "GitHub's search ran out of time")
    : new LookupError("unavailable", "GitHub's search does not know it by this name");
  return queries.map(({ path }) => byName.get(path.toLowerCase()) ?? passedOver);
}

const common = { standIn: "anonymous", partOf: "github", serves: (host: string) => host === "github.com" } as const;

const anonymous = {
  example: { repository: "https://github.com/expressjs/express" },
  sends: "repository names, when there is no working token",
};

export const githubSearch: Forge = {
  ...common,
  id: "github-search",
  hosts: [
    {
      host: API_HOST,
      path: "/search/",
      concurrency: 2,
      rate: { requests: 10, seconds: 60 },
      anonymous: { perHour: 600, cure: CURE },
      ...anonymous,
    },
  ],
  batchSize: { light: BATCH, full: BATCH },
  fetch: searchFor,
};

const restUrl = ({ path }: RepositoryQuery) => `https://${API_HOST}/repos/${encodePath(path)}`;

function readReadme(text: string) {
  if (isWebPage(text)) throw new Error("a web page stands in for the file");
  return readmeOpening(text);
}

export const githubRest: Forge = {
  ...common,
  id: "github-rest",
  hosts: [
    {
      host: API_HOST,
      path: "/repos/",
      concurrency: 4,
      anonymous: { perHour: 60, cure: CURE },
      probe: searchUrl("repo:git/git"),
      ...anonymous,
    },
  ],
  fetch: oneByOne((query, { http, now }) =>
    http.json(restUrl(query), (data) => factsOf(v.parse(Repository, data), now)),
  ),
  readme: {
    fetch: oneByOne((query, { http }) =>
      http.text(`${restUrl(query)}/readme`, readReadme, { headers: { accept: "application/vnd.github.raw+json" } }),
    ),
  },
};
