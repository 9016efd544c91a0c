// What the forge, registries, Scorecard and archives say. Nothing about a repository goes to a third party until the
// repository has proved to be public.
import { join } from "node:path";
import { HALF_YEAR } from "../../../metrics/scale.ts";
import type { Http, Topic } from "../../../resolvers/contract.ts";
import { LookupError } from "../../../resolvers/errors.ts";
import { purlOf } from "../../../resolvers/purl.ts";
import { registryAt } from "../../../resolvers/registry-settings/read.ts";
import type { Subject } from "../../evidence/contract.ts";
import { createEnricher } from "../../evidence/enrich.ts";
import type { CollectOptions } from "../../evidence/options.ts";
import { createRegistryFacts } from "../../evidence/registry-facts.ts";
import { createRepositoryFacts } from "../../evidence/repository-facts.ts";
import { subjectOf } from "../../evidence/subject.ts";
import { newTrail, record, type Trail } from "../../evidence/trail.ts";
import { locate } from "../../git/remote.ts";
import type { FileTree } from "../../files/file-tree.ts";
import { mergeSightings, type Package, type Sighting } from "../../inventory/graph.ts";
import type { Inventory, InventoryOptions } from "../../inventory/inventory.ts";
import { indexFormats } from "../../inventory/formats.ts";
import { SILENT } from "../../inventory/notebook.ts";
import { createOrigins } from "../../inventory/origins.ts";
import { type Lookup, wholeValue } from "../../model/lookup.ts";
import { git } from "../../evidence/forges/git.ts";
import { notCached } from "../../net/sender.ts";
import { DAY_SECONDS } from "../../net/cache.ts";
import {
  type Archive,
  doiResolver,
  doiResolves,
  lastSnapshot,
  softwareHeritage,
  swhidResolves,
} from "../../evidence/sources/archives.ts";
import type { Checkout } from "./checkout.ts";
import type { Description } from "../../inventory/descriptions.ts";
import type { LocalFacts, Publication } from "./contract.ts";
import { identifiersOf } from "./identifiers.ts";
import { lazily, settle } from "./known.ts";

const MOST_PACKAGES = 20;

const cannot = (why: string) => new LookupError("unavailable", why);
const failureOf = ({ gaps }: Trail) => cannot([...new Set(gaps.map(({ reason }) => reason))].join("; "));

