import type { Deprecation, Http, PackageFacts, Registry, RepositoryLink } from "../contract.ts";
import { inParts } from "../errors.ts";
import { firstRepository } from "../repository-url.ts";
import { releaseOf } from "../versioning.ts";
import { fetchLineage, fetchMetadata, fetchPom, GOOGLE, sharedPom } from "./maven-poms.ts";
import { CENTRAL, MIRRORS, whenMissing, withMirrors } from "./other-hosts.ts";
import {
  type Expand,
  expanderOf,
  importsOf,
  type Management,
  managementOf,
  nameOf,
  type Pom,
  settle,
} from "./pom-model.ts";
import { isCoordinate, isPrerelease, newestOf, pinnedVersion } from "./versions.ts";

/** Parents of thousands of unrelated projects, which are not worth a request. */
const ORGANISATION_PARENTS = new Set(
  `org.apache:apache org.sonatype.oss:oss-parent org.eclipse.ee4j:project net.java:jvnet-parent org.jboss:jboss-parent
   com.google:google org.ow2:ow2 com.fasterxml:oss-parent org.springframework.boot:spring-boot-starter-parent`.split(
    /\s+/,
  ),
);
const MAX_BILLS = 50;

/** Apache's own git hosts are mirrored on GitHub, where the issues and pull requests are. AndroidX is too large to clone. */
const onGitHub = (link: string | undefined) =>
  link
    ?.replace(
      /^.{0,20}\/\/(?:gitbox|git-wip-us|git)\.apache\.org\/(?:repos\/asf\/?)?(?:\?p=)?([\w-]+).*/,
      "https://github.com/apache/$1",
    )
    .replace(
      /^.{0,20}\/\/(android\.googlesource\.com\/platform\/frameworks\/support|cs\.android\.com\/androidx)\b.*/,
      "https://github.com/androidx/androidx",
    );

function linkIn({ scm, issues, homepage }: Pom, expand: Expand, where: string) {
  const candidates = [
    ...scm.map((link) => ({ link, foundBy: `${where} scm` })),
    { link: issues, foundBy: `${where} issueManagement` },
    { link: homepage, foundBy: `${where} url` },
  ];
  return firstRepository(candidates.map(({ link, foundBy }) => ({ link: onGitHub(expand(link)), foundBy })));
}

/** A project's own parent is released with it, or builds it. An organisation's is numbered 1, 2, 3. */
const isOwnParent = (parent: Pom, child: Pom) =>
  parent.version === child.version || (parent.modules.length > 0 && !/^\d+$/.test(parent.version ?? ""));

function repositoryOf(lineage: Pom[]): RepositoryLink | undefined {
  const expand = expanderOf(lineage);
  let isOwn = true;
  for (const [index, pom] of lineage.entries()) {
    isOwn &&= index === 0 || isOwnParent(pom, lineage[index - 1]!);
    const link = linkIn(pom, expand, index ? "parent POM" : "POM");
    // An organisation's parent may hold a template that each project fills in.
    if (link && (isOwn || link.url !== linkIn(pom, expanderOf(lineage.slice(index)), "")?.url)) return link;
    if (pom.scm.length) break;
  }
  return undefined;
}

function needsParent(lineage: Pom[]) {
  const { parent } = lineage.at(-1)!;
  if (ORGANISATION_PARENTS.has(`${parent?.group}:${parent?.artifact}`) || repositoryOf(lineage)) return false;
  const expand = expanderOf(lineage);
  const links = lineage.find(({ scm }) => scm.length)?.scm;
  return !links || links.some((link) => expand(link)?.includes("${"));
}

/** A relocation that changes only the version moves nothing. */
function relocationOf(name: string, pom: Pom): Deprecation | undefined {
  if (!pom.relocation) return undefined;
  const [ownGroup, ownArtifact] = name.split(":");
  const { group = ownGroup, artifact = ownArtifact, message } = pom.relocation;
  const successor = nameOf({ group, artifact }, expanderOf([pom]));
  if (successor === name || !isCoordinate(successor)) return undefined;
  return { message: `Relocated to ${successor}.${message ? ` ${message}` : ""}`, successor };
}

