// The maintainers who ask for support, in the order in which it would help most.
import { type Funded, type Funding, type Maintainer, MOST_RESTING } from "./funding.ts";
import { stableNoteFor } from "../../reports/common.ts";
import { closingLines, dimLines, page, statusCell, titleLines } from "../../reports/page.ts";
import { counted, grouped, hang, type Layout, plain, some, wrap } from "../../reports/text.ts";

const MOST = { maintainers: 10, packages: 3, links: 3 };
const ALL = { maintainers: Infinity, packages: Infinity, links: Infinity };
const INDENT = " ".repeat(4);

function packageLines(pkg: Funded, layout: Layout) {
  const use = [pkg.direct && "direct", pkg.dev && "dev"].filter(Boolean).join(", ");
  return hang(
    INDENT + statusCell(pkg, layout),
    plain(pkg.name) + layout.paint("dim", use && ` (${use})`),
    layout.width,
  );
}

function maintainerLines(maintainer: Maintainer, rank: number, most: typeof MOST, layout: Layout) {
  const { name, need, resting, packages, links } = maintainer;
  const { width, paint } = layout;
  const reach =
    resting >= MOST_RESTING
      ? `${grouped(resting)} or more packages rest`
      : counted(resting, "package rests", "packages rest");
  const more = packages.slice(most.packages).map((pkg) => plain(pkg.name));
  return [
    ...hang(
      `${rank}.`.padStart(3) + " ",
      `${paint("bold", plain(name))} ${paint("dim", `need ${need ?? "unknown"}; ${reach} on their work`)}`,
      width,
    ),
    ...packages.slice(0, most.packages).flatMap((pkg) => packageLines(pkg, layout)),
    ...(more.length ? hang(INDENT + " ".repeat(18), `also ${some(more, 4)}`, width) : []),
    ...links.slice(0, most.links).flatMap((link) => hang(INDENT, paint("cyan", plain(link)), width)),
  ];
}

function summaryOf({ summary: { packages, asking, retired, unchecked }, maintainers }: Funding, shown: number) {
  const from = maintainers.length ? `, from ${counted(maintainers.length, "maintainer")}` : "";
  return [
    `${grouped(asking)} of ${counted(packages, "package")} ${asking === 1 ? "asks" : "ask"} for support${from}.`,
    shown < maintainers.length && `These are the first ${shown}; --all lists the rest.`,
    retired && `${counted(retired, "retired package")} with a link ${retired === 1 ? "is" : "are"} left out.`,
    unchecked && `${counted(unchecked, "package")} could not be checked, and may ask too.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function fundingPage(funding: Funding, all: boolean, layout: Layout): string {
  const most = all ? ALL : MOST;
  const shown = funding.maintainers.slice(0, most.maintainers);
  const method =
    "Ranked by need (0 to 100: higher for a low score and for few maintainers) and by how many packages rest on the work.";
  return page([
    titleLines(funding.project, `as of ${funding.asOf.slice(0, 10)}: where support would help most`, layout),
    ...shown.map((maintainer, i) => maintainerLines(maintainer, i + 1, most, layout)),
    [
      ...dimLines(shown.length ? method : "", layout),
      ...dimLines(stableNoteFor(shown.flatMap(({ packages }) => packages.slice(0, most.packages))), layout),
      ...closingLines(funding, layout),
      ...wrap(summaryOf(funding, shown.length), layout.width),
    ],
  ]);
}
