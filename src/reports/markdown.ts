// For a pull-request comment or a job summary: worst first, and never too long to post.
import { isTroubled } from "../judge/chains.ts";
import { type Status, STATUSES } from "../model/codes.ts";
import type { Finding, PackageResult, Problem, Result } from "../model/result.ts";
import { GATED_BY_DEFAULT, roleOf } from "../model/roles.ts";
import {
  excuseOf,
  gapsOf,
  labelOf,
  mixesEcosystems,
  namerOf,
  runtimesWorstFirst,
  successorOf,
  violationsByPurl,
  worstFirst,
} from "./common.ts";
import type { Report, ReportContext } from "./contract.ts";
import { endingOf, isInEnding, type NextStep } from "./ending.ts";
import { code, prose } from "./markdown-text.ts";
import { planItems } from "./plan.ts";
import { counted, defuse, grouped, some, splitConfig } from "./text.ts";

/** GitHub takes 65,536 characters. The rest is room for a marker or a signature from whatever posts it. */
const LONGEST_REPORT = 64_000;
const LONGEST_SECTION = 4000;
/** What stands around the rows: table heads, the fold, and the line on what was left out. */
const TABLE_FRAME = 1000;
const MOST_OPEN_ROWS = 20;

const OUTCOME_MARKS = { passed: "✅", failed: "❌", incomplete: "⚠️" };
const STATE_MARKS = { red: "🔴", yellow: "🟡", unknown: "⚪", green: "🟢" };
const STATUS_MARKS: Record<Status, string> = {
  retired: "🔴",
  "needs-support": "🟠",
  monitor: "🟡",
  unknown: "⚪",
  stable: "🔵",
  healthy: "🟢",
};

/** The lines of the first items, as many as fit. Later ones are not even rendered. */
function fit<T>(items: T[], room: number, lineOf: (item: T) => string): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const line = defuse(lineOf(item));
    if ((room -= line.length + 1) < 0) break;
    lines.push(line);
  }
  return lines;
}

function section<T>(title: string, items: T[], textOf: (item: T) => string): string {
  if (!items.length) return "";
  const lines = fit(items, LONGEST_SECTION, (item) => `- ${textOf(item)}`);
  if (lines.length < items.length) lines.push(`- … and ${grouped(items.length - lines.length)} more, cut to fit`);
  return `### ${title}\n\n${lines.join("\n")}`;
}

function excuse(finding: Finding | undefined) {
  const words = finding && excuseOf(finding);
  return words ? ` (${prose(words)})` : "";
}

function countsOf(packages: PackageResult[]) {
  const byStatus = Map.groupBy(packages, ({ status }) => status);
  return STATUSES.filter((status) => byStatus.has(status))
    .map((status) => `${STATUS_MARKS[status]} ${grouped(byStatus.get(status)!.length)} ${status}`)
    .join(" · ");
}

function createRow(result: Result) {
  const failing = violationsByPurl(result);
  const nameOf = namerOf(result);
  const mixed = mixesEcosystems(result);
  return (pkg: PackageResult) => {
    const { findings, status, successor, via } = pkg;
    const tags = [
      mixed && prose(pkg.ecosystem),
      !pkg.direct && "transitive",
      pkg.dev && roleOf(pkg),
      pkg.thinEvidence && "thin evidence",
    ].filter(Boolean);
    const name = code(labelOf(pkg)) + (tags.length ? `<br>${tags.join(", ")}` : "");
    const why = [
      ...(findings.length ? [] : [prose(pkg.reason)]),
      ...findings.map((finding) => `**${finding.code}**: ${prose(finding.message)}${excuse(finding)}`),
      ...(successor ? [`Successor: ${code(successorOf(pkg))}`] : []),
      ...(via.length ? [`Via ${code(via.map(nameOf).join(" > "))}`] : []),
    ];
    const mark = failing.has(pkg.purl) ? OUTCOME_MARKS.failed : "";
    return `| ${[mark, name, `${STATUS_MARKS[status]}&nbsp;${status}`, pkg.score ?? "–", why.join("<br>")].join(" | ")} |`;
  };
}

const tableOf = (rows: string[]) =>
  rows.length
    ? ["| Gate | Package | Status | Score | Why |", "| :-: | --- | --- | --: | --- |", ...rows].join("\n")
    : "";

