// Turns a plugin's parts into what built-ins are: defaults filled in, and every function behind a guard.
// Each function gets a copy of its input, which other packages and reports share.
import * as v from "valibot";
import type { Metric } from "../../metrics/contract.ts";
import type { DependencySource, Ecosystem, Format, HostLimit, Registry } from "../../resolvers/contract.ts";
import { InputError, LookupError, messageOf, PartialAnswer } from "../../resolvers/errors.ts";
import { SEMANTIC } from "../../resolvers/versioning.ts";
import type { Extensions } from "./extensions.ts";
import { UsageError } from "../model/errors.ts";
import type { Forge, ForgeAnswer, Source } from "../evidence/contract.ts";
import type { Report } from "../reports/contract.ts";
import * as answers from "./answers.ts";
import type * as Contract from "./contract.ts";
import { createGuard, type Guard, type GuardOptions } from "./guard.ts";
import { maybe, number, words } from "./shapes.ts";

const DEFAULT_SECONDS = 10;

const limitsOf = ({ hosts = [] }: Contract.Hosts, sends: string): HostLimit[] =>
  hosts.map((host) => (typeof host === "string" ? { host, sends } : { ...host, sends: host.sends ?? sends }));

const oneEach = <S extends v.GenericSchema>(schema: S, { length }: unknown[]) =>
  v.pipe(v.array(schema), v.length(length, `it must have one item for each of the ${length} asked for`));

function adaptMetric(metric: Contract.PluginMetric, options: GuardOptions): Metric {
  const { id, title = id, summary = `From the plugin ${options.plugin}.` } = metric;
  const guard = createGuard(id, options);
  return {
    ...metric,
    title,
    summary,
    measure: (evidence) => guard.now(answers.Measurement, () => metric.measure(structuredClone(evidence))),
  };
}

/** An error whose `cause` gives a line is the file's fault, and is shown as a built-in parser's is. */
function whileReading<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const thrown = (error as Error).cause as Error | undefined;
    // A cause that is itself an Error has a line too, but in the plugin's source.
    if (!v.is(answers.Place, thrown?.cause) || thrown.cause instanceof Error) throw new InputError(messageOf(error));
    throw new InputError(messageOf(thrown), thrown.cause);
  }
}

const adaptFormat = (format: Format, guard: Guard): Format => ({
  ...format,
  recognises:
    format.recognises && ((text) => whileReading(() => guard.now(v.boolean(), () => format.recognises!(text)))),
  parse: (text, context) => whileReading(() => guard.now(answers.ParsedFile, () => format.parse(text, context))),
});

function adaptRegistry(registry: Contract.PluginRegistry, defaultId: string, options: GuardOptions): Registry {
  const { id = defaultId, batch, usesVersions } = registry;
  const { later, lend } = createGuard(id, options);
  return {
    id,
    usesVersions,
    hosts: limitsOf(registry, "package names"),
    lookup: (query, http) => later(answers.PackageFacts, () => registry.lookup(structuredClone(query), lend(http))),
    batch: batch && {
      size: batch.size,
      lookup: (queries, http) =>
        later(oneEach(answers.PackageFacts, queries), () => batch.lookup(structuredClone(queries), lend(http))),
    },
    resolve:
      registry.resolve &&
      ((wanted, http, target) =>
        later(answers.Resolved, () => registry.resolve!(structuredClone(wanted), lend(http), target))),
  };
}

/** A name whose source cannot be worked out may be private, so it is sent nowhere. */
const UNKNOWN_SOURCE: DependencySource = { kind: "registry", url: "unreadable-settings" };

function adaptEcosystem(own: Contract.PluginEcosystem, options: GuardOptions): Ecosystem {
  const { id, aliases = [], purlType = id, formats = [], otherRegistries = {}, limits } = own;
  const guard = createGuard(id, options);
  const { now, orElse } = guard;
  const registry = own.registry && adaptRegistry(own.registry, id, options);
  const others = Object.entries(otherRegistries).map(
    ([host, other]) => [host, adaptRegistry(other, host, options)] as const,
  );
  const defaultSource: Ecosystem["defaultSource"] = (context) => {
    const sourceOf = whileReading(() => now(v.function(), () => own.defaultSource!(context)));
    return (name) => orElse(UNKNOWN_SOURCE, answers.DependencySource, () => sourceOf(name));
  };
  return {
    id,
    aliases,
    purlType,
    limits,
    formats: formats.map((format) => adaptFormat(format, guard)),
    registry,
    otherRegistries: Object.fromEntries(others),
    publicHosts: own.publicHosts ?? [
      ...(registry?.hosts ?? []).map(({ host }) => host),
      ...others.map(([host]) => host),
    ],
    defaultSource: own.defaultSource && defaultSource,
    nameKey: own.nameKey && ((name) => orElse(name, words, () => own.nameKey!(name))),
    normaliseName: own.normaliseName && ((name) => orElse(name, words, () => own.normaliseName!(name))),
    repositoryOf:
      own.repositoryOf && ((name) => orElse(undefined, answers.RepositoryLink, () => own.repositoryOf!(name))),
    compareVersions: (a, b) =>
      orElse(0, number, () => (own.compareVersions ?? SEMANTIC.compareVersions).call(own, a, b)),
    isPrerelease: (version) =>
      orElse(false, v.boolean(), () => (own.isPrerelease ?? SEMANTIC.isPrerelease).call(own, version)),
    satisfies: (version, range) =>
      orElse(false, v.boolean(), () => (own.satisfies ?? SEMANTIC.satisfies).call(own, version, range)),
  };
}

