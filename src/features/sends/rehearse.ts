// Which hosts would hear of a package. The real clients and sources run, on a client that only takes notes.
import type { HostLimit, Http, RequestOptions } from "../../../resolvers/contract.ts";
import { LookupError } from "../../../resolvers/errors.ts";
import { squash } from "../../../resolvers/own-links.ts";
import { purlOf, withoutVersion } from "../../../resolvers/purl.ts";
import { hostOf } from "../../../resolvers/repository-url.ts";
import type { Forge, Subject } from "../../evidence/contract.ts";
import { linkOf, subjectOf } from "../../evidence/subject.ts";
import type { Package } from "../../inventory/graph.ts";
import { idsOf } from "../../model/errors.ts";
import { builtIns, servicesOf } from "../../plugins/extensions.ts";
import type { Session } from "../../scan/session.ts";

export interface Disclosure {
  host: string;
  /** A package's name, or the address of its repository. */
  text: string;
  /** False if it depends on an answer, or on a token. */
  isCertain: boolean;
}

const REFUSAL = new LookupError("unavailable", "this is a rehearsal");

/** The requests that `work` makes before it has had any answer, each with its host. */
async function firstRequests(work: (http: Http) => Promise<unknown>) {
  const requests = new Map<string, string>();
  function note(url: string, _read: unknown, options?: RequestOptions): Promise<never> {
    requests.set(url + JSON.stringify(options?.body), hostOf(url));
    return Promise.reject(REFUSAL);
  }
  const http: Http = { json: note, text: note, request: note, remember: (_key, _age, compute) => compute(http) };
  await work(http).catch((error: unknown) => {
    if (!(error instanceof LookupError)) throw error;
  });
  return requests;
}

/** A request that would be the same for any other package, such as one for an index, gives no name away. */
async function hostsTold(subject: Subject, ask: (subject: Subject, http: Http) => Promise<unknown>) {
  const name = `other-${subject.name}`;
  const other = { ...subject, name, purl: purlOf(/^pkg:([^/]*)/.exec(subject.purl)![1]!, name, subject.version) };
  const own = await firstRequests((http) => ask(subject, http));
  const common = await firstRequests((http) => ask(other, http));
  return [...own].flatMap(([request, host]) => (common.has(request) ? [] : host));
}

const hostsOf = ({ hosts }: { hosts: HostLimit[] }) => hosts.map(({ host }) => host);

function hostsForRepository(forge: Forge, host: string) {
  const own = hostsOf(forge).filter((each) => forge.standIn === "aggregator" || each.endsWith(host));
  return own.length ? own : [host];
}

/** A plugin's code could reach the network by itself, so it is not run: the hosts that it declares stand for it. */
export function createRehearsal({ collect, extensions }: Session) {
  const { sources, forges, overrides, selfHosted, switchedOff, now, signal } = collect;
  const builtIn = new Set(idsOf(servicesOf(builtIns())));

  async function toRegistry(pkg: Package): Promise<[string[], string[]]> {
    const { registry, name, version, ecosystem, repository, alsoAt } = pkg;
    if (!registry || switchedOff.has(registry.id)) return [[], []];
    const query = { name, versions: registry.usesVersions && version ? [version] : [], alsoAt };
    const ask = (http: Http) => registry.batch?.lookup([query], http) ?? registry.lookup(query, http);
    // Where names are addresses, as in Go, the host in one may be asked which repository it stands for.
    const isAddress = !repository && extensions.ecosystems.some((each) => each.id === ecosystem && !!each.repositoryOf);
    // Some registries first download a list, and what they ask next depends on it.
    const requests = builtIn.has(registry.id) ? [...(await firstRequests(ask))] : [];
    const certain = requests.flatMap(([request, host]) =>
      squash(request).includes(squash(name.split(/[/:]/).at(-1)!)) ? host : [],
    );
    const hosts = registry.hosts.filter(({ host, onlyIfNamed }) => !onlyIfNamed || alsoAt?.includes(host));
    return [certain, [...hostsOf({ hosts }), ...(isAddress ? name.split("/", 1) : [])]];
  }

  async function toOthers(subject: Subject | undefined): Promise<[string[], string[]]> {
    const [certain, possible]: [string[], string[]] = [[], []];
    if (!subject) return [certain, possible];
    for (const source of sources) {
      if (!builtIn.has(source.id)) possible.push(...hostsOf(source));
      else if (!source.needsRepository && source.key(subject) !== undefined)
        certain.push(...(await hostsTold(subject, (each, http) => source.fetch([each], { http, now }))));
    }
    // An aggregator finds a repository faster by the name of a package that lives there.
    for (const forge of subject.origin === "registry" ? forges.filter(({ standIn }) => standIn === "aggregator") : []) {
      const ask = ({ purl }: Subject, http: Http) =>
        forge.fetch([{ url: "https://github.com/a/b", host: "github.com", path: "a/b", purl: withoutVersion(purl) }], {
          http,
          sample: "light",
          now,
          trusted: true,
          signal,
        });
      possible.push(...(builtIn.has(forge.id) ? await hostsTold(subject, ask) : hostsOf(forge)));
    }
    return [certain, possible];
  }

  /** For a repository that is known without asking a registry. */
  function toForges(pkg: Package): Disclosure[] {
    const url = linkOf(pkg, undefined, overrides.get(pkg.identity))?.url;
    if (!url) return [];
    const host = hostOf(url);
    const serving = forges
      .filter((forge) => forge.serves(host) || selfHosted.get(host) === forge.id)
      .filter(({ standIn }) => !pkg.ownHostOnly || standIn !== "aggregator");
    const enriching = subjectOf(pkg) ? sources.filter((each) => each.needsRepository) : [];
    const hosts = [...serving.flatMap((forge) => hostsForRepository(forge, host)), ...enriching.flatMap(hostsOf)];
    return hosts.map((each) => ({ host: each, text: url, isCertain: false }));
  }

  return async (pkg: Package): Promise<Disclosure[]> => {
    const told = [await toRegistry(pkg), await toOthers(subjectOf(pkg))].flatMap(([certain, possible]) =>
      [...certain, ...possible].map((host) => ({ host, text: pkg.name, isCertain: certain.includes(host) })),
    );
    return [...told, ...toForges(pkg)];
  };
}
