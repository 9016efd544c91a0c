// One package's page, or a comparison of several.
import { duration } from "../../../metrics/words.ts";
import type { Explained, Explanation } from "./explanation.ts";
import { webLinks } from "../fund/funding.ts";
import { roleOf } from "../../model/roles.ts";
import { excuseOf, labelOf, namerOf, stableNoteFor, STATUS_STYLES, successorOf } from "../../reports/common.ts";
import { comparisonBlocks, metricLines, MOST_COSTS } from "./metric-lines.ts";
import { asOfLine, closingLines, dimLines, page, percent, titleLines } from "../../reports/page.ts";
import { hang, type Layout, plain, some, truncate, wrap } from "../../reports/text.ts";

interface View {
  /** The ages of sources count from here, which with --as-of is not the day of judgement. */
  now: number;
  all: boolean;
}

const LONGEST_TEXT = 400;
const MOST_LINKS = 4;
const MOST_UNMEASURED = 5;

/** A label with its values, one under the other. Nothing for no values. */
function field(label: string, values: (string | null | undefined | false)[], { width, paint }: Layout) {
  return values
    .filter((value) => typeof value === "string")
    .filter(Boolean)
    .flatMap((value, i) =>
      hang(paint("dim", (i ? "" : label).padEnd(13)), truncate(plain(value), LONGEST_TEXT), width),
    );
}

const USES = { runtime: "", dev: ", for development only", tooling: ", as tooling", sample: ", only in a sample" };

function useOf({ inProject, direct, dev, role, via, locations: [place] }: Explained) {
  if (!inProject) return undefined;
  const names = via.map(namerOf({ packages: [], runtimes: [] }));
  const chain = names.length > 6 ? [...names.slice(0, 3), "…", ...names.slice(-2)] : names;
  const how = direct ? "direct" : `transitive${chain.length ? `, via ${chain.join(" > ")}` : ""}`;
  return `${how}${USES[roleOf({ role, dev })]} (${place!.file}:${place!.line})`;
}

function verdictLines(pkg: Explained, layout: Layout) {
  const { findings, successor, costs, status } = pkg;
  const said = findings.map((finding) => {
    const excuse = excuseOf(finding);
    return `${finding.code}: ${finding.message}${excuse ? ` [${excuse}]` : ""}`;
  });
  const dearest = costs.slice(0, MOST_COSTS).map(({ id, points }) => `${id} -${points.toFixed(1)}`);
  const capped = status === "retired" && pkg.score !== null && "A retired package scores 25 at most.";
  // The reason of a retired package only shortens its first finding.
  const explained = status === "retired" || findings.some(({ message }) => message === pkg.reason);
  return [
    ...field("Why", [!explained && pkg.reason], layout),
    ...field("Findings", said, layout),
    ...field("Successor", [successor && successorOf(pkg)], layout),
    ...field("Costs most", [capped, dearest.join(", ")], layout),
    ...field("Used here", [useOf(pkg)], layout),
  ];
}

function versionLine({ version, latestVersion, libyears }: Explained) {
  if (!latestVersion) return undefined;
  if (version === latestVersion) return `${latestVersion}, which is this version`;
  return `${latestVersion}${libyears && libyears >= 0.05 ? `, ${libyears.toFixed(1)} years newer than this version` : ""}`;
}

function repositoryLine({ repository }: Explained) {
  if (!repository) return undefined;
  const { url, directory, foundBy } = repository;
  return `${url} (${directory ? `folder ${directory}; ` : ""}${foundBy})`;
}

/** Metrics that are unknown for one reason share it. Several reasons would fill the screen, and wait for `all`. */
function unmeasured({ metrics }: Explained, all: boolean) {
  const unknown = metrics.filter(({ score, weight }) => score === null && weight > 0);
  const idsOf = (group: typeof unknown) =>
    some(
      group.map(({ id }) => id),
      all ? Infinity : MOST_UNMEASURED,
    );
  const byReason = Map.groupBy(unknown, ({ evidence }) => evidence);
  return all || byReason.size < 2 ? [...byReason].map(([why, group]) => `${idsOf(group)}: ${why}`) : [idsOf(unknown)];
}

const gapLines = ({ gaps }: Explained, layout: Layout) =>
  field(
    "Not checked",
    gaps.map(({ source, reason }) => `${source}: ${reason}`),
    layout,
  );

function single(pkg: Explained, explanation: Explanation, { now, all }: View, layout: Layout) {
  const { width, paint } = layout;
  const { status, score, confidence, lfxInsights } = pkg;
  const standing = score === null ? "" : `, ${score} of 100, with evidence for ${percent(confidence)} of the weight`;
  const byAge = Map.groupBy(
    pkg.sources,
    ({ observedAt, stale }) => `${duration(now - Date.parse(observedAt))} old${stale ? ", stale" : ""}`,
  );
  const sources = [...byAge].map(([age, group]) => `${group.map(({ id }) => id).join(", ")} (${age})`);
  return [
    [
      ...titleLines(labelOf(pkg), `${pkg.ecosystem}, ${asOfLine(explanation)}`, layout),
      ...dimLines(truncate(plain(pkg.description ?? ""), width), layout),
      ...wrap(paint("bold", paint(STATUS_STYLES[status], status)) + standing, width),
      ...dimLines(stableNoteFor([pkg]), layout),
      ...verdictLines(pkg, layout),
    ],
    metricLines(pkg, explanation.metricGroups, all, layout),
    [
      ...field("Not measured", unmeasured(pkg, all), layout),
      ...gapLines(pkg, layout),
      ...field("Latest", [versionLine(pkg)], layout),
      ...field("Support", [pkg.lifecycle?.state === "green" && pkg.lifecycle.message], layout),
      ...field("Repository", [repositoryLine(pkg)], layout),
      ...field("LFX, a guess", [lfxInsights], layout),
      ...field("Funding", webLinks(pkg.funding).slice(0, MOST_LINKS), layout),
      ...field("Sources", [sources.join("; ")], layout),
      ...dimLines(all ? "" : "--all gives each metric's whole evidence, or why it was not measured.", layout),
    ],
  ];
}

function several(explanation: Explanation, layout: Layout) {
  const { packages } = explanation;
  return [
    titleLines("Side by side", asOfLine(explanation), layout),
    ...comparisonBlocks(explanation, layout),
    dimLines(stableNoteFor(packages), layout),
    ...packages.map((pkg) => [
      ...titleLines(labelOf(pkg), pkg.ecosystem, layout),
      ...verdictLines(pkg, layout),
      ...gapLines(pkg, layout),
      ...field("Repository", [pkg.repository?.url], layout),
    ]),
  ];
}

export function explanationPage(explanation: Explanation, view: View, layout: Layout): string {
  const [first, second] = explanation.packages;
  const blocks = second ? several(explanation, layout) : single(first!, explanation, view, layout);
  return page([...blocks, closingLines(explanation, layout)]);
}
