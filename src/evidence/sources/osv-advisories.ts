// From OSV's records to the advisories of one package version.
import * as v from "valibot";
import type { Advisory } from "../../../metrics/contract.ts";
import type { Versioning } from "../../../resolvers/contract.ts";
import { identityOf } from "../../../resolvers/identity.ts";
import { ecosystems } from "../../../resolvers/index.ts";
import { lenient, Text, Texts, timeOf } from "../../../resolvers/syntax/validate.ts";
import { withV } from "../../../resolvers/versioning.ts";
import { fixFor, intervalsOf } from "./osv-ranges.ts";

export const ACTIONS = "GitHub Actions";

/** OSV's names, by our ids. */
export const OSV_ECOSYSTEMS = new Map(
  Object.entries({
    actions: ACTIONS,
    csharp: "NuGet",
    dart: "Pub",
    elixir: "Hex",
    go: "Go",
    haskell: "Hackage",
    java: "Maven",
    javascript: "npm",
    php: "Packagist",
    python: "PyPI",
    r: "CRAN",
    ruby: "RubyGems",
    rust: "crates.io",
    swift: "SwiftURL",
  }),
);

export interface OsvQuery {
  package: { name: string; ecosystem: string };
  version?: string;
}

const Range = v.object({
  type: v.string(),
  events: v.array(v.object({ introduced: Text, fixed: Text, last_affected: Text })),
});
const Affected = v.object({
  package: lenient(v.object({ name: v.string(), ecosystem: v.string() })),
  ranges: lenient(v.array(Range)),
  versions: Texts,
  database_specific: lenient(v.object({ informational: Text })),
});
const Vulnerability = v.object({
  id: v.string(),
  aliases: Texts,
  summary: Text,
  details: Text,
  published: Text,
  withdrawn: Text,
  affected: lenient(v.array(Affected)),
  database_specific: lenient(v.object({ severity: Text, cwe_ids: Texts })),
});
export type OsvRecord = v.InferOutput<typeof Vulnerability>;

const SEVERITIES = ["low", "moderate", "high", "critical"] as const;
const EMBEDDED_MALICIOUS_CODE = "CWE-506";
const MAX_DETAILS = 4000;

export const isMalwareId = (id: string) => id.startsWith("MAL-");
const noticeIn = (affected: OsvRecord["affected"]) =>
  affected?.map((entry) => entry.database_specific?.informational).find(Boolean);

/** The record as it is cached: prose stays only where it may name a successor. */
export function readRecord(data: unknown): OsvRecord {
  const record = v.parse(Vulnerability, data);
  const details = noticeIn(record.affected) === "unmaintained" ? record.details?.slice(0, MAX_DETAILS) : undefined;
  // The Python database often has no summary.
  const summary = record.summary || record.details?.trim().split("\n", 1)[0]?.slice(0, 200);
  // The lists of versions are long, and OSV has matched them itself, but for actions.
  for (const entry of record.affected ?? []) if (entry.package?.ecosystem !== ACTIONS) delete entry.versions;
  return { ...record, summary, details };
}

const rulesOf = (query: OsvQuery) => ecosystems.find(({ id }) => OSV_ECOSYSTEMS.get(id) === query.package.ecosystem)!;

/** The parts of a record that are about the package that was asked for. */
export function entriesFor(record: OsvRecord, query: OsvQuery) {
  const keyOf = (name: string) => identityOf(rulesOf(query), name).toLowerCase();
  return (record.affected ?? []).filter(
    ({ package: other }) =>
      other?.ecosystem.split(":")[0] === query.package.ecosystem && keyOf(other.name) === keyOf(query.package.name),
  );
}

export const intervalsIn = (entries: NonNullable<OsvRecord["affected"]>, rules: Versioning) =>
  entries
    .flatMap(({ ranges = [] }) => ranges.filter(({ type }) => type !== "GIT"))
    .flatMap(({ events }) => intervalsOf(events, rules));

