// The policy, applied in this one place for every format.
import type { Named } from "../model/name-pattern.ts";
import { FINDING_CODES, type FindingCode, RETIRING_CODES, VERSION_CODES } from "../model/codes.ts";
import { baselineKey, type Policy } from "../model/policy.ts";
import { createIgnores } from "./ignores.ts";
import type { Finding, PackageResult, Result, RuntimeResult } from "../model/result.ts";

export interface Candidate {
  result: PackageResult;
  /** Its registry or repository could not be asked. */
  incomplete: boolean;
  /** Ids of all the sources that failed for it. */
  failed: string[];
  /** Only its version is new, so only findings about the version count. */
  versionOnly: boolean;
}

export const DEFAULT_FAIL_ON: FindingCode[] = [...RETIRING_CODES, "malicious"];
/** Where `needs-support` begins. It is the threshold when `low-score` is asked for without one. */
const DEFAULT_FAIL_UNDER = 50;
/** These sources only enrich, until the policy names a finding that none but they can give. */
const ONLY_FROM: [source: string, codes: FindingCode[]][] = [
  ["osv", ["vulnerable", "malicious"]],
  ["endoflife.date", ["end-of-life", "end-of-life-soon"]],
];

function lowScore(
  { score, status, metrics }: PackageResult,
  failUnder: number | undefined,
  floors: Policy["metricFloors"],
): Finding[] {
  const shortfalls = metrics
    .filter((metric) => metric.score !== null && Object.hasOwn(floors, metric.id) && metric.score < floors[metric.id]!)
    .map((metric) => `Its ${metric.id} is ${metric.score}, under the threshold of ${floors[metric.id]}.`);
  if (failUnder !== undefined && score !== null && score < failUnder && status !== "stable") {
    shortfalls.unshift(`Its score is ${score}, under the threshold of ${failUnder}.`);
  }
  return shortfalls.length ? [{ code: "low-score", message: shortfalls.join(" ") }] : [];
}

export interface GateInput {
  candidates: Candidate[];
  runtimes: { result: RuntimeResult; failed: boolean }[];
  today: string;
  /** Some files could not be read. */
  hasErrors: boolean;
  /** The whole project was scanned, not a part of it. */
  whole: boolean;
}

/** Decides the outcome, and marks the findings: `low-score` is added, and ignored and baselined ones say so. */
export function applyGate({ candidates, runtimes, today, hasErrors, whole }: GateInput, policy: Policy) {
  const failOn = new Set([...(policy.failOn ?? DEFAULT_FAIL_ON), "low-score"]);
  const failUnder = policy.failUnder ?? (policy.failOn?.includes("low-score") ? DEFAULT_FAIL_UNDER : undefined);
  const required = ONLY_FROM.filter(([, codes]) => codes.some((code) => policy.failOn?.includes(code))).map(
    ([id]) => id,
  );
  const ignores = createIgnores(policy.ignores, today);
  const gate: Result["gate"] = { outcome: "passed", violations: [], unchecked: [] };

  function weigh(subject: Named, purl: string, findings: Finding[], counts: (code: FindingCode) => boolean) {
    const broken = new Set<FindingCode>();
    for (const finding of findings) {
      const ignored = ignores.covering(subject, finding.code);
      if (ignored) finding.ignored = ignored;
      else if (!failOn.has(finding.code) || !counts(finding.code)) continue;
      else if (policy.baseline?.has(baselineKey(purl, finding.code))) finding.baselined = true;
      else broken.add(finding.code);
    }
    for (const code of broken) gate.violations.push({ purl, code });
  }

  for (const { result, incomplete, failed, versionOnly } of candidates) {
    const inScope = policy.scope === "all" || result.direct;
    if (inScope && !versionOnly) {
      result.findings = [...result.findings, ...lowScore(result, failUnder, policy.metricFloors)].sort(
        (a, b) => FINDING_CODES.indexOf(a.code) - FINDING_CODES.indexOf(b.code),
      );
    }
    const counts = (code: FindingCode) =>
      code === "malicious" || (inScope && (!versionOnly || VERSION_CODES.includes(code)));
    weigh(result, result.purl, result.findings, counts);
    const lacksRequired = failed.some(
      (id) => required.includes(id) && (inScope || (id === "osv" && failOn.has("malicious"))),
    );
    if (((inScope && incomplete) || lacksRequired) && !ignores.covering(result)) gate.unchecked.push(result.purl);
  }
  for (const { result, failed } of runtimes) {
    const subject = { ecosystem: "runtime", name: result.product, version: result.version };
    weigh(subject, result.purl, result.findings, () => true);
    if (failed && required.includes("endoflife.date") && !ignores.covering(subject)) gate.unchecked.push(result.purl);
  }

  if (gate.violations.length) gate.outcome = "failed";
  else if (gate.unchecked.length || hasErrors) gate.outcome = "incomplete";
  const sawEverything =
    whole && !hasErrors && candidates.every(({ failed }) => !failed.length) && !runtimes.some(({ failed }) => failed);
  return { gate, notes: ignores.notes(sawEverything) };
}
