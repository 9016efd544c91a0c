// Lockfiles that record what the project itself asks for tell, through their edges, what is direct and what is dev.
import type { Dependency } from "./contract.ts";
import { InputError } from "./errors.ts";

export interface LockNode {
  /** Absent for a workspace or path package, whose needs count as the project's own. */
  dependency?: Dependency;
  needs: string[];
}

export interface Roots {
  runtime: string[];
  dev: string[];
}

/** The roots and all that they lead to, however indirectly. */
export function reachable<T>(roots: Iterable<T>, next: (node: T) => T[] | undefined): Set<T> {
  const seen = new Set(roots);
  const add = (node: T) => seen.add(node);
  seen.forEach((node) => next(node)?.forEach(add));
  return seen;
}

export function dependenciesOf(nodes: Map<string, LockNode>, roots: Roots = { runtime: [], dev: [] }): Dependency[] {
  const needsOf = (key: string) => nodes.get(key)?.needs;
  const [runtime, dev] = [reachable(roots.runtime, needsOf), reachable(roots.dev, needsOf)];
  const ownNeeds = [...nodes.values()].flatMap((node) => (node.dependency ? [] : node.needs));
  const direct = new Set([...roots.runtime, ...roots.dev, ...ownNeeds]);
  return [...nodes].flatMap(([key, { dependency, needs }]) => {
    if (!dependency) return [];
    return {
      ...dependency,
      key,
      dependsOn: needs,
      direct: direct.size ? direct.has(key) : undefined,
      dev: runtime.has(key) ? false : dev.has(key) || undefined,
    };
  });
}

export interface MissingEntry {
  name: string;
  line?: number;
}

/** People trim short lockfiles by hand, for examples and tests. */
const LONGEST_HAND_TRIMMED = 25;

/**
 * A line-based lockfile that is cut between two entries is still well formed. Its entries are sorted, so the sign is
 * that all the missing ones belong after the last. Other gaps are worth a warning.
 */
export function checkComplete(names: string[], missing: MissingEntry[]) {
  const [first] = missing;
  if (!first) return [];
  const others = new Set(missing.map(({ name }) => name)).size - 1;
  const message = `no entry for "${first.name}"${others ? ` and ${others} more` : ""}: the file may be truncated`;
  const lastInitial = names.at(-1)?.charAt(0) ?? "";
  const lostItsEnd = names.length > LONGEST_HAND_TRIMMED && missing.every(({ name }) => name >= lastInitial);
  if (lostItsEnd || !names.length) throw new InputError(message, { line: first.line });
  return [{ message, line: first.line }];
}
