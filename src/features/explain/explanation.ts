// All that `upkeep explain` says of its packages. It is the JSON as it stands.
import type { Metric } from "../../../metrics/contract.ts";
import { shortestChains } from "../../judge/chains.ts";
import { type Envelope, envelopeFrom } from "../../model/envelope.ts";
import type { ListedPackage, PackageResult, Result } from "../../model/result.ts";

export interface Explained extends PackageResult {
  inProject: boolean;
  /** The points of 100 that each metric costs, most first. */
  costs: { id: string; points: number }[];
  /** Guessed from the repository's name, and never checked. */
  lfxInsights: string | null;
}

export interface Explanation extends Envelope {
  credits: string[];
  /** The ids of the metrics in each group. */
  metricGroups: Record<string, string[]>;
  /** In the order in which they were named. */
  packages: Explained[];
}

export function costsOf(metrics: PackageResult["metrics"]): Explained["costs"] {
  const measured = metrics.filter(({ score }) => score !== null);
  const total = measured.reduce((sum, { weight }) => sum + weight, 0);
  return measured
    .map(({ id, score, weight }) => ({ id, points: Math.round((100 * (10 - score!) * weight) / total) / 10 }))
    .filter(({ points }) => points > 0)
    .sort((a, b) => b.points - a.points);
}

function lfxInsightsOf({ repository, origin, findings }: PackageResult) {
  const [, owner, name] = /^https:\/\/github\.com\/([\w.-]+)\/([\w.-]+)$/.exec(repository?.url ?? "") ?? [];
  if (!owner || origin === "private" || findings.some(({ code }) => code === "repository-gone")) return null;
  return `https://insights.linuxfoundation.org/project/${owner}-${name}`.toLowerCase();
}

export function explanationOf(result: Result, project: ListedPackage[], metrics: Metric[]): Explanation {
  const chainTo = shortestChains(project);
  const groups = [...Map.groupBy(metrics, ({ group }) => group)];
  return {
    ...envelopeFrom(result),
    credits: result.credits,
    metricGroups: Object.fromEntries(groups.map(([group, members]) => [group, members.map(({ id }) => id)])),
    packages: result.packages.map((pkg) => ({
      ...pkg,
      via: pkg.direct ? [] : chainTo(pkg.purl),
      inProject: pkg.locations.length > 0,
      costs: pkg.score === null ? [] : costsOf(pkg.metrics),
      lfxInsights: lfxInsightsOf(pkg),
    })),
  };
}
