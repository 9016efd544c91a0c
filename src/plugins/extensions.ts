import type { Metric } from "../../metrics/contract.ts";
import { metrics } from "../../metrics/index.ts";
import type { Ecosystem, HostLimit, Registry } from "../../resolvers/contract.ts";
import { ecosystems } from "../../resolvers/index.ts";
import { archives } from "../evidence/sources/archives.ts";
import type { Forge, Source } from "../evidence/contract.ts";
import { ecosysteMs } from "../evidence/forges/ecosyste-ms/index.ts";
import { forges } from "../evidence/forges/index.ts";
import { createSources } from "../evidence/sources/index.ts";
import type { Report } from "../reports/contract.ts";
import { reports } from "../reports/index.ts";
import type { Parts } from "../settings/settings.ts";

/** Everything that can be added to. Built-ins and plugins' parts are the same plain objects. */
export interface Extensions {
  ecosystems: Ecosystem[];
  metrics: Metric[];
  forges: Forge[];
  sources: Source[];
  reports: Report[];
}

export function builtIns(): Extensions {
  return { ecosystems, metrics, forges: [ecosysteMs, ...forges], sources: createSources({ products: {} }), reports };
}

export const registriesOf = (all: Ecosystem[]): Registry[] =>
  all.flatMap(({ registry, otherRegistries = {} }) => [
    ...(registry ? [registry] : []),
    ...Object.values(otherRegistries),
  ]);

/** Everything that contacts a host. */
export function servicesOf(extensions: Extensions): { id: string; hosts: HostLimit[] }[] {
  return [...registriesOf(extensions.ecosystems), ...extensions.forges, ...extensions.sources, ...archives];
}

/** For `resolveSettings`. */
export const partsOf = (extensions: Extensions): Parts => ({
  ...extensions,
  serviceIds: [...new Set(servicesOf(extensions).map(({ id }) => id))],
});
