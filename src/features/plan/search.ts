// Finds the fewest and smallest moves after which a package is gone from a lockfile.
import { once } from "../../model/once.ts";
import { moveInGraph } from "./graph-moves.ts";
import { above, asDoubt, below, type Declaration, edgesInto, type Lock, type Move, Unsure } from "./lock.ts";
import { moveInFolders } from "./npm-moves.ts";
import type { Site } from "./site.ts";

export interface Made {
  move: Move;
  before: Lock;
  after: Lock;
  from: string | null;
  to: string | null;
}

export interface Route {
  made: Made[];
  lock: Lock;
}

/** Gives the keys under which a lock still has the trouble. */
export type Goal = (lock: Lock) => Promise<string[]>;

const declaredEdges = (lock: Lock) =>
  [...lock.values()].flatMap(({ kind, edges }) => (kind === "own" ? edges.filter(({ declared }) => declared) : []));

/** The manifest lines that ask for these packages. Lines that can only change together are one group. */
export function declaring({ manager }: Site, lock: Lock, keys: Iterable<string>) {
  const wanted = new Set(keys);
  const edges = declaredEdges(lock).filter(({ to }) => to.some((key) => wanted.has(key)));
  const isShared = manager.copies === "one" || manager.copies === "per major";
  return [...Map.groupBy(edges, (edge) => (isShared ? edge.to[0] : edge)).values()].map((group) => ({
    node: lock.get(group[0]!.to[0]!)!,
    constraints: group.map(({ constraint }) => constraint),
    declared: group.map(({ declared }) => declared!),
  }));
}

const targetsOf = (lock: Lock, lines: Declaration[]) =>
  declaredEdges(lock).flatMap(({ declared, to }) => (lines.includes(declared!) ? to : []));

/** Undefined if nothing moves. */
async function simulate(site: Site, before: Lock, move: Move): Promise<Made | undefined> {
  await site.checkTime();
  const { compareVersions, isPrerelease } = site.ecosystem;
  if (move.action !== "replace" && site.pinned.has(move.name))
    throw new Unsure(`an override decides the version of ${move.name}`);
  const [declared] = move.action === "refresh" ? [] : targetsOf(before, move.declared);
  if (move.action !== "refresh" && !declared) return undefined;
  const after = await (site.manager.copies === "in folders" ? moveInFolders : moveInGraph)(site, before, move);
  if (move.action !== "refresh") {
    const to = move.action === "upgrade" ? move.to : (move.successor?.name ?? null);
    return { move, before, after, from: before.get(declared!)!.version, to };
  }
  const changes = [...(after === before ? [] : before)]
    .filter(([, node]) => site.isNamed(node, move.name) && node.kind === "public")
    .flatMap(([key, { version }]) =>
      edgesInto(before, key).map(({ from, parent, edge }) => {
        const now =
          after.get(from)?.purl === parent.purl ? after.get(from)!.edges[parent.edges.indexOf(edge)] : undefined;
        const versions = now?.to.map((each) => after.get(each)?.version ?? version!) ?? [];
        return { from: version!, to: versions.includes(version!) ? version! : (versions[0] ?? version!) };
      }),
    )
    .filter(({ from, to }) => from !== to);
  const bad = changes.find(({ from, to }) => compareVersions(to, from) < 0 || isPrerelease(to));
  if (bad) throw new Unsure(`a refresh would take ${move.name} from ${bad.from} to ${bad.to}`);
  const change = changes.find(({ from }) => from === move.from);
  return change && { move, before, after, ...change };
}

const MOST_PREPARATIONS = 8;
const LONGEST_ROUTE = 60;
/** By the move, as JSON. */
type Outcomes = Map<string, Promise<Made | Unsure | undefined>>;
const simulated = new WeakMap<Lock, Outcomes>();

