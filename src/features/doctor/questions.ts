// Which hosts the doctor asks, and what. Each service declares its own examples, so none is named here.
import type { Example, HostLimit } from "../../../resolvers/contract.ts";
import { findEcosystem } from "../../../resolvers/identity.ts";
import { parsePurl, withoutVersion } from "../../../resolvers/purl.ts";
import { hostOf } from "../../../resolvers/repository-url.ts";
import type { Forge, Source } from "../../evidence/contract.ts";
import { callForge, lacksToken } from "../../evidence/forge-call.ts";
import { USUAL_HOST } from "../../evidence/forges/index.ts";
import type { CollectOptions } from "../../evidence/options.ts";
import { routeTo } from "../../evidence/route.ts";
import { archives } from "../../evidence/sources/archives.ts";
import type { Package } from "../../inventory/graph.ts";
import { registriesOf } from "../../plugins/extensions.ts";
import type { Session } from "../../scan/session.ts";
import { createRehearsal, type Disclosure } from "../sends/rehearse.ts";

export interface Question {
  source: string;
  host: string;
  /** The package, repository or address that is asked about. */
  asked?: string;
  /** Why it is not asked. */
  skipped?: string;
  /** The host whose token goes with it. */
  tokenOf?: string;
  /** "There is none" is no fault: a source may know nothing, and the user's own repository may be private. */
  mayBeUnknown?: boolean;
  /** An address that is only fetched, so that nothing is parsed. */
  isPlain?: boolean;
  /** Gives the real client's answer, with null for "there is none", or an Error. */
  ask(options: CollectOptions): Promise<unknown>;
}

type Asking = Pick<Question, "ask"> & Partial<Question>;

/** A host that no example leads to is asked for an address that always exists. */
function questionTo(source: string, limit: HostLimit, askAbout: (example: Example) => Asking): Question {
  const { host, example, probe } = limit;
  if (example && !example.address) return { source, host, asked: example.name ?? example.purl, ...askAbout(example) };
  const asked = example?.address ?? probe;
  const skipped = asked ? undefined : "It declares no example to ask about.";
  return { source, host, asked, skipped, isPlain: true, ask: ({ client }) => client.http.text(asked!, () => true) };
}

function askSource(source: Source, { purl = "", repository }: Example, { extensions }: Session): Asking {
  const { type = "", name = "", version = null } = parsePurl(purl) ?? {};
  const ecosystem = findEcosystem(type, extensions.ecosystems)?.id ?? type;
  const subject = { ecosystem, name, version, purl, origin: "registry" as const, repository };
  return {
    asked: source.needsRepository ? repository : purl,
    mayBeUnknown: true,
    async ask({ client: { http }, now }) {
      const [answer = {}] = await source.fetch([subject], { http, now });
      if (answer instanceof Error) return answer;
      const { advisories = [], lifecycle, ...rest } = answer;
      return advisories.length || lifecycle?.cycle || Object.values(rest).some(Boolean) ? answer : null;
    },
  };
}

async function askForge(forge: Forge, { repository: url = "", purl }: Example, { tokens }: CollectOptions) {
  const host = hostOf(url);
  const query = { url, host, path: url.slice(`https://${host}/`.length), purl: purl && withoutVersion(purl) };
  const tokenOf = forge.standIn ? undefined : host;
  // Without a token the quota is small, and the next scan needs it.
  const sample = tokenOf && (await tokens.of(host)) ? "full" : "light";
  return {
    asked: url,
    tokenOf,
    skipped: (await lacksToken(forge, host, tokens)) ? forge.needsToken : undefined,
    ask: async (options: CollectOptions) => (await callForge(forge, forge, [query], sample, options, {}))[0],
  };
}

async function toForges(repositories: string[], { collect }: Session, all: boolean): Promise<Question[]> {
  const questions = new Map<object, Question>();
  const examplesOf = (forge: Forge) => forge.hosts.filter(({ example }) => example?.repository);
  async function add(forge: Forge, limit: HostLimit) {
    const asking = await askForge(forge, limit.example ?? {}, collect);
    questions.set(
      limit,
      questionTo(forge.id, limit, () => asking),
    );
  }
  for (const forge of all ? collect.forges : []) {
    for (const limit of forge.hosts) await add(forge, limit);
    if (forge.example) await add(forge, { host: hostOf(forge.example.repository!), example: forge.example, sends: "" });
  }
  for (const host of new Set([USUAL_HOST, ...collect.selfHosted.keys(), ...repositories.map(hostOf)])) {
    const [first, ...standIns] = routeTo(host, collect);
    if (!first) continue;
    const isPassedOver = !!first.standIn || (await lacksToken(first, host, collect.tokens));
    const known = [first, ...(isPassedOver ? standIns : [])].flatMap((forge) =>
      examplesOf(forge).flatMap((limit) => (hostOf(limit.example!.repository!) === host ? { forge, limit } : [])),
    );
    for (const { forge, limit } of known) await add(forge, limit);
    if (known.length) continue;
    // Nothing is well known on a company's own server. Even "no such repository" proves the route and the token.
    const repository = repositories.find((url) => hostOf(url) === host) ?? `https://${host}/upkeep/doctor`;
    const asking = await askForge(first, { repository }, collect);
    questions.set({}, { source: first.id, host, mayBeUnknown: true, ...asking });
  }
  return [...questions.values()];
}

/** The sources and the usual forge are asked for every project: only a real scan could show that it needs none. */
export async function questionsFor(packages: Package[], session: Session, all: boolean): Promise<Question[]> {
  const { collect, extensions } = session;
  const rehearse = createRehearsal(session);
  const told: Disclosure[] = [];
  for (const pkg of packages) told.push(...(await rehearse(pkg)));
  const used = new Set(told.map(({ host }) => host));
  const registries = registriesOf(extensions.ecosystems).flatMap((registry) =>
    registry.hosts
      .filter(({ host }) => all || used.has(host))
      .map((limit) =>
        questionTo(registry.id, limit, ({ name = "" }) => ({
          ask: ({ client }) => registry.lookup({ name, versions: [], alsoAt: [limit.host] }, client.http),
        })),
      ),
  );
  const repositories = told.flatMap(({ text }) => (text.startsWith("https://") ? text : []));
  const sources = collect.sources.flatMap((source) =>
    source.hosts.map((limit) => questionTo(source.id, limit, (example) => askSource(source, example, session))),
  );
  const preserving = (all ? archives : []).flatMap(({ id, hosts, find }) =>
    hosts.map((limit) => questionTo(id, limit, ({ name = "" }) => ({ ask: ({ client }) => find(name, client.http) }))),
  );
  const questions = [...registries, ...(await toForges(repositories, session, all)), ...sources, ...preserving];
  // Two services may share a host and its example.
  const keyOf = ({ host, asked, source }: Question) => [host, asked, asked?.startsWith("https://") && source].join(" ");
  const on = questions.filter(({ source }) => !collect.switchedOff.has(source));
  return [...Map.groupBy(on, keyOf).values()].map(([first]) => first!);
}
