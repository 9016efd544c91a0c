// Entries of many files become one package for each ecosystem, name, version and origin.
import type { Dependency, Ecosystem, Registry, RepositoryLink } from "../../resolvers/contract.ts";
import { identityOf } from "../../resolvers/identity.ts";
import { originQualifier, PRIVATE_REGISTRY, purlOf } from "../../resolvers/purl.ts";
import type { ListedPackage, Location } from "../model/result.ts";
import type { Provenance } from "./origin.ts";

export interface Package extends ListedPackage {
  /** Equal for all versions and spellings of one package. */
  identity: string;
  /** Where it may be looked up. */
  registry?: Registry;
  /** The host of a registry that is not the main one. To other sources, its purl would mean a stranger's package. */
  sideRegistry?: string;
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

export const byText = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);
export const inReportOrder = (a: ListedPackage, b: ListedPackage) =>
  byText(a.ecosystem, b.ecosystem) ||
  byText(a.name, b.name) ||
  byText(a.version ?? "", b.version ?? "") ||
  byText(a.purl, b.purl);

/** Stands for a git address that cannot be read. Such an address may hold anything, credentials too. */
const UNREADABLE_REPOSITORY = "https://unknown.invalid";

/**
 * Where a package comes from, as a purl qualifier. It is empty for the ecosystem's main registry, and one for all
 * private registries. Where the name is the repository, as in Swift, a file need not say so.
 */
export function originOf(pkg: Pick<Package, "origin" | "registry" | "sideRegistry" | "repository">): string {
  const { origin, registry, sideRegistry, repository } = pkg;
  if (origin === "private") return originQualifier("registry", PRIVATE_REGISTRY);
  if (sideRegistry) return originQualifier("registry", `https://${sideRegistry}`);
  if (origin === "registry" && (registry || !repository)) return "";
  return originQualifier("git", repository?.url.toLowerCase() ?? UNREADABLE_REPOSITORY);
}

/** With the repository that a public name gives by itself. */
const provenanceOf = ({ ecosystem, dependency, provenance }: Sighting) =>
  provenance.origin === "registry"
    ? { ...provenance, repository: ecosystem.repositoryOf?.(dependency.name) }
    : provenance;

const isPrivate = ({ provenance }: Sighting) => provenance.origin === "private";

/**
 * Sorts the sightings of one version by origin. A name that some file takes from a private registry (`kept`) stays
 * private wherever its public origin is only a default: in a manifest, and in a lockfile with the very same version.
 */
function byOrigin(sightings: Sighting[], kept: Sighting | undefined) {
  const groups = Map.groupBy(sightings, (sighting) => originOf(provenanceOf(sighting)));
  if (!kept) return groups;
  const isSameVersion = sightings.some(isPrivate);
  const isDefault = ({ provenance, dependency, assumed }: Sighting) =>
    provenance.origin === "registry" && (isSameVersion ? !dependency.source : assumed);
  for (const group of groups.values())
    if (group.every(isDefault)) for (const sighting of group) sighting.provenance = kept.provenance;
  return Map.groupBy(sightings, (sighting) => originOf(provenanceOf(sighting)));
}

function packageOf(sightings: Sighting[], identity: string, qualifier: string): Package {
  const {
    ecosystem,
    dependency: { name, version },
  } = sightings[0]!;
  const entries = sightings.map(({ dependency }) => dependency);
  const locations = sightings.flatMap(({ location }) => location ?? []);
  return {
    ecosystem: ecosystem.id,
    name,
    version,
    purl: purlOf(ecosystem.purlType, name, version) + qualifier,
    identity,
    direct: entries.some(({ direct = true }) => direct),
    // A file that cannot tell yields to one that can.
    dev: entries.some(({ dev }) => dev) && entries.every(({ dev = true }) => dev),
    ...provenanceOf(sightings.find(({ provenance }) => provenance.origin === "git") ?? sightings[0]!),
    dependsOn: [],
    locations: [...new Map(locations.map((at) => [`${at.file}:${at.line}`, at])).values()],
    recorded: entries.find(({ recorded }) => recorded)?.recorded,
  };
}

/** Each list holds the entries of one file, whose edges refer to each other. */
export function mergeSightings(files: Sighting[][]): Package[] {
  const merged = new Map<Sighting, Package>();
  const namesakes = Map.groupBy(files.flat(), ({ ecosystem, dependency }) => identityOf(ecosystem, dependency.name));
  for (const [identity, named] of namesakes) {
    const kept = named.find(isPrivate);
    for (const alike of Map.groupBy(named, ({ dependency }) => dependency.version).values()) {
      const origins = byOrigin(alike, kept);
      for (const [qualifier, sightings] of origins) {
        // Only a purl that two rows would share is qualified, because people's scripts know the plain ones.
        const pkg = packageOf(sightings, identity, origins.size > 1 ? qualifier : "");
        for (const sighting of sightings) merged.set(sighting, pkg);
      }
    }
  }
  for (const file of files) {
    const byKey = Map.groupBy(file, ({ dependency }) => dependency.key ?? dependency.name);
    for (const sighting of file) {
      const needed = sighting.dependency.dependsOn?.flatMap((key) => byKey.get(key) ?? []) ?? [];
      for (const other of needed) merged.get(sighting)!.dependsOn.push(merged.get(other)!.purl);
    }
  }
  const packages = [...new Set(merged.values())];
  for (const pkg of packages) pkg.dependsOn = [...new Set(pkg.dependsOn)].filter((purl) => purl !== pkg.purl).sort();
  return packages;
}
