// What CycloneDX and SPDX have in common, and what its graph says of each component.
import { reachable } from "../lock-graph.ts";

export interface Component {
  /** What edges call it. */
  id: string;
  name?: string;
  /** In CycloneDX's words, such as `operating-system`. */
  kind?: string;
  /** What the tool says of where it found it. */
  remarks?: string;
  purl?: string;
  version?: string;
  repository?: string;
  /** Where the document says that it can be had. */
  downloads?: string[];
  /** Only where the component itself says so. */
  dev?: boolean;
  line?: number;
}

export interface Edge {
  from: string;
  to: string;
  dev?: boolean;
}

export interface Bill {
  components: Component[];
  /** The ids of what the document describes. */
  roots: string[];
  edges: Edge[];
}

/** `isPackage` is false for a node that only groups others, such as a lockfile, so that its children count as direct. */
export function graphOf({ roots, edges }: Bill, isPackage: (id: string) => boolean) {
  const outgoing = Map.groupBy(edges, ({ from }) => from);
  const targets = new Map([...outgoing].map(([id, list]) => [id, list.map(({ to }) => to)]));
  const needed = new Set(edges.map(({ to }) => to));
  const reach = (follows: (edge: Edge) => boolean) =>
    reachable(roots, (id) => outgoing.get(id)?.flatMap((edge) => (follows(edge) ? edge.to : [])));
  const [direct, runtime, all] = [reach(({ from }) => !isPackage(from)), reach(({ dev }) => !dev), reach(() => true)];
  const isRooted = [...direct].some(isPackage);
  const knowsDev = edges.some(({ dev }) => dev);

  return (id: string) => ({
    direct: direct.has(id) || (isRooted && needed.has(id) ? false : undefined),
    dev: knowsDev && all.has(id) ? !runtime.has(id) : undefined,
    dependsOn: targets.get(id),
  });
}
