// What upkeep measures: the metrics with their weight in each profile, and the indicators of an assessment.
import type { Metric, Profile } from "../../../metrics/contract.ts";
import { definitionOf, indicators } from "../assess/indicators/index.ts";
import { weightOf } from "../../judge/score.ts";
import { TOOL } from "../../model/version.ts";
import { page } from "../../reports/page.ts";
import { hang, type Layout, padEnd, type Paint, plain, widthOf, wrap } from "../../reports/text.ts";

type Catalogue = ReturnType<typeof catalogueOf>;

/** `inUse` is the id of the profile that a scan would take. Fields may be added, never renamed or removed. */
export function catalogueOf(metrics: Metric[], profiles: Profile[], inUse: string) {
  return {
    schemaVersion: 1,
    tool: TOOL,
    profile: inUse,
    profiles: profiles.map(({ id, summary }) => ({ id, summary })),
    metrics: metrics.map((metric) => {
      const { id, title, group, summary, why = null, thresholds = null, chaoss = null } = metric;
      const weights = Object.fromEntries(profiles.map((profile) => [profile.id, weightOf(metric, profile)]));
      return { id, title, group, summary, why, thresholds, chaoss, weights };
    }),
    indicators: indicators.map(definitionOf),
  };
}

/** Names with their meanings beside them or, where that leaves too little room, below. */
function definitions(rows: [name: string, meaning: string][], width: number) {
  const column = Math.max(...rows.map(([name]) => widthOf(name))) + 2;
  return rows.flatMap(([name, meaning]) =>
    width - column >= 30
      ? hang(padEnd(name, column), plain(meaning), width)
      : [...wrap(name, width), ...hang("    ", plain(meaning), width)],
  );
}

/** Profiles have long names, so their columns are numbered. */
function weightLines({ metrics, profiles }: Catalogue, width: number, paint: Paint) {
  const numbers = (cells: (string | number)[]) => cells.map((cell) => String(cell).padStart(4)).join("");
  const idWidth = Math.max(...metrics.map(({ id }) => widthOf(plain(id)))) + 2;
  const labelOf = (name: string, cells: (string | number)[]) => padEnd(name, idWidth) + numbers(cells);
  const header = labelOf("METRIC", profiles.length > 1 ? profiles.map((_, i) => `[${i + 1}]`) : ["WT"]);
  const isBeside = width - header.length >= 30;
  const rows = [...Map.groupBy(metrics, ({ group }) => group)].flatMap(([group, members]) => [
    paint("bold", plain(group)),
    ...members.flatMap(({ id, summary, weights }) => {
      const label = labelOf(
        `  ${plain(id)}`,
        profiles.map((profile) => weights[profile.id]!),
      );
      return isBeside ? hang(`${label}  `, plain(summary), width) : [label, ...hang("    ", plain(summary), width)];
    }),
  ]);
  return [paint("dim", header + (isBeside ? "  MEASURES" : "")), ...rows];
}

export function catalogueTable(catalogue: Catalogue, { width, paint }: Layout): string {
  const { profiles, profile: inUse } = catalogue;
  const profileRows = profiles.map(({ id, summary }, i): [string, string] => [
    `${profiles.length > 1 ? `[${i + 1}] ` : ""}${plain(id)}${id === inUse ? " (in use)" : ""}`,
    summary,
  ]);
  return page([
    [paint("bold", "Profiles"), ...definitions(profileRows, width)],
    [...weightLines(catalogue, width, paint), ...wrap("A metric of weight 0 is reported, and does not count.", width)],
    [
      paint("bold", "Indicators of upkeep assess"),
      ...definitions(
        catalogue.indicators.map(({ id, title }) => [`  ${id}`, title]),
        width,
      ),
    ],
  ]);
}
