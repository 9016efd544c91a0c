// What a plugin's default export must look like.
import * as v from "valibot";
import { ROLES } from "../model/roles.ts";
import type { Format } from "../../resolvers/contract.ts";
import { InputError, newerFormat } from "../../resolvers/errors.ts";
import { unknownWord } from "../model/errors.ts";
import { GROUPS } from "../judge/score.ts";
import type * as Contract from "./contract.ts";
import { describe, type Entries, listOf, maybe, number, shape, words } from "./shapes.ts";

const API_VERSION = 1;

/** Ids are typed in flags and configs, and are parts of cache keys. */
const id = v.pipe(v.string(), v.regex(/^[a-z\d][\w.-]*$/i, "use letters, digits, dots, - and _"));
const ecosystemName = v.pipe(v.string(), v.regex(/^[a-z][a-z\d-]*$/, "use small letters, digits and -"));
const host = v.pipe(v.string(), v.regex(/^[a-z\d.-]+(:\d+)?$/, "name a host alone, with no https:// or path"));
const size = v.pipe(v.number(), v.integer(), v.minValue(1, "it must be at least 1"));
const between = (least: number, most: number) =>
  v.pipe(
    number,
    v.check((value) => value >= least && value <= most, `it must be from ${least} to ${most}`),
  );
/** What a function takes and gives cannot be known here. Each call's answer is checked. */
const code = v.function() as unknown as v.GenericSchema<unknown, never>;
const maybeCode = v.optional(code);

/** Keeps the fields that we do not know, which its functions may reach through `this`. */
const part = <T>(entries: Entries<T>) =>
  v.looseObject(entries as v.ObjectEntries) as unknown as v.GenericSchema<unknown, T>;

const HostLimit = v.object({
  host,
  concurrency: v.optional(size),
  rate: v.optional(v.object({ requests: size, seconds: between(0.001, 86_400) })),
  probe: maybe.text,
  example: v.optional(v.object({ name: maybe.text, purl: maybe.text, repository: maybe.text, address: maybe.text })),
  sends: maybe.text,
});
const hosts = listOf(v.lazy((input) => (typeof input === "string" ? host : HostLimit)));

const Metric = part<Contract.PluginMetric>({
  id,
  title: maybe.text,
  group: v.picklist(GROUPS),
  summary: maybe.text,
  why: maybe.text,
  thresholds: maybe.text,
  chaoss: v.optional(v.object({ name: v.string(), url: v.string() })),
  weight: v.optional(between(0, 100)),
  measure: code,
});

const FileFormat = part<Format>({
  id,
  files: v.array(words),
  locks: maybe.texts,
  role: v.optional(v.picklist(ROLES)),
  partial: maybe.boolean,
  raises: maybe.boolean,
  statesSources: maybe.boolean,
  joins: maybe.boolean,
  mayBeEmpty: maybe.boolean,
  binary: maybe.boolean,
  recognises: maybeCode,
  limits: maybe.text,
  parse: code,
});

const Registry = part<Contract.PluginRegistry>({
  id: v.optional(id),
  hosts,
  lookup: code,
  batch: v.optional(v.looseObject({ size, lookup: code })),
  usesVersions: maybe.boolean,
  respells: maybe.boolean,
  resolve: maybeCode,
});

const Ecosystem = part<Contract.PluginEcosystem>({
  id: ecosystemName,
  aliases: listOf(ecosystemName),
  purlType: v.optional(ecosystemName),
  formats: listOf(FileFormat),
  registry: v.optional(Registry),
  otherRegistries: v.optional(v.record(host, Registry)),
  publicHosts: listOf(words),
  limits: maybe.text,
  nameKey: maybeCode,
  repackages: maybe.text,
  normaliseName: maybeCode,
  defaultSource: maybeCode,
  repositoryOf: maybeCode,
  compareVersions: maybeCode,
  isPrerelease: maybeCode,
  satisfies: maybeCode,
});

const Forge = part<Contract.PluginForge>({
  id,
  serves: maybeCode,
  credit: maybe.text,
  hosts,
  batchSize: v.optional(v.lazy((input) => (typeof input === "object" ? v.object({ light: size, full: size }) : size))),
  fetch: code,
});

const Source = part<Contract.PluginSource>({
  id,
  hosts,
  credit: maybe.text,
  provides: listOf(v.picklist(["advisories", "notices", "lifecycle", "scorecard", "extra"])),
  needsRepository: maybe.boolean,
  key: maybeCode,
  maxAgeSeconds: v.optional(v.pipe(v.number(), v.minValue(0, "it must not be negative"))),
  batchSize: v.optional(size),
  fetch: code,
});

const KINDS = {
  metrics: listOf(Metric),
  ecosystems: listOf(Ecosystem),
  forges: listOf(Forge),
  sources: listOf(Source),
  reports: listOf(part<Contract.PluginReport>({ id, render: code })),
};
const ENTRIES = { apiVersion: v.literal(API_VERSION), timeoutSeconds: v.optional(between(0.01, 3600)), ...KINDS };
const Plugin = shape<Contract.Plugin>(ENTRIES);

/** Throws InputError. */
export function readPlugin(exported: unknown): Contract.Plugin {
  if (v.is(v.object({ apiVersion: v.pipe(v.number(), v.gtValue(API_VERSION)) }), exported))
    throw newerFormat("apiVersion", exported.apiVersion, API_VERSION);
  const result = v.safeParse(Plugin, exported, { abortEarly: true });
  if (!result.success) throw new InputError(describe(result.issues[0], "the default export"));
  const stranger = Object.keys(exported as object).find((key) => !Object.hasOwn(ENTRIES, key));
  if (stranger !== undefined) throw new InputError(unknownWord("key", stranger, Object.keys(ENTRIES)));
  return result.output;
}
