// A site is a place where a plan can make changes: one lockfile with its manifests and its package manager, or a
// manifest that has no lockfile.
import { posix } from "node:path";
import type { Ecosystem, Need, ParseContext, ParsedFile } from "../../../resolvers/contract.ts";
import { purlOf } from "../../../resolvers/purl.ts";
import { posixRelative } from "../../files/file-tree.ts";
import type { Inventory, SeenFile } from "../../inventory/inventory.ts";
import type { Sighting } from "../../inventory/graph.ts";
import { contextFor } from "../../inventory/read-file.ts";
import { once } from "../../model/once.ts";
import { timedOut } from "../../net/exchange.ts";
import type { Session } from "../../scan/session.ts";
import { type Catalog, createCatalog } from "./catalog.ts";
import { asDoubt, below, type Edge, type Lock, type Node, ownNode, Unsure } from "./lock.ts";
import { type Manager, MANAGERS } from "./managers.ts";
import { readNpmLock } from "./npm-lock.ts";
import { overriddenNames, runtimeOf } from "./site-settings.ts";

export interface Site {
  /** From the working folder. */
  file: string;
  ecosystem: Ecosystem;
  manager: Manager;
  catalog: Catalog;
  /** It has transitive packages too. Without them, what a move brings in is not followed. */
  isLocked: boolean;
  /** Packages whose version an override decides. */
  pinned: { has: (name: string) => boolean };
  /** Its manifests are in several folders. */
  isWorkspace: boolean;
  /** What holds for every step here, and has yet to be said. */
  caveats: string[];
  isNamed: (item: { name: string }, name: string) => boolean;
  isLocal: (name: string) => boolean;
  edgesOf: (needs: Need[]) => Edge[];
  newNode: (name: string, version: string, needs: Need[]) => Node;
  sightingOf: (name: string, version: string | null, direct: boolean) => Promise<Sighting>;
  /** Throws once `--timeout` has passed. */
  checkTime: () => Promise<void>;
  /** It may ask the registry, for what the file leaves out. */
  read: () => Promise<Lock>;
}

const PIP_INPUT = "requirements.in";
/** Its path is from the site's folder. */
type Manifest = { path: string; parsed: ParsedFile };

/** The manifests' entries, by their folder from the site's. */
function declarationsIn(manifests: Manifest[], file: string, context: ParseContext) {
  const texts = new Map<string, string[]>();
  const edges = manifests.flatMap(({ path, parsed }) =>
    parsed.dependencies.flatMap(({ name, constraint, version, direct, dev = false, line = 1, file: included }) => {
      const place = included ? posix.join(posix.dirname(path), included) : path;
      const lines = once(texts, place, () => context.read(place)?.split("\n") ?? []);
      const text = `${lines.slice(0, line).findLast((each) => each.startsWith("[")) ?? ""}\n${lines[line - 1]}`;
      const declared = { file: posix.join(posix.dirname(file), place), line, dev, text };
      const edge: Edge = { name, constraint: constraint ?? version ?? undefined, to: [], declared };
      return direct === false ? [] : { folder: posix.dirname(path).replace(/^\.$/, ""), edge };
    }),
  );
  return new Map(
    [...Map.groupBy(edges, ({ folder }) => folder)].map(([folder, all]) => [folder, all.map(({ edge }) => edge)]),
  );
}

