import type { Ecosystem } from "../../../resolvers/contract.ts";
import { UsageError } from "../../model/errors.ts";
import type { Package } from "../../inventory/graph.ts";
import { findInProject, nearestName } from "../../inventory/subjects.ts";
import { assembleListing } from "../../judge/assemble.ts";
import { createDependents } from "../../judge/dependents.ts";
import { envelopeFrom } from "../../model/envelope.ts";
import { some } from "../../reports/text.ts";
import { inventoryOf } from "../../scan/scan.ts";
import type { Session } from "../../scan/session.ts";
import type { Answer } from "../answer.ts";
import { whyPage } from "./why-page.ts";

function purlsNamed(word: string, packages: Package[], ecosystems: Ecosystem[], where: string) {
  // A password in an address must not reach a message.
  const { wanted, namesakes, exact } = findInProject(word.replace(/(?<=:\/\/)[^/]*@/, ""), packages, ecosystems);
  if (exact.length) return new Set(exact.map(({ purl }) => purl));
  const { name } = wanted;
  const versions = namesakes.map(({ version }) => version ?? "with no exact version");
  if (versions.length) throw new UsageError(`${where} has ${name} ${some(versions, 5)}, but not ${wanted.version}`);
  const guess = nearestName(name, packages);
  const help = guess ? `did you mean "${guess}"?` : `"upkeep list" shows what is`;
  throw new UsageError(`${name} is not a dependency of ${where}; ${help}`);
}

export async function traceDependents(session: Session, word: string, all = false): Promise<Answer> {
  const { targets, prodBy } = session.settings;
  const inventory = await inventoryOf(session);
  const where = (targets.join(", ") || "this folder") + (prodBy ? ` with ${prodBy}` : "");
  const purls = purlsNamed(word, inventory.packages, session.inventory.ecosystems, where);
  const listing = assembleListing(inventory, session.heading);
  const dependents = createDependents(listing.packages);
  const packages = listing.packages
    .filter(({ purl }) => purls.has(purl))
    .map((pkg) => ({ ...pkg, ...dependents.of(pkg) }));
  const json = { ...envelopeFrom(listing), packages };
  return { json, page: (layout) => whyPage(packages, listing.packages, all, layout) };
}
