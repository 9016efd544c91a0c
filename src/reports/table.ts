// The report for people: worst first, then what was folded away, what was not checked, and the gate's outcome.
import { isTroubled } from "../judge/chains.ts";
import { STATUSES } from "../model/codes.ts";
import type { PackageResult, Result } from "../model/result.ts";
import {
  excuseOf,
  gapsOf,
  namerOf,
  outcomeOf,
  stableNoteFor,
  STATUS_STYLES,
  violationsByPurl,
  worstFirst,
} from "./common.ts";
import type { Report } from "./contract.ts";
import { asOfLine, dimLines, layoutOf, page, titleLines } from "./page.ts";
import { samplesLine } from "./listing.ts";
import { type Layout, packageRows } from "./table-rows.ts";
import { counted, grouped, hang, plain, some, type Style, truncate, wrap } from "./text.ts";

/** Past this, transitive packages that do not fail the gate are only named, so that the table stays readable. */
const MOST_TRANSITIVE_ROWS = 20;
/** Past this, so are direct ones with nothing to act on. */
const MOST_DIRECT_ROWS = 30;
const MOST_NAMES = 8;
const MOST_GAPS = 6;
const LIFECYCLE_STYLES: Record<string, Style> = { red: "red", yellow: "yellow", green: "green", unknown: "dim" };

const namesOf = (packages: PackageResult[], most: number) =>
  some([...new Set(packages.map(({ name }) => plain(name)))], most);
const section = (title: string, lines: string[], { paint }: Layout) =>
  lines.length ? [paint("bold", title), ...lines] : [];

function chooseRows(result: Result, all: boolean) {
  const failing = violationsByPurl(result);
  const isFolded = (pkg: PackageResult) => pkg.role === "sample" && !all && !failing.has(pkg.purl);
  const ordered = worstFirst(result).filter((pkg) => !isFolded(pkg));
  const direct = ordered.filter((pkg) => pkg.direct);
  const transitive = ordered.filter(
    (pkg) => !pkg.direct && !failing.has(pkg.purl) && (pkg.status !== "healthy" || pkg.findings.length),
  );
  const chosen = new Set([
    ...(direct.length <= MOST_DIRECT_ROWS ? direct : direct.filter((pkg) => isTroubled(pkg) || pkg.findings.length)),
    ...(transitive.length <= MOST_TRANSITIVE_ROWS
      ? transitive
      : transitive.filter(isTroubled).slice(0, MOST_TRANSITIVE_ROWS)),
  ]);
  const isShown = (pkg: PackageResult) => all || failing.has(pkg.purl) || chosen.has(pkg);
  return {
    shown: ordered.filter(isShown),
    folded: ordered.filter((pkg) => !isShown(pkg)),
    samples: result.packages.filter(isFolded),
  };
}

/** A count for each status. Every direct package is named, and a few of the transitive ones that are not healthy. */
function foldedLines(folded: PackageResult[], { width, paint }: Layout) {
  const lines = STATUSES.flatMap((status) => {
    const packages = folded.filter((pkg) => pkg.status === status);
    if (!packages.length) return [];
    const label = `  ${paint(STATUS_STYLES[status], status.padEnd(13))} ${grouped(packages.length).padStart(5)}  `;
    const names = packages[0]!.direct
      ? namesOf(packages, Infinity)
      : status === "healthy"
        ? ""
        : namesOf(packages, MOST_NAMES);
    return hang(label, names, width).map((line) => line.trimEnd());
  });
  const vulnerable = folded.filter((pkg) => pkg.findings.some(({ code }) => code === "vulnerable"));
  if (!vulnerable.length) return lines;
  return [
    ...lines,
    ...hang(
      "  ",
      `${paint("yellow", `With advisories: ${grouped(vulnerable.length)}.`)} ${namesOf(vulnerable, MOST_NAMES)}`,
      width,
    ),
  ];
}

