// Asks each package's registry, once for all its versions.
import { excerptReadme } from "../../metrics/notices/index.ts";
import { ANY_STATUS_WORD } from "../../metrics/notices/status-word.ts";
import type { PackageFacts, PackageQuery, Registry } from "../../resolvers/contract.ts";
import { mapAnswer } from "../../resolvers/errors.ts";
import type { Package } from "../inventory/graph.ts";
import { type Lookup, lookupFrom, mapLookup, unavailable } from "../model/lookup.ts";
import { once } from "../model/once.ts";
import { DAY_SECONDS, type Fetched } from "../net/cache.ts";
import type { Entry } from "../net/store.ts";
import { createBatcher } from "./batcher.ts";
import { README_BYTES, readmeOpening } from "./forges/community-files.ts";
import type { CollectOptions } from "./options.ts";
import { definedIn, isSound, type PackedPackage, packPackage, unpackPackage } from "./packing.ts";

type Stored = PackedPackage | null;

/** Most READMEs say nothing of the kind, and take no room. */
const statusIn = (readme = "") =>
  ANY_STATUS_WORD.test(readme.slice(0, README_BYTES)) ? excerptReadme(readmeOpening(readme)) : undefined;

const packed = (facts: PackageFacts | null) => facts && packPackage({ ...facts, readme: statusIn(facts.readme) });
function failPacked(error: Error): never {
  throw mapAnswer(error, packed) as Error;
}

export function createRegistryFacts(packages: Package[], { client, cache, switchedOff }: CollectOptions) {
  const namesakes = Map.groupBy(
    packages.filter(({ registry }) => registry),
    ({ identity }) => identity,
  );
  const asked = new Map<string, Promise<Lookup<PackageFacts | null>>>();
  const batchers = new Map<Registry, (query: PackageQuery) => Promise<Fetched<Stored>>>();

  function fetch(registry: Registry, query: PackageQuery, previous?: Entry<Stored>) {
    const { batch } = registry;
    if (!batch) return client.conditionally((http) => registry.lookup(query, http).then(packed, failPacked), previous);
    async function fetchAll(queries: PackageQuery[]) {
      const { value, restsOn } = await client.conditionally((http) => batch!.lookup(queries, http));
      return value
        .map((answer) => mapAnswer(answer, packed))
        .map((each) => (each instanceof Error ? each : { value: each, restsOn }));
    }
    const create = () => createBatcher({ size: batch.size, upstream: Promise.resolve(), fetch: fetchAll });
    return once(batchers, registry, create)(query);
  }

  /** Where only a part arrived, an earlier answer gives the rest. */
  async function completed(key: string, lookup: Lookup<Stored>): Promise<Lookup<Stored>> {
    if (lookup.state !== "partial") return lookup;
    const earlier = await cache.instead<Stored>(key, 0, lookup.cause, isSound.package);
    if (earlier.state !== "stale" || !earlier.value) return lookup;
    return { ...earlier, value: { ...earlier.value, ...definedIn(lookup.value!) } };
  }

  /** The value is null if the registry has no such package. */
  return async (registry: Registry, { name, identity, alsoAt }: Package): Promise<Lookup<PackageFacts | null>> => {
    if (switchedOff.has(registry.id)) return unavailable("switched off in the config");
    const versions = registry.usesVersions ? namesakes.get(identity)!.flatMap(({ version }) => version ?? []) : [];
    const key = [`registry:${registry.id}:${identity}`, ...versions].join(" ");
    const query = { name, versions, alsoAt };
    const lookup = await once(asked, key, async () => {
      const renew = (previous?: Entry<Stored>) => fetch(registry, query, previous);
      const stored = await cache.through(key, DAY_SECONDS, renew, isSound.package);
      return mapLookup(await completed(key, stored), (facts) => facts && unpackPackage(facts));
    });
    try {
      return mapLookup(lookup, (facts) => facts ?? registry.whenMissing?.(query) ?? null);
    } catch (error) {
      return lookupFrom(error);
    }
  };
}
