// GitLab's Code Quality report.
import type { Problem } from "../model/result.ts";
import { type Alert, alertsOf, clip, COMMAND_LINE, fingerprintOf, isExcused, uncheckedOf } from "./alerts.ts";
import { excuseOf } from "./common.ts";
import type { Report } from "./contract.ts";
import { toJson } from "./json.ts";

type Severity = "info" | "minor" | "major" | "critical" | "blocker";

function severityOf({ breaksPolicy, level, finding }: Alert): Severity {
  if (breaksPolicy) return finding.code === "malicious" ? "blocker" : "critical";
  return ({ error: "major", warning: "minor", note: "info" } as const)[level];
}

function issueOf(
  check: string,
  severity: Severity,
  { message, fingerprint }: Pick<Alert, "message" | "fingerprint">,
  { file, line }: Pick<Problem, "file" | "line"> = COMMAND_LINE,
) {
  return {
    type: "issue",
    check_name: `upkeep/${check}`,
    description: clip(message),
    severity,
    fingerprint: fingerprintOf(fingerprint),
    location: { path: file, lines: { begin: Math.max(1, line ?? 1) } },
  };
}

export const gitlab: Report = {
  id: "gitlab",
  isForForge: true,
  render(result) {
    const findings = alertsOf(result).map((alert) => {
      const { finding, subject } = alert;
      const message = isExcused(finding) ? `${alert.message} (${excuseOf(finding)})` : alert.message;
      return issueOf(finding.code, severityOf(alert), { ...alert, message }, subject.locations[0]);
    });
    // The format has nowhere else for these, and an empty list would read as a clean result.
    const unchecked = uncheckedOf(result).map((one) => issueOf("unchecked", "major", one, one.subject.locations[0]));
    const unreadable = result.errors.map((error) => {
      const message = `${error.file} could not be read: ${error.message}`;
      return issueOf("unreadable-file", "major", { message, fingerprint: message }, error);
    });
    return toJson([...findings, ...unchecked, ...unreadable]);
  },
};
