// A lockfile as a plan sees it. A move gives a new lock, which shares the nodes that did not change.
import type { Need } from "../../../resolvers/contract.ts";
import { reachable } from "../../../resolvers/lock-graph.ts";
import { once } from "../../model/once.ts";

/** A line of one of the project's manifests. */
export interface Declaration {
  /** From the working folder. */
  file: string;
  line: number;
  dev: boolean;
  /** The line, after the heading of its section. */
  text: string;
}

export interface Edge extends Need {
  /** Keys of the nodes that meet it. Where the manager could choose either of several, it lists them all. */
  to: string[];
  declared?: Declaration;
  /** Where the lockfile gives no range: the version that it had. The registry is asked for the range. */
  locked?: string;
}

export interface Node {
  name: string;
  version: string | null;
  purl: string;
  edges: Edge[];
  /** `own`: a folder of the project. `foreign`: from git or a private registry, so that nobody is asked about it. */
  kind: "own" | "public" | "foreign";
  /** It came inside another package's archive. */
  bundled?: boolean;
  /** Extras or features whose needs are among its edges. */
  extras?: string[];
}

export type Lock = Map<string, Node>;

export type Move =
  | { action: "refresh"; name: string; from: string }
  | { action: "upgrade"; name: string; declared: Declaration[]; to: string }
  | { action: "replace"; name: string; declared: Declaration[]; successor?: { name: string; version: string } };

/** What a move leads to cannot be known, or the manager would refuse it. The message says why. */
export class Unsure extends Error {
  /** `first` is another move, after which this one may be possible. */
  constructor(
    message?: string,
    readonly first?: Move,
  ) {
    super(message);
  }
}

/** For `catch`: any other error, a failed look-up included, goes on. */
export function asDoubt(error: unknown): Unsure {
  if (error instanceof Unsure) return error;
  throw error;
}

export const ownNode = (edges: Edge[]): Node => ({
  name: "",
  version: null,
  purl: "",
  edges,
  kind: "own",
});

export function keysOf(lock: Lock, test: (node: Node) => boolean) {
  const keys: string[] = [];
  lock.forEach((node, key) => void (test(node) && keys.push(key)));
  return keys;
}

export const below = (lock: Lock, keys: string[]) =>
  reachable(keys, (key) => lock.get(key)?.edges.flatMap(({ to }) => to));

/** The keys that the project reaches. */
export const inUse = (lock: Lock) => below(lock, keysOf(lock, isOwn));
const isOwn = ({ kind }: Node) => kind === "own";

export function pruned(lock: Lock): Lock {
  const kept = inUse(lock);
  for (const key of lock.keys()) if (!kept.has(key)) lock.delete(key);
  return lock;
}

export function edgesInto(lock: Lock, key: string) {
  const found: { from: string; parent: Node; edge: Edge }[] = [];
  for (const [from, parent] of lock)
    for (const edge of parent.edges) if (edge.to.includes(key)) found.push({ from, parent, edge });
  return found;
}

/** The keys and all that lead to them, nearest first. */
export function above(lock: Lock, keys: string[]) {
  const parents = new Map<string, string[]>();
  for (const [from, { edges }] of keys.length ? lock : [])
    for (const edge of edges) for (const key of edge.to) once(parents, key, () => []).push(from);
  return reachable(keys, (key) => parents.get(key));
}

/** Applies a move to the project's own edges, and gives the keys of their folders. The new edges have no targets yet. */
export function redeclare(lock: Lock, move: Exclude<Move, { action: "refresh" }>) {
  const isMoved = ({ declared }: Edge) => move.declared.includes(declared!);
  const owners = keysOf(lock, ({ edges }) => edges.some(isMoved));
  for (const key of owners) {
    const edges = lock.get(key)!.edges.flatMap((edge): Edge[] => {
      if (!isMoved(edge)) return [edge];
      if (move.action === "upgrade") return [{ ...edge, constraint: move.to, to: [] }];
      const { name, version } = move.successor ?? {};
      return name ? [{ name, constraint: version, declared: edge.declared, to: [] }] : [];
    });
    const isSuperseded = (edge: Edge) =>
      move.action === "replace" && edge.name === move.successor?.name && !isMoved(edge);
    lock.set(key, ownNode(edges.filter((edge) => !isSuperseded(edge))));
  }
  // The old package is removed by a command of its own, before its successor comes.
  if (move.action === "replace") pruned(lock);
  return owners;
}
