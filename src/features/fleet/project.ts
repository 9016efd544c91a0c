// What is kept of one report: its counts and its troubled packages.
import { ecosystems } from "../../../resolvers/index.ts";
import { once } from "../../model/once.ts";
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
  counts: Counts;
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

function whyIncomplete({ gate, errors, since, packages }: Report, counts: Counts): string | null {
  // The gate minds only the packages in its scope, and a grade speaks of all.
  const unreached = packages.filter(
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
  const runtimes = report.runtimes.map(({ product, version, state, findings }) => ({
    ecosystem: "runtime",
    name: product,
    version,
    direct: true,
    status: state,
    findings,
    successor: undefined,
  }));
  for (const { ecosystem, name, version, direct, status, findings, successor } of [...report.packages, ...runtimes]) {
    const { colour, reasons } = standingOf(
      status,
      findings.map(({ code }) => code),
    );
    once(byEcosystem, ecosystem, noCounts)[colour]++;
    if (colour === "green") continue;
    const key = `${ecosystem}:${byId.get(ecosystem)?.nameKey?.(name) ?? name}`;
    if (colour === "unknown") {
      unknown.add(key);
      continue;
    }
    const seen = once(troubled, key, (): Trouble => ({ ecosystem, name, colour, reasons, versions: [], direct }));
    if (colour === "red") seen.colour = colour;
    if (version !== null) seen.versions.push(version);
    seen.reasons = union(seen.reasons, reasons);
    seen.direct ||= direct;
    seen.successor ??= successor;
  }
  const counts = [...byEcosystem.values()].reduce(addCounts, noCounts());
  return {
    name: report.project || file.relative.replace(/\.json$/i, ""),
    file,
    asOf: report.asOf ?? null,
    incomplete: whyIncomplete(report, counts),
    counts,
    byEcosystem,
    troubled: new Map([...troubled].map((entry) => once(known, JSON.stringify(entry), () => entry))),
    unknown,
    credits: report.credits,
  };
}