function runtimeLines(result: Result, { width, paint }: Layout) {
  const failing = violationsByPurl(result);
  const states = Object.keys(LIFECYCLE_STYLES);
  return result.runtimes
    .toSorted((a, b) => states.indexOf(a.state) - states.indexOf(b.state))
    .flatMap(({ product, version, state, message, purl, locations: [place], findings: [finding] }) => {
      const lead = `${failing.has(purl) ? paint("red", "✗") : " "} ${paint(LIFECYCLE_STYLES[state]!, state.padEnd(8))}`;
      const excuse = finding && excuseOf(finding);
      const where = place ? paint("dim", ` (${plain(place.file)})`) : "";
      return hang(
        lead,
        `${plain(`${product} ${version}`)}${where}: ${plain(message)}${excuse ? ` [${plain(excuse)}]` : ""}`,
        width,
      );
    });
}

function leverageLines(result: Result, { width }: Layout) {
  const namer = namerOf(result);
  const nameOf = (purl: string) => plain(namer(purl));
  return result.leverage
    .slice(0, 3)
    .flatMap(({ purl, troubled }) =>
      hang(
        `  ${grouped(troubled.length).padStart(3)}  `,
        `${nameOf(purl)}: ${some([...new Set(troubled.map(nameOf))], 3)}`,
        width,
      ),
    );
}

function gapLines(result: Result, { width, paint }: Layout, all: boolean) {
  const gaps = gapsOf(result);
  const lines = gaps.slice(0, all ? undefined : MOST_GAPS).flatMap(({ reason, sources, packages }) => {
    const who = packages.length > 3 ? counted(packages.length, "package") : namesOf(packages, 3);
    return hang(
      "  - ",
      `${who}: ${truncate(plain(reason), 300)} ${paint("dim", `(${plain(sources.join(", "))})`)}`,
      width,
    );
  });
  return !all && gaps.length > MOST_GAPS
    ? [...lines, `  - ${counted(gaps.length - MOST_GAPS, "more reason")}; see --all`]
    : lines;
}

function summaryLines(result: Result, { width, paint }: Layout) {
  const { byStatus, packages, libyears } = result.summary;
  const counts = STATUSES.filter((status) => byStatus[status]).map((status) =>
    paint(STATUS_STYLES[status], `${grouped(byStatus[status]!)} ${status}`),
  );
  const drift = libyears && libyears >= 0.05 ? ` Behind the latest releases by ${libyears.toFixed(1)} libyears.` : "";
  const style = ({ passed: "green", failed: "red", incomplete: "yellow" } as const)[result.gate.outcome];
  return [
    ...(packages ? wrap(`${counted(packages, "package")}: ${counts.join(", ")}.${drift}`, width) : []),
    ...wrap(plain(outcomeOf(result)), width).map((line) => paint("bold", paint(style, line))),
  ];
}

export const table: Report = {
  id: "table",
  render(result, { width, colour, all }) {
    const layout = layoutOf({ width, colour });
    const { shown, folded, samples } = chooseRows(result, all);
    return page([
      titleLines(result.project, asOfLine(result), layout),
      [...packageRows(shown, result, layout), ...dimLines(stableNoteFor(shown), layout)],
      section(
        "More direct dependencies (--all gives each a row)",
        foldedLines(
          folded.filter(({ direct }) => direct),
          layout,
        ),
        layout,
      ),
      section(
        "More transitive packages (--all gives each a row)",
        foldedLines(
          folded.filter(({ direct }) => !direct),
          layout,
        ),
        layout,
      ),
      dimLines(samplesLine(samples), layout),
      section("Runtimes", runtimeLines(result, layout), layout),
      section("Troubled packages that would leave with a direct dependency", leverageLines(result, layout), layout),
      section("Not checked", gapLines(result, layout, all), layout),
      section(
        "Notes",
        result.notes.flatMap((note) => hang("  - ", plain(note), width)),
        layout,
      ),
      dimLines(result.credits.join(" "), layout),
      summaryLines(result, layout),
    ]);
  },
};
