// A task is to get one troubled package out of one lockfile. This says when it is done, and finds the moves for it.
import type { Judged } from "../../judge/row.ts";
import { isTroubled } from "../../judge/chains.ts";
import { isMalware, VERSION_CODES } from "../../model/codes.ts";
import type { PackageResult } from "../../model/result.ts";
import type { Judge } from "./judge.ts";
import { keysOf, type Lock } from "./lock.ts";
import { declaring, extend, findRoute, type Goal, type Route } from "./search.ts";
import type { Site } from "./site.ts";
import { purlsIn } from "./steps.ts";
import { type Alternatives, alternativesTo } from "./successors.ts";

export interface Task {
  site: Site;
  row: PackageResult;
  goal: Goal;
  /** Why moves were passed over. */
  doubts: Set<string>;
  /** Only for a direct dependency that has to go. */
  alternatives?: Alternatives;
}

/** Whether another version of it could be fine. */
export function isAboutVersion(row: PackageResult) {
  const lasting = row.findings.filter(({ code }) => !VERSION_CODES.includes(code) && code !== "end-of-life");
  return isMalware(row) || (isTroubled(row) && !isTroubled({ status: row.status, findings: lasting }));
}

export async function createTask(
  site: Site,
  start: Lock,
  row: PackageResult,
  judge: Judge,
  mustGo?: Judged["leads"],
): Promise<Task> {
  const original = purlsIn(start);
  // A package that only changes its version is not gone, unless the new version is judged to be fine.
  const goal: Goal = async (lock) => {
    const copies = keysOf(
      lock,
      (node) => node.purl === row.purl || (!original.has(node.purl) && site.isNamed(node, row.name)),
    );
    const others = copies.map((key) => lock.get(key)!).filter(({ purl }) => purl !== row.purl);
    if (!others.length || !isAboutVersion(row)) return copies;
    const judged = await judge(site, others);
    for (const { doubt } of judged) if (doubt) throw doubt;
    return copies.filter((key) => !judged.some((other) => other.purl === lock.get(key)!.purl && !isTroubled(other)));
  };
  const alternatives = mustGo && !isAboutVersion(row) ? await alternativesTo(row, mustGo, site, judge) : undefined;
  return { site, row, goal, doubts: new Set(), alternatives };
}

async function replacement({ site, row, goal, alternatives, doubts: told }: Task, start: Route) {
  const { successor, leads, notes } = alternatives!;
  let route = start;
  for (const { declared } of declaring(site, start.lock, await goal(start.lock))) {
    const [move, doubts] = [{ action: "replace" as const, name: row.name, declared }, new Set<string>()];
    const withSuccessor = successor && (await extend(site, route, { ...move, successor }, doubts));
    if (successor && !withSuccessor && !leads.length) {
      leads.push(`${successor.name} (its successor)`);
      notes.push(`No promise could be made for the step to ${[...doubts].join("; ")}.`);
    }
    route = withSuccessor ?? (leads.length ? await extend(site, route, move, told) : undefined) ?? route;
  }
  return route.made.length ? route : undefined;
}

export async function routeFor(task: Task, lock: Lock): Promise<Route | undefined> {
  const { site, row, goal, doubts, alternatives } = task;
  const keys = await goal(lock);
  if (!keys.length) return undefined;
  if (isAboutVersion(row) || !declaring(site, lock, keys).length) return findRoute(site, lock, goal, doubts);
  return alternatives && replacement(task, { made: [], lock });
}
