// OSV cannot compare the versions of actions. It is asked for all of an action's records, and they are weighed here.
import type { Advisory } from "../../../metrics/contract.ts";
import { SEMANTIC, withoutV } from "../../../resolvers/versioning.ts";
import type { Subject } from "../contract.ts";
import { advisoriesFor, entriesFor, intervalsIn, type OsvQuery, type OsvRecord } from "./osv-advisories.ts";
import { fixFor } from "./osv-ranges.ts";

const LAST = Number.MAX_SAFE_INTEGER;

/** The first and the last release that a tag can stand for: `v4` follows the newest 4.x. Undefined for a branch. */
function spanOf(tag: string) {
  const [, numbers, label] = /^v?(\d{1,9}(?:\.\d{1,9})*)(-[\w.-]+)?$/i.exec(tag) ?? [];
  if (!numbers) return undefined;
  const floats = !label && numbers.split(".").length < 3;
  return { first: withoutV(tag), last: floats ? `${numbers}.${LAST}` : withoutV(tag), floats };
}

/** Undefined where the revision is no version, and nothing is known of all versions. */
export function advisoriesOfAction(
  { version, unverified }: Subject,
  query: OsvQuery,
  records: OsvRecord[],
): Advisory[] | undefined {
  const span = spanOf(version ?? "");
  const ofAllVersions = advisoriesFor(
    query,
    records.filter((record) => entriesFor(record, query).length),
  );
  if (!span) return ofAllVersions.length ? ofAllVersions : undefined;

  const inRange = (record: OsvRecord, release: string) =>
    fixFor(release, intervalsIn(entriesFor(record, query), SEMANTIC), SEMANTIC) !== undefined;
  const isListed = (record: OsvRecord) =>
    entriesFor(record, query).some(({ versions }) => versions?.some((each) => withoutV(each) === span.first));
  const applying = records.filter((record) => inRange(record, span.last) || isListed(record));
  // Malware fails any build, so it must be certain. A moving tag is put right after an attack, and a pinned commit
  // need not be the release that its comment names.
  const certain = applying.filter(
    (record) => !unverified && (!span.floats || (inRange(record, span.first) && inRange(record, span.last))),
  );
  const ids = new Set([...certain, ...ofAllVersions].map(({ id }) => id));
  return advisoriesFor({ ...query, version: span.last }, applying).map((advisory) =>
    advisory.kind === "malware" && !ids.has(advisory.id) ? { ...advisory, kind: "vulnerability" } : advisory,
  );
}
