// What npm does to package-lock.json. Keys are folders, and a package finds another as Node does: by looking upward.
// npm takes the folders shallowest first, and puts each package that is lacking as high as it can go.
import type { Need } from "../../../resolvers/contract.ts";
import { reachable } from "../../../resolvers/lock-graph.ts";
import { semver } from "../../../resolvers/versioning.ts";
import { once } from "../../model/once.ts";
import { type Edge, edgesInto, type Lock, type Move, type Node, pruned, redeclare, Unsure } from "./lock.ts";
import type { Site } from "./site.ts";

const MOST_TURNS = 5000;
/** A slot is the name of a folder in node_modules, which for an alias is not that of its package. */
const slotOf = ({ alias, name }: Need) => alias ?? name;
const inside = (folder: string, slot: string) => `${folder && `${folder}/`}node_modules/${slot}`;
const slotAt = (key: string) => key.slice(key.lastIndexOf("node_modules/") + "node_modules/".length);
const isWithin = (key: string, folder: string) => !folder || key === folder || key.startsWith(`${folder}/`);

const upward = new Map<string, string[]>();
/** A folder and those above it that can hold packages, nearest first. */
const foldersFrom = (folder: string) =>
  once(upward, folder, () =>
    folder
      .split("/")
      .map((_, i, parts) => parts.slice(0, parts.length - i).join("/"))
      .filter((path) => path && !/(^|\/)node_modules(\/@[^/]+)?$/.test(path))
      .concat(""),
  );

const ranges = new Map<string, boolean>();
const isRange = (text = "") => once(ranges, text, () => semver().validRange(text, { loose: true }) !== null);
const inTurn = (a: string, b: string) => foldersFrom(a).length - foldersFrom(b).length || a.localeCompare(b, "en");

/** Questions about a tree, and the changes to it that need no registry. */
export function treeOf(site: Site, lock: Lock) {
  function find(folder: string, slot: string) {
    for (const each of foldersFrom(folder)) if (lock.has(inside(each, slot))) return inside(each, slot);
    return undefined;
  }
  function nodeFound(folder: string, slot: string) {
    const key = find(folder, slot);
    return key === undefined ? undefined : lock.get(key);
  }
  /** A tag, an address or an override is met by whatever is there. */
  const accepts = (need: Need, { name, version }: Node) =>
    site.pinned.has(need.name) ||
    !isRange(need.constraint) ||
    (name === need.name && site.catalog.fits(version, need.constraint));
  const isMet = (from: string, need: Need, key = find(from, slotOf(need))) =>
    key ? accepts(need, lock.get(key)!) : !!need.when;

  function usersOf(key: string) {
    const [slot, users] = [slotAt(key), [] as { from: string; edge: Edge }[]];
    // Nothing outside the folder that holds it can find it.
    const holder = foldersFrom(key)[1] ?? "";
    for (const from of lock.keys()) {
      if (!from.startsWith(holder)) continue;
      for (const edge of lock.get(from)!.edges)
        if (slotOf(edge) === slot && find(from, slot) === key) users.push({ from, edge });
    }
    return users;
  }

  /** The folders that meet a package's needs: all of them, or those of some names. */
  const neededBy = (from: string, among?: Set<string>) =>
    lock.get(from)!.edges.flatMap((edge) => {
      const to = !among || among.has(slotOf(edge)) ? find(from, slotOf(edge)) : undefined;
      return to && isMet(from, edge, to) ? to : [];
    });

  /** The keys and what they need, less what something else holds too. Only edges that `counts` accepts are followed. */
  function onlyFor(keys: string[], counts: (from: string, to: string) => boolean) {
    const next = (from: string, among?: Set<string>) => neededBy(from, among).filter((to) => counts(from, to));
    const all = reachable(keys, (key) => next(key));
    const slots = new Set([...all].map(slotAt));
    const held = reachable(
      [...lock.keys()].filter((key) => !all.has(key)),
      (key) => next(key, slots),
    );
    return [...all].filter((key) => !held.has(key));
  }
  const aloneFor = (key: string) => onlyFor([key], (_, to) => to !== key);

  function remove(keys: string[]) {
    for (const key of keys.length ? lock.keys() : []) if (keys.some((gone) => isWithin(key, gone))) lock.delete(key);
  }

  function canReplace(key: string, by: Node) {
    const against = usersOf(key).filter(({ edge }) => !accepts(edge, by));
    // Only what is below it can leave with it, and that is far cheaper to ask than what leaves.
    const below = against.length ? reachable([key], (each) => neededBy(each)) : undefined;
    const leaving = below && against.every(({ from }) => below.has(from)) ? aloneFor(key) : [];
    return by.name === lock.get(key)!.name && against.every(({ from }) => leaving.includes(from));
  }
  const order = (a: Node, b: Node) =>
    a.version && b.version ? site.ecosystem.compareVersions(a.version, b.version) : NaN;

  /** Drops a nested copy that nothing uses, or that one further up can stand in for. */
  function dedupe(key: string, evenIfNewer = false) {
    const node = lock.get(key);
    const [, parent, outer] = foldersFrom(key);
    if (!node || node.bundled || node.kind === "own" || !parent) return;
    const other = nodeFound(outer!, slotAt(key));
    const isSpare =
      other && (other.purl === node.purl || ((evenIfNewer || order(other, node) >= 0) && canReplace(key, other)));
    if (isSpare || !usersOf(key).length) remove(aloneFor(key));
  }

  /** Gives every edge the folder in which it is met. */
  function linked() {
    for (const [from, node] of lock) {
      const targets = node.edges.map((edge) => find(from, slotOf(edge)));
      if (node.edges.some(({ to }, i) => to[0] !== targets[i]))
        lock.set(from, {
          ...node,
          edges: node.edges.map((edge, i) => ({ ...edge, to: targets[i] ? [targets[i]] : [] })),
        });
    }
    return lock;
  }
  return { find, nodeFound, accepts, isMet, usersOf, onlyFor, remove, canReplace, order, dedupe, linked };
}

