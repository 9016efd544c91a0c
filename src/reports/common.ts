// What the reports share: order and names.
import { PRIVATE_REGISTRY, withoutVersion } from "../../resolvers/purl.ts";
import { FINDING_CODES, type Status, STATUSES } from "../model/codes.ts";
import type { Finding, ListedPackage, PackageResult, Result } from "../model/result.ts";
import type { Style } from "./text.ts";

export const STATUS_STYLES: Record<Status, Style> = {
  retired: "red",
  "needs-support": "magenta",
  monitor: "yellow",
  unknown: "dim",
  stable: "cyan",
  healthy: "green",
};

/** The low score of a quiet package would look like bad news. Empty if none is shown. */
export function stableNoteFor(shown: (Pick<PackageResult, "status" | "score"> & { findings?: Finding[] })[]) {
  const low = shown.filter(({ score }) => score !== null && score < 50);
  const kinds = [
    low.some(({ status }) => status === "stable") && "stable",
    low.some(({ findings }) => findings?.some(({ code }) => code === "dormant")) && "dormant",
  ].filter(Boolean);
  return kinds.length
    ? `A ${kinds.join(" or ")} package scores low because it is quiet; that alone needs no action.`
    : "";
}

/** Tells apart the rows that have one name and version. Empty for any other. */
function originNote(purl: string): string {
  const url = purl.includes("?") && [...new URLSearchParams(purl.split("?")[1]).values()][0];
  return url ? ` from ${url === PRIVATE_REGISTRY ? "a private registry" : url.replace(/^.*?:\/\//, "")}` : "";
}

export const labelOf = ({ name, version, purl }: Pick<ListedPackage, "name" | "version" | "purl">) =>
  (version ? `${name}@${version}` : name) + originNote(purl);

/** Gives the name for any purl in a result, also one whose package was not looked up. */
export function namerOf({ packages, runtimes }: Pick<Result, "packages" | "runtimes">): (purl: string) => string {
  const names = new Map<string, string>();
  for (const { purl, name } of packages) names.set(purl, name + originNote(purl));
  for (const { purl, product, version } of runtimes) names.set(purl, `${product} ${version}`);
  return (purl) =>
    names.get(purl) ??
    withoutVersion(purl)
      .replace(/^pkg:[^/]+\//, "")
      .replace(/^%40/, "@") + originNote(purl);
}

/** The codes by which each package or runtime breaks the policy. */
export function violationsByPurl({ gate }: Pick<Result, "gate">): Map<string, string[]> {
  return new Map(
    [...Map.groupBy(gate.violations, ({ purl }) => purl)].map(([purl, all]) => [purl, all.map(({ code }) => code)]),
  );
}

/** Each tie is broken by the next line. As the digits of one number, they are sorted with no call back for each pair. */
function rankOf({ purl, findings, status, direct, score }: PackageResult, failing: Map<string, string[]>) {
  const gravest = findings[0]?.code;
  let rank = Number(!failing.has(purl));
  rank = rank * 2 + Number(gravest !== "malicious");
  rank = rank * STATUSES.length + STATUSES.indexOf(status);
  rank = rank * 2 + Number(!direct);
  rank = rank * (FINDING_CODES.length + 1) + (gravest ? FINDING_CODES.indexOf(gravest) : FINDING_CODES.length);
  return rank * 101 + Math.round(score ?? 0);
}

export function worstFirst(result: Result): PackageResult[] {
  const { packages } = result;
  const failing = violationsByPurl(result);
  const places = new Float64Array(packages.map((pkg, i) => rankOf(pkg, failing) * packages.length + i)).sort();
  return packages.map((_, i) => packages[places[i]! % packages.length]!);
}

const RUNTIME_STATES = ["red", "yellow", "unknown", "green"];

export const runtimesWorstFirst = ({ runtimes }: Result) =>
  runtimes.toSorted((a, b) => RUNTIME_STATES.indexOf(a.state) - RUNTIME_STATES.indexOf(b.state));

/** If it does, each row names its ecosystem. */
export const mixesEcosystems = ({ packages }: Result) => new Set(packages.map(({ ecosystem }) => ecosystem)).size > 1;

/** Why a finding does not count, if the policy has let it pass. */
export function excuseOf({ ignored, baselined }: Finding): string | undefined {
  if (ignored) return `ignored${ignored.until ? ` until ${ignored.until}` : ""}: ${ignored.reason}`;
  return baselined ? "in the baseline" : undefined;
}

/** Each reason why something was not checked, with the packages that it holds for; the most common first. */
export function gapsOf({ packages }: Result) {
  const all = packages.filter(({ gaps }) => gaps.length).flatMap((pkg) => pkg.gaps.map((gap) => ({ ...gap, pkg })));
  return [...Map.groupBy(all, ({ reason }) => reason)]
    .map(([reason, gaps]) => ({
      reason,
      sources: [...new Set(gaps.map(({ source }) => source))],
      packages: [...new Set(gaps.map(({ pkg }) => pkg))],
    }))
    .sort((a, b) => b.packages.length - a.packages.length);
}

/** Empty if it has none. */
export const successorOf = ({ successor, successorRetired }: PackageResult) =>
  (successor ?? "") + (successorRetired ? " (itself retired)" : "");