export function createSite(
  seen: SeenFile,
  sightings: Sighting[],
  purls: Map<Sighting, string>,
  inventory: Inventory,
  session: Session,
): Site {
  const { file: read, tree, provenanceOf } = seen;
  const { ecosystem } = sightings[0]!;
  const context = contextFor(tree, read.path);
  const [file, base] = [posixRelative(process.cwd(), read.path), posix.basename(context.path)];
  const text = context.read(base) ?? "";
  const input = base === "requirements.txt" && /^\s*# via/m.test(text) && context.read(PIP_INPUT);
  const isBerry = read.format.id === "yarn-lock" && /^__metadata:/m.test(text);
  const kind = input ? "pip-tools" : isBerry ? "yarn-berry" : read.format.id;
  const manifests: Manifest[] = input
    ? [{ path: PIP_INPUT, parsed: read.format.parse(input, { ...context, path: PIP_INPUT }) }]
    : (read.manifests ?? [read]).map(({ path, parsed }) => ({ path: posixRelative(read.folder, path), parsed }));
  // No command works without a manifest.
  const manager = (manifests.length ? MANAGERS[kind] : undefined) ?? MANAGERS[ecosystem.id] ?? { copies: "one" };

  const keys = new Map<string, string>();
  const keyOf = (name: string) => once(keys, name, () => ecosystem.nameKey?.(name) ?? name);
  const setOf = (names: string[]) => {
    const set = new Set(names.map(keyOf));
    return { has: (name: string) => set.has(keyOf(name)) };
  };
  const isPublic = ({ provenance }: Sighting) => provenance.origin === "registry" && !provenance.sideRegistry;
  const namesakes = Map.groupBy(sightings, ({ dependency }) => keyOf(dependency.name));
  const privateNames = setOf(
    inventory.packages
      .filter((pkg) => pkg.origin === "private" && pkg.ecosystem === ecosystem.id)
      .map(({ name }) => name),
  );

  async function sightingOf(name: string, version: string | null, direct: boolean): Promise<Sighting> {
    const known = namesakes.get(keyOf(name))?.find(isPublic)?.provenance;
    const provenance =
      known ??
      (privateNames.has(name)
        ? { origin: "private", privateHost: "a private registry" }
        : await provenanceOf(ecosystem, name));
    return { ecosystem, dependency: { name, version, direct }, provenance };
  }
  async function registryOf(name: string) {
    const { provenance } = await sightingOf(name, null, false);
    return provenance.origin === "registry" ? provenance.registry : undefined;
  }

  function nodeOf(sighting: Sighting): Node {
    const { name, version } = sighting.dependency;
    return {
      name,
      version,
      purl: purls.get(sighting)!,
      edges: [],
      kind: isPublic(sighting) && version ? "public" : "foreign",
    };
  }

  /** Some files list what is installed and not what needs it. A package that cannot be asked about may need any other. */
  async function edgesFromRegistry({ name, version, kind: origin }: Node) {
    const found = origin === "public" ? await site.catalog.describe(name, version!).catch(asDoubt) : new Unsure();
    if (found instanceof Unsure) return sightings.filter(({ dependency }) => dependency.direct === false);
    return found.needs.flatMap((need) => namesakes.get(keyOf(need.name)) ?? []);
  }

  async function readGraph(declared: Edge[]): Promise<Lock> {
    const byKey = Map.groupBy(sightings, ({ dependency }) => dependency.key ?? dependency.name);
    const lacksEdges = site.isLocked && sightings.every(({ dependency }) => !dependency.dependsOn);
    const edgeTo = (sighting: Sighting): Edge => {
      const { name, version } = sighting.dependency;
      return { name, locked: version ?? undefined, to: [purls.get(sighting)!] };
    };
    const lock: Lock = new Map(sightings.map((sighting) => [purls.get(sighting)!, nodeOf(sighting)]));
    await Promise.all(
      sightings.map(async (sighting) => {
        const node = lock.get(purls.get(sighting)!)!;
        const needed = lacksEdges
          ? await edgesFromRegistry(node)
          : sighting.dependency.dependsOn?.flatMap((key) => byKey.get(key) ?? []);
        node.edges.push(...[...new Set(needed)].map(edgeTo));
      }),
    );
    const roots = declared.flatMap((edge) => {
      const all = (namesakes.get(keyOf(edge.name)) ?? []).filter(({ dependency }) => dependency.direct ?? true);
      const fitting = all.filter(({ dependency }) => site.catalog.fits(dependency.version, edge.constraint));
      return all.length
        ? { ...edge, to: [...new Set((fitting.length ? fitting : all).map((each) => purls.get(each)!))] }
        : [];
    });
    // What no manifest explains is held by something that we cannot see.
    const asked = new Set(roots.flatMap(({ to }) => to));
    const reached = below(lock, [...asked]);
    const unexplained = sightings.filter((each) => !(each.dependency.direct ? asked : reached).has(purls.get(each)!));
    return lock.set("", ownNode([...roots, ...unexplained.map(edgeTo)]));
  }

  const ignoresPeers = kind === "package-lock" && /^legacy-peer-deps\s*=\s*true/m.test(context.read(".npmrc") ?? "");
  const site: Site = {
    file,
    ecosystem,
    manager,
    catalog: createCatalog(
      { ecosystem, registryOf, runtime: runtimeOf(manager, text, inventory.runtimes) },
      session.collect,
    ),
    isLocked:
      !!read.format.locks || !!manager.refresh || sightings.some(({ dependency }) => dependency.dependsOn?.length),
    pinned: setOf(overriddenNames(ecosystem.id, context)),
    isWorkspace: manifests.some(({ path }) => path.includes("/")),
    edgesOf: (needs) => needs.filter(({ peer }) => !peer || !ignoresPeers).map((need) => ({ ...need, to: [] })),
    caveats: [],
    isNamed: (item, name) => keyOf(item.name) === keyOf(name),
    isLocal: setOf(read.parsed.localNames ?? []).has,
    sightingOf,
    async checkTime() {
      // With every answer cached nothing else waits, so no timer would ever get its turn.
      await new Promise((resolve) => setImmediate(resolve));
      if (session.collect.signal.aborted) throw timedOut(session.collect.signal);
    },
    newNode(written, version, needs) {
      const name = namesakes.get(keyOf(written))?.[0]!.dependency.name ?? ecosystem.normaliseName?.(written) ?? written;
      const locked = namesakes.get(keyOf(name))?.find((each) => isPublic(each) && each.dependency.version === version);
      const purl = locked ? purls.get(locked)! : purlOf(ecosystem.purlType, name, version);
      return { name, version, purl, kind: "public", edges: site.edgesOf(needs) };
    },
    read() {
      const declared = declarationsIn(manifests, file, context);
      if (manager.copies !== "in folders") return readGraph([...declared.values()].flat());
      return readNpmLock(
        site,
        context,
        new Map(sightings.map((each) => [each.dependency.key!, nodeOf(each)])),
        declared,
      );
    },
  };
  return site;
}