function adaptForge(forge: Contract.PluginForge, options: GuardOptions): Forge {
  const { id, batchSize } = forge;
  const { orElse, later, checked, failure, lend } = createGuard(id, options);
  const hosts = limitsOf(forge, "repository addresses");
  return {
    id,
    hosts,
    credit: forge.credit,
    batchSize: typeof batchSize === "number" ? { light: batchSize, full: batchSize } : batchSize,
    serves: (host) =>
      forge.serves ? orElse(false, v.boolean(), () => forge.serves!(host)) : hosts.some((own) => own.host === host),
    async fetch(queries, context) {
      const { token, http, now } = context;
      /** The message becomes a gap in reports, and the plugin may have quoted the token in it. */
      function withoutToken(thrown: unknown) {
        const error = failure(thrown);
        if (!token || !error.message.includes(token)) return error;
        return new LookupError(
          error instanceof LookupError ? error.kind : "failed",
          error.message.replaceAll(token, "***"),
        );
      }
      const ask = () => forge.fetch(structuredClone(queries), { ...context, http: lend(http) });
      const all = await later(oneEach(v.unknown(), queries), ask).catch((error: Error) => queries.map(() => error));
      return all.map((answer, i): ForgeAnswer => {
        try {
          if (answer instanceof Error) throw answer;
          const facts = checked(answers.Repository, answer);
          return facts && { ...facts, url: facts.url ?? queries[i]!.url, observedAt: facts.observedAt ?? now };
        } catch (error) {
          return withoutToken(error);
        }
      });
    },
  };
}

function adaptSource(source: Contract.PluginSource, options: GuardOptions): Source {
  const { now, later, lend } = createGuard(source.id, options);
  const {
    id,
    credit,
    needsRepository,
    maxAgeSeconds,
    batchSize,
    provides = ["advisories", "notices", "lifecycle"],
  } = source;
  return {
    id,
    credit,
    needsRepository,
    maxAgeSeconds,
    batchSize,
    hosts: limitsOf(source, "package names and versions"),
    provides: () => [...provides, "extra"],
    key: (subject) => (source.key ? now(maybe.text, () => source.key!({ ...subject })) : subject.purl),
    async fetch(subjects, context) {
      const ask = () => source.fetch(structuredClone(subjects), { ...context, http: lend(context.http) });
      return (await later(oneEach(answers.SourceAnswer, subjects), ask)).map(({ failure, ...found }) =>
        failure ? new PartialAnswer(found, new LookupError("failed", failure)) : found,
      );
    },
  };
}

function adaptReport(report: Contract.PluginReport, options: GuardOptions): Report {
  // `--timeout` ends the fetching, and the reports are still written.
  const { later, lend } = createGuard(report.id, { ...options, signal: undefined });
  return {
    id: report.id,
    render: (result, context) =>
      later(v.optional(v.string(), ""), () =>
        report.render(structuredClone(result), { ...context, http: lend(context.http) }),
      ).catch((error: unknown) => {
        throw new UsageError(`--format ${report.id}: ${messageOf(error)}`);
      }),
  };
}

export function adaptPlugin(plugin: Contract.Plugin, surroundings: Omit<GuardOptions, "seconds">): Extensions {
  const { metrics = [], ecosystems = [], forges = [], sources = [], reports = [] } = plugin;
  const options = { ...surroundings, seconds: plugin.timeoutSeconds ?? DEFAULT_SECONDS };
  return {
    metrics: metrics.map((part) => adaptMetric(part, options)),
    ecosystems: ecosystems.map((part) => adaptEcosystem(part, options)),
    forges: forges.map((part) => adaptForge(part, options)),
    sources: sources.map((part) => adaptSource(part, options)),
    reports: reports.map((part) => adaptReport(part, options)),
  };
}
