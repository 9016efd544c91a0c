// Collects each package's evidence, cheapest first. Every package moves on as soon as its own answer is in, so
// registries, forges and batch sources are asked at the same time.
import { evidenceAsOf } from "../../metrics/as-of.ts";
import type { Evidence } from "../../metrics/contract.ts";
import { successorIn } from "../../metrics/notices/successor.ts";
import { mayBeQuiet } from "../../metrics/quiet.ts";
import { isNamesake, withoutFalseEnds } from "../../metrics/signs-of-life.ts";
import type { PackageFacts, RepositoryLink } from "../../resolvers/contract.ts";
import { withoutVersion } from "../../resolvers/purl.ts";
import type { Package } from "../inventory/graph.ts";
import { uncached } from "../net/cache.ts";
import { createWaves } from "../net/garbage.ts";
import { type Located, missingOf, noteAbsence, notePrivacy } from "./absence.ts";
import type { Sample } from "./contract.ts";
import { addTo, createEnricher } from "./enrich.ts";
import { findRepository, type Found } from "./find-repository.ts";
import { compact } from "./forge-answers.ts";
import { readPackageNames } from "./forges/git-objects.ts";
import { git, readLocalRepository } from "./forges/git.ts";
import type { CollectOptions } from "./options.ts";
import { createRegistryFacts } from "./registry-facts.ts";
import { createRepositoryFacts, TOPICS_OF } from "./repository-facts.ts";
import { linkOf, subjectOf } from "./subject.ts";
import { checkSuccessors } from "./successors.ts";
import { appendTrail, newTrail, noteGap, record, type Trail } from "./trail.ts";
import { createWaitingCheck } from "./waiting.ts";

export interface Collected extends Trail {
  pkg: Package;
  evidence: Evidence;
  link?: RepositoryLink;
}

export interface Scope {
  /** Purls of packages of which only the version is new: their repositories are not asked about. */
  versionOnly?: Set<string>;
  /** The packages that the gate looks at, which go first wherever time or a quota may run out. Default: direct ones. */
  isGated?: (pkg: Package) => boolean;
  onProgress?: (done: number) => void;
}

/** What the lockfile knows, for when the registry cannot be asked. */
function recordedFacts({ recorded, name }: Package, trail: Trail): PackageFacts | undefined {
  const { deprecation, versionDeprecation: message } = recorded ?? {};
  if (deprecation) return { deprecation };
  // A note on one version speaks for the package only if it sends users to another.
  if (message && successorIn(message, name)) return { deprecation: { message } };
  if (message) noteGap(trail, "lockfile", `it marks this version as deprecated ("${message}"); the latest may not be`);
  return undefined;
}

async function readLocal(path: string, { now, asOf, signal, extraBots }: CollectOptions): Promise<Found> {
  const trail = newTrail();
  let packageNames: string[] | undefined;
  const read = readLocalRepository(path, { now, asOf, signal }).then(async (facts) => {
    packageNames = await readPackageNames(path, { now, asOf, signal });
    return { value: compact(facts, extraBots) };
  });
  const lookup = await uncached(read, now);
  const facts = record(trail, git, ["repository"], lookup, lookup.value?.observedAt);
  return { link: facts && { url: facts.url, foundBy: "the command line" }, answer: { facts, trail }, packageNames };
}

/** Scorecard's word on whether it is archived serves where no other source could say. */
function withScorecard(
  facts: Evidence["repository"],
  scorecard: Evidence["scorecard"],
  link: RepositoryLink | undefined,
) {
  if (!link || scorecard?.archived === undefined || facts?.archived !== undefined) return facts;
  return { url: link.url, observedAt: scorecard.at, ...facts, archived: scorecard.archived };
}

