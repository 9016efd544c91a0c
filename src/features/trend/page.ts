// The direction, the chart, and what moved, in words.
import { metrics } from "../../../metrics/index.ts";
import { people } from "../../../metrics/words.ts";
import type { Envelope } from "../../model/envelope.ts";
import type { PackageResult } from "../../model/result.ts";
import { CONFOUNDERS } from "./baseline.ts";
import { type Interval, INTERVAL_LENGTHS } from "./periods.ts";
import { periodTables } from "./tables.ts";
import { NOTABLE_POINTS, type Period, type Trend } from "./trend.ts";
import { STATUS_STYLES } from "../../reports/common.ts";
import { closingLines, dimLines, page, titleLines } from "../../reports/page.ts";
import { counted, hang, type Layout, plain, truncate } from "../../reports/text.ts";
import { chartLines, lastDayOf } from "./chart.ts";

/** It is the JSON as it stands. */
export interface TrendReport extends Envelope, Trend {
  credits: string[];
  interval: Interval;
  /** As a scan would judge it on the last day, on all the evidence. */
  package: PackageResult;
}

const DIRECTION_STYLES = { rising: "green", steady: "cyan", falling: "red", unknown: "dim" } as const;
const MOST_MOVERS = 5;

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
  const standing = paint(STATUS_STYLES[pkg.status], pkg.status) + (pkg.score === null ? "" : `, ${pkg.score} of 100`);
  return [
    ...hang("Trend  ", `${paint("bold", paint(DIRECTION_STYLES[direction], direction))}: ${course}.${archived}`, width),
    ...hang("Now    ", `${standing}. ${truncate(plain(pkg.reason), 300)}`, width),
  ];
}

const countOf = (period: Period, id: "commits" | "people" | "releases") => period.signals[id]?.value ?? null;
const isIdle = (period: Period) => countOf(period, "commits") === 0 && !countOf(period, "releases");

function workOf({ periods, interval }: TrendReport) {
  const { noun } = INTERVAL_LENGTHS[interval];
  const idle = periods.length - 1 - periods.findLastIndex((period) => !isIdle(period));
  if (idle) return `No person has committed in the last ${idle > 1 ? counted(idle, noun) : noun}.`;
  const [last, before] = [periods.at(-1)!, countOf(periods.at(-2)!, "commits")];
  const commits = countOf(last, "commits");
  if (commits === null) return "";
  const comparison = before === null ? "" : `, after ${before} in the ${noun} before`;
  return `${people(countOf(last, "people")!)} made ${counted(commits, "commit")} in the last ${noun}${comparison}.`;
}

function moverLines({ movers }: Trend, { width, paint }: Layout) {
  const notable = movers.filter(({ points }) => Math.abs(points) >= 1).slice(0, MOST_MOVERS);
  const lines = notable.flatMap(({ id, points, evidence }) => {
    const title = metrics.find((metric) => metric.id === id)?.title ?? id;
    const effect = `${points > 0 ? "gained" : "lost"} ${counted(Math.round(Math.abs(points)), "point")}`;
    return hang("- ", `${plain(title)} ${paint(points > 0 ? "green" : "red", effect)}. ${plain(evidence)}`, width);
  });
  return lines.length ? [paint("bold", "What moved the score"), ...lines] : [];
}

function cautionLines({ periods, interval, metrics: { used, leftOut } }: TrendReport, layout: Layout) {
  const cautions = Object.entries(CONFOUNDERS).flatMap(([id, meaning]) => {
    const { length } = periods.filter(({ confounders }) => confounders.some((each) => each === id));
    // A thin baseline bears only on the tables.
    return length && id !== "thin-baseline"
      ? `In ${counted(length, INTERVAL_LENGTHS[interval].noun)}: ${meaning}.`
      : [];
  });
  const unknowns = [...new Set(periods.flatMap(({ reason }) => reason ?? []))].map((why) => `? means that ${why}.`);
  const method =
    `The chart uses the ${used.length} of ${used.length + leftOut.length} metrics that can be measured in every ` +
    `period, so its last score can differ from today's.`;
  return [...unknowns, ...cautions, method].flatMap((text) => dimLines(text, layout));
}

export function trendPage(report: TrendReport, layout: Layout, all = false): string {
  const { package: pkg, interval, asOf, profile, periods } = report;
  const gaps = pkg.gaps
    .filter(({ reason }) => !pkg.reason.includes(reason))
    .flatMap(({ source, reason }) => hang("Not checked: ", truncate(plain(`${source}: ${reason}`), 300), layout.width));
  const work = workOf(report);
  // For a project that did nothing, the sentence on its work says all that tables of zeros would.
  const hasFigures = !periods.every(isIdle);
  const body = periods.some(({ score }) => score !== null)
    ? [
        chartLines(periods, layout),
        moverLines(report, layout),
        ...(all && hasFigures ? periodTables(periods, layout) : []),
        [
          ...cautionLines(report, layout),
          ...dimLines(!all && hasFigures ? "--all adds each period's figures." : "", layout),
        ],
      ]
    : [];
  return page([
    [
      ...titleLines(pkg.name, `${interval}, as of ${asOf.slice(0, 10)}, ${profile} profile`, layout),
      ...headLines(report, layout),
      ...(work ? hang("Work   ", work, layout.width) : []),
    ],
    ...body,
    [...gaps, ...closingLines(report, layout)],
  ]);
}
