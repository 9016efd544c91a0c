// Entries of many files become one package for each ecosystem, name and version.
import type { Dependency, Ecosystem, Registry, RepositoryLink } from "../../resolvers/contract.ts";
import { identityOf } from "../../resolvers/identity.ts";
import { purlOf } from "../../resolvers/purl.ts";
import type { ListedPackage, Location } from "../model/result.ts";
import type { Provenance } from "./origin.ts";

export interface Package extends ListedPackage {
  /** Equal for all versions and spellings of one package. */
  identity: string;
  /** Where it may be looked up. */
  registry?: Registry;
  /** Its registry is not the ecosystem's main one, so to other sources its purl would mean a stranger's package. */
  sideRegistry?: true;
  /** Known without a look-up: from a git address, or from the name. */
  repository?: RepositoryLink;
  privateHost?: string;
  recorded?: Dependency["recorded"];
  /** The folder of a `git:PATH` target. */
  localPath?: string;
}

export interface Sighting {
  ecosystem: Ecosystem;
  dependency: Dependency;
  provenance: Provenance;
  location?: Location;
  /** A manifest names it with no source, so a public origin is only the default. */
  assumed?: boolean;
}

/** If files disagree, the origin that gives the least away wins. */
const RESERVE = { registry: 0, git: 1, private: 2 };

export const byText = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);
export const inReportOrder = (a: ListedPackage, b: ListedPackage) =>
  byText(a.ecosystem, b.ecosystem) || byText(a.name, b.name) || byText(a.version ?? "", b.version ?? "");

export function createGraph() {
  const nodes = new Map<string, { pkg: Package; needs: Set<string>; dev?: boolean; certain?: boolean }>();
  /** The private registry that some version of a package comes from, by identity. */
  const privateHosts = new Map<string, string>();

  function place({ ecosystem, dependency, provenance, location, assumed }: Sighting) {
    const { name, version, direct = true, dev, recorded } = dependency;
    const identity = identityOf(ecosystem, name);
    const key = `${identity}\n${version}`;
    let node = nodes.get(key);
    const isNew = !node;
    if (!node) {
      const purl = purlOf(ecosystem.purlType, name, version);
      const { origin } = provenance;
      const pkg = {
        ecosystem: ecosystem.id,
        name,
        version,
        purl,
        identity,
        direct,
        dev: false,
        origin,
        dependsOn: [],
        locations: [],
      };
      nodes.set(key, (node = { pkg, needs: new Set() }));
    }
    const { pkg } = node;
    if (isNew || RESERVE[provenance.origin] > RESERVE[pkg.origin]) {
      pkg.registry = undefined;
      pkg.repository = provenance.origin === "registry" ? ecosystem.repositoryOf?.(name) : undefined;
      Object.assign(pkg, provenance);
    }
    if (provenance.origin === "private" && version) privateHosts.set(identity, provenance.privateHost);
    node.certain ||= !assumed;
    pkg.direct ||= direct;
    // A file that cannot tell yields to one that can.
    if (dev !== undefined) pkg.dev = node.dev = dev && (node.dev ?? true);
    pkg.recorded ??= recorded;
    if (location) pkg.locations.push(location);
    return node;
  }

  return {
    /** The entries of one file, whose edges refer to each other. */
    add(sightings: Sighting[]) {
      const placed = sightings.map(place);
      const purlsByKey = new Map<string, string[]>();
      sightings.forEach(({ dependency: { key, name } }, i) => {
        const { purl } = placed[i]!.pkg;
        if (!purlsByKey.get(key ?? name)?.push(purl)) purlsByKey.set(key ?? name, [purl]);
      });
      sightings.forEach(({ dependency: { dependsOn = [] } }, i) => {
        for (const key of dependsOn) for (const purl of purlsByKey.get(key) ?? []) placed[i]!.needs.add(purl);
      });
    },

    packages: (): Package[] =>
      [...nodes.values()].map(({ pkg, needs, certain }) => {
        const privateHost = !certain && pkg.origin === "registry" && privateHosts.get(pkg.identity);
        if (privateHost)
          Object.assign(pkg, { origin: "private", privateHost, registry: undefined, repository: undefined });
        needs.delete(pkg.purl);
        if (needs.size) pkg.dependsOn = [...needs].sort();
        if (pkg.locations.length > 1)
          pkg.locations = [...new Map(pkg.locations.map((at) => [`${at.file}:${at.line}`, at])).values()];
        return pkg;
      }),
  };
}
