// What the registry has published, asked for one package at a time and cached.
import type { Ecosystem, Http, Need, Published, Registry } from "../../../resolvers/contract.ts";
import { LookupError } from "../../../resolvers/errors.ts";
import { identityOf } from "../../../resolvers/identity.ts";
import { DEFAULT_PYTHON } from "../../../resolvers/python/versions.ts";
import type { CollectOptions } from "../../evidence/options.ts";
import { once } from "../../model/once.ts";
import { DAY_SECONDS } from "../../net/cache.ts";
import { Unsure } from "./lock.ts";

export type Catalog = ReturnType<typeof createCatalog>;
export type Described = Published & { needs: Need[] };

interface Options {
  ecosystem: Ecosystem;
  /** Undefined for a name that must be sent nowhere. */
  registryOf: (name: string) => Promise<Registry | undefined>;
  /** The oldest version of the language's runtime that the project uses, if the manager minds it. */
  runtime?: string;
}

async function releasesOf(registry: Registry, name: string, http: Http): Promise<Published[] | null> {
  const facts = await registry.lookup({ name, versions: [] }, http);
  return facts?.releases?.map(({ version, yanked }) => ({ version, yanked })) ?? null;
}

export function createCatalog({ ecosystem, registryOf, runtime }: Options, { client, switchedOff }: CollectOptions) {
  const { compareVersions, isPrerelease } = ecosystem;
  const pythonVersion = (ecosystem.id === "python" && runtime) || DEFAULT_PYTHON;
  const lists = new Map<string, Promise<Published[]>>();
  const knownFits = new Map<string, boolean>();

  /** npm's and Cargo's `*` leave out prereleases when choosing, but accept one that is locked. */
  const fits = (version: string | null, constraint?: string) =>
    !version ||
    !constraint ||
    constraint === "*" ||
    once(knownFits, `${version} ${constraint}`, () => ecosystem.satisfies(version, constraint));
  const runs = (release: Published) => !runtime || fits(runtime, release.runtime);

  async function ask<T>(name: string, about: string, question: (registry: Registry, http: Http) => Promise<T | null>) {
    const registry = await registryOf(name);
    if (!registry) throw new Unsure(`${name} is not from a public registry, so nobody was asked about it`);
    if (!registry.resolve || switchedOff.has(registry.id))
      throw new Unsure(`${registry.id} cannot be asked what a release needs`);
    const key = `plan:1:${registry.id}:${identityOf(ecosystem, name)}:${about}`;
    const answer = await client.http
      .remember(key, DAY_SECONDS, (http) => question(registry, http))
      .catch((error: unknown) => {
        throw error instanceof LookupError && error.kind === "unavailable" ? new Unsure(error.message) : error;
      });
    if (!answer) throw new Unsure(`${registry.id} does not have ${name} ${about.split(":")[0]}`.trim());
    return answer;
  }

  /** Newest first. */
  const versions = (name: string) =>
    once(lists, name, async () => {
      const all = await ask(
        name,
        "",
        (registry, http) => registry.published?.(name, http) ?? releasesOf(registry, name, http),
      );
      return all.toSorted((a, b) => compareVersions(b.version, a.version));
    });

  async function describe(name: string, version: string): Promise<Described> {
    const all = await versions(name);
    const listed =
      all.find((each) => each.version === version) ?? all.find((each) => !compareVersions(each.version, version));
    if (listed?.needs) return listed as Described;
    const own = await ask(name, `${version}:${pythonVersion}`, async (registry, http) => {
      if (registry.needsOf) return registry.needsOf(name, version, http, { pythonVersion });
      const resolved = await registry.resolve!({ name, constraint: version }, http, { pythonVersion });
      return resolved && !compareVersions(resolved.version, version) ? { version, needs: resolved.requires } : null;
    });
    return { needs: [], ...listed, ...own };
  }

  /** The newest release that fits. With `avoidsDeprecated`, a deprecated one is taken only if no other will do. */
  async function newest(name: string, constraints: (string | undefined)[], { avoidsDeprecated = false } = {}) {
    const fitting = (await versions(name)).filter(
      (each) => !each.yanked && constraints.every((constraint) => fits(each.version, constraint)),
    );
    // Each flaw outweighs all those after it. Among releases with none, the one tagged `latest` wins.
    const flaws = (each: Published) =>
      8 * Number(isPrerelease(each.version) && !each.latest) +
      4 * Number(!runs(each)) +
      2 * Number(avoidsDeprecated && !!each.deprecated);
    const rank = (each: Published) => flaws(each) - Number(!!each.latest && !flaws(each));
    const [best] = fitting.sort((a, b) => rank(a) - rank(b));
    if (!best)
      throw new Unsure(`no release of ${name} fits ${[...new Set(constraints.filter(Boolean))].join(" and ")}`);
    return best.version;
  }

  async function lowest(name: string, constraint = "") {
    if (/^v?\d[\w.+-]*$/.test(constraint)) return constraint;
    const found =
      constraint &&
      (await versions(name)).findLast(({ version }) => fits(version, constraint) && !isPrerelease(version));
    return found ? found.version : newest(name, [constraint]);
  }

  /** The newest release of each major version from a locked one on, least first. */
  async function majorsAfter(name: string, locked: string) {
    const all = await versions(name);
    const taggedLatest = all.findIndex(({ latest }) => latest);
    const offered = all
      .slice(Math.max(0, taggedLatest))
      .filter((each) => !each.yanked && !each.deprecated && !isPrerelease(each.version) && runs(each))
      .filter(({ version }) => compareVersions(version, locked) > 0);
    return [...Map.groupBy(offered, ({ version }) => majorOf(version)).values()]
      .map(([first]) => first!.version)
      .reverse();
  }

  return { fits, versions, describe, newest, lowest, majorsAfter };
}

/** Up to the first number that is not zero: 2 for 2.1.0, and 0.4 for 0.4.7. */
export const majorOf = (version: string) => /^v?((?:0\.)*\d+)/.exec(version)?.[1] ?? version;
