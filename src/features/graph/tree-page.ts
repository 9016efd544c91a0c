// The graph as a tree, with each package's status beside it.
import type { FailedStep } from "./registry-walk.ts";
import type { TreeRow } from "./tree-rows.ts";
import { RETIRING_CODES, STATUSES } from "../../model/codes.ts";
import type { Envelope } from "../../model/envelope.ts";
import type { PackageResult, Result } from "../../model/result.ts";
import { roleOf } from "../../model/roles.ts";
import { labelOf, stableNoteFor, STATUS_STYLES } from "../../reports/common.ts";
import { asOfLine, closingLines, dimLines, page, statusCell, titleLines } from "../../reports/page.ts";
import { counted, grouped, hang, type Layout, plain, truncate, widthOf, wrap } from "../../reports/text.ts";

/** It is the JSON as it stands. */
export interface Tree extends Envelope, Pick<Result, "credits" | "summary" | "packages"> {
  /** Null unless a Python package was named. */
  pythonVersion: string | null;
  /** Top to bottom, as they are printed. */
  rows: TreeRow[];
  failures: FailedStep[];
}

interface Line {
  /** 0 for the top of a tree. */
  level: number;
  cell: string;
  text: string;
}

const FOLDS = {
  repeat: { mark: "(*)", meaning: "unfolded elsewhere" },
  cycle: { mark: "(cycle)", meaning: "leads back to itself" },
  depth: { mark: "(+)", meaning: "needs more, past --max-depth" },
};
/** What a line keeps for its status and its name, however deep it is. */
const RESERVED = 50;
const MOST_GAPS = 3;

function linesOf({ packages, failures }: Tree, rows: TreeRow[], layout: Layout): Line[] {
  const { paint } = layout;
  const byPurl = new Map(packages.map((pkg) => [pkg.purl, pkg]));
  const unshown = Map.groupBy(failures, ({ parent }) => parent);
  let top = 0;

  function textOf(pkg: PackageResult, { folded, parent }: TreeRow) {
    const codes = [...new Set(pkg.findings.map(({ code }) => code))];
    const isGrave = codes.some((code) => code === "malicious" || RETIRING_CODES.includes(code));
    const asides = [
      pkg.dev && !parent && `(${roleOf(pkg)})`,
      pkg.origin === "private" && "(private)",
      folded && FOLDS[folded].mark,
    ];
    return [
      paint(STATUS_STYLES[pkg.status], plain(labelOf(pkg))),
      paint(isGrave ? "red" : "yellow", codes.length ? `[${codes.join(", ")}]` : ""),
      paint("dim", asides.filter(Boolean).join(" ")),
    ]
      .filter(Boolean)
      .join(" ");
  }

  return rows.flatMap((row) => {
    const pkg = byPurl.get(row.purl)!;
    if (!row.parent) top = row.depth;
    const level = row.depth - top;
    const failed = row.folded ? [] : (unshown.get(row.purl) ?? []);
    if (!row.folded) unshown.delete(row.purl);
    return [
      { level, cell: statusCell(pkg, layout), text: textOf(pkg, row) },
      ...failed.map(({ name, constraint, reason }) => {
        const step = name === pkg.name ? "its dependencies" : `${name} ${constraint ?? ""}`.trim();
        const text = truncate(plain(`${step}: ${reason}`), 300);
        return { level: level + 1, cell: paint("red", "not followed".padEnd(18)), text };
      }),
    ];
  });
}

function draw(lines: Line[], { width, paint }: Layout): string[] {
  const deepest = Math.max(2, Math.floor((width - RESERVED) / 3));
  // Read from the bottom, a line has a later sibling if its level was met since the last shallower line.
  const open: boolean[] = [];
  return lines
    .toReversed()
    .map(({ level, cell, text }) => {
      const drawn = Math.min(level, deepest);
      const rails = Array.from({ length: drawn }, (_, i) => (open[i + 1] ? "│  " : "   "));
      const branch = drawn ? `${rails.slice(0, -1).join("")}${open[drawn] ? "├" : "└"}─ ` : "";
      open.length = drawn;
      open[drawn] = true;
      const label = level > deepest ? `${paint("dim", `+${level - deepest}`)} ${text}` : text;
      const indent = " ".repeat(widthOf(cell)) + paint("dim", rails.join(""));
      return wrap(label, width - widthOf(indent)).map((part, i) => (i ? indent : cell + paint("dim", branch)) + part);
    })
    .reverse()
    .flat();
}

function summaryLines(tree: Tree, layout: Layout) {
  const { rows, summary, failures, packages } = tree;
  const counts = STATUSES.filter((status) => summary.byStatus[status]).map((status) =>
    layout.paint(STATUS_STYLES[status], `${grouped(summary.byStatus[status]!)} ${status}`),
  );
  const legend = Object.entries(FOLDS)
    .filter(([fold]) => rows.some(({ folded }) => folded === fold))
    .map(([, { mark, meaning }]) => `${mark} ${meaning}`);
  const unknown = packages.filter(({ status, findings }) => status === "unknown" && !findings.length);
  const gaps = [...Map.groupBy(unknown, ({ reason }) => reason)].sort((a, b) => b[1].length - a[1].length);
  const missed = failures.length ? ` ${counted(failures.length, "step")} could not be followed.` : "";
  return [
    ...dimLines(legend.join("; "), layout),
    ...dimLines(stableNoteFor(packages), layout),
    ...gaps
      .slice(0, MOST_GAPS)
      .flatMap(([reason, { length }]) =>
        hang(`${grouped(length)} unknown: `, truncate(plain(reason), 300), layout.width),
      ),
    ...closingLines(tree, layout),
    ...wrap(
      `${counted(summary.packages, "package")}${counts.length ? ": " : ""}${counts.join(", ")}.${missed}`,
      layout.width,
    ),
  ];
}

export function treePage(tree: Tree, layout: Layout): string {
  const part = (unreached: boolean) => {
    const rows = tree.rows.filter((row) => row.unreached === unreached);
    return draw(linesOf(tree, rows, layout), layout);
  };
  const unreached = part(true);
  const heading = wrap(layout.paint("bold", "Transitive, with no edge from a direct dependency"), layout.width);
  return page([
    titleLines(tree.project, asOfLine(tree), layout),
    part(false),
    unreached.length ? [...heading, ...unreached] : [],
    summaryLines(tree, layout),
  ]);
}
