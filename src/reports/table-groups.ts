// What stands under the table's rows: a labelled line for each group that has none.
import { type FindingCode, STATUSES } from "../model/codes.ts";
import type { PackageResult, Result } from "../model/result.ts";
import { excuseOf, gapsOf, namerOf, STATUS_STYLES, violationsByPurl } from "./common.ts";
import { isInEnding } from "./ending.ts";
import type { Layout } from "./table-rows.ts";
import { counted, grouped, hang, hangMessage, type Paint, plain, some, truncate, widthOf } from "./text.ts";

const LABEL_WIDTH = 13;
const MOST_NAMES = 3;
const MOST_GAPS = 3;
const MOST_NOTES = 5;
const RUNTIME_STYLES = { red: "red", yellow: "yellow", unknown: "dim", green: "green" } as const;
const has = (code: FindingCode) => (pkg: PackageResult) => pkg.findings.some((one) => one.code === code);
/** What a status alone would hide. */
const MARKS = Object.entries({
  dormant: has("dormant"),
  "with advisories": has("vulnerable"),
  "on thin evidence": (pkg: PackageResult) => pkg.thinEvidence,
});

const namesOf = (packages: PackageResult[]) => plain([...new Set(packages.map(({ name }) => name))].join(", "));

/** "1 retired (left-pad), 40 monitor (21 dormant), 73 healthy" */
function tally(packages: PackageResult[], paint: Paint, withNames: boolean): string[] {
  return STATUSES.flatMap((status) => {
    const part = packages.filter((pkg) => pkg.status === status);
    if (!part.length) return [];
    const counts = MARKS.flatMap(([words, applies]) =>
      part.some(applies) ? `${grouped(part.filter(applies).length)} ${words}` : [],
    );
    const isFew = withNames && part.length <= MOST_NAMES && (status !== "healthy" || part.every(has("vulnerable")));
    const aside = [isFew && namesOf(part), counts.join(", ")].filter(Boolean).join("; ");
    return paint(STATUS_STYLES[status], `${grouped(part.length)} ${status}`) + (aside && ` (${aside})`);
  });
}

/** One line where the counts allow: names give way first, and no count is parted from its status. */
function tallyLines(packages: PackageResult[], room: number, paint: Paint): string[] {
  const named = tally(packages, paint, true).join(", ");
  if (widthOf(named) <= room) return [named];
  const lines: string[] = [];
  for (const count of tally(packages, paint, false)) {
    const last = lines.pop();
    if (last === undefined) lines.push(count);
    else lines.push(...(widthOf(`${last}, ${count},`) <= room ? [`${last}, ${count}`] : [`${last},`, count]));
  }
  return lines;
}

function runtimeTexts(result: Result, all: boolean, paint: Paint): string[] {
  const failing = violationsByPurl(result);
  const states = Object.keys(RUNTIME_STYLES);
  const ordered = result.runtimes.toSorted((a, b) => states.indexOf(a.state) - states.indexOf(b.state));
  const told = ordered.filter(
    ({ purl, state }, i) => all || failing.has(purl) || (state !== "green" && i < MOST_NAMES),
  );
  const rest = Map.groupBy(
    ordered.filter((runtime) => !told.includes(runtime)),
    ({ state }) => state,
  );
  const nameOf = ({ product, version }: (typeof told)[number]) => plain(`${product} ${version}`);
  return [
    ...told.map((runtime) => {
      const {
        state,
        message,
        purl,
        locations: [place],
        findings: [finding],
      } = runtime;
      const excuse = finding && excuseOf(finding);
      const name = paint(RUNTIME_STYLES[state], `${failing.has(purl) ? "✗ " : ""}${nameOf(runtime)}`);
      return `${name}${place ? ` (${plain(place.file)})` : ""}: ${plain(message)}${excuse ? ` [${plain(excuse)}]` : ""}`;
    }),
    [...rest]
      .map(
        ([state, runtimes]) =>
          `${state === "green" ? "Supported" : `Also ${state}`}: ${some(runtimes.map(nameOf), MOST_NAMES)}.`,
      )
      .join(" "),
  ];
}

/** `listed` are the packages that have a row or were named above. */
export function groupLines(result: Result, listed: Set<PackageResult>, all: boolean, { width, paint }: Layout) {
  const nameOf = namerOf(result);
  const labelled = (label: string, texts: string[], lay = hang) =>
    texts.filter(Boolean).flatMap((text, i) => lay(paint("bold", (i ? "" : label).padEnd(LABEL_WIDTH)), text, width));
  const first = (texts: string[], most: number) =>
    all || texts.length <= most + 1
      ? texts
      : [...texts.slice(0, most), `${grouped(texts.length - most)} more; see --all`];
  function groupOf({ role, direct }: PackageResult) {
    if (role === "sample" || role === "tooling") return role === "sample" ? "Samples" : "Tooling";
    return direct ? "Direct" : "Transitive";
  }
  const groups = Map.groupBy(all ? result.packages : result.packages.filter((pkg) => !listed.has(pkg)), groupOf);
  const hasDirectRows = !all && [...listed].some(({ direct }) => direct);
  const carriers = result.leverage.map(({ purl, troubled }) => `${plain(nameOf(purl))} (${grouped(troubled.length)})`);
  const gaps = gapsOf(result)
    .filter(({ reason }) => all || !isInEnding(result, reason))
    .map(({ reason, packages }) => {
      const who = packages.length > MOST_NAMES ? counted(packages.length, "package") : namesOf(packages);
      return truncate(`${who}: ${plain(reason)}`, all ? 1000 : 200);
    });
  return [
    ...(["Direct", "Transitive", "Tooling", "Samples"] as const).flatMap((group) =>
      labelled(
        group === "Direct" && hasDirectRows ? "Other direct" : group,
        tallyLines(groups.get(group) ?? [], width - LABEL_WIDTH, paint),
      ),
    ),
    ...labelled(
      "Most trouble",
      carriers.length ? [`comes with ${carriers.slice(0, all ? undefined : MOST_NAMES).join(", ")}`] : [],
    ),
    ...labelled("Runtimes", runtimeTexts(result, all, paint)),
    ...labelled("Not checked", first(gaps, MOST_GAPS)),
    ...labelled(
      "Notes",
      first(
        result.notes.filter((note) => !isInEnding(result, note)),
        MOST_NOTES,
      ),
      hangMessage,
    ),
  ];
}
