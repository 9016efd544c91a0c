// What GitHub Actions reads: annotations from a step's output, and the step's outputs from a file.
import type { Problem, Result } from "../model/result.ts";
import { alertsOf, clip, isExcused, type Level, uncheckedOf } from "./alerts.ts";
import { counted, defuse, some } from "./text.ts";

/** GitHub shows this many annotations of each level from one step, and drops the rest without a word. */
const MOST_PER_LEVEL = 10;
const COMMANDS: Record<Level, string> = { error: "error", warning: "warning", note: "notice" };

interface Annotation {
  level: Level;
  title: string;
  message: string;
  place?: Pick<Problem, "file" | "line">;
}

const escapeMessage = (text: string) => defuse(clip(text)).replaceAll("%", "%25");
const escapeProperty = (text: string) => escapeMessage(text).replaceAll(":", "%3A").replaceAll(",", "%2C");

function commandOf({ level, title, message, place }: Annotation) {
  const properties = Object.entries({ file: place?.file, line: place?.line, title: `upkeep: ${title}` })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
  return `::${COMMANDS[level]} ${properties.join(",")}::${escapeMessage(message)}\n`;
}

function withinLimit(annotations: Annotation[]): Annotation[] {
  if (annotations.length <= MOST_PER_LEVEL) return annotations;
  const kept = annotations.slice(0, MOST_PER_LEVEL - 1);
  const message = `${annotations.length - kept.length} more of this level are in the report.`;
  return [...kept, { level: annotations[0]!.level, title: "more findings", message }];
}

function incompleteness(result: Result): Annotation[] {
  const labels = uncheckedOf(result).map(({ subject }) => subject.label);
  if (!labels.length) return [];
  const message = `${counted(labels.length, "gated package")} could not be checked: ${some(labels, 10)}`;
  return [{ level: "warning", title: "incomplete", message }];
}

/** Workflow commands, a line each. Excused findings, and lesser ones of transitive packages, stay in the report. */
export function annotationsOf(result: Result): string {
  const annotations: Annotation[] = [
    ...result.errors.map((place): Annotation => {
      return { level: "error", title: "unreadable file", message: `${place.file}: ${place.message}`, place };
    }),
    ...incompleteness(result),
    ...alertsOf(result)
      .filter(({ finding, level, subject }) => !isExcused(finding) && (level === "error" || subject.direct))
      .map(({ finding, level, message, subject }) => ({
        level,
        title: finding.code,
        message,
        place: subject.locations[0],
      })),
  ];
  return Object.keys(COMMANDS)
    .flatMap((level) => withinLimit(annotations.filter((annotation) => annotation.level === level)))
    .map(commandOf)
    .join("");
}

/** Lines for the file that $GITHUB_OUTPUT names. They hold no outside text. */
export function outputsOf({ gate, summary }: Result): string {
  const outputs = {
    outcome: gate.outcome,
    violations: gate.violations.length,
    packages: summary.packages,
    retired: summary.byStatus.retired ?? 0,
    unchecked: gate.unchecked.length,
  };
  return Object.entries(outputs)
    .map(([name, value]) => `${name}=${value}\n`)
    .join("");
}
