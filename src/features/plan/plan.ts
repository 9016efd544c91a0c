// From a scan to a ranked list of steps. Each is simulated on what the steps before it leave.
import { LookupError } from "../../../resolvers/errors.ts";
import { isTroubled } from "../../judge/chains.ts";
import { FINDINGS, isMalware } from "../../model/codes.ts";
import { envelopeFrom } from "../../model/envelope.ts";
import type { Plan, Step } from "../../model/plan.ts";
import type { PackageResult } from "../../model/result.ts";
import { roleOf } from "../../model/roles.ts";
import { planPage } from "../../reports/plan.ts";
import { type Scan, scan } from "../../scan/scan.ts";
import type { Session } from "../../scan/session.ts";
import type { Answer } from "../answer.ts";
import { createJudge, type Judged } from "./judge.ts";
import { edgesInto, type Lock } from "./lock.ts";
import { whyItStays } from "./remaining.ts";
import type { Made } from "./search.ts";
import type { Site } from "./site.ts";
import { sitesOf } from "./sites.ts";
import { arrivalsOf, purlsIn, runtimeStep, stepOf } from "./steps.ts";
import { createTask, routeFor, type Task } from "./task.ts";

/** How much change each kind of step asks for. */
const COSTS = { refresh: 1, upgrade: 3, replace: 6 };

/** A site after some steps: its lock, the packages that are gone from it, and those that no longer fail the gate there. */
interface State {
  lock: Lock;
  gone: Task[];
  cleared: Task[];
}

/** It is in a sample, or the config ignores all that is wrong with it. */
const needsNoStep = (row: Pick<PackageResult, "findings" | "role">) =>
  roleOf(row) === "sample" ||
  (row.findings.some(({ ignored }) => ignored) &&
    row.findings.every(({ ignored, code }) => ignored || FINDINGS[code].level === "note"));

