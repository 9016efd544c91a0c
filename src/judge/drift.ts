// How far a locked version is behind the latest, as the time between the two releases.
import type { Evidence } from "../../metrics/contract.ts";
import { findRelease } from "../../metrics/releases.ts";
import { withoutV } from "../../resolvers/versioning.ts";

const YEAR = 365.25 * 86_400_000;

/** Null if either version or either date is unknown. */
export function libyears({ version, package: facts, releasedAt }: Evidence): number | null {
  if (!version || !facts?.latest) return null;
  if (withoutV(version) === withoutV(facts.latest)) return 0;
  const dateOf = (wanted: string) => findRelease(facts.releases, wanted)?.at;
  const [lockedAt, latestAt] = [dateOf(version) ?? releasedAt, dateOf(facts.latest)];
  if (lockedAt === undefined || latestAt === undefined) return null;
  // A backport or a prerelease can be younger than the latest release.
  return Math.round((Math.max(0, latestAt - lockedAt) / YEAR) * 100) / 100;
}
