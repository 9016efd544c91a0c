// The one definition of the colours and the grades.
import { FINDINGS, type FindingCode, RETIRING_CODES } from "../../model/codes.ts";

/** Worst first. */
export const COLOURS = ["red", "yellow", "green", "unknown"] as const;
export type Colour = (typeof COLOURS)[number];
export type Counts = Record<Colour, number>;

export const GRADES = ["none", "bronze", "silver", "gold"] as const;
export type Grade = (typeof GRADES)[number];

export const COLOUR_MEANINGS: Record<Colour, string> = {
  red: "retired, malicious or past end of life",
  yellow: "needs support, nears its end of life, has another warning, or fails a gate",
  green: "judged, with no warning",
  unknown: "could not be judged",
};
export const GRADE_MEANINGS: Record<Grade, string> = {
  none: "the scan was incomplete",
  bronze: "something is red",
  silver: "nothing is red",
  gold: "nothing is red or yellow",
};

const RED = ["retired", ...RETIRING_CODES, "malicious", "end-of-life"];
const WARNINGS = Object.keys(FINDINGS).filter((code) => FINDINGS[code as FindingCode].level !== "note");
const YELLOW = ["needs-support", "end-of-life-soon", ...WARNINGS];
/** The statuses of packages, and the states of runtimes, that are a verdict. */
const JUDGED = ["healthy", "stable", "monitor", "green"];

export const noCounts = (): Counts => ({ red: 0, yellow: 0, green: 0, unknown: 0 });
export const totalOf = (counts: Counts) => COLOURS.reduce((sum, colour) => sum + counts[colour], 0);

export function addCounts(sum: Counts, more: Counts): Counts {
  for (const colour of COLOURS) sum[colour] += more[colour];
  return sum;
}

/**
 * `reasons` are what makes it red or yellow. A project's ignores and baseline change nothing, but a mere note, such
 * as `dormant`, counts if it is among the codes that broke the project's gate.
 */
export function standingOf(status: string, codes: string[], broken: string[]): { colour: Colour; reasons: string[] } {
  const reasons = [...new Set([...codes.filter((code) => RED.includes(code) || YELLOW.includes(code)), ...broken])];
  const isRed = [status, ...reasons].some((word) => RED.includes(word));
  if (isRed || reasons.length)
    return { colour: isRed ? "red" : "yellow", reasons: reasons.length ? reasons : [status] };
  if (YELLOW.includes(status)) return { colour: "yellow", reasons: [status] };
  return { colour: JUDGED.includes(status) ? "green" : "unknown", reasons };
}

/** `incomplete` says why the scan does not cover the whole project, if it does not. */
export function gradeOf(counts: Counts, incomplete: string | null): Grade {
  if (incomplete) return "none";
  if (counts.red) return "bronze";
  return counts.yellow ? "silver" : "gold";
}
