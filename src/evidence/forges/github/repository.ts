// One repository of GitHub's reply as facts.
import * as v from "valibot";
import type { ForgeContext, ObservedRepository } from "../../contract.ts";
import { crateIn } from "../cargo-badge.ts";
import { linkedReadme, onlyFound, readListing, readmeOpening } from "../community-files.ts";
import { fundingLinks } from "../funding-file.ts";
import { commitWindows, historyOf, noHistory } from "../history.ts";
import { mark, newestTags } from "../listings.ts";
import { buildOf, maybe, nodesOf, PageInfo, Text, Time } from "../shapes.ts";
import { FUNDING_FILES, LISTED_FOLDERS, README_GUESSES } from "./query.ts";
import { OpenThreads, readThreads, RecentThreads, Talk } from "./threads.ts";

/** What git, the forges and the usual merge bots write. "Merge the two parsers" is ordinary work. */
const MERGE_HEADLINE =
  /^(Merge (pull request |(remote(-tracking)? )?branch(es)? |(tag|commit|ref) '|(PR )?#\d|pull\/|"|[0-9a-f]{7,40} into |\S+ into \S+$|https?:)|Merged in |(Auto|Rollup) merge of #)/;

/** Packages name these, but they only collect what is written elsewhere, and GitHub does not mark them. */
export const isKnownMirror = (url: string) => /^https:\/\/github\.com\/(dotnet\/dotnet|androidx\/androidx)$/i.test(url);

const Commit = v.pipe(
  v.object({
    oid: v.string(),
    committedDate: Time,
    messageHeadline: v.string(),
    author: maybe(v.object({ name: Text, email: Text, user: maybe(v.object({ login: v.string(), company: Text })) })),
  }),
  v.transform(({ oid, committedDate, messageHeadline, author }) => ({
    id: oid,
    at: committedDate,
    author: { name: author?.name, email: author?.email, ...author?.user },
    merge: mark(MERGE_HEADLINE.test(messageHeadline)),
  })),
);
const Commits = maybe(v.object({ totalCount: maybe(v.number()), pageInfo: PageInfo, nodes: nodesOf(Commit) }));
const Head = v.object({
  statusCheckRollup: maybe(v.object({ state: v.string() })),
  recent: Commits,
  latest: Commits,
  earlier: Commits,
});
const Dated = { committedDate: maybe(Time) };
const Tag = v.object({
  name: v.string(),
  target: maybe(v.object({ ...Dated, tagger: maybe(v.object({ date: maybe(Time) })), target: maybe(v.object(Dated)) })),
});
export const Blob = maybe(v.object({ text: maybe(v.string()) }));
const Tree = maybe(v.object({ entries: maybe(v.array(v.object({ name: v.string() }))) }));

const Repository = v.object({
  url: v.string(),
  description: Text,
  homepageUrl: Text,
  createdAt: Time,
  pushedAt: maybe(Time),
  isArchived: v.boolean(),
  archivedAt: maybe(Time),
  isEmpty: v.boolean(),
  isMirror: maybe(v.boolean()),
  isInOrganization: maybe(v.boolean()),
  hasIssuesEnabled: maybe(v.boolean()),
  stargazerCount: maybe(v.number()),
  forkCount: maybe(v.number()),
  isSecurityPolicyEnabled: maybe(v.boolean()),
  licenseInfo: maybe(v.object({ spdxId: Text })),
  codeOfConduct: maybe(v.object({ key: v.string() })),
  contributingGuidelines: maybe(v.object({})),
  fundingLinks: maybe(v.array(v.object({ url: v.string() }))),
  repositoryTopics: maybe(v.object({ nodes: nodesOf(v.object({ topic: v.object({ name: v.string() }) })) })),
  defaultBranchRef: maybe(v.object({ target: maybe(Head) })),
  refs: maybe(v.object({ pageInfo: PageInfo, nodes: nodesOf(Tag) })),
  forks: maybe(
    v.object({ nodes: nodesOf(v.object({ url: v.string(), pushedAt: maybe(Time), stargazerCount: v.number() })) }),
  ),
  issues: RecentThreads,
  pulls: RecentThreads,
  openIssues: OpenThreads,
  openPulls: OpenThreads,
  issueTalk: Talk,
  pullTalk: Talk,
});
type Repository = v.InferOutput<typeof Repository>;

function readHistory(repository: Repository, context: ForgeContext) {
  if (repository.isEmpty) return noHistory(context.asOf ?? context.now);
  const head = repository.defaultBranchRef?.target;
  const pages = commitWindows(context).flatMap((window) => {
    const page = head?.[window.name];
    return page ? [{ ...window, commits: page.nodes, more: page.pageInfo.hasNextPage }] : [];
  });
  return pages.length ? historyOf(pages, head?.recent?.totalCount) : undefined;
}

function readFiles(data: Record<string, unknown>) {
  const paths = LISTED_FOLDERS.flatMap((folder, i) =>
    (v.parse(Tree, data[`folder${i}`])?.entries ?? []).map(({ name }) => (folder ? `${folder}/${name}` : name)),
  );
  const listing = readListing(paths);
  const path = listing.readme;
  const text = path && v.parse(Blob, data[`readme${README_GUESSES.indexOf(path)}`])?.text;
  const unread = path && (text === undefined ? path : linkedReadme(path, text));
  return { listing, unread, readme: text === undefined || unread ? undefined : readmeOpening(text) };
}

/** Without a file of its own, a repository may still have its owner's links. */
function fundingInFile(data: Record<string, unknown>) {
  const text = FUNDING_FILES.map((_, i) => v.parse(Blob, data[`funding${i}`])?.text).find(Boolean);
  return text ? fundingLinks(text) : undefined;
}

export interface ReadRepository {
  facts: ObservedRepository;
  /** The path of a README that the first request did not bring. */
  unreadReadme?: string;
}

/** `withheld` names the fields under which GitHub reported an error: their nulls are unknown, not "none". */
export function readRepository(
  data: Record<string, unknown>,
  withheld: string[],
  context: ForgeContext,
): ReadRepository {
  const repository = v.parse(Repository, data);
  const { listing, readme, unread } = readFiles(data);
  const isWithheld = (field: RegExp) => withheld.some((name) => field.test(name));
  const filesWithheld = isWithheld(/^(folder|codeOfConduct|contributingGuidelines|isSecurityPolicyEnabled)/);
  // GitHub's own fields see the files that an account's `.github` repository supplies.
  const files = {
    ...listing.files,
    contributing: listing.files.contributing || !!repository.contributingGuidelines,
    codeOfConduct: listing.files.codeOfConduct || (repository.codeOfConduct?.key ?? "none") !== "none",
    securityPolicy: listing.files.securityPolicy || !!repository.isSecurityPolicyEnabled,
  };
  const checks = repository.defaultBranchRef?.target?.statusCheckRollup?.state;
  // Checks expire, and release commits often skip them, so their absence counts only where no build is set up.
  const noBuild = !listing.buildConfigured && !filesWithheld && !isWithheld(/^(defaultBranchRef|statusCheckRollup)/);
  const spdxId = repository.licenseInfo?.spdxId;
  const noLicense = isWithheld(/^(licenseInfo|folder)/) ? undefined : null;
  const tags = repository.refs?.nodes.map(({ name, target }) => ({
    name,
    at: target?.tagger?.date ?? target?.committedDate ?? target?.target?.committedDate,
  }));
  const facts: ObservedRepository = {
    url: repository.url,
    observedAt: context.now,
    createdAt: repository.createdAt,
    archived: repository.isArchived,
    archivedAt: repository.archivedAt,
    empty: repository.isEmpty,
    mirror: isKnownMirror(repository.url) || repository.isMirror,
    description: repository.description,
    topics: repository.repositoryTopics?.nodes.map(({ topic }) => topic.name),
    readme,
    crate: crateIn(v.parse(Blob, data.cargo)?.text ?? undefined),
    homepage: repository.homepageUrl,
    pushedAt: repository.pushedAt,
    history: readHistory(repository, context),
    tags: tags && newestTags(tags, !!repository.refs?.pageInfo.hasNextPage, context),
    hasIssues: repository.hasIssuesEnabled,
    issues: readThreads(repository.issues, repository.openIssues, repository.issueTalk, context),
    pulls: readThreads(repository.pulls, repository.openPulls, repository.pullTalk, context),
    build: checks ? buildOf(checks) : noBuild ? "none" : undefined,
    license:
      spdxId && spdxId !== "NOASSERTION" ? spdxId : repository.licenseInfo || listing.license ? "other" : noLicense,
    files: filesWithheld ? onlyFound(files) : files,
    funding: repository.fundingLinks?.map(({ url }) => url) ?? fundingInFile(data),
    ownerKind:
      repository.isInOrganization === undefined ? undefined : repository.isInOrganization ? "organisation" : "person",
    stars: repository.stargazerCount,
    forkCount: repository.forkCount,
    forks: repository.forks?.nodes.flatMap(({ url, pushedAt, stargazerCount: stars }) =>
      pushedAt ? [{ url, pushedAt, stars }] : [],
    ),
  };
  return { facts, unreadReadme: unread };
}
