// SARIF 2.1.0, for code scanning.
import type * as Sarif from "sarif";
import { FINDING_CODES, FINDINGS } from "../model/codes.ts";
import type { Problem, Result } from "../model/result.ts";
import { type Alert, alertsOf, clip, COMMAND_LINE, isExcused, uncheckedOf } from "./alerts.ts";
import { excuseOf, gapsOf } from "./common.ts";
import type { Report } from "./contract.ts";
import { outcomeOf } from "./ending.ts";
import { toJson } from "./json.ts";
import { counted } from "./text.ts";

const MOST_RELATED_LOCATIONS = 20;

/** In SARIF's plain text, braces mark a placeholder and `[text](target)` is a link. */
const messageOf = (text: string): Sarif.Message => ({
  text: clip(text).replace(/[{}]/g, "$&$&").replaceAll("](", "] ("),
});

function locationOf({ file, line }: Pick<Problem, "file" | "line">): Sarif.Location {
  const uri = file.toWellFormed().split("/").map(encodeURIComponent).join("/");
  return { physicalLocation: { artifactLocation: { uri }, region: { startLine: Math.max(1, line ?? 1) } } };
}

const ruleOf = (code: Alert["finding"]["code"]): Sarif.ReportingDescriptor => ({
  id: code,
  shortDescription: { text: FINDINGS[code].summary },
  fullDescription: { text: FINDINGS[code].summary },
  help: {
    text: `${FINDINGS[code].summary} "upkeep explain NAME" shows the evidence, and "upkeep why NAME" what pulls the package in. To accept it, add an [[ignore]] with a reason to upkeep.toml.`,
  },
  defaultConfiguration: { level: FINDINGS[code].level },
  properties: {
    tags: ["dependencies", code === "malicious" || code === "vulnerable" ? "security" : "maintainability"],
  },
});

function resultOf({ subject, finding, breaksPolicy, level, message, fingerprint }: Alert): Sarif.Result {
  const [first = COMMAND_LINE, ...others] = subject.locations;
  const related = others.slice(0, MOST_RELATED_LOCATIONS).map((place, id) => ({ id, ...locationOf(place) }));
  return {
    ruleId: finding.code,
    ruleIndex: FINDING_CODES.indexOf(finding.code),
    level,
    message: messageOf(message),
    locations: [{ ...locationOf(first), logicalLocations: [{ fullyQualifiedName: subject.purl, kind: "module" }] }],
    relatedLocations: related.length ? related : undefined,
    // The one key that GitHub matches alerts by. upload-sarif warns of ours, but keeps it. Its own is a hash of
    // the lockfile's text, with which every version bump would bring a dismissed alert back.
    partialFingerprints: { primaryLocationLineHash: fingerprint },
    suppressions: isExcused(finding)
      ? [{ kind: "external", status: "accepted", justification: clip(excuseOf(finding)!) }]
      : [],
    properties: { purl: subject.purl, direct: subject.direct, breaksPolicy },
  };
}

function notificationsOf(result: Result): Sarif.Notification[] {
  const notify = (level: Sarif.Notification.level, text: string, places: Pick<Problem, "file" | "line">[] = []) => ({
    level,
    message: messageOf(text),
    locations: places.length ? [locationOf(places[0]!)] : undefined,
  });
  return [
    ...result.errors.map((error) => notify("error", `${error.file} could not be read: ${error.message}`, [error])),
    ...uncheckedOf(result).map(({ subject, message }) => notify("error", message, subject.locations)),
    ...result.warnings.map((warning) => notify("warning", warning.message, [warning])),
    ...gapsOf(result).map(({ reason, packages }) =>
      notify("note", `Not checked for ${counted(packages.length, "package")}: ${reason}`),
    ),
    ...result.notes.map((note) => notify("note", note)),
  ];
}

export const sarif: Report = {
  id: "sarif",
  isForForge: true,
  render(result, context) {
    const { tool, gate, errors, project, asOf, profile, summary, credits } = result;
    const run: Sarif.Run = {
      tool: { driver: { ...tool, semanticVersion: tool.version, rules: FINDING_CODES.map(ruleOf) } },
      invocations: [
        {
          // GitHub refuses an unsuccessful run whole, which keeps earlier alerts open. That suits only a run that
          // fails its job for having seen too little: violations must arrive, and an allowed gap must block nobody.
          executionSuccessful: !errors.length && (gate.outcome !== "incomplete" || !!context.allowIncomplete),
          toolExecutionNotifications: notificationsOf(result),
        },
      ],
      results: alertsOf(result).map(resultOf),
      properties: { project, asOf, profile, outcome: gate.outcome, gate: clip(outcomeOf(result)), summary, credits },
    };
    return toJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] });
  },
};
