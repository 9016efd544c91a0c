// Flags and config become the policy and the scoring. A flag wins over the config.
import ignore from "ignore";
import { resolve } from "node:path";
import type { Metric, Profile } from "../../metrics/contract.ts";
import { findEcosystem, identityOf } from "../../resolvers/identity.ts";
import { profiles as builtInProfiles } from "../../metrics/profiles.ts";
import type { Ecosystem } from "../../resolvers/contract.ts";
import { parseRepository } from "../../resolvers/repository-url.ts";
import type { Path } from "../../resolvers/syntax/lines.ts";
import { unknownWord, UsageError } from "../model/errors.ts";
import { type Filter, isInside, posixRelative } from "../files/file-tree.ts";
import type { NamePattern } from "../model/name-pattern.ts";
import { type FindingCode, RETIRING_CODES } from "../model/codes.ts";
import type { Ignore, Policy } from "../model/policy.ts";
import { readBaseline } from "./baseline-file.ts";
import type { Flags } from "../cli/flags.ts";
import type { Config } from "./config-files.ts";
import { CODE_WORDS, type ProjectConfig } from "./schema.ts";

type Project = Config<ProjectConfig>;

function byKnownMetric(config: Project, path: Path, values: Record<string, number> = {}, metrics: Metric[]) {
  const ids = metrics.map(({ id }) => id);
  const stranger = Object.keys(values).find((id) => !ids.includes(id));
  if (stranger !== undefined) throw config.fault([...path, stranger], unknownWord("metric", stranger, ids));
  return values;
}

/** The built-in profiles, then the project's own. */
export function profilesOf(config: Project, metrics: Metric[]): Profile[] {
  const builtInIds = builtInProfiles.map(({ id }) => id);
  const custom = Object.entries(config.settings.profiles ?? {}).map(
    ([id, { extends: baseId = "balanced", description, weights }]) => {
      if (builtInIds.includes(id))
        throw config.fault(["profiles", id], `"${id}" is built in; choose another name, or use [weights]`);
      const base = builtInProfiles.find((profile) => profile.id === baseId);
      if (!base) throw config.fault(["profiles", id, "extends"], unknownWord("profile", baseId, builtInIds));
      const own = byKnownMetric(config, ["profiles", id, "weights"], weights, metrics);
      return { id, summary: description ?? `Extends ${baseId}.`, weights: { ...base.weights, ...own } };
    },
  );
  return [...builtInProfiles, ...custom];
}

export function chooseProfile(flags: Flags, config: Project, metrics: Metric[]): Profile {
  const all = profilesOf(config, metrics);
  const id = flags.profile ?? config.settings.profile ?? "balanced";
  const chosen = all.find((profile) => profile.id === id);
  if (!chosen) {
    const cause = unknownWord(
      "profile",
      id,
      all.map((profile) => profile.id),
    );
    throw flags.profile ? new UsageError(cause) : config.fault(["profile"], cause);
  }
  const weights = { ...chosen.weights, ...byKnownMetric(config, ["weights"], config.settings.weights, metrics) };
  if (!metrics.some((metric) => (weights[metric.id] ?? metric.weight ?? 1) > 0))
    throw config.fault(["weights"], "every weight is 0");
  return { ...chosen, weights };
}

function toCodes(words: readonly string[]): FindingCode[] {
  const known: readonly string[] = [...CODE_WORDS, "none"];
  const stranger = words.find((word) => !known.includes(word));
  if (stranger !== undefined) throw new UsageError(unknownWord("finding code", stranger, known));
  if (words.includes("none") && words.length > 1) throw new UsageError('fail-on: "none" cannot stand beside a code');
  return words.flatMap((word) => (word === "retired" ? RETIRING_CODES : word === "none" ? [] : [word as FindingCode]));
}

/** A Maven name has a colon of its own, so a prefix counts only if it is an ecosystem. */
function splitEcosystem(text: string, ecosystems: Ecosystem[]) {
  const colon = text.indexOf(":");
  const ecosystem = colon > 0 ? findEcosystem(text.slice(0, colon), ecosystems) : undefined;
  return { ecosystem, name: ecosystem ? text.slice(colon + 1) : text };
}

export function patternOf(text: string, ecosystems: Ecosystem[]): NamePattern {
  if (text.startsWith("runtime:")) return { ecosystem: "runtime", glob: text.slice("runtime:".length) };
  const { ecosystem, name } = splitEcosystem(text, ecosystems);
  return { ecosystem: ecosystem?.id, glob: name };
}

export function policyOf(flags: Flags, config: Project, known: { metrics: Metric[]; ecosystems: Ecosystem[] }): Policy {
  const { gate = {}, ignore: ignores = [] } = config.settings;
  const failOn = flags["fail-on"] ?? gate["fail-on"];
  const baseline = flags.baseline ?? (gate.baseline && resolve(config.folder, gate.baseline));
  return {
    failOn: failOn && toCodes(failOn),
    failUnder: flags["fail-under"] ?? gate["fail-under"],
    metricFloors: byKnownMetric(
      config,
      ["gate", "metrics"],
      { ...gate.metrics, ...flags["fail-under-metric"] },
      known.metrics,
    ),
    scope: flags.scope ?? gate.scope ?? "direct",
    baseline: baseline ? readBaseline(baseline, flags.baseline ? undefined : config.top) : undefined,
    ignores: ignores.map((entry): Ignore => ({
      ...entry,
      ...patternOf(entry.package, known.ecosystems),
      codes: entry.codes && toCodes(entry.codes),
    })),
  };
}

/** A table keyed "ecosystem:name", with each key resolved. */
export function byPackage(config: Project, path: Path, table: Record<string, string> = {}, ecosystems: Ecosystem[]) {
  return Object.entries(table).map(([key, value]) => {
    const { ecosystem, name } = splitEcosystem(key, ecosystems);
    if (!ecosystem) throw config.fault([...path, key], `"${key}" must start with an ecosystem, as in "npm:${key}"`);
    return { key, value, ecosystem, name: ecosystem.normaliseName?.(name) ?? name };
  });
}

export function overridesOf(config: Project, ecosystems: Ecosystem[]): Map<string, string> {
  const entries = byPackage(config, ["repositories"], config.settings.repositories, ecosystems);
  const bad = entries.find(({ value }) => !parseRepository(value, { declared: true }));
  if (bad)
    throw config.fault(["repositories", bad.key], `the value for "${bad.key}" is not the address of a repository`);
  return new Map(entries.map(({ ecosystem, name, value }) => [identityOf(ecosystem, name), value]));
}

export function exclusionOf({ settings: { exclude }, folder }: Project): Filter["excluded"] | undefined {
  if (!exclude?.length) return undefined;
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(
    exclude.map((rule) => rule.replace(/^\.\//, "/")),
  );
  return (path, isFolder) =>
    path !== folder && isInside(folder, path) && rules.ignores(posixRelative(folder, path) + (isFolder ? "/" : ""));
}
