// The policy, applied in this one place for every format.
import type { Topic } from "../../resolvers/contract.ts";
import type { LookupError } from "../../resolvers/errors.ts";
import { hasOpen, type Trail } from "../evidence/trail.ts";
import { cureFor } from "../model/lookup.ts";
import { once } from "../model/once.ts";
import type { Named } from "../model/name-pattern.ts";
import { DEFAULT_FAIL_ON, DEFAULT_FAIL_UNDER, type FindingCode, FINDINGS, VERSION_CODES } from "../model/codes.ts";
import { baselineKey, isGated, type Policy } from "../model/policy.ts";
import { gravestFirst } from "./findings.ts";
import { createIgnores } from "./ignores.ts";
import { isMerelyQuiet } from "./status.ts";
import type { Finding, PackageResult, Result, RuntimeResult } from "../model/result.ts";

type Missing = NonNullable<Result["gate"]["missing"]>[number];

export interface Candidate {
  result: PackageResult;
  open: Trail["open"];
  /** Only its version is new, so only findings about the version count. */
  versionOnly: boolean;
  /** Only a sample has this version, so findings about the version count only if samples are gated. */
  hasSampleVersion?: boolean;
  /** For what the command line names: the finding that it does not exist, which fails the default gate. */
  absence?: FindingCode;
}

/** The default gate uses these where they can be had, so that an outage of a third party blocks nobody. */
const OPTIONAL_BY_DEFAULT: Topic[] = ["advisories", "notices"];
/** What a status rests on. A run that fails on nothing is still incomplete without them. */
const BASIC_NEEDS: Topic[] = ["package", "repository"];

function lowScore(
  { score, status, metrics, findings }: PackageResult,
  failUnder: number | undefined,
  floors: Policy["metricFloors"],
): Finding[] {
  const shortfalls = metrics
    .filter((metric) => metric.score !== null && Object.hasOwn(floors, metric.id) && metric.score < floors[metric.id]!)
    .map((metric) => `Its ${metric.id} is ${metric.score}, under the threshold of ${floors[metric.id]}.`);
  if (failUnder !== undefined && score !== null && score < failUnder && !isMerelyQuiet({ status, findings })) {
    shortfalls.unshift(`Its score is ${score}, under the threshold of ${failUnder}.`);
  }
  return shortfalls.length ? [{ code: "low-score", message: shortfalls.join(" ") }] : [];
}

export interface GateInput {
  candidates: Candidate[];
  runtimes: { result: RuntimeResult; open: Trail["open"] }[];
  today: string;
  /** Some files could not be read. */
  hasErrors: boolean;
  /** The whole project was scanned, not a part of it. */
  whole: boolean;
}

/** Decides the outcome, and marks the findings: `low-score` is added, and ignored and baselined ones say so. */
export function applyGate({ candidates, runtimes, today, hasErrors, whole }: GateInput, policy: Policy) {
  const failUnder = policy.failUnder ?? (policy.failOn?.includes("low-score") ? DEFAULT_FAIL_UNDER : undefined);
  const hasThreshold = failUnder !== undefined || Object.keys(policy.metricFloors).length > 0;
  const named: FindingCode[] = [...(policy.failOn ?? []), ...(hasThreshold ? ["low-score" as const] : [])];
  const failOn = [...(policy.failOn ? [] : DEFAULT_FAIL_ON), ...named];
  const missing = new Map<string, Missing>();
  const ignores = createIgnores(policy.ignores, today);
  const gate: Result["gate"] = { outcome: "passed", violations: [], unchecked: [] };

  const inScope = (subject: Named & Parameters<typeof isGated>[1]) => isGated(policy, subject);

  function weigh(subject: Named, purl: string, findings: Finding[], fails: (code: FindingCode) => boolean) {
    const broken = new Set<FindingCode>();
    for (const finding of findings) {
      const ignored = ignores.covering(subject, finding.code);
      if (ignored) finding.ignored = ignored;
      else if (!fails(finding.code)) continue;
      else if (policy.baseline?.has(baselineKey(purl, finding.code))) finding.baselined = true;
      else broken.add(finding.code);
    }
    for (const code of broken) gate.violations.push({ purl, code });
  }

  /** Joins what the gated findings need with what was left open. `also` is needed whatever the findings. */
  function join(
    subject: Named & { purl: string },
    open: Trail["open"],
    counts: (code: FindingCode) => boolean,
    also: Topic[] = [],
  ) {
    let isUnchecked = false;
    for (const [topic, cause] of Object.entries(open) as [Topic, LookupError][]) {
      const isExcused = (code: FindingCode) =>
        !!ignores.covering(subject, code) || !!policy.baseline?.has(baselineKey(subject.purl, code));
      const readers = failOn.filter(
        (code) => (FINDINGS[code].needs as Topic[]).includes(topic) && counts(code) && !isExcused(code),
      );
      const isNeeded = also.includes(topic) && !ignores.covering(subject);
      if (!readers.length && !isNeeded) continue;
      const isOptional = OPTIONAL_BY_DEFAULT.includes(topic) || !inScope(subject);
      const required = isNeeded || !isOptional || readers.some((code) => named.includes(code));
      const entry = () => ({ topic, reason: cause.message, cure: cureFor(cause), count: 0, required });
      once(missing, `${topic} ${required} ${cause.message}`, entry).count++;
      isUnchecked ||= required;
    }
    if (isUnchecked) gate.unchecked.push(subject.purl);
  }

  for (const { result, open, versionOnly, hasSampleVersion, absence } of candidates) {
    if (hasThreshold && inScope(result) && !versionOnly) {
      result.findings = gravestFirst([...result.findings, ...lowScore(result, failUnder, policy.metricFloors)]);
    }
    const counts = (code: FindingCode) =>
      code === "malicious" ||
      (VERSION_CODES.includes(code)
        ? inScope(hasSampleVersion ? { ...result, role: "sample" } : result)
        : inScope(result) && !versionOnly);
    const fails = (code: FindingCode) =>
      (failOn.includes(code) && counts(code)) || (!policy.failOn && code === absence);
    if (result.findings.length) weigh(result, result.purl, result.findings, fails);
    if (!hasOpen(open)) continue;
    // A threshold on a metric that has no score may be waiting for any source, a plugin's too.
    const lacksMetric = result.metrics.some(
      ({ id, score }) => score === null && Object.hasOwn(policy.metricFloors, id),
    );
    const also = lacksMetric ? (Object.keys(open) as Topic[]) : failOn.length ? [] : BASIC_NEEDS;
    join(result, open, counts, inScope(result) && !versionOnly ? also : []);
  }
  for (const { result, open } of runtimes) {
    const { product: name, version, purl, role } = result;
    const subject = { ecosystem: "runtime", name, version, purl, role };
    weigh(subject, purl, result.findings, (code) => failOn.includes(code) && inScope(subject));
    join(subject, open, () => inScope(subject));
  }

  gate.missing = [...missing.values()].sort((a, b) => Number(b.required) - Number(a.required) || b.count - a.count);
  if (gate.violations.length) gate.outcome = "failed";
  else if (gate.unchecked.length || hasErrors) gate.outcome = "incomplete";
  const sawEverything = whole && !hasErrors && ![...candidates, ...runtimes].some(({ open }) => hasOpen(open));
  return { gate, notes: ignores.notes(sawEverything) };
}
