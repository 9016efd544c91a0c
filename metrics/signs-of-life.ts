// Weighs a declared end against what the registry shows. In doubt, the declaration stands.
import type { Dependency, PackageFacts, Release } from "../resolvers/contract.ts";
import type { Evidence, RepositoryFacts } from "./contract.ts";
import { noticeOf } from "./notices/index.ts";
import { successorOf } from "./notices/successor.ts";
import { findRelease } from "./releases.ts";
import { DAY, YEAR } from "./scale.ts";

/** A farewell release comes within this of the end. */
const FAREWELL = 30 * DAY;
/** Releases within this of each other may be one farewell and its corrections. */
const ONE_OCCASION = 7 * DAY;

const ENDS_PACKAGE =
  /no longer|unmaintained|not (?:being |actively )?maintained|abandon|discontinu|end.of.life|archived|renamed|moved|replaced|superseded|\b(?:final|last) (?:release|version)|\b(?:this|the) (?:package|project|module|library)\b/i;
const OF_A_LINE = /\bthis (?:version|release|line|branch|series)\b|\bv?\d+\.(?:x|\d)/i;
const ADVISED_VERSION = /\b(?:use|stay|stick|keep|pin|install|downgrade|revert)\b\D{0,40}(\d+(?:\.\d+)+)/i;
const FAULTY =
  /\b(?:broken?|breaks?|bad|bug(?:s|gy)?|faulty|regression|corrupt\w*|accident\w*|mistake\w*|in error|wrong|CriticalBugs)\b/i;

/** The first three numbers. What follows them tells one packaging of a release from another. */
const numbersOf = (version: string) => (/\d+(?:\.\d+){0,2}/.exec(version)?.[0] ?? "0").split(".").map(Number);
function compareNumbers(a: string, b: string, places = 3) {
  const [x, y] = [numbersOf(a), numbersOf(b)];
  return [0, 1, 2].slice(0, places).reduce((order, i) => order || (x[i] ?? 0) - (y[i] ?? 0), 0);
}
const majorOf = (version: string) => numbersOf(version)[0]!;
const finalsOf = (facts?: PackageFacts) => facts?.releases?.filter(({ prerelease }) => !prerelease) ?? [];
const newestDate = (releases: Release[]) => releases.reduce((newest, { at = 0 }) => Math.max(newest, at), 0);

/**
 * The registry's package of this name is a stranger's: the locked version is beyond any that it ever had. A package
 * that is still being released may have reached it since its facts were cached, so there the leap must be long.
 */
export function isNamesake(
  facts: PackageFacts,
  { version, recorded, hasKnownRegistry }: Pick<Dependency, "version" | "recorded"> & { hasKnownRegistry?: true },
  now: number,
): boolean {
  const { releases = [], takenDown } = facts;
  if (!version || !releases.length || takenDown !== undefined) return false;
  // Nearly always so, and far cheaper than comparing numbers.
  if (releases.findLast((release) => release.version === version)) return false;
  if (recorded?.hasExtraIndex) return !releases.some((release) => compareNumbers(release.version, version) === 0);
  if (hasKnownRegistry) return false;
  // Old versions get deleted, and patched copies renumbered.
  if (releases.some((release) => compareNumbers(release.version, version, 2) >= 0)) return false;
  const lastAt = newestDate(releases);
  return (lastAt > 0 && now - lastAt > YEAR) || releases.every((each) => majorOf(version) > majorOf(each.version) + 1);
}

