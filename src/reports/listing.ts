import type { ListedPackage, Listing } from "../model/result.ts";
import { roleOf } from "../model/roles.ts";
import { counted, defuse, grouped, hang, padEnd, painter, plain, widthOf } from "./text.ts";

/** What stands in a table for the packages that only samples need. Empty if there are none. */
const samplesLine = (samples: ListedPackage[]) =>
  samples.length
    ? `Only in examples, templates or test data: ${counted(samples.length, "package")} (--all lists them).`
    : "";

/** The inventory as a table. Names and versions are never cut; the place takes what room is left. */
export function listingTable(
  { packages, runtimes = [] }: Listing,
  { width, colour, all }: { width: number; colour: boolean; all?: boolean },
): string {
  const paint = painter(colour);
  const header = ["ECOSYSTEM", "PACKAGE", "VERSION", "USE", "WHERE"];
  const isFolded = ({ role }: Pick<ListedPackage, "role">) => role === "sample" && !all;
  const shown = packages.filter((pkg) => !isFolded(pkg));
  const rows = shown.map(({ ecosystem, name, version, direct, dev, role, origin, locations: [first, ...more] }) =>
    [
      ecosystem,
      name,
      version ?? "-",
      [direct ? "direct" : "transitive", dev && roleOf({ role, dev }), origin !== "registry" && origin]
        .filter(Boolean)
        .join(" "),
      first ? `${first.file}:${first.line}${more.length ? ` +${more.length}` : ""}` : "",
    ].map(plain),
  );
  // A few long names would push every other row past the edge, so a column fits most of its cells, not all.
  const widths = header.map((title, column) => {
    const sorted = rows.map((row) => widthOf(row[column]!)).sort((a, b) => a - b);
    return Math.max(title.length, sorted[Math.floor(sorted.length * 0.95)] ?? 0);
  });
  const line = (cells: string[]) => {
    let [text, edge] = ["", 0];
    cells.slice(0, -1).forEach((cell, column) => (text = padEnd(`${text}${cell} `, (edge += widths[column]! + 2))));
    const [place, room] = [cells.at(-1)!, width - widthOf(text)];
    // Cut at the front, so that the line number stays whole.
    const fitted = widthOf(place) <= room ? place : room > 8 ? `…${place.slice(1 - room)}` : "";
    return (text + fitted).trimEnd();
  };
  const total = `${counted(shown.length, "package")}, ${grouped(shown.filter(({ direct }) => direct).length)} direct.`;
  const pins = runtimes.filter((pin) => !isFolded(pin)).map(({ product, version }) => plain(`${product} ${version}`));
  const closing = [
    total,
    ...(pins.length ? hang("Runtimes: ", `${pins.join(", ")}.`, width) : []),
    samplesLine(packages.filter(isFolded)),
  ];
  const table = rows.length ? [paint("dim", line(header)), ...rows.map(line), ""] : [];
  return defuse(`${[...table, ...closing].join("\n").trimEnd()}\n`);
}
