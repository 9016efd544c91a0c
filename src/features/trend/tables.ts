// Each period's figures, with their key: what `trend --all` adds.
import { percent } from "../../reports/page.ts";
import { grouped, hang, type Layout, widthOf } from "../../reports/text.ts";
import { BASELINE_PERIODS, CONFOUNDERS } from "./baseline.ts";
import { lastDayOf } from "./chart.ts";
import type { SignalId } from "./signals.ts";
import type { Period } from "./trend.ts";

type Column = [title: string, meaning: string, cell: (period: Period) => string];

const SIGNALS: [SignalId, title: string, meaning: string][] = [
  ["commits", "COMMITS", "by people, without merges"],
  ["people", "PEOPLE", ""],
  ["releases", "RELEASES", ""],
  ["churn", "LINES", "added and deleted"],
  ["scatter", "FOLDERS", "in which files changed"],
  ["fixShare", "FIXES", "commits that call themselves a fix"],
  ["revertShare", "REVERTS", "commits that undo another"],
  ["followUpShare", "FOLLOW-UPS", "fixes to a file that changed in the three days before"],
];

const marked = (text: string, rank?: number | null) => text + (rank === 100 ? "▲" : rank === 0 ? "▼" : " ");
const letterOf = (confounder: string) => String.fromCharCode(97 + Object.keys(CONFOUNDERS).indexOf(confounder));

function signalCell(id: SignalId, { signals }: Period) {
  const { value = null, percentile } = signals[id] ?? {};
  return marked(value === null ? "-" : id.endsWith("Share") ? percent(value) : grouped(value), percentile);
}

/** Columns that do not fit go to a second table. */
export function periodTables(periods: Period[], { width, paint }: Layout): string[][] {
  const notes = Object.entries(CONFOUNDERS).filter(([id]) =>
    periods.some((each) => each.confounders.some((one) => one === id)),
  );
  const columns: Column[] = [
    ["SCORE", "out of 100", ({ score, percentile }) => marked(String(score ?? "?"), percentile)],
    [
      "EVIDENCE",
      "how much of a full score's evidence there is, less a fifth for each note",
      (each) => percent(each.confidence),
    ],
    ["NOTES", "", ({ confounders }) => confounders.map(letterOf).join("")],
    ...SIGNALS.filter(([id]) => periods.some(({ signals }) => typeof signals[id]?.value === "number")).map(
      ([id, title, meaning]): Column => [title, meaning, (period) => signalCell(id, period)],
    ),
  ];
  const start = () => [paint("dim", "UP TO".padEnd(10)), ...periods.map(lastDayOf)];
  const blocks = [start()];
  for (const [title, , cellOf] of columns) {
    const cells = [paint("dim", title), ...periods.map(cellOf)];
    const size = 2 + Math.max(...cells.map(widthOf));
    if (widthOf(blocks.at(-1)![0]!) + size > width) blocks.push(start());
    const lines = blocks.at(-1)!;
    cells.forEach((cell, i) => (lines[i] += " ".repeat(size - widthOf(cell)) + cell));
  }
  const key: [term: string, meaning: string, ...unknown[]][] = [
    ["▲ ▼", `above or below all of the project's own ${BASELINE_PERIODS} periods before`],
    ["-", "not known"],
    ...columns.filter(([, meaning]) => meaning),
    ...notes.map(([id, meaning]): [string, string] => [`note ${letterOf(id)}`, meaning]),
  ];
  return [...blocks, key.flatMap(([term, meaning]) => hang(paint("dim", term.padEnd(12)), meaning, width))];
}
