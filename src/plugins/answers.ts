// What a plugin's functions may return. Nothing else reaches the cache or a report.
import * as v from "valibot";
import type * as Facts from "../../metrics/contract.ts";
import type * as Packages from "../../resolvers/contract.ts";
import { firstRepository, parseRepository } from "../../resolvers/repository-url.ts";
import type { Enrichment, ObservedRepository } from "../evidence/contract.ts";
import { ROLES } from "../model/roles.ts";
import type { Optional } from "./contract.ts";
import { type Entries, Json, listOf, maybe, number, shape, words } from "./shapes.ts";

const LAST_DATE = 8.64e15;
const time = v.pipe(
  v.number(),
  v.check((at) => Math.abs(at) <= LAST_DATE, "a time is in epoch milliseconds"),
);
const maybeTime = v.optional(time);
const outOfTen = v.pipe(number, v.minValue(0, "a score is 0 to 10"), v.maxValue(10, "a score is 0 to 10"));
const line = v.optional(v.pipe(v.number(), v.integer(), v.minValue(1, "lines are counted from 1")));
/** For fields that are true or absent. False is the natural way to say absent. */
const mark = v.optional(
  v.pipe(
    v.boolean(),
    v.transform((isSet) => isSet || undefined),
  ),
);

export const Place = v.object({ line: v.unwrap(line), column: line, file: maybe.text });

export const Measurement = shape<Facts.Measurement>({ score: v.nullable(outOfTen), evidence: v.string() });

const Deprecation = v.optional(
  shape<Packages.Deprecation>({ message: v.string(), successor: maybe.text, spares: maybe.texts }),
);

export const DependencySource = v.optional(
  shape<Packages.DependencySource>({
    kind: v.picklist(["registry", "git", "archive"]),
    url: v.string(),
    alsoAt: maybe.texts,
    dedicated: maybe.boolean,
    declaredPrivate: maybe.boolean,
  }),
);

// Only an SBOM's entries name their ecosystem.
const Dependency = shape<Omit<Packages.Dependency, "ecosystem">>({
  name: words,
  version: v.nullish(words, null),
  source: DependencySource,
  direct: maybe.boolean,
  dev: maybe.boolean,
  role: v.optional(v.picklist(ROLES)),
  offered: maybe.boolean,
  line,
  file: maybe.text,
  key: maybe.text,
  dependsOn: maybe.texts,
  constraint: maybe.text,
  answers: maybe.texts,
  provides: maybe.texts,
  recorded: v.optional(v.object({ repository: maybe.text, deprecation: Deprecation, versionDeprecation: maybe.text })),
});

export const ParsedFile = shape<Packages.ParsedFile>({
  dependencies: v.array(Dependency),
  warnings: listOf(v.object({ message: v.string(), line })),
  members: maybe.texts,
  localNames: maybe.texts,
  unpublished: maybe.boolean,
  asksElsewhere: maybe.boolean,
  links: listOf(shape<Packages.Link>({ name: maybe.text, folder: maybe.text, dev: maybe.boolean, file: maybe.text })),
  overrides: listOf(v.object({ name: words, by: maybe.text })),
  companions: maybe.texts,
  includes: maybe.texts,
});

/** A link is read as the built-in registries' are: in any spelling, and as none if it is no repository's. */
export const RepositoryLink = v.optional(
  v.pipe(
    shape<Packages.RepositoryLink>({ url: v.string(), directory: maybe.text, foundBy: v.string() }),
    v.transform((link) => firstRepository([{ ...link, link: link.url, declared: true }])),
  ),
);

export const PackageFacts = v.nullable(
  shape<Packages.PackageFacts>({
    name: maybe.text,
    readme: maybe.text,
    repository: RepositoryLink,
    description: maybe.text,
    keywords: maybe.texts,
    latest: maybe.text,
    releases: listOf(shape<Packages.Release>({ version: words, at: maybeTime, yanked: mark, prerelease: mark })),
    partialReleases: mark,
    deprecation: Deprecation,
    movedTo: maybe.text,
    takenDown: maybe.text,
    license: maybe.text,
    maintainers: maybe.texts,
    funding: maybe.texts,
    downloads: v.optional(v.object({ count: number, period: v.picklist(["week", "month", "quarter", "total"]) })),
  }),
);

export const Resolved = v.nullable(
  shape<Packages.Resolved>({
    version: words,
    requires: v.array(shape<Packages.Requirement>({ name: words, constraint: maybe.text, extras: maybe.texts })),
  }),
);

