// Adds the graphs of the packages named on the command line to an inventory.
import type { Ecosystem } from "../../../resolvers/contract.ts";
import { identityOf } from "../../../resolvers/identity.ts";
import { UsageError } from "../../model/errors.ts";
import { inReportOrder, type Package } from "../../inventory/graph.ts";
import { pathTarget } from "../../files/named-files.ts";
import type { createOrigins } from "../../inventory/origins.ts";
import { parseTarget } from "../../inventory/targets.ts";
import type { CollectOptions } from "../../evidence/options.ts";
import { once } from "../../model/once.ts";
import { walkRegistry, type WalkOptions } from "./registry-walk.ts";

/** Takes the extras out of words such as `pypi:celery[redis]@5.4.0`, and gives them by package identity. */
export function splitExtras(operands: string[], ecosystems: Ecosystem[]) {
  const extras = new Map<string, string[]>();
  const words = operands.map((word) => {
    const [, head, listed, tail] = /^(\w+:[^[]+)\[([^\]]*)\](@.*|)$/.exec(word) ?? [];
    if (!head || pathTarget(word)) return word;
    const target = parseTarget(head + tail, ecosystems);
    if (target.kind !== "package" || target.ecosystem.id !== "python")
      throw new UsageError(`${word}: only Python packages take extras in brackets`);
    const identity = identityOf(target.ecosystem, target.name);
    once(extras, identity, () => []).push(...(listed!.match(/[^\s,]+/g) ?? []));
    return head + tail;
  });
  return { words, extras };
}

interface Options extends Pick<WalkOptions, "pythonVersion" | "maxDepth"> {
  ecosystems: Ecosystem[];
  extras: Map<string, string[]>;
  origins: ReturnType<typeof createOrigins>;
}

export async function withNamedGraphs(packages: Package[], options: Options, collect: CollectOptions) {
  const ecosystemOf = (pkg: Package) => options.ecosystems.find(({ id }) => id === pkg.ecosystem);
  const named = packages.filter((pkg) => !pkg.locations.length && ecosystemOf(pkg));
  const walks = await Promise.all(
    named.map(async (root) => {
      const own = { ecosystem: ecosystemOf(root)!, extras: options.extras.get(root.identity) ?? [] };
      const provenanceOf = await options.origins.named(own.ecosystem);
      return walkRegistry(root, { ...options, ...own, provenanceOf }, collect);
    }),
  );
  const merged = new Map(packages.filter((pkg) => !named.includes(pkg)).map((pkg) => [pkg.purl, pkg]));
  for (const pkg of walks.flatMap((walk) => walk.packages)) {
    const known = merged.get(pkg.purl) ?? pkg;
    const dependsOn = [...new Set([...known.dependsOn, ...pkg.dependsOn])].sort();
    merged.set(pkg.purl, { ...known, direct: known.direct || pkg.direct, dependsOn });
  }
  const unexplored = walks.flatMap((walk) => walk.unexplored).filter((purl) => !merged.get(purl)!.dependsOn.length);
  return {
    named,
    packages: [...merged.values()].sort(inReportOrder),
    failures: walks.flatMap((walk) => walk.failures),
    unexplored: new Set(unexplored),
  };
}
