// The direction, the chart, each period against the project's own past, and what moved.
import type { Envelope } from "../../model/envelope.ts";
import type { PackageResult } from "../../model/result.ts";
import { BASELINE_PERIODS, CONFOUNDERS } from "./baseline.ts";
import { type Interval, INTERVAL_LENGTHS } from "./periods.ts";
import { CHANGE_SIGNALS, type SignalId } from "./signals.ts";
import { NOTABLE_POINTS, type Period, type Trend } from "./trend.ts";
import { STATUS_STYLES } from "../../reports/common.ts";
import { closingLines, dimLines, page, percent, titleLines } from "../../reports/page.ts";
import type { Layout } from "../../reports/table-rows.ts";
import { counted, grouped, hang, plain, truncate, widthOf, wrap } from "../../reports/text.ts";
import { chartLines, lastDayOf } from "./chart.ts";

/** It is the JSON as it stands. */
export interface TrendReport extends Envelope, Trend {
  credits: string[];
  interval: Interval;
  /** As a scan would judge it on the last day, on all the evidence. */
  package: PackageResult;
}

const DIRECTION_STYLES = { rising: "green", steady: "cyan", falling: "red", unknown: "dim" } as const;
const TITLES: Partial<Record<SignalId, string>> = {
  fixShare: "fixes",
  revertShare: "reverts",
  followUpShare: "follow-ups",
};
const MOST_MOVERS = 5;

const signed = (value: number, digits = 0) => `${value > 0 ? "+" : ""}${value.toFixed(digits)}`;
const letterOf = (confounder: string) => String.fromCharCode(97 + Object.keys(CONFOUNDERS).indexOf(confounder));

function headLines({ direction, since, start, end, periods, interval, package: pkg }: TrendReport, layout: Layout) {
  const { width, paint } = layout;
  const scored = periods.filter(({ score, from }) => score !== null && from >= (since ?? ""));
  const span = counted(scored.length, INTERVAL_LENGTHS[interval].noun);
  const peak = Math.max(...scored.map(({ score }) => score!));
  const hump = peak - Math.max(start ?? 0, end ?? 0) >= NOTABLE_POINTS ? `, after a peak of ${peak}` : "";
  const last = periods.at(-1)!;
  const noCourse = scored.length
    ? "only one period has a score"
    : `${pkg.score === null ? "" : `up to ${lastDayOf(last)}, `}${last.reason}`;
  const change = start === end ? `at about ${end}` : `from about ${start} to ${end}`;
  const course = direction === "unknown" ? noCourse : `${change} over ${span}${hump}`;
  const archived = last.archived && scored.length ? " An archived repository scores 25 at most." : "";
  const standing = paint(STATUS_STYLES[pkg.status], pkg.status) + (pkg.score === null ? "" : `, ${pkg.score}`);
  return [
    ...hang("Trend  ", `${paint("bold", paint(DIRECTION_STYLES[direction], direction))}: ${course}.${archived}`, width),
    ...hang(
      "Now    ",
      `${standing}${pkg.score === null ? "" : " on all the evidence"}. ${truncate(plain(pkg.reason), 300)}`,
      width,
    ),
  ];
}

interface Column {
  title: string;
  cell(period: Period): string;
}

/** Columns that do not fit go to a second table. */
function tables(periods: Period[], columns: Column[], { width, paint }: Layout): string[][] {
  const start = () => [paint("dim", "UP TO".padEnd(10)), ...periods.map(lastDayOf)];
  const blocks = [start()];
  for (const column of columns) {
    const cells = [paint("dim", column.title.toUpperCase()), ...periods.map((period) => column.cell(period))];
    const size = 2 + Math.max(...cells.map(widthOf));
    if (widthOf(blocks.at(-1)![0]!) + size > width) blocks.push(start());
    const lines = blocks.at(-1)!;
    cells.forEach((cell, i) => (lines[i] += " ".repeat(size - widthOf(cell)) + cell));
  }
  return blocks;
}