/** Whether the deprecation of the latest version is about that release or its line, and not about the package. */
function isOfOneVersion({ package: facts, name, version, now }: Evidence): boolean {
  const { deprecation, latest = "", releases } = facts!;
  const { message, spares = [] } = deprecation!;
  const finals = finalsOf(facts);
  const spared = finals.filter((release) => !release.yanked && spares.includes(release.version));
  const endsPackage = !!successorOf(facts!, name) || (ENDS_PACKAGE.test(message) && !OF_A_LINE.test(message));
  const sparedAt = newestDate(spared);
  if (sparedAt > (findRelease(releases, latest)?.at ?? 0) + FAREWELL && now - sparedAt < YEAR) {
    // After a farewell, one late backport is no living line.
    const ownLine = spared.filter((release) => version && majorOf(release.version) === majorOf(version));
    return !endsPackage || (version !== latest && ownLine.length > 1 && newestDate(ownLine) === sparedAt);
  }
  // Authors often mark only the latest version to end a package, so the words have to blame the release.
  const advised = ADVISED_VERSION.exec(message)?.[1];
  const blamesRelease = FAULTY.test(message) || (!!advised && !!findRelease(spared, advised));
  return spared.length > 0 && blamesRelease && !endsPackage && !ENDS_PACKAGE.test(message);
}

/** Takes out what a registry says of one version and seems to say of the package. */
export function withoutFalseEnds(evidence: Evidence, constraints?: string[]): Evidence {
  const { package: facts, version, advisories } = evidence;
  // npm's placeholder is empty. Whatever was malicious under its name had another version. So a range
  // is cleared only if it starts at the placeholder: any other may have installed what was taken down.
  const isLatest = (asked: string | null) => asked?.replace(/^[~^]/, "") === facts?.latest;
  if (facts?.takenDown?.includes("security placeholder") && (constraints ?? [version]).every(isLatest)) {
    const others = advisories?.filter(({ kind }) => kind !== "malware");
    return { ...evidence, package: { ...facts, takenDown: undefined }, advisories: others };
  }
  if (!facts?.deprecation || !isOfOneVersion(evidence)) return evidence;
  const releases = facts.releases?.map((each) =>
    each.version === facts.latest ? { ...each, yanked: true as const } : each,
  );
  return { ...evidence, package: { ...facts, releases, deprecation: undefined } };
}

/** Whether new versions have come out on two occasions since the repository's last work, the second within a year. */
function hasOutlived(facts: PackageFacts, repository: RepositoryFacts, now: number): boolean {
  const { archived, archivedAt = 0, pushedAt = 0, history, tags } = repository;
  const committedAt = history?.commits[0]?.at ?? 0;
  // Until a repository is archived, bots push to its side branches.
  const endedAt = (archived ? Math.max(committedAt, pushedAt) : committedAt || pushedAt) || archivedAt;
  if (!endedAt || newestDate(facts.releases ?? []) <= endedAt + FAREWELL) return false;
  const finals = finalsOf(facts).filter(({ yanked }) => !yanked);
  if (newestDate(finals) <= endedAt + FAREWELL) return false;
  // What the repository tagged was made there, however late a repackager or a mirror published it.
  const tagged = new Set(tags?.map(({ name }) => numbersOf(name).join(".")));
  const old = finals.filter(
    ({ version, at = Infinity }) => at <= endedAt + FAREWELL || tagged.has(numbersOf(version).join(".")),
  );
  const highest = old
    .map(({ version }) => version)
    .sort(compareNumbers)
    .at(-1);
  const later = finals.filter(({ version }) => !highest || compareNumbers(version, highest) > 0);
  const last = later.find(({ at }) => at === newestDate(later));
  if (!last || now - last.at! > YEAR || last.at! <= archivedAt + FAREWELL) return false;
  // Some registries date only their last release. An undated one counts if it is known to be above the old ones.
  return later.some(
    ({ version, at }) =>
      compareNumbers(version, last.version) !== 0 && (at === undefined ? !!highest : last.at! - at >= ONE_OCCASION),
  );
}

/** Present if the repository is archived or says that it has moved, and the package has gone on without it. */
export function leftBehind(evidence: Evidence): (NonNullable<Evidence["staleLink"]> & { to?: string }) | undefined {
  const { package: facts, repository, now } = evidence;
  if (!facts || !repository || facts.deprecation || !hasOutlived(facts, repository, now)) return undefined;
  // What the registry's own texts say is about the package, and is no older than its last release.
  const moved = noticeOf({ ...evidence, package: undefined })?.moved;
  if (!repository.archived && !moved) return undefined;
  return { url: repository.url, state: repository.archived ? "archived" : "moved", to: moved?.to };
}