/** Without a move, it mends what the lockfile lacks, as any command of npm does first. */
export async function moveInFolders(site: Site, before: Lock, move?: Move): Promise<Lock> {
  const { catalog } = site;
  const pick = ({ name, constraint }: Need) => catalog.newest(name, [constraint], { avoidsDeprecated: true });
  const updated = move?.action === "refresh" ? move.name : undefined;
  const queue = new Set(move ? [] : before.keys());
  let hasNews = !updated;
  for (const [key, node] of updated ? before : []) {
    if (slotAt(key) !== updated || node.bundled || node.kind !== "public") continue;
    for (const { from, edge } of edgesInto(before, key)) {
      queue.add(from);
      hasNews ||= (await pick(edge)) !== node.version;
    }
  }
  if (!hasNews) return before;

  const lock = new Map(before);
  if (move && move.action !== "refresh") for (const key of redeclare(lock, move)) queue.add(key);
  const { find, nodeFound, accepts, isMet, usersOf, onlyFor, remove, canReplace, order, dedupe, linked } = treeOf(
    site,
    lock,
  );
  const bundlers = new Set<Node>();
  const edgeOf = (folder: string, slot: string) => lock.get(folder)!.edges.find((edge) => slotOf(edge) === slot);

  function outcomeAt(folder: string, from: string, edge: Edge, node: Node, isDeepest: boolean) {
    const key = inside(folder, slotOf(edge));
    const current = lock.get(key);
    const hasPeers = () => node.edges.every((need) => !need.peer || !find(folder, slotOf(need)) || isMet(folder, need));
    if (current) {
      if (current.purl === node.purl) return "keep";
      if (order(node, current) >= 0 && canReplace(key, node) && (isDeepest || hasPeers())) return "put";
      if (accepts(edge, current)) return "keep";
      return (edge.peer ? canReplace(key, node) : folder === from) ? "put" : "conflict";
    }
    const [own, shadowed] = [edgeOf(folder, slotOf(edge)), folder === from ? undefined : find(folder, slotOf(edge))];
    const losers = (shadowed ? usersOf(shadowed) : []).filter(
      (user) => isWithin(user.from, folder) && isMet(user.from, user.edge) && !accepts(user.edge, node),
    );
    return (own && !accepts(own, node)) || losers.length || !(isDeepest || hasPeers()) ? "conflict" : "put";
  }

  function replace(key: string, old: Node, node: Node) {
    // The old version's own folder stays, and what it bundled becomes ordinary packages.
    for (const [other, nested] of lock)
      if (nested.bundled && foldersFrom(other).includes(key) && !isHeldWithin(other, key))
        lock.set(other, { ...nested, bundled: false });
    const dropped = old.edges.filter((edge) => !edgeOf(key, slotOf(edge)));
    const stale = [...dropped, ...node.edges.filter((edge) => !isMet(key, edge))].flatMap(
      (edge) => find(key, slotOf(edge)) ?? [],
    );
    remove(onlyFor(stale, (from, to) => from !== key && to !== key).filter((each) => !isWithin(key, each)));
  }
  /** Whether `key` is bundled by an ordinary package that lies between it and `top`, and so not by `top` itself. */
  const isHeldWithin = (key: string, top: string) =>
    foldersFrom(key).some(
      (folder) => folder !== key && folder !== top && isWithin(folder, top) && before.get(folder)?.bundled === false,
    );

  function place(from: string, edge: Edge, node: Node) {
    const slot = slotOf(edge);
    const folders = foldersFrom(from).filter(
      (each) => lock.has(each) && (lock.get(each)!.kind === "own" || !edgeOf(each, slot)?.peer),
    );
    let best: { folder: string; outcome: string } | undefined;
    for (const folder of folders) {
      const outcome = outcomeAt(folder, from, edge, node, folder === folders[0]);
      if (outcome === "conflict") break;
      best = { folder, outcome };
    }
    if (!best)
      throw new Unsure(
        `${lock.get(from)!.name} needs ${edge.name} ${edge.constraint} as a peer, which others do not allow`,
      );
    const within = [...lock.keys()].filter((key) => isWithin(key, best.folder));
    if (best.outcome === "keep") {
      for (const key of within.sort()) dedupe(key);
      return;
    }
    if (bundlers.has(node))
      throw new Unsure(`${node.name} ${node.version} bundles packages that the registry does not list`);
    const key = inside(best.folder, slot);
    const old = lock.get(key);
    lock.delete(key);
    lock.set(key, node);
    if (old) replace(key, old, node);
    // The order counts: what an older copy alone needed is gone before the new one's own folder is looked at.
    for (const twin of [...within.filter((each) => slotAt(each) === slot && each !== key), key]) {
      const children = within.filter((child) => foldersFrom(child)[1] === twin);
      for (const each of [twin, ...children]) dedupe(each, !!edge.declared && !updated);
    }
    queue.add(key);
    for (const user of usersOf(key)) if (!isMet(user.from, user.edge)) queue.add(user.from);
  }

  async function nodeFor(edge: Edge): Promise<Node> {
    if (site.pinned.has(edge.name)) throw new Unsure(`an override decides the version of ${edge.name}`);
    if (!isRange(edge.constraint)) throw new Unsure(`${edge.name} would come from a tag or an address`);
    const { version, needs, bundles } = await catalog.describe(edge.name, await pick(edge));
    const node = site.newNode(edge.name, version, needs);
    if (bundles) bundlers.add(node);
    return node;
  }

  for (let turns = 0; queue.size; turns++) {
    if (turns > MOST_TURNS + before.size) throw new Unsure("its requirements do not settle");
    const from = [...queue].reduce((a, b) => (inTurn(a, b) < 0 ? a : b));
    queue.delete(from);
    const parent = lock.get(from);
    const isOpen = (edge: Edge) => {
      const found = nodeFound(from, slotOf(edge));
      return !found?.bundled && (!isMet(from, edge) || (slotOf(edge) === updated && found?.kind === "public"));
    };
    const open = parent && !parent.bundled ? parent.edges.filter(isOpen) : [];
    open.sort((a, b) => slotOf(a).localeCompare(slotOf(b), "en"));
    const nodes = await Promise.all(open.map(nodeFor));
    for (const [i, edge] of open.entries()) if (lock.has(from) && isOpen(edge)) place(from, edge, nodes[i]!);
  }
  return move ? pruned(linked()) : linked();
}
