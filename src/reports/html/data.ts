// What the page's script gets. Packages repeat much of their evidence, so each distinct entry is stored once.
import { metrics } from "../../../metrics/index.ts";
import { isTroubled } from "../../judge/chains.ts";
import { once } from "../../model/once.ts";
import type { PackageResult, Result } from "../../model/result.ts";
import { clip, levelOf } from "../alerts.ts";
import { excuseOf, labelOf, namerOf, violationsByPurl } from "../common.ts";
import { grouped } from "../text.ts";
import type { Entry, Fact, Item, Measure, PageData } from "./client/shapes.ts";
import { safeUrl } from "./page.ts";

const MOST_ITEMS = 12;
const CHAIN = "Shortest chain";
const GROUP_TITLES = new Map([
  ["activity", "Activity"],
  ["maintainers", "Maintainers"],
  ["community", "Community"],
  ["maturity", "Maturity"],
  ["security", "Security and funding"],
]);
const ORIGINS = { registry: "a public registry", git: "a git repository", private: "a private source" };

function createPool<T>() {
  const items: T[] = [];
  const indexes = new Map<string, number>();
  function indexOf(item: T): number {
    const key = JSON.stringify(item);
    return once(indexes, key, () => items.push(item) - 1);
  }
  return { items, indexOf };
}

function itemOf(text: string): Item {
  const href = safeUrl(text);
  return href ? [clip(href.replace(/^https:\/\//, "")), href] : clip(text);
}

function factsOf(pkg: PackageResult, chain: Item[], parents: Item[]): Fact[] {
  const { repository, latestVersion, successor, lifecycle } = pkg;
  const facts: [label: string, items: (Item | false | null | undefined)[]][] = [
    ["Successor", [successor && itemOf(successor)]],
    [
      "Repository",
      repository
        ? [itemOf(repository.url), repository.directory && clip(`folder ${repository.directory}`)]
        : ["none known"],
    ],
    ["Found by", [repository && clip(repository.foundBy)]],
    ["Comes from", [clip(`${ORIGINS[pkg.origin]} (${pkg.ecosystem})`)]],
    ["Latest version", [latestVersion && clip(latestVersion)]],
    ["Support", [lifecycle && clip(lifecycle.message)]],
    [CHAIN, chain],
    ["Needed by", parents],
    ["Declared in", pkg.locations.map(({ file, line }) => clip(`${file}:${line}`))],
    ["Maintainers", pkg.maintainers.map((name) => clip(name))],
    ["Funding", pkg.funding.map(itemOf)],
    ["Not checked", pkg.gaps.map(({ source, reason }) => clip(`${reason} (${source})`))],
    [
      "Sources",
      pkg.sources.map(({ id, observedAt, stale }) =>
        clip(`${id} (${observedAt.slice(0, 10)}${stale ? ", stale" : ""})`),
      ),
    ],
  ];
  return facts.flatMap(([label, all]): Fact[] => {
    const items = all.filter((item): item is Item => Boolean(item));
    const more = items.length - MOST_ITEMS;
    if (more > 0) items.splice(MOST_ITEMS, more, `${grouped(more)} more`);
    return items.length ? [[label, items, label === CHAIN ? " › " : ", "]] : [];
  });
}

/** `packages` are in the order of the table's rows, and `anchorOf` gives the address of each one's row. */
export function dataOf(
  result: Result,
  packages: PackageResult[],
  anchorOf: (purl: string) => string | undefined,
): PageData {
  const failing = violationsByPurl(result);
  const unchecked = new Set(result.gate.unchecked);
  const nameOf = namerOf(result);
  const known = new Map(metrics.map((metric) => [metric.id, metric]));
  const groups = [...GROUP_TITLES.keys()];
  const edges = Map.groupBy(
    packages.flatMap(({ purl, dependsOn }) => dependsOn.map((to) => ({ from: purl, to }))),
    ({ to }) => to,
  );
  const pools = {
    metrics: createPool<PageData["metrics"][number]>(),
    measures: createPool<Measure>(),
    facts: createPool<Fact>(),
  };

  function mention(purl: string): Item {
    const anchor = anchorOf(purl);
    return anchor ? [clip(nameOf(purl)), anchor] : clip(nameOf(purl));
  }

  function measureOf({ id, score, weight, evidence }: PackageResult["metrics"][number]): Measure {
    // A plugin's metric: the result does not say which group it is in.
    const { title, group } = known.get(id) ?? { title: id, group: undefined };
    const metric = { title: clip(title), group: group ? groups.indexOf(group) : groups.length, weight };
    return [pools.metrics.indexOf(metric), score, clip(evidence)];
  }

  const entries = packages.map((pkg): Entry => {
    const { purl, direct, dev, status, score, confidence, libyears } = pkg;
    const chain = pkg.via.length ? [...pkg.via.map(mention), clip(pkg.name)] : [];
    const parents = (edges.get(purl) ?? []).map(({ from }) => mention(from));
    const flags = {
      troubled: isTroubled(pkg),
      direct,
      transitive: !direct,
      prod: !dev,
      dev,
      failing: failing.has(purl),
      unchecked: unchecked.has(purl),
    };
    return {
      name: clip(pkg.name),
      label: clip(labelOf(pkg)),
      about: clip(pkg.description ?? ""),
      ecosystem: clip(pkg.ecosystem),
      status,
      score,
      confidence,
      libyears,
      kinds: Object.entries(flags).flatMap(([kind, applies]) => (applies ? [kind] : [])),
      findings: pkg.findings.map((finding) => ({
        code: finding.code,
        level: levelOf(finding, failing.get(purl)?.includes(finding.code) ?? false),
        message: clip(finding.message),
        excuse: clip(excuseOf(finding) ?? ""),
      })),
      groups: groups.map((group) => pkg.groups[group] ?? null),
      measures: pkg.metrics.map((metric) => pools.measures.indexOf(measureOf(metric))),
      facts: factsOf(pkg, chain, parents).map(pools.facts.indexOf),
    };
  });
  return {
    groups: [...GROUP_TITLES.values(), "From plugins"],
    metrics: pools.metrics.items,
    measures: pools.measures.items,
    facts: pools.facts.items,
    entries,
  };
}
