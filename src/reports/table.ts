// The report for people: what fails the gate, other direct trouble, a line for each other group, and the ending.
import { isTroubled } from "../judge/chains.ts";
import { FINDINGS, isMalware } from "../model/codes.ts";
import type { PackageResult, Result } from "../model/result.ts";
import { GATED_BY_DEFAULT, roleOf } from "../model/roles.ts";
import { isExcused } from "./alerts.ts";
import { stableNoteFor, violationsByPurl, worstFirst } from "./common.ts";
import type { Report } from "./contract.ts";
import { endingLines } from "./ending.ts";
import { asOfLine, dimLines, layoutOf, page, titleLines } from "./page.ts";
import { planBlocks } from "./plan.ts";
import { groupLines } from "./table-groups.ts";
import { createRows } from "./table-rows.ts";
import { counted, grouped, hang, type Layout, plain, some } from "./text.ts";

/** With a few warnings on stderr, all of it fits 80 lines. */
const MOST_LINES = 68;
const SCREENFUL = 24;
const MOST_NAMES = 5;

const isNamed = ({ locations }: PackageResult) => !locations.length;
const needsRow = (pkg: PackageResult) =>
  isMalware(pkg) ||
  (pkg.direct &&
    GATED_BY_DEFAULT.includes(roleOf(pkg)) &&
    (isTroubled(pkg) || pkg.findings.some(({ code }) => FINDINGS[code].level !== "note")));

/** The rows that fit the room, in full if they all do. Only those that are left are named. */
function rowsWithin(room: number, packages: PackageResult[], rowOf: (pkg: PackageResult, brief: boolean) => string[]) {
  const full = packages.slice(0, room + 1).flatMap((pkg) => rowOf(pkg, false));
  if (full.length <= Math.min(room, SCREENFUL)) return { lines: full, left: [] };
  const lines: string[] = [];
  for (const [i, pkg] of packages.entries()) {
    const row = rowOf(pkg, true);
    if (lines.length + row.length > room) return { lines, left: packages.slice(i) };
    lines.push(...row);
  }
  return { lines, left: [] };
}

function shortRows(result: Result, failing: PackageResult[], others: PackageResult[], room: number, layout: Layout) {
  const { heading, rowOf } = createRows([...failing, ...others].slice(0, MOST_LINES), result, layout);
  const names = (packages: PackageResult[], most: number) =>
    some([...new Set(packages.map(({ name }) => plain(name)))], most);
  const first = rowsWithin(SCREENFUL, failing, rowOf);
  const alsoFailing = `${counted(first.left.length, "more fails", "more fail")} the gate: ${names(first.left, Infinity)}`;
  const lines = [
    ...first.lines,
    ...(first.left.length ? hang(layout.paint("red", "✗ "), alsoFailing, layout.width) : []),
  ];
  // Three lines are kept for the heading and for those that get no row.
  const second = rowsWithin(Math.max(0, room - lines.length - 3), others, rowOf);
  const alsoTroubled = `${grouped(second.left.length)} more troubled: ${names(second.left, MOST_NAMES)}`;
  lines.push(...second.lines, ...(second.left.length ? hang("  ", alsoTroubled, layout.width) : []));
  return lines.length ? [heading, ...lines] : [];
}

function allRows(result: Result, packages: PackageResult[], layout: Layout) {
  const { heading, rowOf } = createRows(packages, result, layout);
  const rows = packages.flatMap((pkg) => rowOf(pkg, false));
  return rows.length ? [heading, ...rows] : [];
}

export const table: Report = {
  id: "table",
  render(result, { width, colour, all: asked, next }) {
    const layout = layoutOf({ width, colour });
    const { packages: count, libyears = 0 } = result.summary;
    const violations = violationsByPurl(result);
    const ordered = worstFirst(result);
    // Whoever names packages wants to hear of each.
    const all = asked || ordered.every(isNamed);
    const failing = ordered.filter(({ purl }) => violations.has(purl));
    const isAccepted = ({ findings }: PackageResult) =>
      Number(findings.length > 0 && findings.every((one) => isExcused(one) && one.code !== "malicious"));
    const others = ordered
      .filter((pkg) => !violations.has(pkg.purl) && (needsRow(pkg) || isNamed(pkg)))
      .sort((a, b) => isAccepted(a) - isAccepted(b));
    const listed = new Set(all ? ordered : [...failing, ...others]);

    const behind = libyears >= 0.05 ? `, ${libyears.toFixed(1)} libyears behind` : "";
    const title = titleLines(result.project, `${asOfLine(result)}: ${counted(count, "package")}${behind}`, layout);
    const groups = [
      ...dimLines(stableNoteFor([...listed]), layout),
      ...groupLines(result, listed, asked, layout),
      ...dimLines(result.credits.join(" "), layout),
    ];
    const ending = endingLines(result, next, layout);
    const room = MOST_LINES - title.length - groups.length - ending.length - 2;
    return page([
      [...title, ...(all ? allRows(result, ordered, layout) : shortRows(result, failing, others, room, layout))],
      groups,
      ...(result.plan ? planBlocks(result.plan, result.gate, asked, layout) : []),
      ending,
    ]);
  },
};
