// deps.dev: a locked version's date and repository, and a repository's OpenSSF Scorecard.
import * as v from "valibot";
import type { HostLimit, Http } from "../../../resolvers/contract.ts";
import { firstRepository } from "../../../resolvers/repository-url.ts";
import { lenient, Text, timeOf } from "../../../resolvers/syntax/validate.ts";
import type { Enrichment, Source, Subject } from "../contract.ts";
import { withV } from "../../../resolvers/versioning.ts";
import { askAroundRefusals, isSendable, postBatch } from "./batch.ts";

const SYSTEMS = new Map(
  Object.entries({
    csharp: "NUGET",
    go: "GO",
    java: "MAVEN",
    javascript: "NPM",
    python: "PYPI",
    ruby: "RUBYGEMS",
    rust: "CARGO",
  }),
);
const PROJECT_HOSTS = new Set(["github.com", "gitlab.com", "bitbucket.org"]);
const HOSTS: HostLimit[] = [
  {
    host: "api.deps.dev",
    concurrency: 6,
    example: { purl: "pkg:npm/express@4.18.2", repository: "https://github.com/expressjs/express" },
    sends: "package names and locked versions; repository addresses",
  },
];

const Version = v.object({
  publishedAt: Text,
  links: lenient(v.array(v.object({ label: v.string(), url: v.string() }))),
  relatedProjects: lenient(
    v.array(
      v.object({
        projectKey: v.object({ id: v.string() }),
        relationType: Text,
        relationProvenance: Text,
      }),
    ),
  ),
});
const Scorecard = v.object({
  date: v.string(),
  overallScore: v.number(),
  checks: v.optional(v.array(v.object({ name: v.string(), score: v.number(), reason: Text })), []),
});
/** One that they do not know has only the echoed request. */
const Item = v.object({ version: lenient(Version), project: lenient(v.object({ scorecard: lenient(Scorecard) })) });
type Item = v.InferOutput<typeof Item>;

/** Items are matched by position, because the echo of a request can be spelled as an earlier one was. */
async function askAll(endpoint: string, requests: unknown[], http: Http): Promise<Item[]> {
  const items: Item[] = [];
  let pageToken: string | undefined;
  do {
    const Page = v.pipe(
      v.object({ responses: v.array(Item), nextPageToken: v.optional(v.string()) }),
      v.check(({ responses: { length }, nextPageToken }) => {
        const left = requests.length - items.length - length;
        return left === 0 || (left > 0 && length > 0 && !!nextPageToken);
      }),
    );
    const url = `https://api.deps.dev/v3alpha/${endpoint}`;
    const page = await postBatch(http, url, { requests, pageToken }, v.parser(Page));
    items.push(...page.responses);
    pageToken = page.nextPageToken;
  } while (items.length < requests.length);
  return items;
}

function batchSource(
  endpoint: string,
  requestOf: (subject: Subject) => object | undefined,
  read: (item: Item) => Enrichment,
): Source {
  return {
    id: "deps.dev",
    hosts: HOSTS,
    credit: "Scorecard results and links from deps.dev (CC BY 4.0).",
    provides: () => ["extra"],
    // A release's date never changes, and Scorecard runs weekly.
    maxAgeSeconds: 3 * 86_400,
    // A page holds 100, and each further page sends the whole batch again.
    batchSize: 100,
    key: (subject) => JSON.stringify(requestOf(subject)),
    async fetch(subjects, { http }) {
      const items = await askAroundRefusals(subjects.map(requestOf), (part) => askAll(endpoint, part, http));
      return items.map((item) => (item instanceof Error ? item : read(item)));
    },
  };
}

function versionRequest({ ecosystem, name, version, origin }: Subject) {
  const system = SYSTEMS.get(ecosystem);
  if (!system || origin !== "registry" || !version || !isSendable(name) || !isSendable(version)) return undefined;
  return { versionKey: { system, name, version: system === "GO" ? withV(version) : version } };
}

function readVersion({ version }: Item): Enrichment {
  if (!version) return {};
  const projects = (version.relatedProjects ?? []).filter(({ relationType }) => relationType === "SOURCE_REPO");
  const attested = projects.filter(({ relationProvenance }) => relationProvenance?.endsWith("ATTESTATION"));
  const links = (version.links ?? []).filter(({ label }) => label === "SOURCE_REPO");
  const repository = firstRepository([
    ...attested.map(({ projectKey }) => ({ link: projectKey.id, foundBy: "deps.dev build attestation" })),
    ...projects.map(({ projectKey }) => ({ link: projectKey.id, foundBy: "deps.dev" })),
    ...links.map(({ url }) => ({ link: url, foundBy: "deps.dev" })),
  ]);
  const releasedAt = timeOf(version.publishedAt);
  // A date that they lack can come as the zero of their clock.
  return { repository, releasedAt: releasedAt && releasedAt > 0 ? releasedAt : undefined };
}

function projectRequest({ repository }: Subject) {
  const id = repository?.slice("https://".length).toLowerCase();
  return id && PROJECT_HOSTS.has(id.split("/", 1)[0]!) ? { projectKey: { id } } : undefined;
}

/** The check stops at an archived project, so a count of commits also says that it was not archived. */
function readMaintained(reason = "") {
  if (/\bis (marked as )?archived\b/i.test(reason)) return { archived: true };
  const commits = /^(\d+) commit\(s\).* in the last 90 days/.exec(reason)?.[1];
  return commits ? { archived: false, recentCommits: Number(commits) } : {};
}

function readProject({ project }: Item): Enrichment {
  const scorecard = project?.scorecard;
  const at = timeOf(scorecard?.date);
  // A score of -1 means that it could not be worked out.
  if (!scorecard || at === undefined || scorecard.overallScore < 0) return {};
  const checks = scorecard.checks.filter(({ score }) => score >= 0).map(({ name, score }) => [name, score] as const);
  return {
    scorecard: {
      at,
      score: scorecard.overallScore,
      checks: Object.fromEntries(checks),
      ...readMaintained(scorecard.checks.find(({ name }) => name === "Maintained")?.reason),
    },
  };
}

export const depsDevVersions = batchSource("versionbatch", versionRequest, readVersion);
export const depsDevProjects: Source = {
  ...batchSource("projectbatch", projectRequest, readProject),
  provides: () => ["scorecard"],
  needsRepository: true,
};
