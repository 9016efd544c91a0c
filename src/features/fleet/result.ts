// The fleet's JSON report, which its table and its page render too. Fields may be added, never renamed or removed.
import type { Role } from "../../../resolvers/contract.ts";
import type { Problem } from "../../model/result.ts";
import type { Counts, Grade } from "./standing.ts";

export interface FleetProject {
  /** Unique in the fleet: the project's name, with its report's file name where two share one. */
  id: string;
  project: string;
  file: string;
  asOf: string | null;
  grade: Grade;
  /** Why the scan does not cover the whole project, which gives it the grade `none`. */
  incomplete: string | null;
  /** The outcome of its own gate. */
  gate: string;
  counts: Counts;
  /** How many samples and tools are left out of `counts`. */
  ungraded: number;
}

export interface PackageStanding {
  ecosystem: string;
  name: string;
  colour: "red" | "yellow";
}

export interface SharedPackage extends PackageStanding {
  /** Finding codes, or `needs-support`. */
  reasons: string[];
  successor: string | null;
  /** `project` is an id. Those that depend on it directly come first. */
  usedBy: { project: string; versions: string[]; direct: boolean; role: Role; failsGate: boolean }[];
}

export interface ProjectChange {
  project: string;
  grade: { before: Grade; after: Grade };
  /** Newly red or yellow, or gone from yellow to red. */
  worse: PackageStanding[];
  /** Gone, green, or gone from red to yellow. Each has the colour that it had. */
  better: PackageStanding[];
}

export interface Totals {
  projects: number;
  grades: Record<Grade, number>;
  /** A package counts once for each project and version. */
  counts: Counts;
}

export interface Changes {
  before: Totals;
  /** Ids of the projects that only the current set has, and that only the earlier one has. */
  added: string[];
  removed: string[];
  /** Those in both sets that changed. */
  projects: ProjectChange[];
}

export interface Fleet {
  schemaVersion: 1;
  tool: { name: string; version: string };
  /** Of the newest report. */
  asOf: string | null;
  summary: Totals;
  errors: Problem[];
  credits: string[];
  /** Worst first. */
  projects: FleetProject[];
  ecosystems: { ecosystem: string; projects: number; counts: Counts }[];
  /** Every red or yellow package; the most shared first. */
  troubled: SharedPackage[];
  /** Null without `--previous`. */
  changes: Changes | null;
}
