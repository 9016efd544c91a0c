// How a scan ends, in every report for people: the outcome, why, and what to do next.
import type { Result } from "../model/result.ts";
import { namerOf, violationsByPurl } from "./common.ts";
import { counted, type Layout, plain, some, splitConfig, wrap } from "./text.ts";

/** A command that is ready to paste, or lines for the config. */
export type NextStep = { purpose: string; lines: string[] };

/** The default gate passes without advisories, and must not seem to have seen them. */
const unseenAdvisories = ({ missing = [] }: Result["gate"]) =>
  missing.filter(({ topic, required }) => topic === "advisories" && !required);
const causeOf = ({ missing = [] }: Result["gate"]) => missing.find(({ required }) => required);

const looseningsOf = (gate: Result["gate"]) =>
  [...Map.groupBy(gate.loosened ?? [], ({ file }) => file)].map(([file, all]) => {
    const changes = all.map(({ change }) => change);
    return `The change to ${file} loosens the policy: ${some(changes, 10)}.`;
  });

export function endingOf(result: Result, next: NextStep[] = []) {
  const { gate, errors } = result;
  const nameOf = namerOf(result);
  const failing = [...violationsByPurl(result)].map(([purl, codes]) => `${nameOf(purl)} (${codes.join(", ")})`);
  const parts = [
    failing.length && `${counted(failing.length, "package breaks", "packages break")} the policy: ${some(failing, 3)}`,
    gate.unchecked.length &&
      `${counted(gate.unchecked.length, "gated package")} could not be checked: ${some(gate.unchecked.map(nameOf), 3)}`,
    errors.length && `${counted(errors.length, "file")} could not be read`,
  ].filter(Boolean);
  const fallback = gate.outcome === "passed" ? "nothing breaks the policy" : "nothing was checked";
  const cause = causeOf(gate);
  const cure = splitConfig(cause?.cure ?? "");
  const unseen = unseenAdvisories(gate);
  const total = unseen.reduce((sum, { count }) => sum + count, 0);
  const why = unseen[0]?.reason === cause?.reason ? "" : `: ${unseen[0]?.reason}`;
  return {
    outcome: plain(`Gate ${gate.outcome}: ${parts.join("; ") || fallback}.`),
    caveats: [
      ...(total
        ? [`Advisories, malware among them, could not be checked for ${counted(total, "package")}${why}.`]
        : []),
      ...looseningsOf(gate),
      ...(cause ? [`Why the check is incomplete: ${cause.reason}. ${cure.words}`] : []),
    ].map(plain),
    /** What the last caveat asks to add to the config. */
    config: cure.config,
    next,
  };
}

/** For a format that has one field for all of it. */
export function outcomeOf(result: Result): string {
  const { outcome, caveats, config } = endingOf(result);
  return [outcome, ...caveats, ...config].join(" ");
}

/** Whether the ending already gives this reason for a gap, or all that this note says. */
export function isInEnding({ gate }: Result, text: string): boolean {
  const cause = causeOf(gate);
  if (text === cause?.reason || text === unseenAdvisories(gate)[0]?.reason) return true;
  return !!cause && splitConfig(cause.cure).config.length > 0 && text.endsWith(cause.cure);
}

/** What is there to be copied is never wrapped. */
export function endingLines(result: Result, steps: NextStep[] | undefined, { width, paint }: Layout): string[] {
  const { outcome, caveats, config, next } = endingOf(result, steps);
  const style = ({ passed: "green", failed: "red", incomplete: "yellow" } as const)[result.gate.outcome];
  const left = Math.max(...next.map(({ purpose, lines }) => (lines.length === 1 ? purpose.length : 0))) + 2;
  return [
    ...wrap(outcome, width).map((line) => paint("bold", paint(style, line))),
    ...caveats.flatMap((caveat) => wrap(caveat, width)).map((line) => paint("yellow", line)),
    ...config.map((line) => `    ${paint("cyan", line)}`),
    ...next.flatMap(({ purpose, lines }) =>
      lines.length === 1
        ? `  ${`${purpose}:`.padEnd(left)}${paint("cyan", lines[0]!)}`
        : [`  ${purpose}:`, ...lines.map((line) => `    ${paint("cyan", line)}`)],
    ),
  ];
}
