// Findings as the flat list that CI systems take: one entry for each, with a place and a lasting identity.
import { withoutVersion } from "../../resolvers/purl.ts";
import { type FindingCode, FINDINGS } from "../model/codes.ts";
import type { Finding, Location, Result } from "../model/result.ts";
import { labelOf, namerOf, violationsByPurl, worstFirst } from "./common.ts";
import { plain } from "./text.ts";

export type Level = (typeof FINDINGS)[FindingCode]["level"];

/** A package or a runtime. */
interface Subject {
  purl: string;
  label: string;
  /** A runtime counts as direct. */
  direct: boolean;
  locations: Location[];
  findings: Finding[];
  /** Sentences that follow each finding: what to use instead, and what pulls it in. */
  advice: string[];
  /** Why a look-up gave nothing. */
  gaps: string[];
}

export interface Alert {
  subject: Subject;
  finding: Finding;
  breaksPolicy: boolean;
  level: Level;
  message: string;
  fingerprint: string;
}

/** Code scanning refuses a whole report over one entry with no file. This stands in for the file of a named package. */
export const COMMAND_LINE: Location = { file: "command-line", line: 1 };

const LONGEST_MESSAGE = 1000;

/** One safe line of at most so many UTF-16 units, which is how the limits of services are counted. */
export function clip(text: string, most = LONGEST_MESSAGE): string {
  const line = plain(text);
  return (line.length > most ? `${line.slice(0, most - 1)}…` : line).toWellFormed();
}

/** The packages, worst first, then the runtimes. */
function subjectsOf(result: Result): Subject[] {
  const nameOf = namerOf(result);
  const packages = worstFirst(result).map((pkg) => ({
    ...pkg,
    label: labelOf(pkg),
    advice: [
      ...(pkg.successor ? [`Successor: ${pkg.successor}.`] : []),
      ...(pkg.via.length ? [`Pulled in by ${pkg.via.map(nameOf).join(" > ")}.`] : []),
    ],
    gaps: pkg.gaps.map(({ reason }) => reason),
  }));
  const runtimes = result.runtimes.map((runtime) => ({
    ...runtime,
    label: nameOf(runtime.purl),
    direct: true,
    advice: [],
    gaps: [runtime.message],
  }));
  return [...packages, ...runtimes];
}

export const fingerprintOf = (...parts: string[]) => Bun.SHA256.hash(parts.join("\n"), "hex").slice(0, 32);

/** Neither version nor line goes in, so a bump or a move keeps it. Versions with the same finding are numbered. */
function createFingerprinter() {
  const seen = new Map<string, number>();
  return (purl: string, code: string) => {
    const fingerprint = fingerprintOf(withoutVersion(purl), code);
    seen.set(fingerprint, (seen.get(fingerprint) ?? 0) + 1);
    return `${fingerprint}:${seen.get(fingerprint)}`;
  };
}

export const isExcused = ({ ignored, baselined }: Finding) => Boolean(ignored ?? baselined);

/** An excused finding is only a note, since some readers pay no heed to suppressions. */
export const levelOf = (finding: Finding, breaksPolicy: boolean): Level =>
  isExcused(finding) ? "note" : breaksPolicy ? "error" : FINDINGS[finding.code].level;

/** Every finding; those that break the policy first. */
export function alertsOf(result: Result): Alert[] {
  const failing = violationsByPurl(result);
  const fingerprint = createFingerprinter();
  return subjectsOf(result)
    .flatMap((subject) =>
      subject.findings.map((finding) => {
        const breaksPolicy = failing.get(subject.purl)?.includes(finding.code) ?? false;
        return {
          subject,
          finding,
          breaksPolicy,
          level: levelOf(finding, breaksPolicy),
          message: clip([`${clip(subject.label, 200)}:`, finding.message, ...subject.advice].join(" ")),
          fingerprint: fingerprint(subject.purl, finding.code),
        };
      }),
    )
    .sort((a, b) => Number(b.breaksPolicy) - Number(a.breaksPolicy));
}

/** The gated packages and runtimes that a failed look-up left unjudged. */
export function uncheckedOf(result: Result): Pick<Alert, "subject" | "message" | "fingerprint">[] {
  const unchecked = new Set(result.gate.unchecked);
  if (!unchecked.size) return [];
  const fingerprint = createFingerprinter();
  return subjectsOf(result)
    .filter(({ purl }) => unchecked.has(purl))
    .map((subject) => ({
      subject,
      message: clip(`${subject.label} could not be checked: ${subject.gaps.join("; ") || "a look-up failed"}`),
      fingerprint: fingerprint(subject.purl, "unchecked"),
    }));
}
