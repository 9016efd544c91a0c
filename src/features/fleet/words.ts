// What the fleet's table and page both say.
import type { Changes, Fleet, FleetProject, PackageStanding, ProjectChange, SharedPackage } from "./result.ts";
import { type Colour, type Counts, type Grade, GRADES, totalOf } from "./standing.ts";
import { GATED_BY_DEFAULT } from "../../model/roles.ts";
import { counted, grouped, some } from "../../reports/text.ts";

/** Never rounds some down to none, or most up to all. */
export function shareOf(counts: Counts, colour: Colour): string {
  const percent = counts[colour] && (100 * counts[colour]) / totalOf(counts);
  if (percent > 0 && percent < 1) return "<1%";
  return percent > 99 && percent < 100 ? ">99%" : `${Math.round(percent)}%`;
}

export const headlineOf = ({ summary, asOf }: Fleet) =>
  `${counted(summary.projects, "project")}, ${counted(totalOf(summary.counts), "dependency", "dependencies")}` +
  (asOf ? `, as of ${asOf.slice(0, 10)}` : "");

export const reasonsOf = ({ reasons, successor }: SharedPackage) =>
  reasons.join(", ") + (successor ? `; successor: ${successor}` : "");

export const medalOf = (grade: Grade) => (grade === "none" ? "no medal" : grade);

export const remarkOn = ({ incomplete, gate, ungraded }: FleetProject) =>
  [
    gate === "failed" && "Its gate failed.",
    incomplete && `Incomplete: ${incomplete}.`,
    ungraded && `Not graded: ${counted(ungraded, "package")} of samples or tooling.`,
  ]
    .filter(Boolean)
    .join(" ");

/** "3 projects (2 direct), fails 1 gate" */
export function reachOf({ usedBy }: SharedPackage): string {
  const direct = usedBy.filter((use) => use.direct).length;
  const how = direct === usedBy.length ? "direct" : direct ? `${grouped(direct)} direct` : "transitive";
  const failing = usedBy.filter((use) => use.failsGate).length;
  const isAside = usedBy.every(({ role }) => !GATED_BY_DEFAULT.includes(role));
  const remark = failing ? `, fails ${counted(failing, "gate")}` : isAside ? ", only in samples or tooling" : "";
  return `${counted(usedBy.length, "project")} (${how})${remark}`;
}

export const namesOf = (packages: PackageStanding[], most: number) =>
  some(
    packages.map(({ name }) => name),
    most,
  );

export const gradeChangeOf = ({ grade: { before, after } }: ProjectChange) =>
  [...new Set([before, after])].map(medalOf).join(" → ");

/** "red 40 → 37, gold 2 → 3": the totals that moved. */
export function movementOf({ summary }: Fleet, { before }: Changes): string {
  const totals = [
    ...(["red", "yellow", "unknown"] as const).map(
      (colour) => [colour, before.counts[colour], summary.counts[colour]] as const,
    ),
    ...GRADES.toReversed().map((grade) => [medalOf(grade), before.grades[grade], summary.grades[grade]] as const),
  ];
  const moved = totals.filter(([, then, now]) => then !== now);
  return moved.length
    ? `In all: ${moved.map(([what, then, now]) => `${what} ${grouped(then)} → ${grouped(now)}`).join(", ")}.`
    : "The totals are as they were.";
}
