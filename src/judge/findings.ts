// What the registry, the forge, the advisories and the project itself declare.
import type { Advisory, Evidence } from "../../metrics/contract.ts";
import type { Notice } from "../../metrics/notices/index.ts";
import { findRelease } from "../../metrics/releases.ts";
import { day } from "../../metrics/words.ts";
import { FINDING_CODES, type FindingCode } from "../model/codes.ts";
import type { Finding } from "../model/result.ts";

const LONGEST_QUOTE = 300;
const MOST_ADVISORIES_NAMED = 5;
const SEVERITIES = ["critical", "high", "moderate", "low", undefined];

function quote(text: string): string {
  const line = text.trim().replace(/\s+/g, " ");
  return `"${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE - 1).toWellFormed()}…` : line}"`;
}

/** A sentence that ends in someone else's words, where there are any. */
const citing = (lead: string, words: string | undefined) => (words?.trim() ? `${lead}: ${quote(words)}` : `${lead}.`);

function describeVulnerability({ id, severity, fixedIn }: Advisory): string {
  const fix = fixedIn === null ? "no fixed release" : fixedIn ? `fixed in ${fixedIn}` : "fix not known";
  return `${id} (${severity ? `${severity}, ` : ""}${fix})`;
}

function vulnerabilityMessage(advisories: Advisory[]): string {
  const named = advisories
    .toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity))
    .slice(0, MOST_ADVISORIES_NAMED);
  const more = advisories.length - named.length;
  return `Affected by ${named.map(describeVulnerability).join(", ")}${more ? ` and ${more} more` : ""}.`;
}

const MISSING: Record<NonNullable<Evidence["missing"]>, Finding> = {
  package: { code: "not-found", message: "The registry has no package of this name." },
  version: {
    code: "not-found",
    message: "The registry's package of this name never had this version, so it is not judged by that one.",
  },
  "repository-link": { code: "no-repository", message: "The package names no repository." },
  repository: { code: "repository-gone", message: "Its repository is deleted or private." },
};

export const gravestFirst = (findings: Finding[]) =>
  findings.toSorted((a, b) => FINDING_CODES.indexOf(a.code) - FINDING_CODES.indexOf(b.code));

/** At most one finding per code, gravest first. `neglect` is the sentence for `neglected`, where that applies. */
export function findingsOf(evidence: Evidence, notice: Notice | undefined, neglect: string | undefined): Finding[] {
  const { package: facts, repository, advisories, lifecycle, version, missing, staleLink } = evidence;
  const findings: Finding[] = [];
  const add = (code: FindingCode, message: string) => {
    if (!findings.some((finding) => finding.code === code)) findings.push({ code, message });
  };

  if (notice) add(notice.code, citing(`From its ${notice.where}`, notice.quote));
  for (const { kind, id, summary } of advisories ?? []) {
    if (kind === "malware") add("malicious", citing(`${id} reports it as malware`, summary));
    if (kind === "unmaintained") add("unmaintained", citing(`${id} reports it as unmaintained`, summary));
  }
  const vulnerabilities = advisories?.filter(({ kind }) => kind === "vulnerability");
  if (vulnerabilities?.length) add("vulnerable", vulnerabilityMessage(vulnerabilities));
  if (facts?.takenDown !== undefined) add("malicious", citing("The registry took it down", facts.takenDown));
  if (facts?.deprecation) add("deprecated", citing("Deprecated in the registry", facts.deprecation.message));
  if (repository?.archived) {
    const { archivedAt } = repository;
    add("archived", archivedAt ? `Its repository was archived on ${day(archivedAt)}.` : "Its repository is archived.");
  }
  if (version && findRelease(facts?.releases, version)?.yanked) {
    add("yanked", `Version ${version} was withdrawn from the registry.`);
  }
  if (lifecycle?.state === "red") add("end-of-life", lifecycle.message);
  if (lifecycle?.state === "yellow") add("end-of-life-soon", lifecycle.message);
  if (neglect) add("neglected", neglect);
  if (staleLink) {
    const state = staleLink.state === "archived" ? "is archived" : "says that it has moved";
    const next = repository
      ? `It is judged by ${repository.url}.`
      : "Name its new repository under [repositories] in upkeep.toml.";
    add("stale-link", `It links to ${staleLink.url}, which ${state}, but it has been released since. ${next}`);
  }
  if (missing) add(MISSING[missing].code, MISSING[missing].message);
  return gravestFirst(findings);
}
