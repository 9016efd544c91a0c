import { chooseSubjects } from "../../inventory/subjects.ts";
import { scanInventory } from "../../scan/scan.ts";
import type { Session } from "../../scan/session.ts";
import type { Answer } from "../answer.ts";
import { explanationOf } from "./explanation.ts";
import { explanationPage } from "./page.ts";

export async function explainPackages(session: Session, names: string[], all = false): Promise<Answer> {
  const { packages, project } = await chooseSubjects(names, session.inventory);
  session.onProblems?.(project);
  const { result, inDoubt } = await scanInventory(session, { ...project, packages });
  const json = explanationOf(result, project.packages, session.extensions.metrics);
  return {
    json,
    page: (layout) => explanationPage(json, { now: session.collect.now, all }, layout),
    // What was asked about counts, whether or not the policy gates it.
    unchecked: inDoubt,
  };
}
