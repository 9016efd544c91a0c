// Which repository an artifact comes from. Java builds try several in turn, so this is partly inference.
import type { DependencySource, ParseContext } from "../contract.ts";
import { inFile } from "../syntax/nearby.ts";
import { elementsAt, parseXml, textAt } from "../syntax/xml.ts";
import { hostOf } from "../repository-url.ts";

export const CENTRAL = "https://repo1.maven.org/maven2";

/** Anyone can read these, so a name that comes from one is no secret. */
export const PUBLIC_HOSTS =
  `repo1.maven.org repo.maven.apache.org repo2.maven.org central.maven.org central.sonatype.com
  oss.sonatype.org s01.oss.sonatype.org maven-central.storage.googleapis.com maven-central.storage-download.googleapis.com
  dl.google.com maven.google.com plugins.gradle.org repo.gradle.org jcenter.bintray.com jitpack.io www.jitpack.io
  repository.apache.org repo.eclipse.org repo.spring.io repository.jboss.org maven.repository.redhat.com repo.clojars.org
  repo.jenkins-ci.org packages.confluent.io maven.java.net repo.typesafe.com repo.scala-sbt.org
  maven.aliyun.com repo.huaweicloud.com mirrors.cloud.tencent.com`.split(/\s+/);

export interface Repository {
  url: string;
  /** The groups that the build sends here. One that ends in `*` is a prefix. */
  groups?: string[];
}

const isPublic = ({ url }: Repository) => PUBLIC_HOSTS.includes(hostOf(url));

/** The reversed domain. Under a forge or a country's `co`, the owner is one part further on. */
const organisationOf = (group: string) =>
  /^(?:[^.]+\.(?:github|gitlab|bitbucket|co|com|org|ac|gov)|[^.]+)(\.[^.]+)?/.exec(group)?.[0];

/** No real build comes near it; it bounds the work for each name. */
const MAX_FILTERS = 500;

/**
 * A name comes from a repository that is not public if the build sends its group there, if the build knows no
 * public one, or if it belongs to the project's own organisation.
 */
export function sourceAmong(repositories: Repository[], ownGroup: string | undefined) {
  const remote = repositories.filter(({ url }) => !url.startsWith("file:"));
  const filters = remote.flatMap((repository) => (repository.groups ?? []).map((pattern) => ({ pattern, repository })));
  filters.splice(MAX_FILTERS);
  const general = remote.filter(({ groups }) => !groups?.length);
  const [inHouse, hasPublic] = [general.find((each) => !isPublic(each)), remote.some(isPublic)];
  return (name: string): DependencySource | undefined => {
    const group = name.split(":")[0]!;
    const sent = filters.find(({ pattern }) =>
      pattern.endsWith("*") ? group.startsWith(pattern.slice(0, -1)) : group === pattern,
    );
    const isOwn = !!ownGroup && organisationOf(group) === organisationOf(ownGroup);
    const chosen = sent?.repository ?? (!hasPublic || isOwn ? inHouse : undefined);
    return chosen && !isPublic(chosen) ? { kind: "registry", url: chosen.url } : undefined;
  };
}

/** The repositories that Maven would ask: those of the POMs and of the user's settings, each replaced by its mirror. */
export function mavenRepositories(declared: { id?: string; url?: string }[], context: ParseContext): Repository[] {
  const text = context.readHome(".m2/settings.xml");
  const settings = text?.trim() ? inFile("~/.m2/settings.xml", () => parseXml(text, "settings")) : undefined;
  const active = elementsAt(settings, "activeProfiles", "activeProfile").map((each) => each.text);
  const added = elementsAt(settings, "profiles", "profile")
    .filter(
      (each) => active.includes(textAt(each, "id") ?? "") || textAt(each, "activation", "activeByDefault") === "true",
    )
    .flatMap((profile) => elementsAt(profile, "repositories", "repository"))
    .map((each) => ({ id: textAt(each, "id"), url: textAt(each, "url") }));
  const mirrors = elementsAt(settings, "mirrors", "mirror").map((mirror) => ({
    url: textAt(mirror, "url"),
    of: (textAt(mirror, "mirrorOf") ?? "").split(",").map((id) => id.trim()),
  }));
  const byId = Map.groupBy([...added, ...declared, { id: "central", url: CENTRAL }], ({ id }) => id ?? "");
  return [...byId].flatMap(([id, [first]]) => {
    const mirror =
      mirrors.find(({ of }) => of.includes(id)) ??
      mirrors.find(({ of }) => !of.includes(`!${id}`) && (of.includes("*") || of.includes("external:*")));
    const url = mirror?.url ?? first!.url;
    return url && !/^\$\{(project\.)?basedir/.test(url) ? [{ url }] : [];
  });
}