export async function collectEvidence(
  packages: Package[],
  options: CollectOptions,
  scope: Scope = {},
): Promise<Collected[]> {
  const { depth, overrides, sources, judgedAt: now, asOf, patience } = options;
  const { isGated = ({ direct }) => direct } = scope;
  const urgencyOf = (pkg: Package) => 2 * Number(isGated(pkg)) + Number(pkg.direct);
  const inOrder = packages.toSorted((a, b) => urgencyOf(b) - urgencyOf(a));
  const awaited = <T>(work: Promise<T>) => patience?.during(work) ?? work;
  const askRegistry = createRegistryFacts(packages, options);
  const [registryTurn, enricherTurn, forgeTurn] = [createWaves(), createWaves(), createWaves()];
  const registered = inOrder.map(
    (pkg) => pkg.registry && awaited(registryTurn().then(() => askRegistry(pkg.registry!, pkg))),
  );
  const enrich = createEnricher(
    sources.filter((source) => !source.needsRepository),
    Promise.all(registered.flatMap((lookup, i) => (lookup && inOrder[i]!.registry!.respells ? [lookup] : []))),
    options,
  );

  const located = inOrder.map(async (pkg, i): Promise<Located> => {
    await enricherTurn();
    const trail = newTrail();
    const { registry } = pkg;
    // OSV matches names exactly.
    const spelled = registry?.respells && (await registered[i])?.value?.name;
    const enriched = enrich(subjectOf(spelled ? { ...pkg, name: spelled } : pkg));
    const listed = registry && record(trail, registry, ["package"], await registered[i]!);
    const hasNamesake = !!listed && !trail.open.package && isNamesake(listed, pkg, now);
    const facts = hasNamesake ? null : listed;
    const link =
      linkOf(pkg, facts, overrides.get(pkg.identity)) ??
      (facts === null ? undefined : (await enriched).found.repository);
    if (pkg.origin === "private" && !link) notePrivacy(pkg, trail);
    return { pkg, trail, enriched, facts, hasNamesake, link };
  });
  const allLocated = Promise.all(located);
  const directLocated = Promise.all(located.filter((_, i) => inOrder[i]!.direct));
  const gatedLocated = Promise.all(located.filter((_, i) => isGated(inOrder[i]!)));
  const askRepository = createRepositoryFacts(
    { full: depth === "deep" ? allLocated : directLocated, light: allLocated, gated: gatedLocated },
    options,
  );
  const enrichByRepository = createEnricher(
    sources.filter((source) => source.needsRepository),
    allLocated,
    options,
  );

  const sampleOf = ({ direct }: Package): Sample =>
    depth === "deep" || (depth === "default" && direct) ? "full" : "light";

  function repositoryAt({ url, directory }: RepositoryLink, pkg: Package, subject: Evidence) {
    const [, host = "", path = ""] = /^https:\/\/([^/]+)\/(.*)/.exec(url) ?? [];
    const purl = pkg.origin === "registry" && !pkg.sideRegistry ? withoutVersion(pkg.purl) : undefined;
    return awaited(
      askRepository(
        {
          url,
          host,
          path,
          purl,
          mayBeQuiet: !options.skipsWaiting && mayBeQuiet({ ...subject, directory }),
          ownHostOnly: pkg.ownHostOnly,
        },
        sampleOf(pkg),
        isGated(pkg),
      ),
    );
  }

  async function repositoryOf({ pkg, facts, link, enriched }: Located): Promise<Found> {
    const { ecosystem, name, version, identity, localPath } = pkg;
    if (localPath) return awaited(readLocal(localPath, options));
    if (!link) return {};
    const subject = { now, ecosystem, name, version, package: facts ?? undefined };
    const ask = (each: RepositoryLink) => repositoryAt(each, pkg, subject);
    // The config's word is not weighed against anyone's.
    if (overrides.has(identity)) return { link, answer: await ask(link) };
    return findRepository(link, {
      subject,
      asOf,
      ask,
      secondOpinion: async () => (await enriched).found.repository,
    });
  }

  async function complete(step: Located): Promise<Collected> {
    const { pkg, trail, facts } = step;
    // Direct dependencies ask first, and so get the full sample of a repository that they share with others.
    if (!pkg.direct) await directLocated;
    if (!isGated(pkg)) await gatedLocated.then(forgeTurn);
    const versionOnly = scope.versionOnly?.has(pkg.purl);
    const byRepository = enrichByRepository(step.link && !versionOnly ? subjectOf(pkg, step.link.url) : undefined);
    const { link, answer, packageNames, staleLink }: Found = versionOnly
      ? { link: step.link }
      : await repositoryOf(step);
    const repository = answer?.facts;
    if (answer) appendTrail(trail, answer.trail);
    // The link that a failed registry would have given may lead to a repository.
    else if (!link && trail.open.package)
      for (const topic of TOPICS_OF[sampleOf(pkg)]) trail.open[topic] = trail.open.package;
    const [early, late] = [await step.enriched, await byRepository];
    appendTrail(trail, early.trail);
    appendTrail(trail, late.trail);
    if (versionOnly) noteGap(trail, "policy", "only its version is new, so its repository was not looked up");
    else noteAbsence(step, repository);
    if (pkg.ownHostOnly) noteGap(trail, "privacy", "it may be private, so only its own host was asked");

    // Scorecard was asked about the link as it was given.
    const { advisories, scorecard, lifecycle, releasedAt, extra } = addTo(early.found, staleLink ? {} : late.found);
    const gathered: Evidence = {
      now,
      ecosystem: pkg.ecosystem,
      name: pkg.name,
      version: pkg.version,
      package: facts === undefined ? recordedFacts(pkg, trail) : (facts ?? undefined),
      repository: repository === null ? undefined : withScorecard(repository, scorecard, link),
      packageNames,
      directory: link?.directory,
      missing: missingOf(step, repository),
      staleLink,
      advisories,
      scorecard,
      lifecycle,
      releasedAt,
      extra,
    };
    const evidence = withoutFalseEnds(gathered, pkg.constraints);
    return {
      pkg,
      evidence: asOf ? evidenceAsOf(evidence, asOf) : evidence,
      // Where it lives now, after any rename.
      link: link && repository && repository.url !== link.url ? { ...link, url: repository.url } : link,
      ...trail,
    };
  }

  let done = 0;
  const collected = new Map<Package, Collected>();
  const completed = located.map(async (step) => complete(await step));
  const checkWaiting = createWaitingCheck(Promise.all(completed), options);
  await Promise.all(
    completed.map(async (step) => {
      const one = await step;
      await awaited(checkWaiting(one.evidence, one, one.pkg.localPath));
      collected.set(one.pkg, one);
      scope.onProgress?.(++done);
    }),
  );
  await checkSuccessors([...collected.values()], options);
  return packages.map((pkg) => collected.get(pkg)!);
}