/** Undefined for a record that is withdrawn, is only a remark, or does not apply. */
function toAdvisory(record: OsvRecord, query: OsvQuery): Advisory | undefined {
  const [{ version }, rules, ours] = [query, rulesOf(query), entriesFor(record, query)];
  const notice = noticeIn(ours);
  if (record.withdrawn || (notice && notice !== "unmaintained")) return undefined;

  const intervals = intervalsIn(ours, rules);
  // One hijacked release of a sound package must not condemn a version that we do not know.
  const hitsAllVersions = intervals.some((each) => each.introduced === "0" && !each.fixed && !each.lastAffected);
  if (!version && ours.length && !hitsAllVersions) return undefined;

  const isMalware = isMalwareId(record.id) || record.database_specific?.cwe_ids?.includes(EMBEDDED_MALICIOUS_CODE);
  const severity = record.database_specific?.severity?.toLowerCase().replace("medium", "moderate");
  const fixedIn = version && fixFor(version, intervals, rules);
  return {
    id: record.id,
    aliases: record.aliases,
    kind: notice ? "unmaintained" : isMalware ? "malware" : "vulnerability",
    summary: record.summary,
    severity: SEVERITIES.find((known) => known === severity),
    publishedAt: timeOf(record.published),
    fixedIn: fixedIn && query.package.ecosystem === "Go" ? withV(fixedIn) : fixedIn,
    details: record.details,
  };
}

const namesOf = ({ id, aliases = [] }: Advisory) => [id, ...aliases];

/** Advisories that share an id or an alias, directly or through others. */
function groupByAlias(advisories: Advisory[]): Advisory[][] {
  const holders = Map.groupBy(
    advisories.flatMap((advisory) => namesOf(advisory).map((name) => ({ name, advisory }))),
    ({ name }) => name,
  );
  const groups: Advisory[][] = [];
  for (const first of advisories) {
    if (!holders.has(first.id)) continue;
    const group = new Set([first]);
    for (const member of group) {
      for (const name of namesOf(member)) {
        for (const { advisory } of holders.get(name) ?? []) group.add(advisory);
        holders.delete(name);
      }
    }
    groups.push([...group]);
  }
  return groups;
}

/** The id that leads a group: malware first, then GitHub's, which has a severity and a title. */
const precedence = ({ id, kind }: Advisory) =>
  isMalwareId(id) ? 0 : kind === "malware" ? 1 : /^GHSA-/.test(id) ? 2 : 3;

function merge(twins: Advisory[]): Advisory {
  const ordered = twins.toSorted((a, b) => precedence(a) - precedence(b));
  const lead = ordered[0]!;
  const aliases = [...new Set(ordered.flatMap(namesOf))].filter((name) => name !== lead.id);
  const dates = ordered.flatMap(({ publishedAt }) => publishedAt ?? []);
  return {
    ...lead,
    aliases: aliases.length ? aliases : undefined,
    summary: ordered.find(({ summary }) => summary)?.summary,
    severity: ordered.find(({ severity }) => severity)?.severity,
    publishedAt: dates.length ? Math.min(...dates) : undefined,
    fixedIn: (ordered.find(({ fixedIn }) => fixedIn) ?? ordered.find(({ fixedIn }) => fixedIn === null))?.fixedIn,
  };
}

export function advisoriesFor(query: OsvQuery, records: OsvRecord[]): Advisory[] {
  return groupByAlias(records.flatMap((record) => toAdvisory(record, query) ?? [])).flatMap((group) => {
    const notices = group.filter(({ kind }) => kind === "unmaintained");
    // GitHub repeats some of RustSec's notices as vulnerabilities, but a real flaw can be a notice's alias too.
    const flaws = group.filter(
      ({ kind, summary = "" }) => kind !== "unmaintained" && !(notices.length && /unmaintained/i.test(summary)),
    );
    return flaws.length ? [...notices, merge(flaws)] : notices;
  });
}
