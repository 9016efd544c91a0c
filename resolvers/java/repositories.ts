// Which repository an artifact comes from. Java builds try several in turn, so this is partly inference.
import type { DependencySource } from "../contract.ts";
import { registryAt } from "../registry-settings/read.ts";
import { hostOf } from "../repository-url.ts";
import { CENTRAL, OTHER_HOSTS } from "./other-hosts.ts";

/** Anyone can read these, so a name that comes from one is no secret. */
export const PUBLIC_HOSTS = `repo1.maven.org repo.maven.apache.org repo2.maven.org central.maven.org
  central.sonatype.com oss.sonatype.org s01.oss.sonatype.org dl.google.com
  maven.google.com plugins.gradle.org jcenter.bintray.com repository.apache.org
  maven.java.net`
  .split(/\s+/)
  .concat(OTHER_HOSTS);

export interface Repository {
  url: string;
  /** Globs on the groups that the build sends here. */
  groups?: string[];
  /** Globs on the groups that it keeps from here. */
  excluded?: string[];
}

export const isPublic = ({ url }: Repository) => PUBLIC_HOSTS.includes(hostOf(url));

/** The reversed domain. Under a forge or a country's `co`, the owner is one part further on. */
const organisationOf = (group: string) =>
  /^(?:[^.]+\.(?:github|gitlab|bitbucket|co|com|org|ac|gov)|[^.]+)(\.[^.]+)?/.exec(group)?.[0];

/** No real build comes near it; it bounds the work for each name. */
const MAX_FILTERS = 500;

/**
 * A name comes from a repository that is not public if the build sends its group there, if the build knows no
 * public one for that group, or if it belongs to the project's own organisation.
 */
export function sourceAmong(repositories: Repository[], ownGroup: string | undefined) {
  const remote = repositories.filter(({ url }) => !url.startsWith("file:")).slice(0, MAX_FILTERS);
  const matcherOf = (patterns: string[] = []) => {
    const globs = patterns.slice(0, MAX_FILTERS).map((pattern) => new Bun.Glob(pattern));
    return (group: string) => globs.some((glob) => glob.match(group));
  };
  const filtered = remote.map((each) => ({
    ...each,
    takes: matcherOf(each.groups),
    refuses: matcherOf(each.excluded),
  }));
  return (name: string): DependencySource | undefined => {
    const group = name.split(":")[0]!;
    const open = filtered.filter(({ refuses }) => !refuses(group));
    const general = open.filter(({ groups }) => !groups?.length);
    const sent = open.find(({ takes }) => takes(group));
    const isOwn = !!ownGroup && organisationOf(group) === organisationOf(ownGroup);
    const chosen = sent ?? (isOwn || !general.some(isPublic) ? general.find((each) => !isPublic(each)) : undefined);
    if (!chosen || isPublic(chosen)) {
      const hosts = open.filter(({ groups, takes }) => !groups?.length || takes(group)).map(({ url }) => hostOf(url));
      const alsoAt = hosts.filter((host) => OTHER_HOSTS.includes(host));
      return alsoAt.length ? { ...registryAt(CENTRAL), alsoAt } : undefined;
    }
    const isApart = !general.some(({ url }) => url === chosen.url);
    return { ...registryAt(chosen.url), ...(isApart && { dedicated: true }) };
  };
}
