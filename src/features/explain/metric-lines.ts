// The metrics on explain's page: one package's with their evidence, or several packages' side by side.
import { isLenient } from "../../../metrics/scale.ts";
import type { Explained, Explanation } from "./explanation.ts";
import { labelOf, STATUS_STYLES } from "../../reports/common.ts";
import { percent } from "../../reports/page.ts";
import {
  hang,
  type Layout,
  padEnd,
  type Paint,
  plain,
  type Style,
  truncate,
  widthOf,
  wrap,
} from "../../reports/text.ts";

type Groups = Explanation["metricGroups"];
type Measured = Explained["metrics"][number];

const LABEL = 26;
export const MOST_COSTS = 3;
const WIDE = 110;
/** Four fit 80 columns. */
const NARROWEST_COLUMN = 13;
const GOOD_FROM = 8;

function bar(score: number, cells: number, paint: Paint) {
  const filled = Math.round((score * cells) / 10);
  const style = score >= GOOD_FROM ? "green" : score >= 5 ? "yellow" : "red";
  return `${paint(style, "█".repeat(filled))}${paint("dim", "░".repeat(cells - filled))} ${score.toFixed(1).padStart(4)}`;
}

const labelCell = (id: string) => padEnd(` ${truncate(plain(id), LABEL - 2)}`, LABEL);
const metricOf = ({ metrics }: Explained, id: string) => metrics.find((metric) => metric.id === id)!;

/** To keep the page short, only what costs most or would surprise has its whole evidence, and the rest one line of it. */
export function metricLines(pkg: Explained, groups: Groups, all: boolean, { width, paint }: Layout): string[] {
  const leadOf = ({ id, score, weight }: Measured) =>
    `${labelCell(id)}${bar(score!, width >= WIDE ? 10 : 5, paint)} ${paint("dim", `×${weight}`.padEnd(3))}`;
  const dearest = pkg.costs.slice(0, MOST_COSTS).map(({ id }) => id);
  const isBrief = (metric: Measured) => !all && !dearest.includes(metric.id) && !isLenient(metric);

  function withEvidence(metric: Measured) {
    const [lead, evidence] = [`${leadOf(metric)} `, plain(metric.evidence)];
    if (width < 70) return [lead, ...hang("   ", evidence, width)];
    return hang(lead, isBrief(metric) ? truncate(evidence, width - widthOf(lead)) : evidence, width);
  }

  return Object.entries(groups).flatMap(([group, ids]) => {
    const measured = ids.map((id) => metricOf(pkg, id)).filter(({ score }) => score !== null);
    if (!measured.length) return [];
    const heading = `${paint("bold", plain(group))} ${pkg.groups[group] ?? ""}`;
    return [heading, ...measured.flatMap(withEvidence)];
  });
}

function fold(text: string, width: number) {
  const lines = [""];
  for (const part of text.split(/(?<=[-/:])|(?=@)/).flatMap((word) => wrap(word, width))) {
    if (widthOf(lines.at(-1) + part) > width) lines.push(part);
    else lines[lines.length - 1] += part;
  }
  return lines;
}

function columnsOf(packages: Explained[], groups: Groups, column: number, { paint }: Layout) {
  const row = (label: string, cell: (pkg: Explained) => string) =>
    padEnd(label, LABEL + 4) + packages.map((pkg) => padEnd(cell(pkg), column)).join("");
  /** Text that is too wide for its column breaks after a separator, if it has one. */
  function tallRow(label: string, text: (pkg: Explained) => string, style: (pkg: Explained) => Style) {
    const cells = new Map(packages.map((pkg) => [pkg, fold(truncate(text(pkg), 4 * column), column - 2)]));
    return Array.from({ length: Math.max(...[...cells.values()].map(({ length }) => length)) }, (_, line) =>
      row(line ? "" : label, (pkg) => paint(style(pkg), cells.get(pkg)![line] ?? "")),
    );
  }
  const body = Object.entries(groups).flatMap(([group, ids]) => {
    const lines = ids
      .filter((id) => packages.some((pkg) => metricOf(pkg, id).score !== null))
      .map((id) =>
        row(labelCell(id) + paint("dim", `×${metricOf(packages[0]!, id).weight}`), (pkg) => {
          const { score } = metricOf(pkg, id);
          return score === null ? paint("dim", "unknown") : bar(score, column >= 20 ? 10 : 5, paint);
        }),
      );
    const scores = row(paint("bold", plain(group)), (pkg) => paint("bold", String(pkg.groups[group] ?? "-")));
    return lines.length ? [scores, ...lines] : [];
  });
  return [
    ...tallRow(
      "",
      (pkg) => plain(labelOf(pkg)),
      () => "bold",
    ),
    ...tallRow(
      "status",
      ({ status }) => status,
      ({ status }) => STATUS_STYLES[status],
    ),
    row("score", ({ score }) => paint("bold", String(score ?? "-"))),
    row("confidence", ({ confidence }) => percent(confidence)),
    ...body,
  ];
}

/** As many packages to a block as the width allows. */
export function comparisonBlocks({ packages, metricGroups }: Explanation, layout: Layout): string[][] {
  // The last column needs no gap after it.
  const room = layout.width - LABEL - 4 + 2;
  const blocks = Math.ceil(packages.length / Math.max(1, Math.floor(room / NARROWEST_COLUMN)));
  const across = Math.ceil(packages.length / blocks);
  const widest = Math.max(20, ...packages.map((pkg) => widthOf(plain(labelOf(pkg))) + 2));
  const column = Math.max(12, Math.min(widest, Math.floor(room / across)));
  return Array.from({ length: Math.ceil(packages.length / across) }, (_, i) =>
    columnsOf(packages.slice(i * across, (i + 1) * across), metricGroups, column, layout),
  );
}
