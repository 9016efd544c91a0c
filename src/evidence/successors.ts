// Asks the registry about the successors that packages name: whether they exist, and whether they are retired too.
import { evidenceAsOf } from "../../metrics/as-of.ts";
import type { Evidence } from "../../metrics/contract.ts";
import { isLink, successorsNamed } from "../../metrics/notices/offer.ts";
import { parseRepository } from "../../resolvers/repository-url.ts";
import type { Package } from "../inventory/graph.ts";
import type { CollectOptions } from "./options.ts";
import { createRegistryFacts } from "./registry-facts.ts";

const REGISTRY_PAGE = /^https?:\/\/[^/]+\/(?:packages?|project|crates|gems)\/(.+?)\/?$/;

/** The package that a successor may mean. For a repository that is a guess, which its facts must bear out. */
function packageMeant(successor: string, ecosystem: string): { name?: string; repository?: string } {
  if (!isLink(successor)) return { name: successor };
  const repository = parseRepository(successor)?.url;
  if (!repository) return { name: REGISTRY_PAGE.exec(successor)?.[1] };
  const parts = ecosystem === "go" ? 3 : ecosystem === "php" ? 2 : 1;
  return { name: repository.split("/").slice(-parts).join("/"), repository };
}

/** Runs after all other look-ups and records no failure, so that it cannot change a status or the gate. */
export async function checkSuccessors(collected: { pkg: Package; evidence: Evidence }[], options: CollectOptions) {
  const wanted = collected.flatMap(({ pkg, evidence }) =>
    (pkg.origin === "registry" && pkg.registry ? successorsNamed(evidence) : []).flatMap((successor) => {
      const { name, repository } = packageMeant(successor, pkg.ecosystem);
      // A move that the registry itself found, such as to Go's next major version, is too common to ask about.
      if (!name || (successor === evidence.package?.movedTo && !evidence.package.deprecation)) return [];
      const identity = options.publicIdentityOf?.(pkg.ecosystem, name);
      if (!identity || identity === pkg.identity) return [];
      return { evidence, successor, repository, next: { ...pkg, name, identity, version: null } };
    }),
  );
  if (!wanted.length) return;
  const { judgedAt: now, asOf } = options;
  const scanned = new Map(collected.map((one) => [one.pkg.identity, one]));
  const askRegistry = createRegistryFacts(
    wanted.map(({ next }) => next),
    options,
  );

  async function evidenceOf(next: Package): Promise<Evidence> {
    const known = scanned.get(next.identity);
    if (known && known.pkg.registry === next.registry && known.evidence.package)
      return { ...known.evidence, successors: undefined };
    const { value } = await askRegistry(next.registry!, next);
    const found: Evidence = { now, ecosystem: next.ecosystem, name: next.name, version: null };
    if (!value) return value === null ? { ...found, missing: "package" } : found;
    return asOf ? evidenceAsOf({ ...found, package: value }, asOf) : { ...found, package: value };
  }

  const answers = await Promise.all(wanted.map(({ next }) => evidenceOf(next)));
  for (const [index, { evidence, successor, repository }] of wanted.entries()) {
    const found = answers[index]!;
    if (repository && found.package?.repository?.url.toLowerCase() !== repository.toLowerCase()) continue;
    (evidence.successors ??= []).push({ name: successor, evidence: found });
  }
}
