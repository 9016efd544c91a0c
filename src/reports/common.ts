// What the reports share: order, names and the closing line.
import { PRIVATE_REGISTRY, withoutVersion } from "../../resolvers/purl.ts";
import { FINDING_CODES, type Status, STATUSES } from "../model/codes.ts";
import type { Finding, ListedPackage, PackageResult, Result } from "../model/result.ts";
import { counted, some, type Style } from "./text.ts";

export const STATUS_STYLES: Record<Status, Style> = {
  retired: "red",
  "needs-support": "magenta",
  monitor: "yellow",
  unknown: "dim",
  stable: "cyan",
  healthy: "green",
};

/** A stable package's low score alone would look like bad news. Empty if none is shown. */
export const stableNoteFor = (shown: Pick<PackageResult, "status" | "score">[]) =>
  shown.some(({ status, score }) => status === "stable" && score !== null && score < 50)
    ? "A stable package scores low because it is quiet; that alone needs no action."
    : "";

/** Tells apart the rows that have one name and version. Empty for any other. */
export function originNote(purl: string): string {
  const url = purl.includes("?") && [...new URLSearchParams(purl.split("?")[1]).values()][0];
  return url ? ` from ${url === PRIVATE_REGISTRY ? "a private registry" : url.replace(/^.*?:\/\//, "")}` : "";
}

export const labelOf = ({ name, version, purl }: Pick<ListedPackage, "name" | "version" | "purl">) =>
  (version ? `${name}@${version}` : name) + originNote(purl);

/** Gives the name for any purl in a result, also one whose package was not looked up. */
export function namerOf({ packages, runtimes }: Pick<Result, "packages" | "runtimes">): (purl: string) => string {
  const names = new Map(packages.map(({ purl, name }) => [purl, name + originNote(purl)]));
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

export function worstFirst(result: Result): PackageResult[] {
  const failing = violationsByPurl(result);
  const gravest = ({ findings: [first] }: PackageResult) =>
    first ? FINDING_CODES.indexOf(first.code) : FINDING_CODES.length;
  const ranks = (pkg: PackageResult) => [
    Number(!failing.has(pkg.purl)),
    Number(pkg.findings[0]?.code !== "malicious"),
    STATUSES.indexOf(pkg.status),
    Number(!pkg.direct),
    gravest(pkg),
    pkg.score ?? 0,
  ];
  return result.packages
    .map((pkg) => ({ pkg, rank: ranks(pkg) }))
    .sort((a, b) => a.rank.reduce((order, value, i) => order || value - b.rank[i]!, 0))
    .map(({ pkg }) => pkg);
}

/** Why a finding does not count, if the policy has let it pass. */
export function excuseOf({ ignored, baselined }: Finding): string | undefined {
  if (ignored) return `ignored${ignored.until ? ` until ${ignored.until}` : ""}: ${ignored.reason}`;
  return baselined ? "in the baseline" : undefined;
}

/** Each reason why something was not checked, with the packages that it holds for; the most common first. */
export function gapsOf({ packages }: Result) {
  const all = packages.flatMap((pkg) => pkg.gaps.map((gap) => ({ ...gap, pkg })));
  return [...Map.groupBy(all, ({ reason }) => reason)]
    .map(([reason, gaps]) => ({
      reason,
      sources: [...new Set(gaps.map(({ source }) => source))],
      packages: [...new Set(gaps.map(({ pkg }) => pkg))],
    }))
    .sort((a, b) => b.packages.length - a.packages.length);
}

/** The gate's outcome in a sentence, then why something was not checked. */
export function outcomeOf(result: Result): string {
  const { gate, errors } = result;
  const nameOf = namerOf(result);
  const failing = [...violationsByPurl(result)].map(([purl, codes]) => `${nameOf(purl)} (${codes.join(", ")})`);
  const parts = [
    failing.length && `${counted(failing.length, "package breaks", "packages break")} the policy: ${some(failing, 5)}`,
    gate.unchecked.length &&
      `${counted(gate.unchecked.length, "gated package")} could not be checked: ${some(gate.unchecked.map(nameOf), 3)}`,
    errors.length && `${counted(errors.length, "file")} could not be read`,
  ].filter(Boolean);
  const fallback = gate.outcome === "passed" ? "nothing breaks the policy" : "nothing was checked";
  const [cause] = gate.missing ?? [];
  // The default gate passes without advisories, and must not seem to have seen them.
  const unseen = gate.missing?.filter(({ topic, required }) => topic === "advisories" && !required) ?? [];
  const total = unseen.reduce((sum, { count }) => sum + count, 0);
  return [
    `Gate ${gate.outcome}: ${parts.join("; ") || fallback}.`,
    gate.loosened?.length &&
      `The change loosens the policy in ${some([...new Set(gate.loosened.map(({ file }) => file))], 3)}.`,
    cause?.required && `The cause: ${cause.reason}. ${cause.cure}`,
    total &&
      `Advisories, malware among them, could not be checked for ${counted(total, "package")}: ${unseen[0]!.reason}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
