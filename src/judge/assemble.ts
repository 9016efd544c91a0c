// Inventory and verdicts in, the one result out.
import { purlOf } from "../../resolvers/purl.ts";
import type { CollectedRuntime } from "../evidence/runtimes.ts";
import type { Package } from "../inventory/graph.ts";
import type { Inventory } from "../inventory/inventory.ts";
import { TOOL } from "../model/version.ts";
import { isTroubled, rankLeverage, shortestChains } from "./chains.ts";
import { STATUSES } from "../model/codes.ts";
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
import type { Judged } from "./row.ts";
import type { Scoring } from "./score.ts";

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

function runtimeResult({ product, version, role = "runtime", locations, lifecycle }: CollectedRuntime): RuntimeResult {
  const { state, message } = lifecycle;
  const findings: Finding[] =
    state === "red" || state === "yellow"
      ? [{ code: state === "red" ? "end-of-life" : "end-of-life-soon", message }]
      : [];
  return { ...lifecycle, version, purl: purlOf("generic", product, version), role, locations, findings };
}

export interface Gathered {
  inventory: Inventory;
  /** The packages that were looked up, which with `--since` are not all of the inventory. */
  packages: Package[];
  /** For each of `packages`. */
  judged: Judged[];
  runtimes: CollectedRuntime[];
  versionOnly: Set<string>;
  whole: boolean;
  since: string | null;
  loosened?: Loosening[];
  notes: string[];
}

export function assembleResult(
  { inventory, packages: looked, judged, runtimes, versionOnly, whole, since, loosened, notes }: Gathered,
  heading: Heading,
  policy: Policy,
): Result {
  const chainTo = shortestChains(inventory.packages);
  const candidates = looked.map((pkg, i) => {
    const { row, open, absence } = judged[i]!;
    const result: PackageResult = { ...listed(pkg), ...row, via: chainTo(pkg.purl) };
    return { result, open, absence, versionOnly: versionOnly.has(pkg.purl), hasSampleVersion: pkg.hasSampleVersion };
  });
  const pinned = runtimes.map((runtime) => ({ result: runtimeResult(runtime), open: runtime.open }));
  const envelope = envelopeOf(inventory, heading, looked.length);
  const today = envelope.asOf.slice(0, 10);
  const outcome = applyGate(
    { candidates, runtimes: pinned, today, hasErrors: inventory.errors.length > 0, whole },
    policy,
  );

  const packages = candidates.map(({ result }) => result);
  const byStatus = Map.groupBy(packages, ({ status }) => status);
  return {
    ...envelope,
    summary: {
      packages: packages.length,
      byStatus: Object.fromEntries(STATUSES.map((status) => [status, byStatus.get(status)?.length ?? 0])),
      libyears: Math.round(100 * packages.reduce((sum, pkg) => sum + (pkg.libyears ?? 0), 0)) / 100,
    },
    gate: loosened ? { ...outcome.gate, loosened } : outcome.gate,
    notes: [...inventory.notes, ...notes, ...outcome.notes],
    since,
    credits: [...new Set([...judged, ...runtimes].flatMap(({ credits }) => credits))].sort(),
    leverage: rankLeverage(
      inventory.packages,
      packages.filter(isTroubled).map(({ purl }) => purl),
    ),
    runtimes: pinned.map(({ result }) => result),
    packages,
  };
}
