import type { Ecosystem } from "../../../resolvers/contract.ts";
import { UsageError } from "../../model/errors.ts";
import type { Package } from "../../inventory/graph.ts";
import { findInProject, nearestName } from "../../inventory/subjects.ts";
import { assembleListing } from "../../judge/assemble.ts";
import { createDependents } from "../../judge/dependents.ts";
import { envelopeFrom } from "../../model/envelope.ts";
import { toJson } from "../../reports/json.ts";
import { layoutOf } from "../../reports/page.ts";
import { some } from "../../reports/text.ts";
import { whyPage } from "../../features/graph/why-page.ts";
import type { Command } from "../command.ts";
import { planOutputs } from "../output.ts";
import { informativeExit, inventoryOf } from "../../scan/scan.ts";
import { withSession } from "../../scan/session.ts";

const formats = ["table", "json"];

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

export const why: Command = {
  summary: "Show what pulls a package in, without the network",
  operands: "NAME [TARGET...]",
  arity: [1, Infinity],
  flags: ["format", "output", "prod", "all", "offline", "plugin", "config"],
  formats,
  examples: [
    ["upkeep why inflight", "the chain from each direct dependency"],
    ["upkeep why syn@1.0.109 Cargo.lock", "one version, in one file"],
  ],
  run: ({ flags, operands: [word, ...targets], outputs }) =>
    withSession(flags, targets, async (session) => {
      const write = planOutputs(outputs, formats);
      const inventory = await inventoryOf(session, targets);
      const where = (targets.join(", ") || "this folder") + (flags.prod ? " with --prod" : "");
      const purls = purlsNamed(word!, inventory.packages, session.inventory.ecosystems, where);
      const listing = assembleListing(inventory, session.heading);
      const dependents = createDependents(listing.packages);
      const packages = listing.packages
        .filter(({ purl }) => purls.has(purl))
        .map((pkg) => ({ ...pkg, ...dependents.of(pkg) }));
      await write((format, screen) =>
        format === "json"
          ? toJson({ ...envelopeFrom(listing), packages })
          : whyPage(packages, listing.packages, flags.all ?? false, layoutOf(screen)),
      );
      return informativeExit(listing, session);
    }),
};
