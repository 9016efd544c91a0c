// Entries of many files become one package for each ecosystem, name, version and origin.
import type { Dependency, Ecosystem, Registry, RepositoryLink } from "../../resolvers/contract.ts";
import { identityOf } from "../../resolvers/identity.ts";
import { originQualifier, PRIVATE_REGISTRY, purlOf } from "../../resolvers/purl.ts";
import type { Revision } from "../../resolvers/repositories/revision.ts";
import type { ListedPackage, Location } from "../model/result.ts";
import { GATED_BY_DEFAULT, roleOf, ROLES, stronger } from "../model/roles.ts";
import type { Provenance } from "./origin.ts";

export interface Package extends ListedPackage {
  /** Equal for all versions and spellings of one package. */
  identity: string;
  /** Where it may be looked up. */
  registry?: Registry;
  /** The host of a registry that is not the main one. To other sources, its purl would mean a stranger's package. */
  sideRegistry?: string;
  /** Other public hosts that its build would try. */
  alsoAt?: string[];
  /** Known without a look-up: from a git address, or from the name. */
  repository?: RepositoryLink;
  /** Its repository may be private, so no third party hears of it. */
  ownHostOnly?: true;
  /** No file gives its version but in a comment. */
  unverified?: true;
  privateHost?: string;
  /** What `mirrors` would have to name, for a private registry that has an address. */
  privateAddress?: string;
  /** Its registry looks like a mirror of the public one, and this is how to say so. */
  mirrorAdvice?: string;
  recorded?: Dependency["recorded"];
  /** A file gives its registry, or the command line names it, so a package of that name there is no stranger's. */
  hasKnownRegistry?: true;
  /** Only a sample locks this version. The files that give the package its role name no version. */
  hasSampleVersion?: true;
  /** With no version: the ranges that ask for it. */
  constraints?: string[];
  /** The folder of a `git:PATH` target. */
  localPath?: string;
}

export interface Sighting {
  ecosystem: Ecosystem;
  dependency: Dependency;
  provenance: Provenance;
  location?: Location;
  /** With no source, a manifest's public origin is only the default. With no version, it only names the package. */
  inManifest?: boolean;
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
  const isDefault = ({ provenance, dependency, inManifest }: Sighting) =>
    provenance.origin === "registry" &&
    (!dependency.source || !!dependency.source.alsoAt) &&
    (isSameVersion || inManifest);
  for (const sighting of grouped()
    .filter((group) => group.every(isDefault))
    .flat())
    sighting.provenance = kept.provenance;
  return grouped();
}

/** The strongest use wins. That an example or a tool names a package does not make it direct for what ships. */
function useOf(all: Sighting[]) {
  // Most packages are seen only once.
  if (all.length === 1) {
    const { dependency } = all[0]!;
    const role = roleOf(dependency);
    return { direct: dependency.direct ?? true, dev: role !== "runtime", role };
  }
  const used = all.filter(({ dependency }) => !dependency.offered);
  const entries = (used.length ? used : all).map(({ dependency }) => dependency);
  // A file that cannot tell what is dev yields to one that can.
  const unsure = entries.some(({ role, dev }) => !role && dev) ? "dev" : "runtime";
  const roleAt = ({ role, dev }: Dependency) => role ?? (dev === undefined ? unsure : dev ? "dev" : "runtime");
  const role = entries.map(roleAt).reduce(stronger);
  const counts = (entry: Dependency) => roleAt(entry) === role || GATED_BY_DEFAULT.includes(roleAt(entry));
  const direct = entries.some((entry) => counts(entry) && (entry.direct ?? true));
  return { direct, dev: role !== "runtime", role };
}

/** Reports point at the first place, which should not be an example's. */
function locationsOf(sightings: Sighting[]): Location[] {
  if (sightings.length === 1) return sightings[0]!.location ? [sightings[0]!.location] : [];
  const all = sightings
    .toSorted((a, b) => ROLES.indexOf(roleOf(a.dependency)) - ROLES.indexOf(roleOf(b.dependency)))
    .flatMap(({ location }) => location ?? []);
  return [...new Map(all.map((at) => [`${at.file}:${at.line}`, at])).values()];
}

const isFromGit = ({ provenance }: Sighting) => provenance.origin === "git";
const hasRecord = ({ dependency }: Sighting) => dependency.recorded;
const isSamples = ({ dependency }: Sighting) => !dependency.version || dependency.role === "sample";
const isUnverified = ({ dependency }: Sighting) => (dependency as Revision).unverified;
const hasKnownRegistry = ({ dependency, location }: Sighting) => dependency.source ?? !location;

