// RFC 4180, for spreadsheets: a row for each package, runtime and unreadable file.
import type { Finding, Location, Result } from "../model/result.ts";
import { GROUPS } from "../judge/score.ts";
import { isExcused } from "./alerts.ts";
import { namerOf, violationsByPurl, worstFirst } from "./common.ts";
import type { Report } from "./contract.ts";
import { defuse, plain } from "./text.ts";

const COLUMNS = [
  ["kind", "ecosystem", "name", "version", "purl", "direct", "dev", "origin", "status", "score", "confidence"],
  ["violations", "unchecked", "findings", "excused", "reason", "messages", "successor", "via", "repository"],
  ["latest_version", "libyears", "end_of_life", ...GROUPS, "gaps", "file", "line", "as_of", "outcome", "credits"],
  ["role"],
] as const;

type Value = string | number | boolean | null | undefined;
type Row = Partial<Record<(typeof COLUMNS)[number][number], Value>>;

/** A spreadsheet that is set to split on semicolons starts a cell after each, whatever the quotes. */
const FORMULA_START = /(^|;)(?=[ "]*[=+\-@＝＋－＠])/g;

function cellOf(value: Value): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = plain(value).replace(FORMULA_START, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const codesOf = (findings: Finding[]) => findings.map(({ code }) => code).join(" ");

function rowsOf(result: Result): Row[] {
  const failing = violationsByPurl(result);
  const unchecked = new Set(result.gate.unchecked);
  const nameOf = namerOf(result);
  const judged = ({ purl, findings, locations }: { purl: string; findings: Finding[]; locations: Location[] }) => ({
    ...locations[0],
    violations: failing.get(purl)?.join(" "),
    unchecked: unchecked.has(purl),
    findings: codesOf(findings),
    excused: codesOf(findings.filter(isExcused)),
    messages: findings.map(({ message }) => message).join(" | "),
  });
  return [
    ...worstFirst(result).map((pkg) => ({
      ...pkg.groups,
      ...pkg,
      ...judged(pkg),
      kind: "package",
      maintainers: pkg.groups.maintainers,
      via: pkg.via.map(nameOf).join(" > "),
      repository: pkg.repository?.url,
      latest_version: pkg.latestVersion,
      end_of_life: pkg.lifecycle?.endsOn,
      gaps: pkg.gaps.map(({ source, reason }) => `${source}: ${reason}`).join(" | "),
    })),
    ...result.runtimes.map((runtime) => ({
      ...runtime,
      ...judged(runtime),
      kind: "runtime",
      name: runtime.product,
      status: runtime.state,
      reason: runtime.message,
      end_of_life: runtime.endsOn,
    })),
    ...result.errors.map(({ file, line, message }) => ({ kind: "unreadable-file", file, line, reason: message })),
  ];
}

export const csv: Report = {
  id: "csv",
  render(result) {
    const columns = COLUMNS.flat();
    const run = { as_of: result.asOf, outcome: result.gate.outcome };
    const rows = rowsOf(result).map((row, i) => {
      const whole: Row = { ...row, ...run, credits: i ? "" : result.credits.join(" ") };
      return columns.map((column) => cellOf(whole[column]));
    });
    return defuse([columns, ...rows].map((cells) => `${cells.join(",")}\r\n`).join(""));
  },
};