type Who = Facts.Identity;
const Identity = shape<Who>({
  login: maybe.text,
  name: maybe.text,
  email: maybe.text,
  company: maybe.text,
  bot: maybe.boolean,
});

const Thread = shape<Facts.Thread<Who>>({
  openedAt: time,
  author: v.nullable(Identity),
  byMember: mark,
  updatedAt: maybeTime,
  closedAt: maybeTime,
  merged: mark,
  closedBy: v.optional(Identity),
  replies: listOf(v.object({ at: time, author: v.nullable(Identity), review: mark })),
  moreReplies: mark,
  replyCount: maybe.number,
  approved: maybe.boolean,
});
const Threads = shape<Facts.Threads<Who>>({ recent: v.array(Thread), open: listOf(Thread), openCount: maybe.number });

const History = shape<Facts.History<Who>>({
  commits: v.pipe(
    v.array(shape<Facts.Commit<Who>>({ at: time, author: Identity, merge: mark })),
    v.sortItems((a, b) => b.at - a.at),
  ),
  covered: v.array(shape<Facts.Span>({ from: time, to: time })),
  recentTotal: maybe.number,
});

const YearTotals = shape<Facts.YearTotals>({
  issues: maybe.number,
  issuesClosed: maybe.number,
  pulls: maybe.number,
  pullsClosed: maybe.number,
  pullsMerged: maybe.number,
  activeMaintainers: maybe.number,
});

const repositoryAddress = v.pipe(
  v.string(),
  v.transform((link) => parseRepository(link, { declared: true })?.url ?? ""),
  v.nonEmpty("it is not the address of a repository"),
);

export const Repository = v.nullable(
  shape<Optional<ObservedRepository, "url" | "observedAt">>({
    url: v.optional(repositoryAddress),
    observedAt: maybeTime,
    createdAt: maybeTime,
    archived: maybe.boolean,
    archivedAt: maybeTime,
    empty: maybe.boolean,
    mirror: maybe.boolean,
    description: maybe.text,
    topics: maybe.texts,
    crate: v.optional(v.object({ name: v.string(), maintenance: v.string() })),
    readme: maybe.text,
    homepage: maybe.text,
    pushedAt: maybeTime,
    history: v.optional(History),
    tags: listOf(v.object({ name: v.string(), at: time })),
    hasIssues: maybe.boolean,
    issues: v.optional(Threads),
    pulls: v.optional(Threads),
    yearTotals: v.optional(YearTotals),
    build: v.optional(v.picklist(["passing", "failing", "pending", "none"])),
    license: v.nullish(v.string()),
    files: v.optional(v.record(v.string(), maybe.boolean)),
    funding: maybe.texts,
    ownerKind: v.optional(v.picklist(["person", "organisation"])),
    stars: maybe.number,
    forkCount: maybe.number,
    forks: listOf(v.object({ url: v.string(), pushedAt: time, stars: number })),
  }),
);

const Advisory = shape<Facts.Advisory>({
  id: words,
  aliases: maybe.texts,
  kind: v.picklist(["vulnerability", "malware", "unmaintained"]),
  summary: maybe.text,
  severity: v.optional(v.picklist(["low", "moderate", "high", "critical"])),
  publishedAt: maybeTime,
  fixedIn: v.nullish(v.string()),
  details: maybe.text,
});

const Lifecycle = shape<Facts.Lifecycle>({
  product: words,
  cycle: v.nullable(v.string()),
  state: v.picklist(["red", "yellow", "green", "unknown"]),
  endsOn: v.nullable(v.pipe(v.string(), v.isoDate("write it as YYYY-MM-DD"))),
  moveTo: v.nullable(v.string()),
  message: v.string(),
});

const ENRICHMENT: Entries<Enrichment> = {
  advisories: listOf(Advisory),
  scorecard: v.optional(
    shape<Facts.Scorecard>({
      at: time,
      score: outOfTen,
      checks: v.record(v.string(), outOfTen),
      archived: maybe.boolean,
      recentCommits: v.optional(v.number()),
    }),
  ),
  lifecycle: v.optional(Lifecycle),
  releasedAt: maybeTime,
  repository: RepositoryLink,
  failure: maybe.text,
  extra: v.optional(Json),
};
const ownField = v.pipe(
  v.unknown(),
  v.check(() => false, "a source has no such field; put anything else under extra"),
);
export const SourceAnswer = v.objectWithRest(ENRICHMENT, ownField) as v.GenericSchema<unknown, Enrichment>;
