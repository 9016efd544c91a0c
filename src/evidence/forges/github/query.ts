// The GraphQL that we send to GitHub. Points are charged by the connection, so each one here is counted in a test.
import type { ForgeContext, RepositoryQuery } from "../../contract.ts";
import { CARGO_MANIFEST } from "../cargo-badge.ts";
import { COMMUNITY_FOLDERS } from "../community-files.ts";
import { commitWindows, isoSeconds, untilOf } from "../history.ts";
import { FORK_SAMPLE, tagCount, THREAD_SAMPLE, waitingState, wantsTags } from "../listings.ts";

export interface GraphQlRequest {
  query: string;
  variables: Record<string, string>;
}

/** Asked for blind, which saves a second request for all but unusual names. */
export const README_GUESSES = `README.md readme.md Readme.md README.rst README README.markdown README.txt README.adoc
  README.pod README.rdoc .github/README.md`.split(/\s+/);
/** Read where `fundingLinks` is refused. */
export const FUNDING_FILES = [".github/FUNDING.yml", "FUNDING.yml"];
export const LISTED_FOLDERS = ["", ...COMMUNITY_FOLDERS.filter((folder) => !/^\.(gitlab|forgejo|gitea)$/.test(folder))];

const WHO = "{ __typename login }";
const NEWEST = "orderBy: { field: CREATED_AT, direction: DESC }";
const THREAD = `number createdAt updatedAt closedAt authorAssociation author ${WHO}`;
const PULL = `${THREAD} merged mergedBy ${WHO} totalCommentsCount`;
const BLOB = "{ ... on Blob { text } }";

const STATE = `url description homepageUrl createdAt pushedAt isArchived archivedAt isEmpty isMirror isInOrganization
  hasIssuesEnabled stargazerCount forkCount isSecurityPolicyEnabled licenseInfo { spdxId } codeOfConduct { key }
  contributingGuidelines { url } fundingLinks { url } repositoryTopics(first: 20) { nodes { topic { name } } }`;

const FILES = [
  ...LISTED_FOLDERS.map(
    (path, i) => `folder${i}: object(expression: "HEAD:${path}") { ... on Tree { entries { name } } }`,
  ),
  ...README_GUESSES.map((path, i) => `readme${i}: object(expression: "HEAD:${path}") ${BLOB}`),
  `cargo: object(expression: "HEAD:${CARGO_MANIFEST}") ${BLOB}`,
].join(" ");

const FUNDING = FUNDING_FILES.map((path, i) => `funding${i}: object(expression: "HEAD:${path}") ${BLOB}`).join(" ");

const OPEN_PULLS = "openPulls: pullRequests(states: OPEN) { totalCount }";

function timeline(isPull: boolean) {
  const types = `[ISSUE_COMMENT, CLOSED_EVENT${isPull ? ", PULL_REQUEST_REVIEW" : ""}]`;
  return `number timelineItems(first: ${THREAD_SAMPLE.replies}, itemTypes: ${types}) { pageInfo { hasNextPage } nodes {
    __typename ... on IssueComment { createdAt author ${WHO} } ... on ClosedEvent { createdAt actor ${WHO} }
    ${isPull ? `... on PullRequestReview { createdAt author ${WHO} }` : ""} } }`;
}

const OPEN_THREADS = `openIssues: issues(first: ${THREAD_SAMPLE.open}, states: OPEN, ${NEWEST}) { totalCount nodes { ${THREAD} } }
  openPulls: pullRequests(first: ${THREAD_SAMPLE.open}, states: OPEN, ${NEWEST}) { totalCount nodes { ${PULL} } }`;

const THREADS = `issues(first: ${THREAD_SAMPLE.recent}, ${NEWEST}) { nodes { ${THREAD} } }
  pulls: pullRequests(first: ${THREAD_SAMPLE.recent}, ${NEWEST}) { nodes { ${PULL} reviewDecision } }
  ${OPEN_THREADS}
  issueTalk: issues(first: ${THREAD_SAMPLE.withReplies.issues}, ${NEWEST}) { nodes { ${timeline(false)} } }
  pullTalk: pullRequests(first: ${THREAD_SAMPLE.withReplies.pulls}, ${NEWEST}) { nodes { ${timeline(true)} } }`;

const FORKS = `forks(first: ${FORK_SAMPLE}, orderBy: { field: STARGAZERS, direction: DESC }) {
  nodes { url pushedAt stargazerCount } }`;

function commits(context: ForgeContext) {
  // `parents` would be charged once for each commit, so the headline has to tell a merge.
  const commit = "oid committedDate messageHeadline author { name email user { login company } }";
  const pages = commitWindows(context).map((window) => {
    const since = window.from ? `since: "${isoSeconds(window.from)}", ` : "";
    return `${window.name}: history(first: ${window.count}, ${since}until: "${untilOf(window)}") {
      ${window.name === "recent" ? "totalCount" : ""} pageInfo { hasNextPage } nodes { ${commit} } }`;
  });
  return `defaultBranchRef { target { ... on Commit { statusCheckRollup { state } ${pages.join(" ")} } } }`;
}

