// What is kept of one report: its counts and its troubled packages.
import type { Role } from "../../../resolvers/contract.ts";
import { ecosystems } from "../../../resolvers/index.ts";
import { once } from "../../model/once.ts";
import { GATED_BY_DEFAULT, roleOf, stronger } from "../../model/roles.ts";
import { counted } from "../../reports/text.ts";
import type { Report } from "./report.ts";
import { addCounts, type Counts, noCounts, standingOf, totalOf } from "./standing.ts";

/** One project's use of a red or yellow package, in all its troubled versions. */
export interface Trouble {
  ecosystem: string;
  name: string;
  colour: "red" | "yellow";
  reasons: string[];
  versions: string[];
  direct: boolean;
  successor?: string;
  role: Role;
  failsGate: boolean;
}

export interface ReportFile {
  path: string;
  /** From the folder that was named, so that it is the same in an earlier set. */
  relative: string;
}

export interface Project {
  name: string;
  file: ReportFile;
  asOf: string | null;
  /** Why the scan does not cover the whole project. */
  incomplete: string | null;
  gate: string;
  counts: Counts;
  /** Samples and tooling, which are in no count. */
  ungraded: number;
  byEcosystem: Map<string, Counts>;
  /** By a key that is the same in every project. */
  troubled: Map<string, Trouble>;
  /** The keys of what could not be judged. */
  unknown: Set<string>;
  credits: string[];
}

/** Gaps that no second scan would close. */
const LASTING_GAPS = ["privacy", "repository", "evidence"];
const byId = new Map(ecosystems.map((ecosystem) => [ecosystem.id, ecosystem]));

export const union = (a: string[], b: string[]) =>
  b.every((item) => a.includes(item)) ? a : [...new Set([...a, ...b])];

const isGraded = (row: { role?: Role }) => GATED_BY_DEFAULT.includes(roleOf(row));

function whyIncomplete({ gate, errors, since, packages }: Report, counts: Counts): string | null {
  // The gate minds only the packages in its scope, and a grade speaks of all.
  const unreached = packages
    .filter(isGraded)
    .filter(
      ({ status, findings, gaps }) =>
        status === "unknown" && !findings.length && gaps.some(({ source }) => !LASTING_GAPS.includes(source)),
    );
  const unchecked = Math.max(gate.unchecked.length, unreached.length);
  if (errors.length) return `${counted(errors.length, "file")} could not be read`;
  if (since) return "only changes were scanned";
  if (unchecked) return `${counted(unchecked, "package")} could not be checked`;
  if (!["passed", "failed"].includes(gate.outcome)) return "the scan was incomplete";
  return totalOf(counts) === counts.unknown ? "nothing could be judged" : null;
}

/** Projects mostly have the same troubles, so one copy of each serves them all. */
export type KnownTroubles = Map<string, [key: string, Trouble]>;

export function projectOf(report: Report, file: ReportFile, known: KnownTroubles): Project {
  const [byEcosystem, troubled, unknown] = [new Map<string, Counts>(), new Map<string, Trouble>(), new Set<string>()];
  const runtimes = report.runtimes.map(({ product: name, state: status, ...rest }) => ({
    ...rest,
    ecosystem: "runtime",
    name,
    status,
    direct: true,
    successor: undefined,
  }));
  const violations = Map.groupBy(report.gate.violations, ({ purl }) => purl);
  let ungraded = 0;
  for (const row of [...report.packages, ...runtimes]) {
    const { ecosystem, name, version, direct, status, findings, successor, purl = "" } = row;
    const broken = violations.get(purl)?.map(({ code }) => code) ?? [];
    const codes = findings.map(({ code }) => code);
    const { colour, reasons } = standingOf(status, codes, broken);
    const [role, failsGate] = [roleOf(row), broken.length > 0];
    if (isGraded(row) || failsGate || codes.includes("malicious")) once(byEcosystem, ecosystem, noCounts)[colour]++;
    else ungraded++;
    if (colour === "green") continue;
    const key = `${ecosystem}:${byId.get(ecosystem)?.nameKey?.(name) ?? name}`;
    if (colour === "unknown") {
      unknown.add(key);
      continue;
    }
    const seen = once(troubled, key, (): Trouble => ({
      ecosystem,
      name,
      colour,
      reasons,
      versions: [],
      direct,
      role,
      failsGate,
    }));
    if (colour === "red") seen.colour = colour;
    if (version !== null) seen.versions.push(version);
    seen.reasons = union(seen.reasons, reasons);
    seen.direct ||= direct;
    seen.failsGate ||= failsGate;
    seen.role = stronger(seen.role, role);
    seen.successor ??= successor;
  }
  const counts = [...byEcosystem.values()].reduce(addCounts, noCounts());
  return {
    name: report.project || file.relative.replace(/\.json$/i, ""),
    file,
    asOf: report.asOf ?? null,
    incomplete: whyIncomplete(report, counts),
    gate: report.gate.outcome,
    counts,
    ungraded,
    byEcosystem,
    troubled: new Map([...troubled].map((entry) => once(known, JSON.stringify(entry), () => entry))),
    unknown,
    credits: report.credits,
  };
}
