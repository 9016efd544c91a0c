// Inventory and evidence in, the one result out.
import { purlOf } from "../../resolvers/purl.ts";
import type { Collected } from "../evidence/collect.ts";
import type { CollectedRuntime } from "../evidence/runtimes.ts";
import type { Inventory } from "../inventory/inventory.ts";
import { limitGrowth } from "../net/garbage.ts";
import { TOOL } from "../model/version.ts";
import { isTroubled, rankLeverage, shortestChains } from "./chains.ts";
import { type FindingCode, STATUSES } from "../model/codes.ts";
import { libyears } from "./drift.ts";
import type { Policy } from "../model/policy.ts";
import { roleOf } from "../model/roles.ts";
import { applyGate } from "./gate.ts";
import type {
  Finding,
  ListedPackage,
  Listing,
  Loosening,
  PackageResult,
  Result,
  RuntimeResult,
} from "../model/result.ts";
import { isMetricFault, type Scoring } from "./score.ts";
import { judge } from "./verdict.ts";

export interface Heading {
  project: string;
  /** The moment of judgement. */
  at: number;
  scoring: Scoring;
}

function listed(pkg: ListedPackage): ListedPackage {
  const { ecosystem, name, version, purl, direct, dev, origin, dependsOn, locations } = pkg;
  return { ecosystem, name, version, purl, direct, dev, role: roleOf(pkg), origin, dependsOn, locations };
}

function envelopeOf({ errors, warnings, notes }: Inventory, { project, at, scoring }: Heading, packages: number) {
  const gate: Result["gate"] = { outcome: errors.length ? "incomplete" : "passed", violations: [], unchecked: [] };
  const top = {
    schemaVersion: 1 as const,
    tool: TOOL,
    asOf: new Date(at).toISOString(),
    profile: scoring.profile.id,
    project,
  };
  return { ...top, summary: { packages, byStatus: {} }, gate, errors, warnings, notes };
}

export function assembleListing(inventory: Inventory, heading: Heading): Listing {
  const { packages, runtimes } = inventory;
  return {
    ...envelopeOf(inventory, heading, packages.length),
    runtimes: runtimes.map((pin) => ({ ...pin, role: roleOf(pin) })),
    packages: packages.map(listed),
  };
}

function packageResult(
  { pkg, evidence, link, gaps, sources }: Collected,
  scoring: Scoring,
  via: string[] = [],
): PackageResult {
  limitGrowth();
  const verdict = judge(evidence, scoring);
  const [gap] = gaps;
  const lacking =
    verdict.status === "unknown" && !gap ? [{ source: "evidence", reason: "too little of it to give a score" }] : [];
  const faults = verdict.metrics.filter(isMetricFault).map(({ id, evidence: reason }) => ({ source: id, reason }));
  return {
    ...listed(pkg),
    repository: link ? { url: link.url, directory: link.directory ?? null, foundBy: link.foundBy } : null,
    ...verdict,
    // The judge sees only that evidence is lacking; the gap says why.
    reason:
      verdict.status === "unknown" && !verdict.findings.length && gap ? `Not checked: ${gap.reason}.` : verdict.reason,
    gaps: [...gaps, ...lacking, ...faults],
    sources,
    via,
    description: evidence.package?.description ?? evidence.repository?.description ?? null,
    latestVersion: evidence.package?.latest ?? null,
    libyears: libyears(evidence),
    lifecycle: evidence.lifecycle ?? null,
    maintainers: evidence.package?.maintainers ?? [],
    funding: [...new Set([...(evidence.package?.funding ?? []), ...(evidence.repository?.funding ?? [])])],
  };
}

function runtimeResult({ product, version, role = "runtime", locations, lifecycle }: CollectedRuntime): RuntimeResult {
  const { state, message } = lifecycle;
  const findings: Finding[] =
    state === "red" || state === "yellow"
      ? [{ code: state === "red" ? "end-of-life" : "end-of-life-soon", message }]
      : [];
  return { ...lifecycle, version, purl: purlOf("generic", product, version), role, locations, findings };
}

/** With no registry to know it, a package or a named repository exists only if the repository does. */
function absenceOf({ pkg, evidence }: Collected): FindingCode | undefined {
  if (pkg.locations.length || evidence.package) return undefined;
  return evidence.missing === "repository" ? "repository-gone" : "not-found";
}

export interface Gathered {
  inventory: Inventory;
  /** The packages that were looked up, which with `--since` are not all of the inventory. */
  collected: Collected[];
  runtimes: CollectedRuntime[];
  versionOnly: Set<string>;
  whole: boolean;
  since: string | null;
  loosened?: Loosening[];
  notes: string[];
}

export function assembleResult(
  { inventory, collected, runtimes, versionOnly, whole, since, loosened, notes }: Gathered,
  heading: Heading,
  policy: Policy,
): Result {
  const chainTo = shortestChains(inventory.packages);
  const candidates = collected.map((one) => ({
    result: packageResult(one, heading.scoring, chainTo(one.pkg.purl)),
    open: one.open,
    versionOnly: versionOnly.has(one.pkg.purl),
    hasSampleVersion: one.pkg.hasSampleVersion,
    absence: absenceOf(one),
  }));
  const pinned = runtimes.map((runtime) => ({ result: runtimeResult(runtime), open: runtime.open }));
  const envelope = envelopeOf(inventory, heading, collected.length);
  const today = envelope.asOf.slice(0, 10);
  const outcome = applyGate(
    { candidates, runtimes: pinned, today, hasErrors: inventory.errors.length > 0, whole },
    policy,
  );

  const packages = candidates.map(({ result }) => result);
  return {
    ...envelope,
    summary: {
      packages: packages.length,
      byStatus: Object.fromEntries(
        STATUSES.map((status) => [status, packages.filter((pkg) => pkg.status === status).length]),
      ),
      libyears: Math.round(100 * packages.reduce((sum, pkg) => sum + (pkg.libyears ?? 0), 0)) / 100,
    },
    gate: loosened ? { ...outcome.gate, loosened } : outcome.gate,
    notes: [...inventory.notes, ...notes, ...outcome.notes],
    since,
    credits: [...new Set([...collected, ...runtimes].flatMap(({ credits }) => credits))].sort(),
    leverage: rankLeverage(
      inventory.packages,
      packages.filter(isTroubled).map(({ purl }) => purl),
    ),
    runtimes: pinned.map(({ result }) => result),
    packages,
  };
}