const tags = (context: ForgeContext) =>
  `refs(refPrefix: "refs/tags/", first: ${tagCount(context)}, orderBy: { field: TAG_COMMIT_DATE, direction: DESC }) {
    pageInfo { hasNextPage } nodes { name target { ... on Commit { committedDate }
    ... on Tag { tagger { date } target { ... on Commit { committedDate } } } } } }`;

/** Only a search can ask for the threads of a past day. Its fields stand beside the repository's, as `r0_issues`. */
function pastThreads(i: number) {
  const found = (alias: string, isPull: boolean, count: number, fields: string) =>
    `r${i}_${alias}: search(type: ISSUE, query: $${isPull ? "pulls" : "issues"}${i}, first: ${count}) {
      nodes { ... on ${isPull ? "PullRequest" : "Issue"} { ${fields} } } }`;
  return `${found("issues", false, THREAD_SAMPLE.recent, THREAD)}
    ${found("pulls", true, THREAD_SAMPLE.recent, `${PULL} reviewDecision`)}
    ${found("issueTalk", false, THREAD_SAMPLE.withReplies.issues, timeline(false))}
    ${found("pullTalk", true, THREAD_SAMPLE.withReplies.pulls, timeline(true))}`;
}

/** What is asked about one repository. Whatever comes from outside travels in `variables`, whose names get its index. */
interface Share {
  path: string;
  selection: string;
  beside?: string;
  variables?: Record<string, string>;
}

/** One field `r0`, `r1`, ... for each repository. */
function batch(shares: Share[], fragments = ""): GraphQlRequest {
  const variables: Record<string, string> = {};
  const fields = shares.map(({ path, selection, beside = "", variables: own }, i) => {
    const [owner = "", name = ""] = path.split("/");
    for (const [key, value] of Object.entries({ owner, name, ...own })) variables[`${key}${i}`] = value;
    return `r${i}: repository(owner: $owner${i}, name: $name${i}) { ${selection} } ${beside}`;
  });
  const declared = Object.keys(variables).map((name) => `$${name}: String!`);
  return {
    query: `query(${declared.join(", ")}) { ${fields.join(" ")} } ${fragments}`.replace(/\s+/g, " "),
    variables,
  };
}

const stateAndFiles = (refused: ReadonlySet<string>) =>
  `${STATE} ${FILES} ${refused.has("fundingLinks") ? FUNDING : ""}`;

/** The least that can retire a package, and little work for GitHub however large the repository is. */
export const stateQuery = (queries: RepositoryQuery[], refused: ReadonlySet<string>) =>
  batch(
    queries.map(({ path }) => ({ path, selection: "...State" })),
    `fragment State on Repository { ${stateAndFiles(refused)} }`,
  );

export function repositoriesQuery(
  queries: RepositoryQuery[],
  context: ForgeContext,
  refused: ReadonlySet<string>,
): GraphQlRequest {
  const { sample, asOf } = context;
  const openOf = ({ mayBeQuiet }: RepositoryQuery) =>
    asOf !== undefined || sample === "full" ? "" : mayBeQuiet ? OPEN_THREADS : OPEN_PULLS;
  const facts = `${stateAndFiles(refused)} ${commits(context)} ${asOf === undefined && sample === "full" ? `${THREADS} ${FORKS}` : ""}`;
  const shares = queries.map((query, i): Share => {
    const share = {
      path: query.path,
      selection: `...Facts ${openOf(query)} ${wantsTags(query, context) ? tags(context) : ""}`,
    };
    if (asOf === undefined || sample === "light") return share;
    const terms = `repo:${query.path} created:<${isoSeconds(asOf)} sort:created-desc`;
    return { ...share, beside: pastThreads(i), variables: { issues: `${terms} is:issue`, pulls: `${terms} is:pr` } };
  });
  return batch(shares, `fragment Facts on Repository { ${facts} }`);
}

/** Two connections for each repository, and none inside them. */
export function waitingQuery(queries: RepositoryQuery[], context: ForgeContext): GraphQlRequest {
  const newest = `first: ${THREAD_SAMPLE.open}, ${waitingState(context) === "open" ? "states: OPEN, " : ""}${NEWEST}`;
  const fields = `issues(${newest}) { totalCount nodes { ${THREAD} } }
    pulls: pullRequests(${newest}) { totalCount nodes { ${THREAD} totalCommentsCount } }`;
  return batch(
    queries.map(({ path }) => ({ path, selection: "...Waiting" })),
    `fragment Waiting on Repository { ${fields} }`,
  );
}

/** One file of each repository. */
export const filesQuery = (wanted: (RepositoryQuery & { file: string })[]) =>
  batch(
    wanted.map(({ path, file }, i) => ({
      path,
      selection: `file: object(expression: $file${i}) ${BLOB}`,
      variables: { file: `HEAD:${file}` },
    })),
  );