export function createRemoteFacts(
  checkout: Checkout,
  local: LocalFacts,
  inventory: InventoryOptions & { tree: FileTree },
  options: CollectOptions,
) {
  const { cache, client, switchedOff, offline, signal, gateway, note, now } = options;
  const noteGaps = ({ gaps }: Trail) => gaps.forEach(({ source, reason }) => note(`${source}: ${reason}.`));

  function whole<T>(service: { id: string }, lookup: Lookup<T>) {
    const [value, trail] = [wholeValue(lookup), newTrail()];
    record(trail, service, [], lookup);
    noteGaps(trail);
    return value;
  }

  async function cached<T>({ id }: Pick<Archive, "id">, key: string, fetch: (http: Http) => Promise<T>) {
    if (switchedOff.has(id)) throw cannot(`${id} is switched off in the config`);
    const answer = await cache.through<T>(`assess:${id}:${key}`, DAY_SECONDS, async () => {
      if (offline) throw notCached();
      return { value: await fetch(client.http) };
    });
    return whole({ id }, answer);
  }

  /** Public means that git may read it without a token, at an address outside any private network. */
  const publicUrl = lazily(async () => {
    const { url } = checkout;
    if (!url) throw cannot("this checkout has no remote");
    const isOpen = async (address: string) => !!(await locate(address, { signal, gateway }));
    const probe = async () => checkout.isPublic ?? ((await isOpen(url)) || isOpen(`${url}.git`));
    if (await cached(git, url, probe)) return url;
    throw cannot("the repository is not public, so no other host is told of it");
  });

  const forge = lazily(async () => {
    if (!checkout.url) throw cannot("this checkout has no remote");
    const { host, pathname } = new URL(checkout.url);
    const { why } = await settle(publicUrl);
    if (why && !(await options.tokens.of(host))) throw cannot(why);
    // Plain git could add nothing, and the aggregator is a third party.
    const forges = options.forges.filter(({ standIn }) => !standIn || (standIn === "aggregator" && !why));
    if (!options.selfHosted.has(host) && !forges.some((each) => !each.standIn && each.serves(host)))
      throw cannot(`no forge is known or switched on for ${host}`);
    const ask = createRepositoryFacts({ full: Promise.resolve(), light: Promise.resolve() }, { ...options, forges });
    const { facts, trail } = await ask({ url: checkout.url, host, path: pathname.slice(1) }, "full");
    if (!facts) throw facts === null ? cannot(`${host} does not show this repository`) : failureOf(trail);
    if (now - facts.observedAt > HALF_YEAR) throw cannot("what is known of the forge is over six months old");
    noteGaps(trail);
    return facts;
  });

  async function enrich(topic: Topic, subjects: Subject[]) {
    const sources = options.sources.filter((source) =>
      subjects.some((subject) => source.provides(subject).includes(topic)),
    );
    if (subjects.length && !sources.length) throw cannot(`the source of ${topic} is switched off in the config`);
    const answers = await Promise.all(subjects.map(createEnricher(sources, Promise.resolve(), options)));
    const failed = answers.find(({ trail }) => trail.open[topic] ?? (trail.gaps.length && !trail.sources.length));
    if (failed) throw failureOf(failed.trail);
    answers.forEach(({ trail }) => noteGaps(trail));
    return answers.map(({ found }) => found);
  }

  async function scorecard() {
    if (!checkout.url) return null;
    const url = await publicUrl();
    const purl = purlOf("generic", url, null);
    const subject: Subject = { ecosystem: "git", name: url, version: null, purl, origin: "git", repository: url };
    const [found] = await enrich("scorecard", [subject]);
    return found?.scorecard && now - found.scorecard.at <= HALF_YEAR ? found.scorecard : null;
  }

  async function advisories({ packages }: Inventory) {
    const needed = packages.filter(({ dev, origin }) => !dev && origin !== "private");
    const subjects = needed.flatMap((pkg) => (pkg.version && subjectOf(pkg)) || []);
    const answers = await enrich("advisories", subjects);
    const checked = new Set(subjects.flatMap(({ purl }, i) => (answers[i]!.advisories ? purl : [])));
    return {
      checked: checked.size,
      unchecked: needed.filter(({ purl }) => !checked.has(purl)).map(({ name }) => name),
      found: subjects.flatMap(
        ({ name, version }, i) => answers[i]!.advisories?.map((each) => ({ ...each, of: `${name}@${version}` })) ?? [],
      ),
    };
  }

  /** The packages that the repository makes, less those that a manifest or a setting marks as private. */
  async function ownPackages() {
    const { tree, machine = { env: {} }, ecosystems, formats = indexFormats(ecosystems) } = inventory;
    const reading = { tree, machine, ecosystems, formats, excluded: () => false, notebook: SILENT };
    const origins = createOrigins(inventory);
    const sightings: Sighting[] = [];
    const named = local.descriptions.filter(({ ecosystem, name }) => ecosystem && name);
    // One manifest's mark holds for the name, whatever another manifest leaves unsaid.
    const marked = new Set(named.filter((each) => each.private).map(({ name }) => name));
    const isWanted = ({ name }: Description) =>
      !marked.has(name) && /^[\w@][\w@./:~-]{0,213}$/.test(name!) && !name!.includes("..");
    for (const { file, name, publishesTo, ecosystem: id } of named.filter(isWanted)) {
      const ecosystem = ecosystems.find((each) => each.id === id)!;
      const provenanceOf = await origins.at(reading, join(tree.top, file), ecosystem);
      const source = publishesTo ? registryAt(publishesTo) : undefined;
      const dependency = { name: ecosystem.normaliseName?.(name!) ?? name!, version: null };
      sightings.push({ ecosystem, dependency, provenance: provenanceOf(dependency.name, source) });
    }
    const packages = mergeSightings([sightings]).filter(({ registry }) => registry);
    if (packages.length) return packages;
    throw cannot(
      named.length ? "its packages are private, so their names are sent nowhere" : "no manifest names a package",
    );
  }

  async function publications(): Promise<Publication[]> {
    const packages = await ownPackages();
    const url = await publicUrl();
    const ask = createRegistryFacts(packages, options);
    async function stateOf(pkg: Package, index: number) {
      if (index >= MOST_PACKAGES) throw cannot(`only ${MOST_PACKAGES} packages are looked up`);
      const facts = whole(pkg.registry!, await ask(pkg.registry!, pkg));
      if (facts === null || facts.releases?.length === 0) return "absent";
      const link = (facts.repository ?? pkg.repository)?.url.toLowerCase();
      if (!link) throw cannot("it links to no repository, so it may be someone else's");
      const isOurs = link === url.toLowerCase() || link === (await settle(forge)).value?.url.toLowerCase();
      return isOurs ? "ours" : "another";
    }
    return Promise.all(
      packages.map(async (pkg, index) => ({
        name: pkg.name,
        registry: pkg.registry!.id,
        state: await settle(() => stateOf(pkg, index)),
      })),
    );
  }

  async function resolves(id: string) {
    // A DOI is public by nature, and names no repository. A SWHID is a hash of the source.
    if (!id.startsWith("swh:")) return cached(doiResolver, id, (http) => doiResolves(id, http));
    await publicUrl();
    return cached(softwareHeritage, id, (http) => swhidResolves(id, http));
  }

  const identifiers = () =>
    Promise.all(
      identifiersOf(local).map(async (each) => ({ ...each, resolves: await settle(() => resolves(each.id)) })),
    );

  async function heritage() {
    const url = await publicUrl();
    return cached(softwareHeritage, url, (http) => lastSnapshot(url, http));
  }

  return { forge, scorecard, advisories, publications, identifiers, heritage };
}
