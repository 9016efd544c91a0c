// Releases and commits are most of the cache, and reading it is most of a warm run. So they are stored as rows of
// numbers, with times in seconds, at a third of the size. This is part of the cache's format.
import type { Commit, Person, RepositoryFacts } from "../../metrics/contract.ts";
import type { PackageFacts, Release } from "../../resolvers/contract.ts";
import { releaseOf } from "../../resolvers/versioning.ts";

const [YANKED, PRERELEASE] = [1, 2];
const seconds = (time: number) => Math.floor(time / 1000);

/** For laying newer facts over older ones, where an unknown must not hide what is known. */
export const definedIn = <T extends object>(facts: T) =>
  Object.fromEntries(Object.entries(facts).filter(([, value]) => value !== undefined)) as T;

const isTable = (value: unknown): value is Record<string, unknown> =>
  !!value && typeof value === "object" && !Array.isArray(value);
const hasLists = (table: unknown, ...keys: string[]) =>
  table === undefined || (isTable(table) && keys.every((key) => Array.isArray(table[key])));

/** Our own entries are checked only in outline: a schema for every field would slow each warm scan. */
export const isSound = {
  package: (value: unknown) =>
    value === null || (isTable(value) && hasLists(value.releases, "versions", "times", "flags")),
  repository: (value: unknown) =>
    value === null ||
    (isTable(value) &&
      typeof (value.url ?? value.unavailable) === "string" &&
      hasLists(value.history, "commits") &&
      hasLists(value.commits, "times", "authors", "merges", "people")),
  enrichment: (value: unknown) => isTable(value) && Array.isArray(value.advisories ?? []),
};

export interface PackedPackage extends Omit<PackageFacts, "releases"> {
  releases?: { versions: string[]; times: (number | null)[]; flags: number[] };
}

export function packPackage({ releases, ...facts }: PackageFacts): PackedPackage {
  if (!releases) return facts;
  const versions = releases.map(({ version }) => version);
  const times = releases.map(({ at }) => (at === undefined ? null : seconds(at)));
  const flags = releases.map(({ yanked, prerelease }) => (yanked ? YANKED : 0) + (prerelease ? PRERELEASE : 0));
  return { ...facts, releases: { versions, times, flags: flags.some(Boolean) ? flags : [] } };
}

/** Most packages have a 1.0.0, and one copy of it serves them all. */
const versionTexts = new Map<string, string>();

export function unpackPackage(facts: PackedPackage): PackageFacts {
  if (!facts.releases) return facts as PackageFacts;
  const { versions, times, flags } = facts.releases;
  const releases = versions.map((text, i): Release => {
    let version = versionTexts.get(text);
    if (version === undefined) versionTexts.set(text, (version = text));
    const at = typeof times[i] === "number" ? times[i] * 1000 : undefined;
    const flag = flags.length ? flags[i]! : 0;
    // A literal that never grows takes half the room of one that may.
    if (!flag) return { version, at };
    return releaseOf(version, at, { yanked: !!(flag & YANKED), prerelease: !!(flag & PRERELEASE) });
  });
  return { ...facts, releases };
}

export interface PackedRepository extends RepositoryFacts {
  /** `history.commits`, which is left empty. `authors` index `people`, and `merges` the commits. */
  commits?: { times: number[]; authors: number[]; merges: number[]; people: Person[] };
}

export function packRepository(facts: RepositoryFacts): PackedRepository {
  const { history } = facts;
  if (!history) return facts;
  const indexes = new Map<string, number>();
  const people: Person[] = [];
  const authors = history.commits.map(({ author }) => {
    const key = JSON.stringify(author);
    if (!indexes.has(key)) indexes.set(key, people.push(author) - 1);
    return indexes.get(key)!;
  });
  const times = history.commits.map(({ at }) => seconds(at));
  const merges = history.commits.flatMap(({ merge }, i) => (merge ? [i] : []));
  return { ...facts, history: { ...history, commits: [] }, commits: { times, authors, merges, people } };
}

export function unpackRepository({ commits: packed, ...facts }: PackedRepository): RepositoryFacts {
  if (!packed || !facts.history) return facts;
  const { times, authors, merges, people } = packed;
  const commits: Commit[] = [];
  for (let i = 0; i < times.length; i++) commits.push({ at: times[i]! * 1000, author: people[authors[i]!]! });
  for (const i of merges) commits[i]!.merge = true;
  facts.history = { ...facts.history, commits };
  return facts;
}
