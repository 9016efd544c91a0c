// What any manager but npm does to its lockfile: locked versions stay wherever they still fit. Keys are purls.
// Where a manager could choose in two ways, an edge leads to both, so that less is promised.
import type { Need } from "../../../resolvers/contract.ts";
import { reachable } from "../../../resolvers/lock-graph.ts";
import { type Described, majorOf } from "./catalog.ts";
import {
  asDoubt,
  type Edge,
  edgesInto,
  inUse,
  keysOf,
  type Lock,
  type Move,
  type Node,
  pruned,
  redeclare,
  Unsure,
} from "./lock.ts";
import type { Site } from "./site.ts";

const MOST_ARRIVALS = 400;
type User = ReturnType<typeof edgesInto>[number];

export async function moveInGraph(site: Site, before: Lock, move: Move): Promise<Lock> {
  const { catalog, manager, ecosystem, isNamed } = site;
  const isSeveral = manager.copies === "several";
  const isPerMajor = manager.copies === "per major";
  const lock = new Map(before);
  /** Needs still to meet. `isOld`: the version before had the same range. */
  const pending: { from: string; need: Need; isOld: boolean }[] = [];
  const arrived = new Map<string, Described>();
  const moving =
    move.action === "refresh"
      ? keysOf(before, (node) => isNamed(node, move.name) && (isSeveral || node.version === move.from))
      : before.get("")!.edges.find(({ declared }) => declared === move.declared[0])!.to;

  const copiesOf = (name: string) => keysOf(lock, (node) => isNamed(node, name));
  /** It may not apply to this project, so it can hold a package but cannot be counted on to move one. */
  const isMaybe = (need: Need) => !!need.conditional && !manager.everyNeedBinds;
  const isCertain = ({ to, conditional }: Edge) => !isPerMajor || (to.length === 1 && !conditional);
  const certainlyBelow = (keys: string[]) =>
    reachable(keys, (key) => before.get(key)!.edges.flatMap((edge) => (isCertain(edge) ? edge.to : [])));
  function point({ from, parent, edge }: User, to: string[]) {
    const node = lock.get(from)!;
    lock.set(from, { ...node, edges: node.edges.with(parent.edges.indexOf(edge), { ...edge, to }) });
  }

  async function describe({ name, version, kind }: Node) {
    if (kind !== "public") throw new Unsure(`${name} is not from a public registry, so its ranges are not known`);
    return catalog.describe(name, version!);
  }

  /** A registry may have dropped a withdrawn version. What it needed is then taken from the lockfile. */
  async function describeOld(old: Node): Promise<Described> {
    const found = await describe(old).catch(asDoubt);
    return found instanceof Unsure ? { version: old.version!, needs: old.edges } : found;
  }

  async function constraintsOf({ parent, edge }: User) {
    if (parent.kind === "own" && !edge.declared)
      throw new Unsure(`no manifest says which versions of ${edge.name} may be used`);
    if (!edge.locked) return isMaybe(edge) ? [] : [edge.constraint];
    const met = (await describe(parent)).needs.filter(
      (need) => isNamed(need, edge.name) && catalog.fits(edge.locked!, need.constraint),
    );
    if (!met.length) throw new Unsure(`the registry does not show why ${parent.name} has ${edge.name} ${edge.locked}`);
    const certain = met.filter(({ when, conditional }) => !when?.length && !conditional);
    return (certain.length ? certain : met).map(({ constraint }) => constraint);
  }

  async function allConstraintsOn(key: string) {
    const present = inUse(lock);
    const users = edgesInto(lock, key).filter(({ from }) => present.has(from));
    return (await Promise.all(users.map(constraintsOf))).flat();
  }

  /** No lockfile says which extras are on, so an extra counts as on if the lockfile has all that it needs. */
  function mayBeOn(old: Node, { extras = [], needs }: Described) {
    const isThere = (need: Need) => need.conditional || old.edges.some((edge) => isNamed(edge, need.name));
    const isOn = (extra: string) => needs.every((need) => !need.when?.includes(extra) || isThere(need));
    return [...extras, "default"].filter(isOn).concat(old.extras ?? []);
  }

  /** An extra that needed nothing in the old version leaves no trace in the lockfile, so its users' words count. */
  async function extrasAskedOf(old: Node, { extras = [] }: Described) {
    const users = extras.length ? edgesInto(lock, old.purl) : [];
    const asked = users.map(async ({ parent, edge }) =>
      edge.declared
        ? (edge.declared.text
            .split("\n")[1]!
            .toLowerCase()
            .replaceAll("_", "-")
            .match(/[\w-]+/g) ?? [])
        : (await describeOld(parent)).needs.flatMap((need) => (isNamed(need, old.name) && need.extras) || []),
    );
    const words = (await Promise.all(asked)).flat();
    return extras.filter((extra) => words.includes(extra));
  }

  async function add(name: string, version: string, old?: Node, maybe = false) {
    const node = site.newNode(name, version, []);
    if (lock.has(node.purl)) return node.purl;
    lock.set(node.purl, node);
    if (!site.isLocked) return node.purl;
    if (arrived.size > MOST_ARRIVALS) throw new Unsure(`more than ${MOST_ARRIVALS} packages would change`);
    const [now, was] = await Promise.all([catalog.describe(name, version), old && describeOld(old)]);
    if (now.bundles) throw new Unsure(`${name} ${version} bundles packages that the registry does not list`);
    arrived.set(node.purl, now);
    const extras = old ? [...mayBeOn(old, was!), ...(await extrasAskedOf(old, now))] : [];
    for (const need of now.needs.filter(({ when }) => !when?.length || when.some((extra) => extras.includes(extra)))) {
      const had = was?.needs.filter((each) => isNamed(each, need.name)) ?? [];
      // What the old version did not need on this project's platforms, the new one does not either.
      const isUnused = need.conditional && had.length > 0 && !old!.edges.some((edge) => isNamed(edge, need.name));
      // A go.mod lists all that its packages import, so a newcomer brings in nothing further.
      const when = isUnused || (manager.everyNeedBinds && !old) ? [] : need.when;
      const conditional = maybe || need.conditional || !!when?.length;
      const isOld = had.some(({ constraint }) => constraint === need.constraint);
      pending.push({ from: node.purl, need: { ...need, when, conditional }, isOld });
    }
    lock.set(node.purl, { ...node, extras });
    return node.purl;
  }

  /** Moves a package for all that use it. */
  async function raise(key: string, version: string) {
    const old = lock.get(key)!;
    if (ecosystem.compareVersions(version, old.version!) < 0)
      throw new Unsure(`${old.name} would have to go back to ${version}`);
    const next = await add(old.name, version, old);
    for (const user of edgesInto(lock, key)) point(user, user.edge.to.with(user.edge.to.indexOf(key), next));
    if (next !== key) lock.delete(key);
    return next;
  }

  /** The locked copy that this version would have to replace, because the manager cannot keep both. */
  const rivalOf = (name: string, version: string) =>
    copiesOf(name).find(
      (key) => !isSeveral && (!isPerMajor || majorOf(lock.get(key)!.version ?? "") === majorOf(version)),
    );

  async function targetsFor(need: Need, isOld: boolean): Promise<string[]> {
    const { name, constraint } = need;
    const copies = copiesOf(name);
    if (site.isLocal(name) || (need.when?.length === 0 && !copies.length)) return [];
    if (site.pinned.has(name) && !copies.length) throw new Unsure(`an override decides the version of ${name}`);
    if (site.pinned.has(name) || (copies.length && copies.every((key) => lock.get(key)!.kind === "foreign")))
      return copies;
    const fitting = copies.filter((key) => catalog.fits(lock.get(key)!.version, constraint));
    // Yarn, pnpm and Bun may meet a range that is new to them with a locked version or with the newest.
    if (fitting.length && (isOld || !isSeveral)) return fitting;
    const version = await (manager.takesLowest ? catalog.lowest(name, constraint) : catalog.newest(name, [constraint]));
    const rival = rivalOf(name, version);
    if (!rival) return [...new Set([...fitting, await add(name, version, undefined, isMaybe(need))])];
    // Cargo unlocks only what the package that is named already had below it.
    if (isPerMajor && before.has(rival) && !certainlyBelow(moving).has(rival))
      throw new Unsure(`${name} has to move first`, { action: "refresh", name, from: before.get(rival)!.version! });
    if (isMaybe(need)) return [rival, await add(name, version, lock.get(rival), true)];
    if (manager.takesLowest) return [await raise(rival, version)];
    return [await raise(rival, await catalog.newest(name, [constraint, ...(await allConstraintsOn(rival))]))];
  }

  async function turnOn(key: string, wanted: string[] = [], maybe = false) {
    const node = lock.get(key)!;
    const fresh = wanted.filter((extra) => !node.extras?.includes(extra));
    if (!fresh.length || node.kind !== "public") return;
    lock.set(key, { ...node, extras: [...(node.extras ?? []), ...fresh] });
    for (const need of (await describe(node)).needs.filter(({ when }) => when?.some((extra) => fresh.includes(extra))))
      pending.push({ from: key, need: { ...need, conditional: maybe || need.conditional }, isOld: true });
  }

  async function refresh(key: string, old: Node) {
    const { name, version: from } = old;
    // With several copies, each parent gets the newest in its own range.
    for (const user of isSeveral ? edgesInto(lock, key) : [undefined]) {
      const constraints = await (user ? constraintsOf(user) : allConstraintsOn(key));
      const version = await catalog.newest(name, constraints);
      if (ecosystem.compareVersions(version, from!) <= 0 || (user && !constraints.length)) continue;
      if (isSeveral && version !== (await catalog.newest(name, constraints, { avoidsDeprecated: true })))
        throw new Unsure(`${name} ${version}, the newest in its range, is deprecated`);
      if (isPerMajor && majorOf(version) !== majorOf(from!) && copiesOf(name).length > 1)
        throw new Unsure(`its range also fits another copy of ${name}`);
      if (user) point(user, [await add(name, version, old)]);
      else await raise(key, version);
    }
  }

  /** Cargo and Bun may meet a wide range with any locked copy that fits. This adds one such choice, if one is left. */
  async function keepStandIn() {
    const present = inUse(lock);
    // Cargo chooses anew each time, even a copy that nothing else holds. Bun does so for what is updated.
    const isChoice = ([key, node]: [string, Node]) =>
      isPerMajor ? !present.has(key) : move.action === "refresh" && present.has(key) && isNamed(node, move.name);
    for (const [spare, { name, version }] of [...lock].filter(isChoice)) {
      for (const user of copiesOf(name).flatMap((key) => (present.has(key) ? edgesInto(lock, key) : []))) {
        if (!present.has(user.from) || user.edge.declared || user.edge.to.includes(spare)) continue;
        if (!(await constraintsOf(user)).some((constraint) => catalog.fits(version, constraint))) continue;
        point(user, [...user.edge.to, spare]);
        return true;
      }
    }
    return false;
  }

  async function checkArrival(key: string, { version, exclusive }: Described) {
    const { name } = lock.get(key)!;
    if (exclusive && copiesOf(name).length > 1) throw new Unsure(`two versions of ${name} cannot be in one build`);
    for (const user of isSeveral ? [] : edgesInto(lock, key)) {
      const unmet = (await constraintsOf(user)).find((constraint) => !catalog.fits(version, constraint));
      if (unmet)
        throw new Unsure(`${user.parent.name || "the project"} asks for ${name} ${unmet}, which rules out ${version}`);
      // NuGet and Maven let the project's own version win over a higher one that a package asks for.
      if (
        manager.takesLowest &&
        !manager.everyNeedBinds &&
        user.edge.declared &&
        !user.edge.constraint?.includes(version)
      )
        throw new Unsure(`the project's own version of ${name} would have to rise to ${version} too`);
    }
  }

  if (move.action === "refresh") {
    // Cargo fails when told to update a copy that is gone, so only those that are certainly there are refreshed.
    const certain = certainlyBelow([""]);
    for (const key of moving)
      if (certain.has(key) && lock.get(key)!.kind === "public") await refresh(key, lock.get(key)!);
    if ([...lock].every(([key, node]) => before.get(key) === node)) return before;
  } else {
    redeclare(lock, move);
    const old = move.action === "upgrade" ? before.get(moving[0]!) : undefined;
    const { name, version } =
      move.action === "upgrade" ? { name: move.name, version: move.to } : (move.successor ?? {});
    if (name && version) {
      const rival = site.isLocked && rivalOf(name, version);
      const next = await (rival ? raise(rival, version) : add(name, version, old));
      const parent = lock.get("")!;
      for (const edge of parent.edges)
        if (move.declared.includes(edge.declared!)) point({ from: "", parent, edge }, [next]);
      if (!old && site.isLocked) await turnOn(next, ["default"]);
    }
  }
  for (const { from, need, isOld } of pending) {
    const to = lock.has(from) ? await targetsFor(need, isOld) : [];
    if (!to.length || !lock.has(from)) continue;
    lock.set(from, { ...lock.get(from)!, edges: [...lock.get(from)!.edges, { ...need, to }] });
    for (const key of to) await turnOn(key, need.extras, isMaybe(need) || to.length > 1);
  }
  while (manager.copies !== "one" && (await keepStandIn()));
  pruned(lock);
  for (const [key, release] of arrived) if (lock.has(key)) await checkArrival(key, release);
  return lock;
}