function packageBlocks(result: Result, room: number, all: boolean): string[] {
  const failing = violationsByPurl(result);
  const isNotable = (pkg: PackageResult) => isTroubled(pkg) || pkg.findings.length > 0 || pkg.status === "unknown";
  const isAside = (pkg: PackageResult) => !all && !failing.has(pkg.purl) && !GATED_BY_DEFAULT.includes(roleOf(pkg));
  const asides = Map.groupBy(result.packages.filter(isAside), roleOf);
  const own = worstFirst(result).filter((pkg) => !isAside(pkg));
  const listed = own.filter((pkg) => all || pkg.direct || isNotable(pkg));
  const rows = fit(listed, room - TABLE_FRAME, createRow(result));
  const open = Math.max(MOST_OPEN_ROWS, listed.findLastIndex(({ purl }) => failing.has(purl)) + 1);
  const [folded, cut] = [rows.slice(open), listed.slice(rows.length)];
  const cutFailing = cut.filter(({ purl }) => failing.has(purl)).length;
  const unlisted = own.length - listed.length;
  return [
    tableOf(rows.slice(0, open)),
    folded.length
      ? `<details>\n<summary>${counted(folded.length, "more package")}</summary>\n\n${tableOf(folded)}\n\n</details>`
      : "",
    cut.length
      ? `**Cut to fit a comment: ${counted(cut.length, "more package")}**${cutFailing ? `, ${grouped(cutFailing)} of them against the policy` : ""} (${countsOf(cut)}). The HTML and JSON reports have them all.`
      : "",
    unlisted ? `Not listed: ${counted(unlisted, "transitive package")} with no finding.` : "",
    ...[...asides].map(
      ([role, packages]) => `Only ${role === "sample" ? "samples use" : "tooling uses"}: ${countsOf(packages)}`,
    ),
  ];
}

function sectionsOf(result: Result): string[] {
  const failing = violationsByPurl(result);
  const nameOf = namerOf(result);
  const names = (all: string[]) => some([...new Set(all)].map(code), 3);
  const problem = ({ file, line, message }: Problem) => `${code(line ? `${file}:${line}` : file)}: ${prose(message)}`;
  return [
    section(
      "Runtimes",
      runtimesWorstFirst(result),
      ({ purl, state, message, findings, locations: [place] }) =>
        `${failing.has(purl) ? OUTCOME_MARKS.failed : STATE_MARKS[state]} ${code(nameOf(purl))}${place ? ` in ${code(place.file)}` : ""}: ${prose(message)}${excuse(findings[0])}`,
    ),
    section(
      "Troubled packages that would leave with a direct dependency",
      result.leverage.slice(0, 5),
      ({ purl, troubled }) => `${code(nameOf(purl))}, ${grouped(troubled.length)}: ${names(troubled.map(nameOf))}`,
    ),
    section("Files that could not be read", result.errors, problem),
    section(
      "Not checked",
      gapsOf(result).filter(({ reason }) => !isInEnding(result, reason)),
      ({ reason, packages }) =>
        `${packages.length > 3 ? counted(packages.length, "package") : names(packages.map(({ name }) => name))}: ${prose(reason)}`,
    ),
    section("Warnings", result.warnings, problem),
    section(
      "Notes",
      result.notes.filter((note) => !isInEnding(result, note)),
      (note) => {
        const { words, config } = splitConfig(note);
        return [prose(words, 600), ...config.map(code)].join("<br>");
      },
    ),
  ];
}

/** A fence keeps every sign of what is to be copied. None of these lines can start with one, and so close it. */
const fenced = (lines: string[]) =>
  lines.length ? ["```", ...fit(lines, LONGEST_SECTION, String), "```"].join("\n") : "";

function endingBlocks(result: Result, steps?: NextStep[]): string[] {
  const { outcome, caveats, config, next } = endingOf(result, steps);
  return [
    `**${prose(outcome, 1000)}**`,
    ...fit(caveats, LONGEST_SECTION, (caveat) => prose(caveat, 1000)),
    fenced(config),
    ...next.flatMap(({ purpose, lines }) => [`${purpose}:`, fenced(lines)]),
  ];
}

const joined = (blocks: string[]) => defuse(`${blocks.filter(Boolean).join("\n\n")}\n`);

/** Also the job summary in GitHub Actions. */
export function renderMarkdown(result: Result, { all = false, next }: Partial<ReportContext> = {}): string {
  const { gate, packages, project, asOf, profile, tool, credits } = result;
  const head = [
    `## ${OUTCOME_MARKS[gate.outcome]} upkeep: ${code(project)}, gate ${gate.outcome}`,
    packages.length ? `**${counted(packages.length, "package")}:** ${countsOf(packages)}` : "",
    ...(result.plan ? [section("What to do", planItems(result), (item) => item), "### Packages"] : []),
  ];
  const about = `As of ${asOf.slice(0, 10)}, ${profile} profile, ${tool.name} ${tool.version}.`;
  const tail = [
    ...sectionsOf(result),
    "---",
    ...endingBlocks(result, next),
    `<sub>${prose([about, ...credits].join(" "), 1000)}</sub>`,
  ];
  const room = LONGEST_REPORT - joined([...head, ...tail]).length;
  return joined([...head, ...packageBlocks(result, room, all), ...tail]);
}

export const markdown: Report = { id: "markdown", render: renderMarkdown };
