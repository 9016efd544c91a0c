// The table's rows: one line of columns in a wide terminal, the reason under the name in a narrow one.
import { FINDINGS } from "../model/codes.ts";
import type { PackageResult, Result } from "../model/result.ts";
import { roleOf } from "../model/roles.ts";
import { excuseOf, labelOf, namerOf, STATUS_STYLES, violationsByPurl } from "./common.ts";
import { hang, padEnd, type Paint, plain, truncate, widthOf, wrap } from "./text.ts";

export interface Layout {
  width: number;
  paint: Paint;
}

const WIDE = 120;
const LEAD = "  STATUS        SCORE  ";
const NARROW_INDENT = " ".repeat(4);
const LONGEST_MESSAGE = 240;
const CODE_STYLES = { error: "red", warning: "yellow", note: "dim" } as const;

export function packageRows(packages: PackageResult[], result: Result, { width, paint }: Layout): string[] {
  if (!packages.length) return [];
  const failing = violationsByPurl(result);
  const nameOf = namerOf(result);
  const mixed = new Set(result.packages.map(({ ecosystem }) => ecosystem)).size > 1;

  function nameCell(pkg: PackageResult) {
    const tags = [
      mixed && pkg.ecosystem,
      pkg.dev && roleOf(pkg),
      !pkg.direct && !pkg.via.length && "transitive",
    ].filter(Boolean);
    return plain(labelOf(pkg)) + (tags.length ? paint("dim", ` (${tags.join(", ")})`) : "");
  }

  function details(pkg: PackageResult) {
    const { findings, reason, successor, via, status } = pkg;
    const said = findings.map((finding) => {
      const excuse = excuseOf(finding);
      const message = truncate(plain(finding.message), LONGEST_MESSAGE);
      // The code is what --fail-on and ignores take, and it makes a finding stand out beside a good score.
      const code = paint(
        excuse ? "dim" : CODE_STYLES[FINDINGS[finding.code].level],
        `[${finding.code}${excuse ? `, ${plain(excuse)}` : ""}]`,
      );
      return `${message} ${code}`;
    });
    // The reason of a retired, neglected or malicious package only shortens its first finding.
    const explained =
      status === "retired" ||
      findings.some(({ code, message }) => code === "neglected" || code === "malicious" || message === reason);
    const routine = status === "healthy" && width < WIDE;
    const chain = via.map((purl) => plain(nameOf(purl)));
    return [
      ...(explained || routine ? [] : [truncate(plain(reason), LONGEST_MESSAGE)]),
      ...said,
      ...(successor ? [paint("green", `→ Successor: ${truncate(plain(successor), LONGEST_MESSAGE)}`)] : []),
      ...(via.length
        ? [paint("dim", `via ${(chain.length > 4 ? [...chain.slice(0, 2), "…", chain.at(-1)] : chain).join(" > ")}`)]
        : []),
    ];
  }

  const lead = (pkg: PackageResult) =>
    `${failing.has(pkg.purl) ? paint("red", "✗") : " "} ${paint(STATUS_STYLES[pkg.status], pkg.status.padEnd(13))} ${String(pkg.score ?? "-").padStart(5)}  `;

  if (width < WIDE) {
    const rows = packages.flatMap((pkg) => [
      ...hang(lead(pkg), nameCell(pkg), width),
      ...details(pkg).flatMap((detail) => hang(NARROW_INDENT, detail, width)),
    ]);
    return [paint("dim", `${LEAD}PACKAGE`), ...rows];
  }

  const longest = packages.reduce((most, pkg) => Math.max(most, widthOf(nameCell(pkg))), "PACKAGE".length);
  const nameWidth = Math.min(longest, Math.floor((width - LEAD.length) * 0.4));
  const rows = packages.flatMap((pkg) => {
    const names = wrap(nameCell(pkg), nameWidth);
    const whys = details(pkg).flatMap((detail) => wrap(detail, width - LEAD.length - nameWidth - 2));
    return Array.from({ length: Math.max(names.length, whys.length) }, (_, i) =>
      `${i ? " ".repeat(LEAD.length) : lead(pkg)}${padEnd(names[i] ?? "", nameWidth)}  ${whys[i] ?? ""}`.trimEnd(),
    );
  });
  return [paint("dim", `${LEAD}${"PACKAGE".padEnd(nameWidth)}  WHY`), ...rows];
}
