// An assessment as a checklist.
import type { Assessment } from "./assessment.ts";
import { page } from "../../reports/page.ts";
import { counted, hang, type Layout, padEnd, type Paint, plain, some, widthOf, wrap } from "../../reports/text.ts";

type Check = Assessment["checks"][number];

const INDENT = " ".repeat(9);

/** With a ref, the reader must not take today's word for that commit's. */
export const evidenceOf = ({ evidence, ofToday }: Check, { software: { ref } }: Assessment) =>
  ofToday && ref !== null ? `${evidence} (As of today, not of ${ref}.)` : evidence;

function headOf({ outcome, title, id, required }: Check, width: number, paint: Paint) {
  const mark = outcome === null ? paint("yellow", "unknown") : outcome ? paint("green", "yes") : paint("red", "no");
  const name = plain(title) + (required ? " *" : "");
  const room = width - INDENT.length - widthOf(name) - id.length;
  if (title === id || room < 1) return hang(padEnd(mark, INDENT.length), name, width);
  // On a wide screen the id stays near its title.
  const gap = " ".repeat(Math.max(1, room - Math.max(0, width - 100)));
  return [padEnd(mark, INDENT.length) + name + gap + paint("dim", id)];
}

function closingOf({ summary, gate, checks }: Assessment) {
  const totals = `${counted(checks.length, "indicator")}: ${summary.true} yes, ${summary.false} no, ${summary.unknown} could not be checked.`;
  if (!checks.some(({ required }) => required)) return [totals];
  const parts = [
    gate.violations.length && `not met: ${some(gate.violations, 5)}`,
    gate.unchecked.length && `could not be checked: ${some(gate.unchecked, 5)}`,
  ].filter(Boolean);
  return [
    totals,
    `Gate ${gate.outcome}. Required (*) ${parts.length ? `and ${parts.join("; ")}` : "indicators are all met"}.`,
  ];
}

export function checklist(assessment: Assessment, { width, paint }: Layout): string {
  const { software, checks, notes } = assessment;
  const prose = (text: string) => wrap(plain(text), width);
  const revision = [software.ref, software.commit && `commit ${software.commit.slice(0, 10)}`].filter(Boolean);
  const heading = prose(`${software.name}${revision.length ? ` at ${revision.join(", ")}` : ""}`);
  const groups = [...Map.groupBy(checks, ({ group }) => group)].map(([group, members]) => [
    paint("bold", group),
    ...members.flatMap((check) => [
      ...headOf(check, width, paint),
      ...hang(INDENT, plain(evidenceOf(check, assessment)), width),
    ]),
  ]);
  return page([
    heading.map((line) => paint("bold", line)),
    // Without the repository, every check gives the same reason.
    ...(software.commit ? groups : [prose(checks[0]!.evidence)]),
    notes.flatMap(prose),
    closingOf(assessment).flatMap(prose),
  ]);
}
