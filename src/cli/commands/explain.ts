import { isInDoubt } from "../../evidence/trail.ts";
import { chooseSubjects } from "../../inventory/subjects.ts";
import { explanationOf } from "../../features/explain/explanation.ts";
import { explanationPage } from "../../features/explain/page.ts";
import { toJson } from "../../reports/json.ts";
import { layoutOf } from "../../reports/page.ts";
import type { Command } from "../command.ts";
import { LOOKUP_FLAGS } from "../flags.ts";
import { planOutputs } from "../output.ts";
import { informativeExit, logProblems, scanInventory } from "../../scan/scan.ts";
import { withSession } from "../../scan/session.ts";

const formats = ["table", "json"];

export const explain: Command = {
  summary: "Show one package's every metric, or compare several",
  operands: "NAME...",
  arity: [1, Infinity],
  flags: ["format", "output", "all", "allow-incomplete", ...LOOKUP_FLAGS],
  formats,
  examples: [
    ["upkeep explain request", "a dependency of this folder"],
    ["upkeep explain pypi:nose", "any package"],
    ["upkeep explain npm:got npm:ky", "candidates, side by side"],
  ],
  details: `A NAME is NAME[@VERSION] in this folder's project, ECOSYSTEM:NAME[@VERSION], a
purl, a repository's URL, or git:PATH. It gets the full sample of evidence.
To keep to one screen, some evidence is left out; --all shows every metric's.

Exit codes: 0 whatever the verdict, 2 bad usage or input, 3 a look-up failed.`,
  run: ({ flags, operands, outputs }) =>
    withSession({ depth: "deep", ...flags }, [], async (session) => {
      const write = planOutputs(outputs, formats);
      const { packages, project } = await chooseSubjects(operands, session.inventory);
      logProblems(project);
      const { result, collected } = await scanInventory(session, { ...project, packages });
      const explanation = explanationOf(result, project.packages, session.heading.scoring.metrics);
      const view = { now: session.collect.now, all: flags.all ?? false };
      await write((format, screen) =>
        format === "json" ? toJson(explanation) : explanationPage(explanation, view, layoutOf(screen)),
      );
      // What was asked about counts, whether or not the policy gates it.
      const unchecked = collected.filter(isInDoubt).map(({ pkg }) => pkg.purl);
      return informativeExit({ ...result, gate: { ...result.gate, unchecked } }, session);
    }),
};