async function lookup(name: string, http: Http, followsMove = true): Promise<PackageFacts | null> {
  const metadata = await fetchMetadata(http, name);
  const latest = newestOf(metadata?.versions ?? []);
  if (!metadata || !latest) return null;
  const releases = metadata.versions.map((version) => {
    const at = version === metadata.lastPublished ? metadata.updatedAt : undefined;
    return releaseOf(version, at, { prerelease: isPrerelease(version) });
  });
  const facts: PackageFacts = { latest, releases, partialReleases: true };
  const pom = await fetchPom(http, name, latest, [metadata.base]);
  if (!pom) return facts;
  const { part, whole } = inParts();
  const lineage = (await part(fetchLineage(http, pom, needsParent), "package")) ?? [pom];
  const deprecation = relocationOf(name, pom);
  const successor = followsMove && deprecation?.successor;
  const repository =
    repositoryOf(lineage) ??
    (successor ? (await part(lookup(successor, http, false), "package"))?.repository : undefined);
  return whole({
    ...facts,
    repository,
    // Each version has a POM of its own, and a lower line may go on under the old name.
    deprecation: deprecation && { ...deprecation, spares: metadata.versions.filter((version) => version !== latest) },
    description: pom.description?.replace(/\s+/g, " "),
    license: lineage.find(({ license }) => license)?.license,
  });
}

async function publishedManagement(http: Http, lineage: Pom[], seen = new Set<string>()): Promise<Management> {
  const [entries, expand] = [lineage.flatMap(({ managed }) => managed), expanderOf(lineage)];
  const imported: Management[] = [];
  for (const entry of importsOf(entries)) {
    const name = nameOf(entry, expand);
    const bill = !seen.has(name) && seen.add(name).size <= MAX_BILLS && (await sharedPom(http, entry, expand));
    if (bill) imported.push(await publishedManagement(http, await fetchLineage(http, bill), seen));
  }
  return managementOf(entries, expand, imported);
}

const resolve: Registry["resolve"] = async ({ name, constraint }, direct) => {
  const http = withMirrors(direct);
  const version = pinnedVersion(constraint) ?? newestOf((await fetchMetadata(http, name))?.versions ?? [], constraint);
  const pom = version && (await fetchPom(http, name, version));
  if (!pom) return null;
  const lineage = await fetchLineage(http, pom);
  const expand = expanderOf(lineage);
  const entries = lineage.flatMap(({ dependencies }) => dependencies).filter(({ optional }) => !optional);
  // Bills of materials cost requests, and matter only to an entry without a version.
  const management = entries.every((entry) => entry.version)
    ? managementOf(
        lineage.flatMap(({ managed }) => managed),
        expand,
      )
    : await publishedManagement(http, lineage);
  const runtime = entries
    .map((entry) => settle(entry, expand, management))
    .filter((entry) => isCoordinate(entry.name) && (entry.scope === "compile" || entry.scope === "runtime"));
  const requires = [...Map.groupBy(runtime, (entry) => entry.name)].map(([required, [nearest]]) => ({
    name: required,
    constraint: nearest!.constraint?.includes("$") ? undefined : nearest!.constraint,
  }));
  return { version, requires };
};

const probe = `${CENTRAL}/junit/junit/maven-metadata.xml`;
const example = { name: "junit:junit" };
const sends = "artifact names and versions";

export const maven: Registry = {
  id: "maven",
  hosts: [
    // Central's limit is not published, and a block also stops the user's builds.
    {
      host: new URL(CENTRAL).host,
      concurrency: 4,
      rate: { requests: 5, seconds: 1 },
      blockSeconds: 1800,
      probe,
      example,
      sends,
    },
    { host: new URL(GOOGLE).host, concurrency: 8, probe, example: { name: "androidx.annotation:annotation" }, sends },
    ...MIRRORS.map(({ host, isSpare }) => ({
      host,
      concurrency: 8,
      example,
      onlyIfNamed: !isSpare,
      sends: `the same, if your build names it${isSpare ? " or Central refuses" : ""}`,
    })),
  ],
  lookup: ({ name, alsoAt }, http) => lookup(name, withMirrors(http, alsoAt)),
  whenMissing,
  resolve,
};
