// The table's rows: one line of columns in a wide terminal, the reason under the name in a narrow one.
import { FINDINGS } from "../model/codes.ts";
import type { Finding, PackageResult, Result } from "../model/result.ts";
import { roleOf } from "../model/roles.ts";
import { isExcused } from "./alerts.ts";
import { excuseOf, labelOf, mixesEcosystems, namerOf, STATUS_STYLES, successorOf, violationsByPurl } from "./common.ts";
import { hang, type Layout, padEnd, plain, truncate, widthOf, wrap } from "./text.ts";

const WIDE = 120;
const LEAD = "  STATUS        SCORE  ";
const NARROW_INDENT = " ".repeat(4);
const LONGEST_MESSAGE = 240;
const CODE_STYLES = { error: "red", warning: "yellow", note: "dim" } as const;

/** `packages` decide how wide the column of names is. In a narrow terminal, a brief row has one line for why. */
export function createRows(packages: PackageResult[], result: Result, { width, paint }: Layout) {
  const failing = violationsByPurl(result);
  const nameOf = namerOf(result);
  const mixed = mixesEcosystems(result);

  function nameCell(pkg: PackageResult) {
    const tags = [
      mixed && pkg.ecosystem,
      pkg.dev && roleOf(pkg),
      pkg.thinEvidence && "thin evidence",
      !pkg.direct && !pkg.via.length && "transitive",
    ].filter(Boolean);
    return plain(labelOf(pkg)) + (tags.length ? paint("dim", ` (${tags.join(", ")})`) : "");
  }

  function details(pkg: PackageResult, brief: boolean) {
    const { reason, via, status } = pkg;
    const codes = failing.get(pkg.purl) ?? [];
    const weight = ({ code }: Finding) => Number(codes.includes(code));
    const findings = pkg.findings.toSorted((a, b) => weight(b) - weight(a));
    const successor = truncate(plain(successorOf(pkg)), LONGEST_MESSAGE);
    const offer = successor && paint(pkg.successorRetired ? "red" : "green", `→ Successor: ${successor}`);
    if (brief) {
      const why = plain(findings[0]?.message ?? reason);
      return [offer || (widthOf(why) > whyWidth ? `${wrap(truncate(why, LONGEST_MESSAGE), whyWidth - 1)[0]}…` : why)];
    }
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
      ...(offer && !(pkg.successorRetired && said.join().includes("is itself retired")) ? [offer] : []),
      ...(via.length
        ? [paint("dim", `via ${(chain.length > 4 ? [...chain.slice(0, 2), "…", chain.at(-1)] : chain).join(" > ")}`)]
        : []),
    ];
  }

  const lead = (pkg: PackageResult) =>
    `${failing.has(pkg.purl) ? paint("red", "✗") : " "} ${paint(STATUS_STYLES[pkg.status], pkg.status.padEnd(13))} ${String(pkg.score ?? "-").padStart(5)}  `;

  const longest = packages.reduce((most, pkg) => Math.max(most, widthOf(nameCell(pkg))), "PACKAGE".length);
  const nameWidth = Math.min(longest, Math.floor((width - LEAD.length) * 0.4));
  const whyWidth = width < WIDE ? width - NARROW_INDENT.length : width - LEAD.length - nameWidth - 2;

  function rowOf(pkg: PackageResult, brief: boolean): string[] {
    const codes = [
      ...new Set(pkg.findings.map(({ code }) => code)),
      ...(pkg.findings.every(isExcused) ? ["accepted"] : []),
    ];
    const name = nameCell(pkg) + (brief && pkg.findings.length ? paint("dim", ` [${codes.join(", ")}]`) : "");
    const whys = details(pkg, brief && width < WIDE).flatMap((detail) => wrap(detail, whyWidth));
    if (width < WIDE) return [...hang(lead(pkg), name, width), ...whys.map((why) => NARROW_INDENT + why)];
    const names = wrap(nameCell(pkg), nameWidth);
    return Array.from({ length: Math.max(names.length, whys.length) }, (_, i) =>
      `${i ? " ".repeat(LEAD.length) : lead(pkg)}${padEnd(names[i] ?? "", nameWidth)}  ${whys[i] ?? ""}`.trimEnd(),
    );
  }
  return { heading: paint("dim", LEAD + (width < WIDE ? "PACKAGE" : `${"PACKAGE".padEnd(nameWidth)}  WHY`)), rowOf };
}
