import type { Evidence } from "../../metrics/contract.ts";
import { currentRepository } from "../../metrics/observation.ts";
import { RETIRING_CODES, type Status } from "../model/codes.ts";
import type { Finding, Verdict } from "../model/result.ts";
import type { Quiet } from "../../metrics/quiet.ts";

const HEALTHY_FROM = 80;
const MONITOR_FROM = 50;

export function statusOf(score: number | null, findings: Finding[], quiet: Quiet | undefined): Status {
  if (findings.some(({ code }) => RETIRING_CODES.includes(code))) return "retired";
  if (score === null) return "unknown";
  // Whatever a profile weighs, these two are never called healthy or finished.
  const troubled = findings.some(({ code }) => code === "neglected" || code === "malicious");
  if (!troubled && score >= HEALTHY_FROM && !quiet?.silence) return "healthy";
  if (!troubled && quiet) return findings.some(({ code }) => code === "dormant") ? "monitor" : "stable";
  return score >= MONITOR_FROM ? "monitor" : "needs-support";
}

/** Without the commits, a bot's push looks like work and a lone maintainer like a team. */
export const isThin = (evidence: Evidence, confidence: number) =>
  confidence < 0.5 || !currentRepository(evidence)?.history;

/** Its score is low because it is quiet, which is no fault in itself. */
export const isMerelyQuiet = ({ status, findings }: Pick<Verdict, "status" | "findings">) =>
  status === "stable" || findings.some(({ code }) => code === "dormant");
