// Facts in, 0-10 or unknown out. Metrics are pure: no network, no clock. Times are epoch milliseconds.
// Everywhere here, an absent field is unknown, and an empty list or `false` is a finding.
import type { PackageFacts } from "../resolvers/contract.ts";

/** Someone as a forge or git names them. It lasts only until `settlePeople`, and is never cached. */
export interface Identity {
  login?: string;
  name?: string;
  email?: string;
  company?: string;
  /** The forge says that the account is a bot. */
  bot?: boolean;
}

/** Someone with their aliases merged. */
export interface Person {
  /** Equal for all of one person's work in one repository. */
  id: string;
  bot?: true;
  organisation?: string;
}

export interface Span {
  from: number;
  to: number;
}

export interface Commit<Who = Person> {
  /** The committer's time: when it landed. */
  at: number;
  author: Who;
  merge?: true;
}

export interface History<Who = Person> {
  /** Of the default branch, newest first, each once. */
  commits: Commit<Who>[];
  /** The spans in which `commits` has every commit. One from 0 reaches back to the first. */
  covered: Span[];
  /** All commits of the 24 months before the observation, bots' too, where the source counts them. */
  recentTotal?: number;
}

/** An issue or a pull request. */
export interface Thread<Who = Person> {
  openedAt: number;
  /** Null for a deleted account. */
  author: Who | null;
  /** The forge says that the author belongs to the project. Private members do not show. */
  byMember?: true;
  updatedAt?: number;
  /** Absent while it is open. A merged pull request is closed too. */
  closedAt?: number;
  merged?: true;
  /** Who closed or merged it. */
  closedBy?: Who;
  /** Its first few comments and reviews, oldest first. Absent where they were not fetched. */
  replies?: { at: number; author: Who | null; review?: true }[];
  /** It has more replies than are listed. */
  moreReplies?: true;
  /** How many comments it has, for sources that give only a count. */
  replyCount?: number;
  /** A pull request's review verdict, where the forge gives one without the replies. */
  approved?: boolean;
}

export interface Threads<Who = Person> {
  /** The newest by opening date, in any state, newest first. */
  recent: Thread<Who>[];
  /** The newest that are still open, newest first. They may be in `recent` too. */
  open?: Thread<Who>[];
  openCount?: number;
}

/** An aggregator's totals for the year before the observation. They can fall short, so use ratios. */
export interface YearTotals {
  issues?: number;
  issuesClosed?: number;
  pulls?: number;
  pullsClosed?: number;
  pullsMerged?: number;
  activeMaintainers?: number;
}

/** What every forge and aggregator says of a repository. */
export interface RepositoryFacts<Who = Person> {
  /** Where it lives now, renames followed. */
  url: string;
  /** When these facts were true. Silence is measured up to here, not up to today. */
  observedAt: number;
  createdAt?: number;
  archived?: boolean;
  archivedAt?: number;
  empty?: boolean;
  /** The work happens elsewhere. */
  mirror?: boolean;
  description?: string;
  topics?: string[];
  /** The opening of the README. */
  readme?: string;
  /** The crate at its top, if its `Cargo.toml` has a `maintenance` badge. */
  crate?: { name: string; maintenance: string };
  homepage?: string;
  /** The last push of any kind, by anyone. For sources without commits. */
  pushedAt?: number;
  history?: History<Who>;
  /** The newest tags or releases, newest first. */
  tags?: { name: string; at: number }[];
  hasIssues?: boolean;
  issues?: Threads<Who>;
  pulls?: Threads<Who>;
  yearTotals?: YearTotals;
  /** The combined checks on the default branch's head; `none` only if the source would have seen them. */
  build?: "passing" | "failing" | "pending" | "none";
  /** An SPDX id; `other` for a text that is not recognised; null for none. */
  license?: string | null;
  files?: Partial<Record<CommunityFile, boolean>>;
  funding?: string[];
  ownerKind?: "person" | "organisation";
  stars?: number;
  forkCount?: number;
  /** The most starred forks. */
  forks?: { url: string; pushedAt: number; stars: number }[];
}

/** What is open at a quiet repository: only `open` and `openCount` are filled in. Its people have ids of their own. */
export type Waiting<Who = Person> = Pick<RepositoryFacts<Who>, "issues" | "pulls">;

export type CommunityFile =
  "readme" | "contributing" | "changelog" | "docs" | "codeOfConduct" | "securityPolicy" | "dependencyUpdates";

export interface Advisory {
  id: string;
  aliases?: string[];
  /** `unmaintained` is RustSec's notice, and no vulnerability. */
  kind: "vulnerability" | "malware" | "unmaintained";
  summary?: string;
  severity?: "low" | "moderate" | "high" | "critical";
  publishedAt?: number;
  /** The release that fixes it; null if the advisory says that there is none. */
  fixedIn?: string | null;
  /** Prose that may name a successor. Kept only for `unmaintained`. */
  details?: string;
}

export interface Scorecard {
  at: number;
  score: number;
  /** By Scorecard's check name, 0 to 10. Checks that it could not run are left out. */
  checks: Record<string, number>;
  /** From the reason that its Maintained check gives. */
  archived?: boolean;
  /** Of the 90 days before `at`, bots' too. It counts no more than 30. */
  recentCommits?: number;
}

/** One release cycle of a product on endoflife.date, judged on a given day. */
export interface Lifecycle {
  product: string;
  cycle: string | null;
  state: "red" | "yellow" | "green" | "unknown";
  /** `YYYY-MM-DD` */
  endsOn: string | null;
  /** The cycle to move to. */
  moveTo: string | null;
  message: string;
}

/** All that is known of one package. */
export interface Evidence {
  /** The moment of judgement: `--as-of`, or else the end of the present hour. Nothing here is dated later. */
  now: number;
  ecosystem: string;
  name: string;
  version: string | null;
  package?: PackageFacts;
  repository?: RepositoryFacts;
  /** Asked for only if the package is quiet and `repository` does not list its open pull requests. */
  waiting?: Waiting;
  /** For a repository on this machine: what the manifests at its top call it. */
  packageNames?: string[];
  /** The package's folder in a monorepo. */
  directory?: string;
  /** What is known not to exist, as opposed to not fetched. `version`: the registry has only a namesake. */
  missing?: "package" | "version" | "repository-link" | "repository";
  /** The package names this repository and has gone on without it. `repository` is then its new one, if we found it. */
  staleLink?: { url: string; state: "archived" | "moved" };
  /** For the locked version. */
  advisories?: Advisory[];
  scorecard?: Scorecard;
  lifecycle?: Lifecycle;
  /** When the locked version came out, where a source other than the registry knows. */
  releasedAt?: number;
  /** What is known of the successors that are named for it. One that may not be asked about is absent. */
  successors?: { name: string; evidence: Evidence }[];
  /** What plugin sources found, by source id. */
  extra?: Record<string, unknown>;
}

export type MetricGroup = "activity" | "maintainers" | "community" | "maturity" | "security";

/** `evidence` gives the numbers and dates behind the score or, for null, why there is none. */
export interface Measurement {
  score: number | null;
  evidence: string;
}

export interface Metric {
  id: string;
  title: string;
  group: MetricGroup;
  /** What it measures, in a sentence. */
  summary: string;
  /** For the docs. */
  why?: string;
  thresholds?: string;
  chaoss?: { name: string; url: string };
  /** Its weight in a profile that does not name it. Default: 1. */
  weight?: number;
  measure(evidence: Evidence): Measurement;
}

export interface Profile {
  id: string;
  summary: string;
  /** Integers by metric id; 0 is off. */
  weights: Record<string, number>;
}
