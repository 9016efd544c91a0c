// What stands under the table's rows: a labelled line for each group that has none.
import { type FindingCode, STATUSES } from "../model/codes.ts";
import type { PackageResult, Result, RuntimeResult } from "../model/result.ts";
import { excuseOf, gapsOf, namerOf, runtimesWorstFirst, STATUS_STYLES, violationsByPurl } from "./common.ts";
import { isInEnding } from "./ending.ts";
import {
  counted,
  grouped,
  hang,
  hangMessage,
  type Layout,
  type Paint,
  plain,
  some,
  truncate,
  widthOf,
} from "./text.ts";

const LABEL_WIDTH = 13;
const MOST_NAMES = 3;
const MOST_GAPS = 3;
const MOST_NOTES = 5;
const RUNTIME_STYLES = { red: "red", yellow: "yellow", unknown: "dim", green: "green" } as const;
const STATE_WORDS = { red: "ended", yellow: "ends soon", unknown: "unknown", green: "supported" };
const has = (code: FindingCode) => (pkg: PackageResult) => pkg.findings.some((one) => one.code === code);
/** What a status alone would hide. */
const MARKS = Object.entries({
  dormant: has("dormant"),
  "with advisories": has("vulnerable"),
  "on thin evidence": (pkg: PackageResult) => pkg.thinEvidence,
});

const namesOf = (packages: PackageResult[]) => plain([...new Set(packages.map(({ name }) => name))].join(", "));

/** "1 retired (left-pad), 40 monitor (21 dormant), 73 healthy" */
function tally(packages: PackageResult[], paint: Paint) {
  const byStatus = Map.groupBy(packages, ({ status }) => status);
  return STATUSES.flatMap((status) => {
    const part = byStatus.get(status);
    if (!part) return [];
    const counts = MARKS.flatMap(([words, applies]) => {
      const { length } = part.filter(applies);
      return length ? `${grouped(length)} ${words}` : [];
    });
    const isFew = part.length <= MOST_NAMES && (status !== "healthy" || part.every(has("vulnerable")));
    const count = paint(STATUS_STYLES[status], `${grouped(part.length)} ${status}`);
    const beside = (...asides: string[]) =>
      count + (asides.some(Boolean) ? ` (${asides.filter(Boolean).join("; ")})` : "");
    return { named: beside(isFew ? namesOf(part) : "", counts.join(", ")), bare: beside(counts.join(", ")) };
  });
}

/** One line where the counts allow: names give way first, and no count is parted from its status. */
function tallyLines(packages: PackageResult[], room: number, paint: Paint): string[] {
  const counts = tally(packages, paint);
  const named = counts.map((each) => each.named).join(", ");
  if (widthOf(named) <= room) return [named];
  const lines: string[] = [];
  for (const { bare: count } of counts) {
    const last = lines.pop();
    if (last === undefined) lines.push(count);
    else lines.push(...(widthOf(`${last}, ${count},`) <= room ? [`${last}, ${count}`] : [`${last},`, count]));
  }
  return lines;
}

function runtimeTexts(result: Result, all: boolean, paint: Paint): string[] {
  const failing = violationsByPurl(result);
  const ordered = runtimesWorstFirst(result);
  const isTold = ({ purl, state }: RuntimeResult, i: number) =>
    failing.has(purl) || (state !== "green" && i < MOST_NAMES);
  const { told = [], rest = [] } = Object.groupBy(ordered, (runtime, i) =>
    all || isTold(runtime, i) ? "told" : "rest",
  );
  const texts = told.map(({ product, version, state, message, purl, locations, findings }) => {
    const excuse = findings[0] && excuseOf(findings[0]);
    const name = paint(RUNTIME_STYLES[state], plain(`${failing.has(purl) ? "✗" : ""} ${product} ${version}`));
    const place = locations[0] ? ` (${plain(locations[0].file)})` : "";
    return `${name}${place}: ${plain(message)}${excuse ? ` [${plain(excuse)}]` : ""}`;
  });
  const names = rest.map(({ product, version, state }) => `${product} ${version} (${STATE_WORDS[state]})`);
  return [...texts, plain(some(names, MOST_NAMES))];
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
  const counts = (group: ReturnType<typeof groupOf>) => tallyLines(groups.get(group) ?? [], width - LABEL_WIDTH, paint);
  const carriers = result.leverage
    .slice(0, all ? undefined : MOST_NAMES)
    .map(({ purl, troubled }) => `${plain(nameOf(purl))} (${grouped(troubled.length)})`);
  const notes = result.notes.filter((note) => !isInEnding(result, note));
  const gaps = gapsOf(result)
    .filter(({ reason }) => all || !isInEnding(result, reason))
    .map(({ reason, packages }) => {
      const who = packages.length > MOST_NAMES ? counted(packages.length, "package") : namesOf(packages);
      return truncate(`${who}: ${plain(reason)}`, all ? 1000 : 200);
    });
  return [
    ...labelled(!all && [...listed].some(({ direct }) => direct) ? "Other direct" : "Direct", counts("Direct")),
    ...(["Transitive", "Tooling", "Samples"] as const).flatMap((group) => labelled(group, counts(group))),
    ...labelled("Most trouble", carriers.length ? [`comes with ${carriers.join(", ")}`] : []),
    ...labelled("Runtimes", runtimeTexts(result, all, paint)),
    ...labelled("Not checked", first(gaps, MOST_GAPS)),
    ...labelled("Notes", first(notes, MOST_NOTES), hangMessage),
  ];
}
