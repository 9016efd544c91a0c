// Evidence in, one package's verdict out.
import type { Evidence } from "../../metrics/contract.ts";
import { declarationOf } from "../../metrics/declarations.ts";
import { activeFork } from "../../metrics/maturity/forks.ts";
import { successorOffered } from "../../metrics/notices/offer.ts";
import { quietOf } from "../../metrics/quiet.ts";
import { findingsOf, gravestFirst } from "./findings.ts";
import type { Verdict } from "../model/result.ts";
import { scoreOf, type Scoring } from "./score.ts";
import { dormancyOf, neglectOf } from "./status-quiet.ts";
import { isThin, statusOf } from "./status.ts";
import { reasonFor } from "./verdict-reason.ts";

const RETIRED_AT_MOST = 25;

export function judge(evidence: Evidence, scoring: Scoring): Verdict {
  const { score, confidence, metrics, groups } = scoreOf(evidence, scoring);
  const notice = declarationOf(evidence);
  const quiet = quietOf(evidence);
  let findings = findingsOf(
    evidence,
    notice,
    quiet && neglectOf(evidence, quiet, notice?.code === "seeking-maintainers"),
  );
  const dormancy = statusOf(score, findings, quiet) === "stable" && dormancyOf(evidence, quiet!);
  if (dormancy) findings = gravestFirst([...findings, { code: "dormant", message: dormancy }]);
  const status = statusOf(score, findings, quiet);
  const offered = successorOffered(evidence);
  const successor = offered?.name ?? null;
  const isDeadEnd = offered?.evidence && judge(offered.evidence, scoring).status === "retired";
  const retired = status === "retired";
  if (retired) {
    // Maintainers who have said that they stopped are neglecting nothing.
    findings = findings.filter(({ code }) => code !== "neglected");
    const fork = !successor && evidence.repository && activeFork(evidence.repository);
    const retirement = findings.find(({ code }) => code !== "malicious");
    if (retirement && fork) retirement.message += ` Work goes on in a fork, ${fork.url}.`;
    if (retirement && isDeadEnd) retirement.message += ` Its successor, ${successor}, is itself retired.`;
  }
  const shown = retired && score !== null ? Math.min(score, RETIRED_AT_MOST) : score;
  const verdict: Verdict = { status, score: shown, confidence, successor, reason: "", findings, metrics, groups };
  if (status === "healthy" && isThin(evidence, confidence)) verdict.thinEvidence = true;
  verdict.reason = reasonFor(evidence, verdict, quiet);
  return isDeadEnd ? { ...verdict, successorRetired: true } : verdict;
}
