import { createOrigins } from "../../inventory/origins.ts";
import { isTroubled } from "../../judge/chains.ts";
import { envelopeFrom } from "../../model/envelope.ts";
import { grouped } from "../../reports/text.ts";
import { inventoryOf, scanInventory } from "../../scan/scan.ts";
import type { Session } from "../../scan/session.ts";
import type { Answer } from "../answer.ts";
import { splitExtras, withNamedGraphs } from "./named-graphs.ts";
import { type Tree, treePage } from "./tree-page.ts";
import { pathsTo, treeRows } from "./tree-rows.ts";

export async function drawTree(
  session: Session,
  maxDepth: number,
  pythonVersion: string,
  onlyTroubled = false,
): Promise<Answer> {
  const { ecosystems } = session.inventory;
  const { words, extras } = splitExtras(session.settings.targets, ecosystems);
  const inventory = await inventoryOf(session, words);
  const walkOptions = { ecosystems, extras, pythonVersion, maxDepth, origins: createOrigins(session.inventory) };
  const { named, packages, failures, unexplored } = await withNamedGraphs(
    inventory.packages,
    walkOptions,
    session.collect,
  );

  const isPython = named.some(({ ecosystem }) => ecosystem === "python");
  if (isPython) session.notes.add(`Resolved for CPython ${pythonVersion} on Linux; --python-version sets another.`);
  if (named.length && session.collect.asOf)
    session.notes.add("The scores are as of that day, but the graph is today's.");
  const locked = packages.filter(({ locations }) => locations.length);
  if (locked.length > 1 && locked.every(({ dependsOn }) => !dependsOn.length))
    session.notes.add("These files have no edges between packages, so the tree is flat.");

  const rows = treeRows(packages, maxDepth, unexplored);
  const shown = new Set(rows.map(({ purl }) => purl));
  const visible = packages.filter(({ purl }) => onlyTroubled || shown.has(purl));
  const { result } = await scanInventory(session, { ...inventory, packages: visible, runtimes: [] });
  const troubled = result.packages.filter(isTroubled);
  if (onlyTroubled)
    result.notes.push(`Only the paths to troubled packages are shown: ${grouped(troubled.length)} found.`);
  const json: Tree = {
    ...envelopeFrom(result),
    credits: result.credits,
    summary: result.summary,
    pythonVersion: isPython ? pythonVersion : null,
    rows: onlyTroubled ? treeRows(pathsTo(troubled, result.packages), maxDepth, unexplored) : rows,
    failures,
    packages: result.packages,
  };
  const unwalked = failures.filter(({ lasting }) => !lasting).map(({ parent }) => parent);
  const unchecked = [...result.gate.unchecked, ...unwalked];
  return { json, page: (layout) => treePage(json, layout), unchecked };
}
