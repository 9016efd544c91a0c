// One package's evidence in, its row out: all that can be said before the policy is applied.
import { activeFork } from "../../metrics/maturity/forks.ts";
import { successorsNamed } from "../../metrics/notices/offer.ts";
import type { Collected } from "../evidence/collect.ts";
import type { Trail } from "../evidence/trail.ts";
import type { FindingCode } from "../model/codes.ts";
import type { ListedPackage, PackageResult } from "../model/result.ts";
import { limitGrowth } from "../net/garbage.ts";
import { libyears } from "./drift.ts";
import { isMetricFault, type Scoring } from "./score.ts";
import { judge } from "./verdict.ts";

export interface Judged extends Pick<Trail, "open" | "credits"> {
  /** Without what the inventory knows. Its `via` is empty. */
  row: Omit<PackageResult, keyof ListedPackage>;
  /** For what the command line names: the finding that it does not exist. */
  absence?: FindingCode;
  /** What may take its place, though the row does not offer it: the first successor that is named, and an active fork. */
  leads: { successor?: string; fork?: string };
}

function rowOf({ evidence, link, gaps, sources }: Collected, scoring: Scoring): Judged["row"] {
  const verdict = judge(evidence, scoring);
  const [gap] = gaps;
  const lacking =
    verdict.status === "unknown" && !gap ? [{ source: "evidence", reason: "too little of it to give a score" }] : [];
  const faults = verdict.metrics.filter(isMetricFault).map(({ id, evidence: reason }) => ({ source: id, reason }));
  return {
    repository: link ? { url: link.url, directory: link.directory ?? null, foundBy: link.foundBy } : null,
    ...verdict,
    // The judge sees only that evidence is lacking; the gap says why.
    reason:
      verdict.status === "unknown" && !verdict.findings.length && gap ? `Not checked: ${gap.reason}.` : verdict.reason,
    gaps: [...gaps, ...lacking, ...faults],
    sources,
    via: [],
    description: evidence.package?.description ?? evidence.repository?.description ?? null,
    latestVersion: evidence.package?.latest ?? null,
    libyears: libyears(evidence),
    lifecycle: evidence.lifecycle ?? null,
    maintainers: evidence.package?.maintainers ?? [],
    funding: [...new Set([...(evidence.package?.funding ?? []), ...(evidence.repository?.funding ?? [])])],
  };
}

/** With no registry to know it, a package or a named repository exists only if the repository does. */
function absenceOf({ pkg, evidence }: Collected): FindingCode | undefined {
  if (pkg.locations.length || evidence.package) return undefined;
  return evidence.missing === "repository" ? "repository-gone" : "not-found";
}

export function judgePackage(collected: Collected, scoring: Scoring): Judged {
  limitGrowth();
  const { open, credits, evidence } = collected;
  const fork = evidence.repository && activeFork(evidence.repository);
  const leads = { successor: successorsNamed(evidence)[0], fork: fork?.url };
  return { row: rowOf(collected, scoring), open, credits, absence: absenceOf(collected), leads };
}
