// What a plugin exports: the plain objects that built-ins are, less the fields whose default is obvious.
import type { Metric } from "../../metrics/contract.ts";
import type {
  Ecosystem,
  HostLimit,
  Http,
  PackageFacts,
  PackageQuery,
  Registry,
  Topic,
  Versioning,
} from "../../resolvers/contract.ts";
import type {
  Enrichment,
  Forge,
  ForgeContext,
  ObservedRepository,
  RepositoryQuery,
  Sample,
  Source,
  SourceContext,
  Subject,
} from "../evidence/contract.ts";
import type { Result } from "../model/result.ts";
import type { ReportContext } from "../reports/contract.ts";

export type Optional<T, Keys extends keyof T> = Omit<T, Keys> & Partial<Pick<T, Keys>>;

/** The default export of a plugin's module. */
export interface Plugin {
  apiVersion: 1;
  /** How long one of its functions may take, not counting its waits for `http`. Default: 10. */
  timeoutSeconds?: number;
  metrics?: PluginMetric[];
  ecosystems?: PluginEcosystem[];
  forges?: PluginForge[];
  sources?: PluginSource[];
  reports?: PluginReport[];
}

export interface Hosts {
  /** The hosts that it asks. A name alone gets the default limits. */
  hosts?: (string | Optional<Omit<HostLimit, "path" | "anonymous" | "blockSeconds" | "onlyIfNamed">, "sends">)[];
}

export type PluginMetric = Optional<Metric, "title" | "summary">;

export interface PluginRegistry
  extends Hosts, Optional<Omit<Registry, "hosts" | "batch" | "whenMissing" | "published" | "needsOf">, "id"> {
  /** Used in place of `lookup` where present. Answers are in the order of the queries. */
  batch?: { size: number; lookup(queries: PackageQuery[], http: Http): Promise<(PackageFacts | null)[]> };
}

/** By default versions are ordered as in SemVer, and a constraint fits only the version that it names. */
export interface PluginEcosystem extends Optional<
  Omit<Ecosystem, "registry" | "otherRegistries">,
  "aliases" | "purlType" | "formats" | "publicHosts" | keyof Versioning
> {
  registry?: PluginRegistry;
  otherRegistries?: Record<string, PluginRegistry>;
}

/** `url` defaults to the query's, and `observedAt` to now. Null: there is no such repository. */
export type PluginForgeAnswer = Optional<ObservedRepository, "url" | "observedAt"> | null | Error;

/** Without `serves`, it serves its `hosts`. */
export interface PluginForge extends Hosts, Optional<Pick<Forge, "id" | "serves" | "credit">, "serves"> {
  batchSize?: number | Record<Sample, number>;
  fetch(queries: RepositoryQuery[], context: ForgeContext): Promise<PluginForgeAnswer[]>;
}

/** Without `key`, it is asked once for each purl. */
export interface PluginSource extends Hosts, Optional<Omit<Source, "hosts" | "provides" | "fetch" | "runtime">, "key"> {
  /** If it fails, a gate that needs any of these is incomplete. Default: advisories, notices and lifecycle. */
  provides?: Topic[];
  fetch(subjects: Subject[], context: SourceContext): Promise<Enrichment[]>;
}

export interface PluginReport {
  /** The value of `--format`. */
  id: string;
  /** Gives the text to print; one that only sends need give none. Every string in the result is untrusted. */
  render(result: Result, context: ReportContext): string | void | Promise<string | void>;
}
