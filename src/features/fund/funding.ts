// Whom a project should support: those who ask, by their need and by how much rests on their work.
import { isMalware, type Status } from "../../model/codes.ts";
import { createDependents } from "../../judge/dependents.ts";
import { type Envelope, envelopeFrom } from "../../model/envelope.ts";
import { isMerelyQuiet } from "../../judge/status.ts";
import type { PackageResult, Result } from "../../model/result.ts";

export interface Funded extends Pick<PackageResult, "ecosystem" | "name" | "direct" | "dev" | "score" | "reason"> {
  /** One for each version in the project. */
  purls: string[];
  status: Status;
  /** 0 to 100; null without a score. */
  need: number | null;
  /** The project's packages that rest on it, itself included. */
  resting: number;
  links: string[];
}

export interface Maintainer {
  /** The owner of the repository, as `host/owner`; without one, the first link. */
  name: string;
  /** Need, times the logarithm of what rests on them. Null where the need is unknown. */
  priority: number | null;
  need: number | null;
  resting: number;
  links: string[];
  packages: Funded[];
}

export interface Funding extends Envelope {
  credits: string[];
  /** Counts of packages. `retired` ones have a link and are left out; `unchecked` ones may have one. */
  summary: { packages: number; asking: number; retired: number; unchecked: number };
  /** Highest priority first. */
  maintainers: Maintainer[];
}

/** Past this many dependents the ranking hardly moves, and counting them for every package would take too long. */
export const MOST_RESTING = 1000;

/** Only links that a browser opens as a page, in a spelling that is safe to print. */
export function webLinks(links: string[]): string[] {
  const urls = links.flatMap((link) => URL.parse(link) ?? []);
  const pages = urls.filter(({ protocol, username, password }) => /^https?:$/.test(protocol) && !username && !password);
  return [...new Map(pages.map(({ href }) => [href.toLowerCase().replace(/\/$/, ""), href])).values()];
}

/** What the score lacks, and what its group on maintainers lacks, in equal parts. A quiet library needs little. */
function needOf({ score, groups, ...verdict }: PackageResult) {
  if (score === null) return null;
  const lack = 100 - (score + (groups.maintainers ?? score)) / 2;
  return Math.round(isMerelyQuiet(verdict) ? lack / 4 : lack);
}

function ownerOf({ repository, funding }: PackageResult) {
  const address = repository?.url.startsWith("https://") ? repository.url.split("/").slice(2, 4).join("/") : undefined;
  return (address ?? webLinks(funding)[0]!.replace(/^https?:\/\/|\/$/g, "")).toLowerCase();
}

const priorityOf = ({ need, resting }: Pick<Funded, "need" | "resting">) =>
  need === null ? null : Math.round(need * Math.log2(1 + resting));

const byPriority = (a: Pick<Funded, "need" | "resting">, b: Pick<Funded, "need" | "resting">) =>
  (priorityOf(b) ?? -1) - (priorityOf(a) ?? -1) || b.resting - a.resting;

/** The mean need, in which a package counts as often as there are packages that rest on it. */
function sharedNeed(packages: Funded[]) {
  const known = packages.filter(({ need }) => need !== null);
  const weight = known.reduce((sum, { resting }) => sum + resting, 0);
  return weight ? Math.round(known.reduce((sum, { need, resting }) => sum + need! * resting, 0) / weight) : null;
}

/** `unchecked` counts the packages whose look-up failed. */
export function rankFunding(result: Result, unchecked: number): Funding {
  const { countResting } = createDependents(result.packages);
  const linked = result.packages.filter(({ funding }) => webLinks(funding).length);
  const harmless = linked.filter((pkg) => !isMalware(pkg));
  const asking = harmless.filter(({ status }) => status !== "retired");

  function funded(versions: PackageResult[]): Funded {
    const pkg = versions.find(({ direct }) => direct) ?? versions.at(-1)!;
    const { ecosystem, name, direct, status, score, reason } = pkg;
    const purls = versions.map(({ purl }) => purl);
    const use = { direct, dev: versions.every(({ dev }) => dev), resting: countResting(purls, MOST_RESTING) };
    return { ecosystem, name, purls, ...use, status, score, reason, need: needOf(pkg), links: webLinks(pkg.funding) };
  }

  const maintainers = [...Map.groupBy(asking, ownerOf)].map(([name, owned]): Maintainer => {
    const packages = [...Map.groupBy(owned, (pkg) => `${pkg.ecosystem}:${pkg.name}`).values()].map(funded);
    packages.sort(byPriority);
    const purls = owned.map(({ purl }) => purl);
    const weight = { need: sharedNeed(packages), resting: countResting(purls, MOST_RESTING) };
    const links = webLinks(packages.flatMap((pkg) => pkg.links));
    return { name, priority: priorityOf(weight), ...weight, links, packages };
  });
  const retired = harmless.length - asking.length;
  return {
    ...envelopeFrom(result),
    credits: result.credits,
    summary: { packages: result.packages.length, asking: asking.length, retired, unchecked },
    maintainers: maintainers.sort(byPriority),
  };
}
