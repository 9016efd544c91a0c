// What any manager but npm does to its lockfile: locked versions stay wherever they still fit. Keys are purls.
// Where a manager could choose in two ways, an edge leads to both, so that less is promised.
import type { Need } from "../../../resolvers/contract.ts";
import { type Described, majorOf } from "./catalog.ts";
import {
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

export async function moveInGraph(site: Site, before: Lock, move: Move): Promise<Lock> {
  const { catalog, manager, ecosystem, isNamed } = site;
  const lock = new Map(before);
  const pending: { from: string; need: Need; isOld?: boolean }[] = [];
  const arrived = new Map<string, Described>();
  const copiesOf = (name: string) => keysOf(lock, (node) => isNamed(node, name));
  const setEdges = (key: string, change: (edges: Edge[]) => Edge[]) =>
    lock.set(key, { ...lock.get(key)!, edges: change(lock.get(key)!.edges) });

  async function describe({ name, version, kind }: Node) {
    if (kind !== "public" || !version)
      throw new Unsure(`${name} is not from a public registry, so its ranges are not known`);
    return catalog.describe(name, version);
  }

  /** What a parent asks of the package at `key`. */
  async function constraintsOf({ parent, edge }: { parent: Node; edge: Edge }, key: string) {
    if (parent.kind === "own" && !edge.declared)
      throw new Unsure(`no manifest says which versions of ${edge.name} may be used`);
    if (parent.hasRanges) return edge.conditional && !manager.everyNeedBinds ? [] : [edge.constraint];
    const { needs } = await describe(parent);
    const { version } = before.get(key) ?? lock.get(key)!;
    const met = needs.filter((need) => isNamed(need, edge.name) && catalog.fits(version, need.constraint));
    if (!met.length) throw new Unsure(`the registry does not show why ${parent.name} has ${edge.name} ${version}`);
    const certain = met.filter(({ when, conditional }) => !when?.length && !conditional);
    return (certain.length ? certain : met).map(({ constraint }) => constraint);
  }

  async function allConstraintsOn(key: string) {
    const present = inUse(lock);
    const users = edgesInto(lock, key).filter(({ from }) => present.has(from));
    return (await Promise.all(users.map((user) => constraintsOf(user, key)))).flat();
  }

  /** No lockfile says which extras are on. Any may be whose needs are all there. */
  function mayBeOn(old: Node, { extras = [], needs }: Described) {
    const isThere = (need: Need) => need.conditional || old.edges.some((edge) => isNamed(edge, need.name));
    const isOn = (extra: string) => needs.every((need) => !need.when?.includes(extra) || isThere(need));
    return [...new Set([...extras, "default"])].filter(isOn).concat(old.extras ?? []);
  }

  async function add(name: string, version: string, old?: Node) {
    const node = site.newNode(old?.name ?? name, version, []);
    if (lock.has(node.purl)) return node.purl;
    lock.set(node.purl, node);
    if (!site.isLocked) return node.purl;
    if (arrived.size > MOST_ARRIVALS) throw new Unsure(`more than ${MOST_ARRIVALS} packages would change`);
    const [now, was] = await Promise.all([catalog.describe(name, version), old && describe(old)]);
    if (now.bundles) throw new Unsure(`${name} ${version} bundles packages that the registry does not list`);
    const extras = old ? mayBeOn(old, was!) : [];
    arrived.set(node.purl, now);
    lock.set(node.purl, { ...node, extras });
    for (const need of now.needs) {
      const had = was?.needs.filter((each) => isNamed(each, need.name)) ?? [];
      // What the old version did not need on this project's platforms, the new one does not either.
      const isUnused = need.conditional && had.length > 0 && !old!.edges.some((edge) => isNamed(edge, need.name));
      if (need.when?.length && !need.when.some((extra) => extras.includes(extra))) continue;
      // A go.mod lists all that its packages import, so a newcomer brings in nothing further.
      const onlyIfThere = isUnused || (manager.everyNeedBinds && !old);
      const isOld = had.some(({ constraint }) => constraint === need.constraint);
      pending.push({ from: node.purl, need: onlyIfThere ? { ...need, when: [] } : need, isOld });
    }
    return node.purl;
  }

  /** Moves a package for all that use it. */
  async function raise(key: string, version: string) {
    const old = lock.get(key)!;
    if (ecosystem.compareVersions(version, old.version!) < 0)
      throw new Unsure(`${old.name} would have to go back to ${version}`);
    const next = await add(old.name, version, old);
    for (const { from } of edgesInto(lock, key))
      setEdges(from, (edges) =>
        edges.map((edge) => ({ ...edge, to: edge.to.map((each) => (each === key ? next : each)) })),
      );
    if (next !== key) lock.delete(key);
    return next;
  }

  /** The copy that a version cannot be beside. */
  const rivalOf = (name: string, version: string) =>
    copiesOf(name).find(
      (key) =>
        manager.copies === "one" ||
        (manager.copies === "per major" && majorOf(lock.get(key)!.version!) === majorOf(version)),
    );

  async function targetsFor(need: Need, isOld = false): Promise<string[]> {
    const { name, constraint } = need;
    const copies = copiesOf(name);
    if (site.isLocal(name) || (need.when?.length === 0 && !copies.length)) return [];
    if (site.pinned.has(name) && !copies.length) throw new Unsure(`an override decides the version of ${name}`);
    if (site.pinned.has(name) || (copies.length && copies.every((key) => lock.get(key)!.kind === "foreign")))
      return copies;
    const fitting = copies.filter((key) => catalog.fits(lock.get(key)!.version, constraint));
    // Yarn, pnpm and Bun may meet a range that is new to them with a locked version or with the newest.
    if (fitting.length && (isOld || manager.copies !== "several")) return fitting;
    const version = await (manager.takesLowest ? catalog.lowest(name, constraint) : catalog.newest(name, [constraint]));
    const rival = rivalOf(name, version);
    if (!rival) return [...new Set([...fitting, await add(name, version)])];
    if (need.conditional && !manager.everyNeedBinds) return [rival, await add(name, version, lock.get(rival))];
    if (manager.takesLowest) return [await raise(rival, version)];
    return [await raise(rival, await catalog.newest(name, [constraint, ...(await allConstraintsOn(rival))]))];
  }

  async function turnOn(key: string, wanted: string[] = []) {
    const node = lock.get(key)!;
    const fresh = wanted.filter((extra) => !node.extras?.includes(extra));
    if (!fresh.length || node.kind !== "public") return;
    lock.set(key, { ...node, extras: [...(node.extras ?? []), ...fresh] });
    for (const need of (await describe(node)).needs)
      if (need.when?.some((extra) => fresh.includes(extra))) pending.push({ from: key, need, isOld: true });
  }

  async function refresh(name: string, from: string) {
    const isSeveral = manager.copies === "several";
    for (const key of copiesOf(name).filter((each) => isSeveral || lock.get(each)!.version === from)) {
      const old = lock.get(key)!;
      // With several copies, each parent gets the newest in its own range.
      for (const user of old.kind !== "public" ? [] : isSeveral ? edgesInto(lock, key) : [undefined]) {
        const constraints = await (user ? constraintsOf(user, key) : allConstraintsOn(key));
        const version = await catalog.newest(name, constraints);
        if (ecosystem.compareVersions(version, old.version!) <= 0) continue;
        if (isSeveral && version !== (await catalog.newest(name, constraints, { choosy: true })))
          throw new Unsure(`${name} ${version}, the newest in its range, is deprecated`);
        const next = await (user ? add(name, version, old) : raise(key, version));
        if (user)
          setEdges(user.from, (edges) =>
            edges.map((edge) =>
              edge.to.includes(key) && edge.declared === user.edge.declared ? { ...edge, to: [next] } : edge,
            ),
          );
      }
    }
  }

  if (move.action === "refresh") await refresh(move.name, move.from);
  else {
    const old = before.get("")!.edges.find(({ declared }) => declared === move.declared[0])!.to[0]!;
    const wanted = move.action === "upgrade" ? { name: move.name, version: move.to } : move.successor;
    redeclare(lock, move);
    const rival = wanted && site.isLocked && rivalOf(wanted.name, wanted.version);
    const earlier = move.action === "upgrade" ? before.get(old) : undefined;
    const next = wanted && (await (rival ? raise(rival, wanted.version) : add(wanted.name, wanted.version, earlier)));
    if (next)
      setEdges("", (edges) =>
        edges.map((edge) => (move.declared.includes(edge.declared!) ? { ...edge, to: [next] } : edge)),
      );
    if (next && !earlier && site.isLocked && manager.copies === "per major") await turnOn(next, ["default"]);
  }
  if (lock.size === before.size && [...lock].every(([key, node]) => before.get(key) === node)) return before;

  for (const { from, need, isOld } of pending) {
    const to = lock.has(from) ? await targetsFor(need, isOld) : [];
    if (!to.length || !lock.has(from)) continue;
    setEdges(from, (edges) => [...edges, { ...need, to }]);
    for (const key of to) await turnOn(key, need.extras);
  }
  pruned(lock);
  for (const [key, { version, exclusive }] of [...arrived].filter(([each]) => lock.has(each))) {
    const { name } = lock.get(key)!;
    if (exclusive && copiesOf(name).length > 1) throw new Unsure(`two versions of ${name} cannot be in one build`);
    for (const { parent, edge } of manager.copies === "several" ? [] : edgesInto(lock, key)) {
      const was = before.get(parent.purl)?.edges.find((each) => isNamed(each, name))?.to[0];
      const unmet = (await constraintsOf({ parent, edge }, was ?? key)).find(
        (constraint) => !catalog.fits(version, constraint),
      );
      // NuGet and Maven let the project's own version win over a higher one that a package asks for.
      const isOverruled =
        manager.takesLowest && !manager.everyNeedBinds && edge.declared && !edge.constraint?.includes(version);
      if (isOverruled) throw new Unsure(`the project's own version of ${name} would have to rise to ${version} too`);
      if (unmet)
        throw new Unsure(`${parent.name || "the project"} asks for ${name} ${unmet}, which rules out ${version}`);
    }
  }
  return lock;
}
