import { splitExtras, withNamedGraphs } from "../../features/graph/named-graphs.ts";
import { treeRows } from "../../features/graph/tree-rows.ts";
import { envelopeFrom } from "../../model/envelope.ts";
import { toJson } from "../../reports/json.ts";
import { layoutOf } from "../../reports/page.ts";
import { type Tree, treePage } from "../../features/graph/tree-page.ts";
import type { Command, Invocation } from "../command.ts";
import { LOOKUP_FLAGS } from "../flags.ts";
import { planOutputs } from "../output.ts";
import { informativeExit, inventoryOf, scanInventory } from "../../scan/scan.ts";
import { type Session, withSession } from "../../scan/session.ts";

const formats = ["table", "json"];
const DEFAULT_PYTHON = "3.13";

async function runTree(session: Session, { flags, operands, outputs }: Invocation) {
  const write = planOutputs(outputs, formats);
  const { "max-depth": maxDepth = Infinity, "python-version": pythonVersion = DEFAULT_PYTHON } = flags;
  const { ecosystems } = session.inventory;
  const { words, extras } = splitExtras(operands, ecosystems);
  const inventory = await inventoryOf(session, words);
  const walkOptions = { ecosystems, extras, pythonVersion, maxDepth };
  const { named, packages, failures, unexplored } = await withNamedGraphs(
    inventory.packages,
    walkOptions,
    session.collect,
  );

  const isPython = named.some(({ ecosystem }) => ecosystem === "python");
  if (isPython) session.notes.add(`Resolved for CPython ${pythonVersion} on Linux; --python-version sets another.`);
  if (named.length && flags["as-of"]) session.notes.add("The scores are as of that day, but the graph is today's.");
  const locked = packages.filter(({ locations }) => locations.length);
  if (locked.length > 1 && locked.every(({ dependsOn }) => !dependsOn.length))
    session.notes.add("These files have no edges between packages, so the tree is flat.");

  const rows = treeRows(packages, maxDepth, unexplored);
  const shown = new Set(rows.map(({ purl }) => purl));
  const visible = packages.filter(({ purl }) => shown.has(purl));
  const { result } = await scanInventory(session, { ...inventory, packages: visible, runtimes: [] });
  const tree: Tree = {
    ...envelopeFrom(result),
    credits: result.credits,
    summary: result.summary,
    pythonVersion: isPython ? pythonVersion : null,
    rows,
    failures,
    packages: result.packages,
  };
  await write((format, screen) => (format === "json" ? toJson(tree) : treePage(tree, layoutOf(screen))));
  const unchecked = [
    ...result.gate.unchecked,
    ...failures.filter(({ lasting }) => !lasting).map(({ parent }) => parent),
  ];
  return informativeExit({ ...result, gate: { ...result.gate, unchecked } }, session);
}

export const tree: Command = {
  summary: "Show the dependency graph, coloured by status",
  operands: "[TARGET...]",
  arity: [0, Infinity],
  flags: [
    "format",
    "output",
    "max-depth",
    "python-version",
    "prod",
    "allow-incomplete",
    "allow-empty",
    ...LOOKUP_FLAGS,
  ],
  formats,
  examples: [
    ["upkeep tree --max-depth 2", "two levels of this folder's graph"],
    ["upkeep tree npm:express", "what a package would bring in"],
    ["upkeep tree 'pypi:celery[redis]'", "with an extra"],
  ],
  details: `A project's tree comes from its lockfiles' edges; its direct dependencies are
level 1. A named package is level 0, and its tree comes from the registry:
nothing is installed. The default --python-version is ${DEFAULT_PYTHON}.`,
  run: (invocation) => withSession(invocation.flags, invocation.operands, (session) => runTree(session, invocation)),
};