export async function makePlan(session: Session, { result, judged, inDoubt }: Scan): Promise<Plan> {
  const failing = new Set(result.gate.violations.map(({ purl }) => purl));
  const rows = result.packages.filter((row) => failing.has(row.purl) || (isTroubled(row) && !needsNoStep(row)));
  const judge = createJudge(session);
  const failures = new Map<string, string>();
  const states = new Map<Site, State>();
  const steps: Step[] = [];

  /** A failed look-up leaves packages unchecked. It never passes for "nothing helps". */
  const checking = <T>(about: PackageResult[], work: Promise<T>) =>
    work.catch((error: unknown) => {
      if (!(error instanceof LookupError)) throw error;
      for (const { purl } of about) failures.set(purl, error.message);
      return undefined;
    });

  async function tasksAt({ site, here }: { site: Site; here: PackageResult[] }) {
    const lock = await checking(here, site.read());
    if (!lock) return [];
    states.set(site, { lock, gone: [], cleared: [] });
    const mustGo = (row: PackageResult) =>
      row.direct && (row.status === "retired" || failing.has(row.purl))
        ? judged[result.packages.indexOf(row)]!.leads
        : undefined;
    return Promise.all(here.map((row) => checking([row], createTask(site, lock, row, judge, mustGo(row)))));
  }
  const tasks = (await Promise.all((await sitesOf(session, rows)).map(tasksAt)))
    .flat()
    .filter((task) => task !== undefined);

  async function stateOf(site: Site, lock: Lock) {
    const state: State = { lock, gone: [], cleared: [] };
    for (const task of tasks.filter((each) => each.site === site)) {
      const keys = await checking([task.row], task.goal(lock));
      const isGated = (key: string) =>
        session.settings.policy.scope === "all" ||
        isMalware(task.row) ||
        edgesInto(lock, key).some(({ parent }) => parent.kind === "own");
      if (keys && !keys.length) state.gone.push(task);
      if (keys && failing.has(task.row.purl) && !keys.some(isGated)) state.cleared.push(task);
    }
    return state;
  }

  /** A package can be in several lockfiles. */
  function everywhere(kind: "gone" | "cleared") {
    const byPurl = Map.groupBy(tasks, ({ row }) => row.purl);
    const holds = (purl: string) =>
      !failures.has(purl) && byPurl.get(purl)!.every((task) => states.get(task.site)![kind].includes(task));
    return [...byPurl.keys()].filter(
      (purl) => holds(purl) && !steps.some((step) => step[kind === "gone" ? "removes" : "clears"].includes(purl)),
    );
  }

  async function record({ site, row, alternatives }: Task, made: Made, draft: Step, arrivals: Judged[]) {
    states.set(site, await stateOf(site, made.after));
    const [before, after, removes] = [purlsIn(made.before), purlsIn(made.after), everywhere("gone")];
    const fresh = arrivals.filter(({ purl }) => after.has(purl) && !before.has(purl));
    const isNew = ({ name }: PackageResult) => !rows.some((known) => known.name === name && before.has(known.purl));
    const { leads = [], notes = [] } = (made.move.action === "replace" && alternatives) || {};
    for (const { purl, doubt } of fresh) if (doubt) failures.set(purl, doubt.message);
    const warnings = fresh.flatMap(({ doubt }) =>
      doubt ? `Not all that it brings in could be checked: ${doubt.message}.` : [],
    );
    steps.push({
      ...draft,
      removes,
      prepares: removes.includes(row.purl) ? [] : [row.purl],
      clears: everywhere("cleared"),
      adds: fresh.filter((each) => isTroubled(each) && isNew(each)).map(({ purl }) => purl),
      leads: draft.to ? [] : leads,
      notes: [...notes, ...draft.notes, ...warnings.slice(0, 1)],
    });
  }

  async function take(task: Task) {
    const { lock, gone } = states.get(task.site)!;
    const route = failures.has(task.row.purl) ? undefined : await routeFor(task, lock);
    if (!route) return;
    const arrivals = await judge(
      task.site,
      route.made.flatMap(({ before, after }) => arrivalsOf(before, after)),
    );
    const end = await stateOf(task.site, route.lock);
    const unwanted = arrivals.find(isMalware) ?? gone.find((other) => !end.gone.includes(other))?.row;
    if (unwanted)
      return void task.doubts.add(
        `${route.made[0]!.move.action} ${route.made[0]!.move.name}, because that brings in ${unwanted.name}`,
      );
    const drafts = await Promise.all(route.made.map((made) => stepOf(task.site, made)));
    for (const [i, made] of route.made.entries()) await record(task, made, drafts[i]!, arrivals);
  }

  async function worthOf(task: Task) {
    const route = await routeFor(task, states.get(task.site)!.lock);
    const end = route && (await stateOf(task.site, route.lock));
    const cost = route?.made.reduce((sum, { move }) => sum + COSTS[move.action], 0) ?? Infinity;
    return { task, clears: Number(!!end?.cleared.length), value: (end?.gone.length ?? 0) / cost };
  }

  const ranked = (await Promise.all(tasks.map((task) => checking([task.row], worthOf(task))))).filter(
    (each) => each !== undefined,
  );
  ranked.sort((a, b) => b.clears - a.clears || b.value - a.value);
  // Some packages have a route only after later steps, such as the replacement of one of their parents.
  for (let known = -1; known < steps.length;) {
    known = steps.length;
    for (const { task } of ranked) await checking([task.row], take(task));
  }

  async function remainderOf(row: PackageResult) {
    const task = tasks.find((each) => each.row === row && !states.get(each.site)!.gone.includes(each));
    const held =
      task && !failures.has(row.purl)
        ? await checking([row], whyItStays(task, states.get(task.site)!.lock))
        : undefined;
    const reason = failures.has(row.purl)
      ? `Could not be checked: ${failures.get(row.purl)}.`
      : "It is in no file that a plan can follow.";
    return { purl: row.purl, ...(held ?? { heldBy: [], reason }) };
  }
  const remaining = await Promise.all(
    rows.filter(({ purl }) => !steps.some(({ removes }) => removes.includes(purl))).map(remainderOf),
  );

  for (const runtime of result.runtimes.filter(
    (each) => failing.has(each.purl) || (each.state === "red" && !needsNoStep(each)),
  )) {
    if (!runtime.moveTo)
      remaining.push({ purl: runtime.purl, heldBy: [], reason: "No supported release cycle is known." });
    else if (failing.has(runtime.purl)) steps.unshift(runtimeStep(runtime, true));
    else steps.push(runtimeStep(runtime, false));
  }
  return {
    steps,
    remaining,
    unchecked: [...new Set([...failures.keys(), ...result.gate.unchecked, ...inDoubt])].sort(),
  };
}

export async function advise(session: Session, all = false): Promise<Answer> {
  const scanned = await scan(session);
  const { result } = scanned;
  const plan = await makePlan(session, scanned);
  const json = { ...envelopeFrom(result), credits: result.credits, gate: result.gate, ...plan };
  return { json, page: (layout) => planPage({ ...result, plan }, all, layout), unchecked: plan.unchecked };
}
