// The fleet in a terminal: the projects, then what troubles them, and at the end the totals.
import type { Changes, Fleet } from "./result.ts";
import { type Colour, COLOURS, type Counts, type Grade, GRADES, totalOf } from "./standing.ts";
import {
  gradeChangeOf,
  headlineOf,
  medalOf,
  movementOf,
  namesOf,
  reachOf,
  reasonsOf,
  remarkOn,
  shareOf,
} from "./words.ts";
import { page } from "../../reports/page.ts";
import {
  counted,
  grouped,
  hang,
  type Layout as Screen,
  padEnd,
  plain,
  some,
  type Style,
  widthOf,
  wrap,
} from "../../reports/text.ts";

interface Layout extends Screen {
  /** How many of something to show: all of them with `--all`. */
  most: (count: number) => number;
}

const STYLES: Record<Colour | Grade, Style> = {
  red: "red",
  yellow: "yellow",
  green: "green",
  unknown: "dim",
  none: "dim",
  bronze: "magenta",
  silver: "cyan",
  gold: "green",
};
const [MOST_PACKAGES, MOST_PROJECTS, MOST_NAMES] = [15, 30, 6];

function folded<Row>(rows: Row[], most: number, layout: Layout, linesOf: (shown: Row[]) => string[]) {
  const shown = rows.slice(0, layout.most(most));
  const rest = rows.length - shown.length;
  return [...linesOf(shown), ...(rest ? [layout.paint("dim", `… and ${grouped(rest)} more; --all shows them.`)] : [])];
}

function troubledLines({ troubled }: Fleet, layout: Layout) {
  const { width, paint, most } = layout;
  if (!troubled.length) return ["None."];
  return folded(troubled, MOST_PACKAGES, layout, (shown) =>
    shown.flatMap((pkg) => {
      const { colour, name, ecosystem, usedBy } = pkg;
      const users = some(
        usedBy.map(({ project }) => plain(project)),
        most(MOST_NAMES),
      );
      const title = `${paint("bold", plain(name))} ${paint("dim", `(${plain(ecosystem)})`)}  ${plain(reasonsOf(pkg))}`;
      return [
        ...hang(paint(STYLES[colour], colour.padEnd(8)), title, width),
        ...hang(" ".repeat(8), `${reachOf(pkg)}: ${users}`, width),
      ];
    }),
  );
}

interface ShareRow {
  name: string;
  /** The cell after the name. */
  detail: string;
  counts: Counts;
  remark?: string | null;
}

const SHARE_TITLES = "  TOTAL   RED  YELLOW  GREEN  UNKNOWN";
const SHARE_WIDTHS: Record<Colour, number> = { red: 6, yellow: 8, green: 7, unknown: 9 };
const DETAIL_WIDTH = 8;

/** Names are never cut: twins differ at the end. */
function shareLines([title, detailTitle]: [string, string], rows: ShareRow[], { width, paint }: Layout) {
  const room = Math.max(10, width - SHARE_TITLES.length - DETAIL_WIDTH - 2);
  const nameWidth = Math.min(
    room,
    rows.reduce((most, { name }) => Math.max(most, widthOf(plain(name))), title.length),
  );
  const lead = (name: string, detail: string) => `${padEnd(name, nameWidth)}  ${padEnd(detail, DETAIL_WIDTH)}`;
  const lines = rows.flatMap(({ name, detail, counts, remark }) => {
    const [first = "", ...rest] = wrap(plain(name), nameWidth);
    const shares = COLOURS.map((colour) =>
      paint(counts[colour] ? STYLES[colour] : "dim", shareOf(counts, colour).padStart(SHARE_WIDTHS[colour])),
    );
    const row = lead(first, detail) + grouped(totalOf(counts)).padStart(7) + shares.join("");
    const fits = !remark || widthOf(row) + remark.length + 2 <= width;
    const note = remark ? `  ${paint("dim", remark)}` : "";
    return fits ? [row + note, ...rest] : [row, ...rest, ...hang("  ", paint("dim", remark), width)];
  });
  return [paint("dim", lead(title, detailTitle) + SHARE_TITLES), ...lines];
}

function changeLines(fleet: Fleet, changes: Changes, layout: Layout) {
  const { width, paint, most } = layout;
  const listed = (label: string, text: string) => (text ? hang(label, plain(text), width) : []);
  return [
    ...wrap(movementOf(fleet, changes), width),
    ...listed("New projects: ", some(changes.added, most(MOST_NAMES))),
    ...listed("No longer reported: ", some(changes.removed, most(MOST_NAMES))),
    ...folded(changes.projects, MOST_PACKAGES, layout, (shown) =>
      shown.flatMap((change) => [
        ...wrap(`${paint("bold", plain(change.project))}  ${gradeChangeOf(change)}`, width),
        ...listed(`  ${paint("red", "worse")}   `, namesOf(change.worse, most(MOST_NAMES))),
        ...listed(`  ${paint("green", "better")}  `, namesOf(change.better, most(MOST_NAMES))),
      ]),
    ),
  ];
}

export function fleetTable(fleet: Fleet, all: boolean, { width, paint }: Screen): string {
  const layout: Layout = { width, paint, most: (count) => (all ? Infinity : count) };
  const { summary, changes, errors } = fleet;
  const projects = fleet.projects.map((project) => ({
    name: project.id,
    detail: paint(STYLES[project.grade], medalOf(project.grade)),
    counts: project.counts,
    remark: remarkOn(project),
  }));
  const ecosystems = fleet.ecosystems.map(({ ecosystem, projects: users, counts }) => ({
    name: ecosystem,
    detail: grouped(users).padStart(DETAIL_WIDTH),
    counts,
  }));
  const grades = GRADES.toReversed().map((grade) =>
    paint(STYLES[grade], `${grouped(summary.grades[grade])} ${medalOf(grade)}`),
  );
  const shares = COLOURS.map((each) => paint(STYLES[each], `${shareOf(summary.counts, each)} ${each}`));
  return page([
    folded(projects, MOST_PROJECTS, layout, (shown) => shareLines(["PROJECT", "GRADE"], shown, layout)),
    [paint("bold", "Troubled packages, the most shared first"), ...troubledLines(fleet, layout)],
    shareLines(["ECOSYSTEM", "PROJECTS"], ecosystems, layout),
    changes ? [paint("bold", "Since the previous reports"), ...changeLines(fleet, changes, layout)] : [],
    [
      `${headlineOf(fleet)}.`,
      `${grades.join(", ")}; ${shares.join(", ")}.`,
      errors.length ? paint("red", `Left out: ${counted(errors.length, "report")} that could not be read.`) : "",
      paint("dim", plain(fleet.credits.join(" "))),
    ].flatMap((text) => (text ? wrap(text, width) : [])),
  ]);
}
