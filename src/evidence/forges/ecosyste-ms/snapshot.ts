// What ecosyste.ms says of a GitHub repository, cut down to our facts.
import * as v from "valibot";
import type { YearTotals } from "../../../../metrics/contract.ts";
import { parseRepository } from "../../../../resolvers/repository-url.ts";
import { Flag, lenient, Text, Texts, timeOf } from "../../../../resolvers/syntax/validate.ts";
import type { ObservedRepository } from "../../contract.ts";

export interface Snapshot {
  facts: ObservedRepository;
  /** As `owner/name`. */
  formerPaths: string[];
  /** Another of their services counts these, on its own schedule. */
  year?: { totals: YearTotals; observedAt: number };
}

const KEPT_TAGS = 30;
const FUNDING_PAGES = new Map([
  ["github", "https://github.com/sponsors/"],
  ["open_collective", "https://opencollective.com/"],
  ["patreon", "https://www.patreon.com/"],
  ["ko_fi", "https://ko-fi.com/"],
  ["liberapay", "https://liberapay.com/"],
  ["tidelift", "https://tidelift.com/funding/github/"],
  ["buy_me_a_coffee", "https://buymeacoffee.com/"],
  ["custom", ""],
]);
const OWNER_KINDS = { user: "person", organization: "organisation" } as const;

const Count = lenient(v.number());
const Time = lenient(
  v.pipe(
    v.string(),
    v.transform((text) => timeOf(text)),
  ),
);
/** Null where they looked and found none. */
const TextOrNone = lenient(v.nullable(v.string()));
const HasFile = lenient(
  v.pipe(
    v.nullable(v.string()),
    v.transform((path) => !!path),
  ),
);

const Repository = v.object({
  full_name: v.string(),
  html_url: Text,
  host: lenient(v.object({ url: v.string() })),
  previous_names: Texts,
  status: Text,
  last_synced_at: Time,
  created_at: Time,
  pushed_at: Time,
  archived: Flag,
  has_issues: Flag,
  mirror_url: TextOrNone,
  description: Text,
  homepage: Text,
  topics: Texts,
  license: TextOrNone,
  stargazers_count: Count,
  forks_count: Count,
  open_issues_count: Count,
  tags: lenient(v.array(lenient(v.object({ name: v.string(), published_at: Time })))),
  owner_record: lenient(v.object({ kind: lenient(v.picklist(["user", "organization"])), funding_links: Texts })),
  metadata: lenient(
    v.object({
      funding: lenient(v.record(v.string(), lenient(v.union([v.string(), v.array(Text)])))),
      files: lenient(
        v.object({
          readme: HasFile,
          changelog: HasFile,
          contributing: HasFile,
          code_of_conduct: HasFile,
          security: HasFile,
        }),
      ),
    }),
  ),
});
type Repository = v.InferOutput<typeof Repository>;

const PackageRows = v.array(
  v.object({
    repo_metadata: lenient(Repository),
    issue_metadata: lenient(
      v.object({
        last_synced_at: Time,
        past_year_issues_count: Count,
        past_year_issues_closed_count: Count,
        past_year_pull_requests_count: Count,
        past_year_pull_requests_closed_count: Count,
        past_year_merged_pull_requests_count: Count,
        active_maintainers: lenient(v.array(v.unknown())),
      }),
    ),
  }),
);

/** They give GitHub's licence key, which is the SPDX id in lower case. */
function spdxIdOf(key: string) {
  if (key === "other") return key;
  const capitalise = (word: string) => word[0] + word.slice(1).toLowerCase();
  return key.toUpperCase().replace(/APACHE|ARTISTIC|CLAUSE|CLEAR|PATENT|UNLICENSE|VIM|ZLIB/g, capitalise);
}

function fundingOf({ metadata, owner_record: owner }: Repository) {
  const declared = Object.entries(metadata?.funding ?? {}).flatMap(([platform, accounts]) => {
    const page = FUNDING_PAGES.get(platform);
    return page === undefined ? [] : [accounts].flat().flatMap((account) => (account ? page + account : []));
  });
  const links = [...declared, ...(owner?.funding_links ?? [])].filter((link) => /^https?:\/\//.test(link));
  // Without the owner's record, a sponsors page could have been missed.
  return links.length || owner?.funding_links ? [...new Set(links)] : undefined;
}

function toSnapshot(repository: Repository): Snapshot | undefined {
  const { html_url: page, host, last_synced_at: observedAt, license, mirror_url: upstream } = repository;
  const address = parseRepository(page ?? `${host?.url}/${repository.full_name}`);
  if (address?.host !== "github.com" || observedAt === undefined || repository.status === "removed") return undefined;
  const files = repository.metadata?.files;
  const ownerKind = repository.owner_record?.kind;
  const tags = repository.tags?.flatMap((tag) => (tag?.published_at ? { name: tag.name, at: tag.published_at } : []));
  const facts: ObservedRepository = {
    url: address.url,
    observedAt,
    createdAt: repository.created_at,
    pushedAt: repository.pushed_at,
    archived: repository.archived,
    mirror: upstream ? true : undefined,
    description: repository.description,
    topics: repository.topics,
    homepage: repository.homepage || undefined,
    hasIssues: repository.has_issues,
    // GitHub counts pull requests among the issues, so only a count of none tells of either.
    pulls: repository.open_issues_count === 0 ? { recent: [], openCount: 0 } : undefined,
    license: license && spdxIdOf(license),
    stars: repository.stargazers_count,
    forkCount: repository.forks_count,
    // An empty list is also what a repository has before its tags are first read.
    tags: tags?.length ? tags.sort((a, b) => b.at - a.at).slice(0, KEPT_TAGS) : undefined,
    funding: fundingOf(repository),
    ownerKind: ownerKind && OWNER_KINDS[ownerKind],
    files: files && {
      readme: files.readme,
      changelog: files.changelog,
      contributing: files.contributing,
      codeOfConduct: files.code_of_conduct,
      securityPolicy: files.security,
    },
  };
  return { facts, formerPaths: repository.previous_names ?? [] };
}

/** A reply of the repos service. Undefined if it has never been filled in, or is of a repository that was lost. */
export const readRepository = (data: unknown) => toSnapshot(v.parse(Repository, data));

/** The snapshots in a reply of the packages service. */
export function readPackageRows(data: unknown): Snapshot[] {
  return v.parse(PackageRows, data).flatMap(({ repo_metadata: repository, issue_metadata: threads }) => {
    const snapshot = repository && toSnapshot(repository);
    if (!snapshot || !threads?.last_synced_at) return snapshot ?? [];
    const totals: YearTotals = {
      issues: threads.past_year_issues_count,
      issuesClosed: threads.past_year_issues_closed_count,
      pulls: threads.past_year_pull_requests_count,
      pullsClosed: threads.past_year_pull_requests_closed_count,
      pullsMerged: threads.past_year_merged_pull_requests_count,
      // They see only maintainers who opened an issue or a pull request, so none seen is not none there.
      activeMaintainers: threads.active_maintainers?.length || undefined,
    };
    return { ...snapshot, year: { totals, observedAt: threads.last_synced_at } };
  });
}
