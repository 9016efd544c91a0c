// Whether a lockfile's entry is what a manifest asks for.
import type { Dependency, DependencySource, Versioning } from "./contract.ts";
import { bareAddress } from "./registry-settings/read.ts";
import { parseRepository } from "./repository-url.ts";

const isAddress = (source?: DependencySource): source is DependencySource => !!source && source.kind !== "registry";
const repositoryIn = ({ kind, url }: DependencySource) =>
  parseRepository(url, { declared: kind === "git" })?.url.toLowerCase();

/** False only if the manifest names a repository or an archive, and the entry plainly comes from somewhere else. */
export function hasSource({ source: locked }: Dependency, { source: asked }: Dependency): boolean {
  if (!isAddress(asked)) return true;
  if (!isAddress(locked)) return false;
  const [one, other] = [repositoryIn(asked), repositoryIn(locked)];
  return !one || !other || one === other;
}

/** The manifest asks a registry for what the lockfile takes from a repository. */
export const hasLeftGit = (entry: Dependency, wanted: Dependency) =>
  entry.source?.kind === "git" && !isAddress(wanted.source);

/**
 * The manifest sends this very name to another registry, and the lockfile takes it from the public one.
 * A project's main registry proves nothing, since most tools go on to the public one for what it lacks.
 */
export function hasLeftPublic({ source: locked }: Dependency, { source: asked }: Dependency, publicHosts: string[]) {
  // An address that is computed, and so given in words or with a variable, may be the public one.
  if (!asked?.dedicated || /[\s$]/.test(asked.url)) return false;
  const isPublic = ({ url }: DependencySource) =>
    publicHosts.some((host) => bareAddress(url).startsWith(bareAddress(host)));
  return !isPublic(asked) && (!locked || isPublic(locked));
}

/** Tags, branches and other words cannot be compared with a version. */
const PLAIN_RANGE = /^[\^~<>=!\s]*v?\d[\d.*x\s,|^~<>=!]*$/;

/** False only if the manifest's pin or range plainly rules the entry's version out. */
export function hasVersion(entry: Dependency, { version, constraint }: Dependency, rules: Versioning): boolean {
  if (entry.version === null || (constraint !== undefined && entry.answers?.includes(constraint))) return true;
  // A build such as 2.1.0+cpu answers a pin of 2.1.0.
  if (version !== null)
    return [entry.version, entry.version.split("+")[0]!].some((each) => !rules.compareVersions(each, version));
  if (constraint === undefined || !PLAIN_RANGE.test(constraint) || rules.isPrerelease(entry.version)) return true;
  return rules.satisfies(entry.version, constraint);
}