/** Only a purl that two rows would share is qualified, because people's scripts know the plain ones. */
function packageOf(identity: string, sightings: Sighting[], isQualified: boolean): Package {
  const first = sightings[0]!;
  const { name, version } = first.dependency;
  const located = sightings.find(isFromGit) ?? first;
  const { direct, dev, role } = useOf(sightings);
  const pkg: Package = {
    ecosystem: first.ecosystem.id,
    name,
    version,
    purl: purlOf(first.ecosystem.purlType, name, version) + (isQualified ? qualifierOf(first) : ""),
    identity,
    direct,
    dev,
    role,
    origin: located.provenance.origin,
    repository: repositoryOf(located),
    dependsOn: [],
    locations: locationsOf(sightings),
    recorded: sightings.find(hasRecord)?.dependency.recorded,
  };
  if (version && role !== "sample" && sightings.every(isSamples)) pkg.hasSampleVersion = true;
  if (sightings.every(isUnverified)) pkg.unverified = true;
  if (sightings.some(hasKnownRegistry)) pkg.hasKnownRegistry = true;
  // With a source, the constraint may be an address that holds credentials.
  if (!version)
    pkg.constraints = sightings.map(({ dependency: { source, constraint } }) => (!source && constraint) || "*");
  return Object.assign(pkg, located.provenance);
}

/** A manifest that only names a package joins a row that has a version: one that fits, if there is any. */
function withoutBareRows(rows: Sighting[][]): Sighting[][] {
  const versionOf = (row: Sighting[]) => row[0]!.dependency.version;
  const [bare, versioned] = [rows.filter((row) => !versionOf(row)), rows.filter(versionOf)];
  if (!bare.length || !versioned.length) return rows;
  const { compareVersions, satisfies } = rows[0]![0]!.ecosystem;
  const rankOf = (row: Sighting[]) => ROLES.indexOf(useOf(row).role) * 2 + Number(!useOf(row).direct);
  const likeliestFirst = versioned.toSorted(
    (a, b) => rankOf(a) - rankOf(b) || compareVersions(versionOf(b)!, versionOf(a)!),
  );
  const left = bare.map((row) => {
    const alike = likeliestFirst.filter(([first]) => qualifierOf(first!) === qualifierOf(row[0]!));
    return row.filter((sighting) => {
      const { constraint } = sighting.dependency;
      const home = alike.find((each) => constraint && satisfies(versionOf(each)!, constraint)) ?? alike[0];
      return !(sighting.inManifest && home?.push(sighting));
    });
  });
  return [...versioned, ...left.filter(({ length }) => length)];
}

/** For each version of one package, a row for each of its origins. */
function rowsByVersion(namesakes: Sighting[]): Sighting[][][] {
  const kept = namesakes.find(isPrivate);
  const versions = [...Map.groupBy(namesakes, (each) => each.dependency.version).values()];
  const rows = withoutBareRows(versions.flatMap((alike) => byOrigin(alike, kept)));
  return [...Map.groupBy(rows, ([first]) => first!.dependency.version).values()];
}

/** A file's edges name its own entries, by key or else by name. */
function addEdges(file: Sighting[], merged: Map<Sighting, Package>) {
  const byKey = Map.groupBy(file, ({ dependency }) => dependency.key ?? dependency.name);
  for (const sighting of file) {
    const pkg = merged.get(sighting)!;
    const add = (needed: Sighting) => merged.get(needed) !== pkg && pkg.dependsOn.push(merged.get(needed)!.purl);
    sighting.dependency.dependsOn?.forEach((key) => byKey.get(key)?.forEach(add));
  }
}

const isNoRepeat = (text: string, i: number, sorted: string[]) => text !== sorted[i + 1];

/** Each list holds the entries of one file. Without `edges`, no package depends on any other. */
export function mergeSightings(files: Sighting[][], { edges = true } = {}): Package[] {
  const packages: Package[] = [];
  const merged = new Map<Sighting, Package>();
  function addRow(identity: string, sightings: Sighting[], isQualified: boolean) {
    const pkg = packageOf(identity, sightings, isQualified);
    packages.push(pkg);
    for (const sighting of sightings) merged.set(sighting, pkg);
  }
  Map.groupBy(files.flat(), identify).forEach((namesakes, identity) => {
    // Most packages are seen only once.
    if (namesakes.length === 1) return addRow(identity, namesakes, false);
    for (const origins of rowsByVersion(namesakes))
      for (const sightings of origins) addRow(identity, sightings, origins.length > 1);
  });
  if (!edges) return packages;
  for (const file of files) addEdges(file, merged);
  for (const pkg of packages) if (pkg.dependsOn.length > 1) pkg.dependsOn = pkg.dependsOn.sort().filter(isNoRepeat);
  return packages;
}
