import type { Lifecycle } from "../../metrics/contract.ts";
import type { Http } from "../../resolvers/contract.ts";
import type { Runtime } from "../inventory/inventory.ts";
import { uncached } from "../net/cache.ts";
import type { CollectOptions } from "./options.ts";
import { unknownLifecycle } from "./sources/lifecycle-rules.ts";
import { newTrail, record, type Trail } from "./trail.ts";

export interface CollectedRuntime extends Runtime, Trail {
  lifecycle: Lifecycle;
}

export function collectRuntimes(runtimes: Runtime[], { client, sources, now, asOf, patience }: CollectOptions) {
  const source = sources.find((each) => "runtime" in each);
  return Promise.all(
    runtimes.map(async (runtime): Promise<CollectedRuntime> => {
      const { product, version } = runtime;
      const trail = newTrail();
      const lookup = (http: Http) => source!.runtime!(product, version, { http, now: asOf ?? now });
      const asked = source && client.conditionally(lookup, undefined, patience?.signalFor(["lifecycle"]));
      const found = asked && record(trail, source, ["lifecycle"], await uncached(asked, now));
      const why = trail.gaps[0]?.reason;
      // A runtime's row has no list of gaps, so its message says what fell short.
      const lifecycle = found
        ? { ...found, message: why ? `${found.message} (${why})` : found.message }
        : unknownLifecycle(product, `Not checked: ${why ?? "the source of support dates is switched off"}.`);
      return { ...runtime, ...trail, lifecycle };
    }),
  );
}