/** The route with one more move. Undefined if that moves nothing, or if its outcome is in doubt. */
export async function extend(
  site: Site,
  { made, lock }: Route,
  move: Move,
  doubts = new Set<string>(),
  depth = 0,
): Promise<Route | undefined> {
  const outcomes = once(simulated, lock, (): Outcomes => new Map());
  const outcome = await once(outcomes, JSON.stringify(move), () => simulate(site, lock, move).catch(asDoubt));
  if (!(outcome instanceof Unsure)) return outcome && { made: [...made, outcome], lock: outcome.after };
  const prepared =
    outcome.first &&
    depth < MOST_PREPARATIONS &&
    (await extend(site, { made, lock }, outcome.first, doubts, depth + 1));
  if (prepared) return extend(site, prepared, move, doubts, depth + 1);
  doubts.add(
    `${move.action} ${move.name}${move.action === "upgrade" ? ` to ${move.to}` : ""}, because ${outcome.message}`,
  );
  return undefined;
}

/** Undefined if there is no route. `doubts` hears of the moves that were passed over. */
export async function findRoute(site: Site, lock: Lock, goal: Goal, doubts: Set<string>): Promise<Route | undefined> {
  const start: Route = { made: [], lock };

  /** What leads to the trouble, nearest first: all of it, or what is below some manifest lines. */
  async function chainsIn(now: Lock, lines?: Declaration[]) {
    const chains = [...above(now, await goal(now))];
    const scope = lines && below(now, targetsOf(now, lines));
    return scope ? chains.filter((key) => scope.has(key)) : chains;
  }

  /** Refreshes along the chains until they are gone or nothing moves. */
  async function refreshed(route: Route, lines?: Declaration[]): Promise<Route & { isFree: boolean }> {
    const chains = await chainsIn(route.lock, lines);
    const nodes = chains
      .map((key) => route.lock.get(key)!)
      .filter(({ kind, bundled }) => kind === "public" && !bundled);
    if (site.manager.refresh && route.made.length < LONGEST_ROUTE) {
      await Promise.all(nodes.map(({ name }) => site.catalog.versions(name).catch(asDoubt)));
      for (const { name, version } of nodes) {
        const next = await extend(site, route, { action: "refresh", name, from: version! }, doubts);
        if (next) return refreshed(next, lines);
      }
    }
    return { ...route, isFree: !chains.length };
  }

  async function upgraded(route: Route, { node, declared, constraints }: ReturnType<typeof declaring>[number]) {
    const majors =
      node.kind === "public" ? await site.catalog.majorsAfter(node.name, node.version!).catch(asDoubt) : [];
    if (majors instanceof Unsure) return void doubts.add(`upgrade ${node.name}, because ${majors.message}`);
    for (const to of majors) {
      if (site.manager.refresh && constraints.every((constraint) => site.catalog.fits(to, constraint))) continue;
      const moved = await extend(site, route, { action: "upgrade", name: node.name, declared, to }, doubts);
      const next = moved && (await refreshed(moved, declared));
      if (next?.isFree) return next;
    }
    return undefined;
  }

  /** Leaves out each move without which the rest still get there. */
  async function shortened(route: Route) {
    for (let left = route.made.length > 1 ? 0 : 1; left < route.made.length;) {
      let shorter: Route = { made: route.made.slice(0, left), lock: route.made[left]!.before };
      for (const { move } of route.made.slice(left + 1)) shorter = (await extend(site, shorter, move)) ?? shorter;
      if (shorter.made.length >= route.made.length || (await goal(shorter.lock)).length) left++;
      else route = shorter;
    }
    return route;
  }

  const inRange = await refreshed(start);
  if (inRange.isFree) return shortened(inRange);
  const chains = await chainsIn(inRange.lock);
  let route: Route | undefined = start;
  for (const group of declaring(site, inRange.lock, chains)) route &&= await upgraded(route, group);
  const whole = route?.made.length ? await refreshed(route) : undefined;
  return whole?.isFree ? shortened(whole) : undefined;
}