function periodTables({ periods }: Trend, layout: Layout) {
  const ranked = (title: string, of: (period: Period) => [text: string, percentile?: number | null]): Column => {
    const anyRank = periods.some((period) => typeof of(period)[1] === "number");
    return {
      title,
      cell(period) {
        const [text, rank] = of(period);
        return anyRank
          ? `${text} ${layout.paint("dim", (typeof rank === "number" ? `p${rank}` : "").padEnd(4))}`
          : text;
      },
    };
  };
  const signals = (ids: readonly SignalId[]) =>
    ids
      .filter((id) => periods.some((period) => typeof period.signals[id]?.value === "number"))
      .map((id) =>
        ranked(TITLES[id] ?? id, (period) => {
          const { value = null, percentile } = period.signals[id] ?? {};
          return [value === null ? "-" : id.endsWith("Share") ? percent(value) : grouped(value), percentile];
        }),
      );
  const caveats: Column = { title: "see", cell: ({ confounders }) => confounders.map(letterOf).join("") };
  const main: Column[] = [
    ranked("score", ({ score, percentile }) => [String(score ?? "?"), percentile]),
    { title: "+/-", cell: ({ delta }) => (delta === null ? "" : signed(delta)) },
    ...signals(["commits", "people", "releases"]),
    { title: "conf.", cell: ({ score, confidence }) => (score === null ? "" : percent(confidence)) },
    ...(periods.some(({ confounders }) => confounders.length) ? [caveats] : []),
  ];
  const changes = signals(CHANGE_SIGNALS);
  return [...tables(periods, main, layout), ...(changes.length ? tables(periods, changes, layout) : [])];
}

function keyLines({ periods, metrics: { used, leftOut } }: Trend, layout: Layout) {
  const { width, paint } = layout;
  const present = Object.entries(CONFOUNDERS).filter(([id]) =>
    periods.some(({ confounders }) => confounders.some((each) => each === id)),
  );
  const unknowns = [...new Set(periods.flatMap(({ reason }) => reason ?? []))];
  const method =
    `Scores rest on the ${used.length} of ${used.length + leftOut.length} metrics that can be measured in every period. ` +
    `pN ranks a figure among the project's own ${BASELINE_PERIODS} periods before: p50 is usual.`;
  return [
    ...present.flatMap(([id, meaning]) => hang(`${letterOf(id)}  `, `${id}: ${paint("dim", `${meaning}.`)}`, width)),
    ...(unknowns.length ? hang("?  ", `unknown: ${paint("dim", `${unknowns.join("; ")}.`)}`, width) : []),
    ...dimLines(method, layout),
  ];
}

function moverLines({ movers }: Trend, { width, paint }: Layout) {
  const lines = movers.slice(0, MOST_MOVERS).flatMap(({ id, start, end, points, evidence }) => {
    const lead = `${paint(points > 0 ? "green" : "red", signed(points, 1).padStart(6))}  `;
    const move = `${plain(id)} ${start.toFixed(1)} → ${end.toFixed(1)}.`;
    return hang(lead, `${move} ${paint("dim", plain(evidence))}`, width);
  });
  return lines.length ? [...wrap(paint("bold", "What moved most, in points of the score"), width), ...lines] : [];
}

export function trendPage(report: TrendReport, layout: Layout): string {
  const { package: pkg, interval, asOf, profile, periods } = report;
  const gaps = pkg.gaps
    .filter(({ reason }) => !pkg.reason.includes(reason))
    .flatMap(({ source, reason }) => hang("Not checked: ", truncate(plain(`${source}: ${reason}`), 300), layout.width));
  const body = periods.some(({ score }) => score !== null)
    ? [
        chartLines(periods, layout),
        ...periodTables(report, layout),
        moverLines(report, layout),
        keyLines(report, layout),
      ]
    : [];
  return page([
    [
      ...titleLines(pkg.name, `${interval}, as of ${asOf.slice(0, 10)}, ${profile} profile`, layout),
      ...headLines(report, layout),
    ],
    ...body,
    [...gaps, ...closingLines(report, layout)],
  ]);
}
