// Entries of many files become one package for each ecosystem, name, version and origin.
import type { Dependency, Ecosystem, Registry, RepositoryLink, Role } from "../../resolvers/contract.ts";
import { identityOf } from "../../resolvers/identity.ts";
import { originQualifier, PRIVATE_REGISTRY, purlOf } from "../../resolvers/purl.ts";
import type { ListedPackage, Location } from "../model/result.ts";
import { GATED_BY_DEFAULT, stronger } from "../model/roles.ts";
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
  /** What `mirrors` would have to name, for a private registry that has an address. */
  privateAddress?: string;
  /** Its registry looks like a mirror of the public one, and this is how to say so. */
  mirrorAdvice?: string;
  recorded?: Dependency["recorded"];
  /** The folder of a `git:PATH` target. */
  localPath?: string;
}

export interface Sighting {
  ecosystem: Ecosystem;
  dependency: Dependency;
  provenance: Provenance;
  location?: Location;
  /** Absent where `dependency.dev` says all. */
  role?: Role;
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

const isPrivate = ({ provenance }: Sighting) => provenance.origin === "private";
const identify = ({ ecosystem, dependency }: Sighting) => identityOf(ecosystem, dependency.name);

/** From a git address or, for a public package, from its name alone. */
function repositoryOf({ ecosystem, dependency, provenance }: Sighting) {
  if (provenance.origin === "private") return undefined;
  return provenance.origin === "git" ? provenance.repository : ecosystem.repositoryOf?.(dependency.name);
}

const qualifierOf = (sighting: Sighting) => originOf({ ...sighting.provenance, repository: repositoryOf(sighting) });

/**
 * Sorts the sightings of one version by origin. A name that some file takes from a private registry (`kept`) stays
 * private wherever its public origin is only a default: in a manifest, and in a lockfile with the very same version.
 */
function byOrigin(sightings: Sighting[], kept: Sighting | undefined): Sighting[][] {
  if (sightings.length === 1 && !kept) return [sightings];
  const grouped = () => [...Map.groupBy(sightings, qualifierOf).values()];
  if (!kept) return grouped();
  const isSameVersion = sightings.some(isPrivate);
  const isDefault = ({ provenance, dependency, assumed }: Sighting) =>
    provenance.origin === "registry" && (isSameVersion ? !dependency.source : assumed);
  for (const sighting of grouped()
    .filter((group) => group.every(isDefault))
    .flat())
    sighting.provenance = kept.provenance;
  return grouped();
}

/** The strongest use wins. That an example or a tool names a package does not make it direct for what ships. */
function useOf(sightings: Sighting[]) {
  // A file that cannot tell what is dev yields to one that can.
  const unsure = sightings.some(({ dependency, role }) => !role && dependency.dev) ? "dev" : "runtime";
  const roleAt = ({ role, dependency: { dev } }: Sighting) =>
    role ?? (dev === undefined ? unsure : dev ? "dev" : "runtime");
  const role = sightings.map(roleAt).reduce(stronger);
  const counts = (sighting: Sighting) => roleAt(sighting) === role || GATED_BY_DEFAULT.includes(roleAt(sighting));
  const direct = sightings.some((sighting) => counts(sighting) && (sighting.dependency.direct ?? true));
  return { direct, dev: role !== "runtime", role };
}

/** Only a purl that two rows would share is qualified, because people's scripts know the plain ones. */
function packageOf(sightings: Sighting[], isQualified: boolean): Package {
  const first = sightings[0]!;
  const { name, version } = first.dependency;
  const located = sightings.find(({ provenance }) => provenance.origin === "git") ?? first;
  const pkg: Package = {
    ecosystem: first.ecosystem.id,
    name,
    version,
    purl: purlOf(first.ecosystem.purlType, name, version) + (isQualified ? qualifierOf(first) : ""),
    identity: identify(first),
    ...useOf(sightings),
    origin: located.provenance.origin,
    repository: repositoryOf(located),
    dependsOn: [],
    locations: sightings.map(({ location }) => location).filter((location) => location !== undefined),
    recorded: sightings.find(({ dependency }) => dependency.recorded)?.dependency.recorded,
  };
  if (sightings.length > 1)
    pkg.locations = [...new Map(pkg.locations.map((at) => [`${at.file}:${at.line}`, at])).values()];
  return Object.assign(pkg, located.provenance);
}

/** Each list holds the entries of one file, whose edges refer to each other. */
export function mergeSightings(files: Sighting[][]): Package[] {
  const all = files.flat();
  const kept = Map.groupBy(all.filter(isPrivate), identify);
  const packages: Package[] = [];
  const merged = new Map<Sighting, Package>();
  for (const alike of Map.groupBy(all, (each) => `${identify(each)}\n${each.dependency.version}`).values()) {
    const origins = byOrigin(alike, kept.get(identify(alike[0]!))?.[0]);
    for (const sightings of origins) {
      packages.push(packageOf(sightings, origins.length > 1));
      for (const sighting of sightings) merged.set(sighting, packages.at(-1)!);
    }
  }
  for (const file of files) {
    const byKey = Map.groupBy(file, ({ dependency }) => dependency.key ?? dependency.name);
    for (const sighting of file) {
      const pkg = merged.get(sighting)!;
      for (const key of sighting.dependency.dependsOn ?? []) {
        for (const other of byKey.get(key) ?? [])
          if (merged.get(other) !== pkg) pkg.dependsOn.push(merged.get(other)!.purl);
      }
    }
  }
  for (const pkg of packages) if (pkg.dependsOn.length > 1) pkg.dependsOn = [...new Set(pkg.dependsOn)].sort();
  return packages;
}
