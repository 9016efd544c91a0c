// How facts are collected. Forges and sources only fetch: the pipeline batches, caches and falls back.
import type { Advisory, Identity, Lifecycle, RepositoryFacts, Scorecard, Waiting } from "../../metrics/contract.ts";
import type { Example, HostLimit, Http, RepositoryLink, Topic } from "../../resolvers/contract.ts";

/** `light` is state, notice and commits; `full` adds issues, pull requests and more history. */
export type Sample = "light" | "full";

export interface RepositoryQuery {
  /** `https://host/path` */
  url: string;
  host: string;
  path: string;
  /** The purl, without a version, of one public package that lives there. */
  purl?: string;
  /** It may be private, so no aggregator is asked. */
  ownHostOnly?: boolean;
  /** The package has had no release for a year. A light sample that lists the open threads saves a second question. */
  mayBeQuiet?: boolean;
}

export interface ForgeContext {
  http: Http;
  sample: Sample;
  now: number;
  /** Set for `--as-of` and trends: ask for what is dated before this, where the service can. */
  asOf?: number;
  /** The token of the queries' host. Pass it as `credentials`. */
  token?: string;
  /** The user's config names this host, so it may be on a private network. Otherwise pass `untrusted`. */
  trusted: boolean;
  /** `UPKEEP_GATEWAY`, for a forge that does not go through `http`. */
  gateway?: string;
  /** Fires at `--timeout`. */
  signal: AbortSignal;
}

export type ObservedRepository = RepositoryFacts<Identity>;

/** Null: the repository does not exist, or is private. A LookupError says why one query has no answer. */
export type ForgeAnswer = ObservedRepository | null | Error;

/** What forges and sources have in common. */
export interface Service {
  /** The hosts that it asks, with their limits. */
  hosts: HostLimit[];
  /** The attribution that its data's licence asks for. Every report that used the data shows it. */
  credit?: string;
}

export interface Forge extends Service {
  /** Names the source in reports, and is the `type` of a self-hosted host in the user's config. */
  id: string;
  /** The public hosts whose repositories it serves. */
  serves(host: string): boolean;
  /**
   * Absent: the host's own API. The others stand in for it, and see no issues or pull requests: an `aggregator` is a
   * third party with today's state and no history, `anonymous` is the little that the host tells without a token, and
   * a `clone` reads the repository itself.
   */
  standIn?: "aggregator" | "anonymous" | "clone";
  /** The id of a forge with which it is switched off. */
  partOf?: string;
  /** The host has no such thing as an archived repository, so a stand-in that cannot tell misses nothing. */
  neverArchives?: boolean;
  /** It cannot be asked without a token. This tells the reader how to give one. */
  needsToken?: string;
  /** For `upkeep doctor`, if it has no `hosts` to carry one. */
  example?: Example;
  /** The most queries in one `fetch`. Default: 1. */
  batchSize?: Record<Sample, number>;
  /** The queries share one host. Answers are in their order. Throwing fails them all. */
  fetch(queries: RepositoryQuery[], context: ForgeContext): Promise<ForgeAnswer[]>;
  /** The README's opening alone, for a gated package whose other sources lack it. Null if there is none. */
  readme?: { fetch(queries: RepositoryQuery[], context: ForgeContext): Promise<(string | null | Error)[]> };
  /** A second, cheaper question, for quiet repositories only: their open issues and pull requests. It answers as `fetch` does. */
  waiting?: {
    batchSize?: number;
    fetch(queries: RepositoryQuery[], context: ForgeContext): Promise<(Waiting<Identity> | null | Error)[]>;
  };
}

/** A package that came from a public registry, or a repository. Private packages never reach a source. */
export interface Subject {
  ecosystem: string;
  name: string;
  version: string | null;
  purl: string;
  origin: "registry" | "git";
  /** The version is only what a comment says of a pinned commit. */
  unverified?: boolean;
  /** Given only to a source that sets `needsRepository`. */
  repository?: string;
}

/** What a source adds to a package's evidence. */
export interface Enrichment {
  advisories?: Advisory[];
  scorecard?: Scorecard;
  lifecycle?: Lifecycle;
  releasedAt?: number;
  /** A second opinion, used when the registry gives no link or a dead one. */
  repository?: RepositoryLink;
  /** How a plugin says that this one answer falls short, and why. It becomes a gap, and is not cached. */
  failure?: string;
  /** Anything else, for a plugin's metrics: it appears as `evidence.extra[source.id]`. */
  extra?: unknown;
}

export interface SourceContext {
  http: Http;
  /** The moment of judgement: today, or `--as-of`. */
  now: number;
}

export interface Source extends Service {
  /** Names the source in reports, and switches it off in config. Two parts of one service share it. */
  id: string;
  /** What it can tell of this subject. If it fails, a gate that needs any of these is incomplete. */
  provides(subject: Subject): Topic[];
  needsRepository?: boolean;
  /** All that shapes the answer; subjects with one key are asked once. Undefined: nothing to ask about this one. */
  key(subject: Subject): string | undefined;
  /** How long an answer is cached. Default: a day. With 0 the source does its own caching, with `http.remember`. */
  maxAgeSeconds?: number;
  /** The most subjects in one `fetch`. Default: 1. */
  batchSize?: number;
  /** Answers are in the subjects' order: `{}` is "nothing known", and an Error fails that one. Throwing fails all. */
  fetch(subjects: Subject[], context: SourceContext): Promise<(Enrichment | Error)[]>;
  /** For a source that also knows the release cycles of runtimes. */
  runtime?(product: string, version: string, context: SourceContext): Promise<Lifecycle>;
}
