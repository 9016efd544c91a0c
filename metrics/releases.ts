// A package's releases: the registry's or, where it has no dates, the repository's tags.
import type { Release } from "../resolvers/contract.ts";
import { withoutV } from "../resolvers/versioning.ts";
import type { Evidence } from "./contract.ts";
import { currentRepository } from "./observation.ts";
import { DAY, MONTH, perObject } from "./scale.ts";

interface Releases {
  kind: "release" | "tag";
  lastAt: number;
  /** The last that is no prerelease, where there is one. */
  lastFinalAt: number;
  /** When these dates were known to be the newest. */
  observedAt: number;
  /** Of the last 24 months, those with a release. Absent where the list has holes. */
  activeMonths?: number;
}

function summarise(list: Omit<Release, "version">[], kind: Releases["kind"], observedAt: number, whole: boolean) {
  let lastAt = 0;
  let lastFinalAt = 0;
  let monthBits = 0;
  let activeMonths = 0;
  for (const { at, prerelease } of list) {
    if (at === undefined) {
      whole = false;
      continue;
    }
    if (at > lastAt) lastAt = at;
    if (at > lastFinalAt && !prerelease) lastFinalAt = at;
    const month = Math.floor(Math.max(0, observedAt - at) / MONTH);
    if (month >= 24 || monthBits & (1 << month)) continue;
    monthBits |= 1 << month;
    activeMonths++;
  }
  if (!lastAt) return null;
  return {
    kind,
    lastAt,
    lastFinalAt: lastFinalAt || lastAt,
    observedAt,
    activeMonths: whole ? activeMonths : undefined,
  };
}

export const releasesOf = perObject((evidence: Evidence): Releases | null => {
  const { package: facts, now, directory } = evidence;
  const published = facts?.releases && summarise(facts.releases, "release", now, !facts.partialReleases);
  if (published) return published;
  // A monorepo's tags may all belong to its other packages.
  const repository = directory ? undefined : currentRepository(evidence);
  if (!repository?.tags) return null;
  const versions = repository.tags.filter(({ name, at }) => /\d/.test(name) && at <= repository.observedAt + DAY);
  return summarise(versions, "tag", repository.observedAt, true);
});

/** The registry's entry for a version. A leading `v` makes no difference. */
export function findRelease(releases: Release[] | undefined, version: string): Release | undefined {
  const wanted = withoutV(version);
  const prefixed = `v${wanted}`;
  return releases?.find((release) => release.version === wanted || release.version === prefixed);
}
