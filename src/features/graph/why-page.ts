// The chains that pull a package in.
import type { Chain, Dependents } from "../../judge/dependents.ts";
import type { ListedPackage } from "../../model/result.ts";
import { roleOf } from "../../model/roles.ts";
import { labelOf } from "../../reports/common.ts";
import { page, titleLines } from "../../reports/page.ts";
import { counted, grouped, hang, type Layout, plain, some, wrap } from "../../reports/text.ts";

type Pulled = ListedPackage & Dependents;

const MOST_CHAINS = 20;

function standingOf({ direct, chains, neededBy, hasEdges, locations }: Pulled, nameOf: (purl: string) => string) {
  const pullers = chains.length === 1 ? "dependency pulls" : "dependencies pull";
  if (chains.length) {
    const opening = direct ? "It is a direct dependency, and " : "";
    return `${opening}${grouped(chains.length)} ${direct ? "other " : ""}direct ${pullers} it in:`;
  }
  if (!hasEdges) {
    const files = [...new Set(locations.map(({ file }) => file))];
    const lack = files.length
      ? `There are no edges between packages in ${some(files, 3)}`
      : "It was named on the command line, with no edges";
    return `It is listed as ${direct ? "direct" : "transitive"}. ${lack}, so what needs it cannot be told.`;
  }
  const needers = some(neededBy.map(nameOf), 5);
  if (direct) return `It is a direct dependency, and no other leads to it.`;
  return `No edge leads to it from a direct dependency${needers ? `, though it is needed by ${needers}` : ""}.`;
}

/** `inventory` gives the names of the packages in the chains. */
export function whyPage(packages: Pulled[], inventory: ListedPackage[], all: boolean, layout: Layout): string {
  const { width, paint } = layout;
  const byPurl = new Map(inventory.map((pkg) => [pkg.purl, pkg]));
  const nameOf = (purl: string) => plain(labelOf(byPurl.get(purl)!));

  function chainLines({ path, omitted }: Chain) {
    const names = path.map(nameOf);
    names[0] =
      paint("bold", names[0]!) + (byPurl.get(path[0]!)!.dev ? paint("dim", ` (${roleOf(byPurl.get(path[0]!)!)})`) : "");
    if (omitted) names.splice(-2, 0, paint("dim", `(${grouped(omitted)} more)`));
    return hang("  - ", names.join(" > "), width);
  }

  return page(
    packages.map((pkg) => {
      const { ecosystem, dev, chains, locations } = pkg;
      const places = locations.map(({ file, line }) => `${file}:${line}`);
      const shown = all ? chains : chains.slice(0, MOST_CHAINS);
      const aside = [ecosystem, dev && roleOf(pkg), some(places, 3)].filter(Boolean).join(", ");
      return [
        ...titleLines(labelOf(pkg), aside, layout),
        ...wrap(plain(standingOf(pkg, nameOf)), width),
        ...shown.flatMap(chainLines),
        ...(shown.length === chains.length
          ? []
          : [`  - ${counted(chains.length - MOST_CHAINS, "more chain")}; see --all`]),
      ];
    }),
  );
}
