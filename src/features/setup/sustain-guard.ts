// Converts the settings of OSS Sustain Guard, and says what has no counterpart.
import * as v from "valibot";
import { profiles as builtInProfiles } from "../../../metrics/profiles.ts";
import { parseToml } from "../../../resolvers/syntax/toml.ts";
import type { ProjectConfig } from "../../settings/schema.ts";

const TOOL_KEY = "oss-sustain-guard";
/** Each setting comes from the first of these that has it. */
export const SUSTAIN_GUARD_FILES = [`.${TOOL_KEY}.toml`, "pyproject.toml"];

const METRIC_IDS = new Map([
  ["Contributor Redundancy", "contributor-redundancy"],
  ["Commit Author Continuity", "author-continuity"],
  ["Contributor Attraction", "contributor-attraction"],
  ["Contributor Retention", "contributor-retention"],
  ["Organizational Diversity", "organisational-diversity"],
  ["Maintainer Load Distribution", "maintainer-load"],
  ["Recent Activity", "recency"],
  ["Release Rhythm", "release-rhythm"],
  ["Build Health", "build-health"],
  ["Change Request Resolution", "merge-time"],
  ["PR Merge Speed", "merge-time"],
  ["PR Acceptance Ratio", "pull-request-acceptance"],
  ["PR Responsiveness", "pull-request-response"],
  ["Review Health", "review-coverage"],
  ["Community Health", "issue-response"],
  ["Issue Resolution Duration", "issue-resolution"],
  ["Stale Issue Ratio", "stale-issues"],
  ["Security Signals", "security-posture"],
  ["Funding Signals", "funding"],
  ["Documentation Presence", "documentation"],
  ["Code of Conduct", "code-of-conduct"],
  ["License Clarity", "licence-clarity"],
  ["Project Popularity", "adoption"],
  ["Fork Activity", "forks"],
]);
const FORMER_NAMES = new Map([
  ["Maintainer Retention", "Commit Author Continuity"],
  ["Maintainer Drain", "Commit Author Continuity"],
]);
const MOST_WEIGHT = 100;

const INSTEAD = new Map([
  ["cache", "a project cannot set the cache; use UPKEEP_CACHE_DIR and --refresh"],
  ["output_style", "use --format, --all and `upkeep explain`"],
  ["verbose", "use --all and `upkeep explain`"],
]);

const Names = v.optional(v.array(v.pipe(v.string(), v.trim())));
const Profile = v.object({
  name: v.optional(v.string()),
  description: v.optional(v.string()),
  weights: v.optional(v.record(v.string(), v.pipe(v.number(), v.integer(), v.minValue(0))), {}),
});
const Profiles = v.optional(v.record(v.string(), Profile));
const Settings = v.looseObject({
  exclude: Names,
  "exclude-users": Names,
  exclude_users: Names,
  "exclude-dirs": v.optional(
    v.object({ patterns: Names, use_defaults: v.optional(v.boolean()), use_gitignore: v.optional(v.boolean()) }),
  ),
  profiles: Profiles,
});
const SettingsFile = v.object({ tool: v.optional(v.object({ [TOOL_KEY]: v.optional(Settings) })), profiles: Profiles });

export type SustainGuardSettings = v.InferOutput<typeof Settings>;

export interface Conversion {
  settings: Pick<ProjectConfig, "profile" | "exclude" | "bots" | "ignore" | "profiles">;
  /** What was left behind, or now means something else. */
  notes: string[];
}

/** Undefined if the file has none. Throws InputError. */
export function readSustainGuard(file: string, text: string): SustainGuardSettings | undefined {
  // Most pyproject.toml files have nothing for us, and their faults are not ours to report.
  if (!file.includes(TOOL_KEY) && !text.includes(TOOL_KEY)) return undefined;
  const { tool, profiles } = parseToml(text, SettingsFile).data;
  const settings = tool?.[TOOL_KEY];
  return profiles ? { ...settings, profiles: { ...profiles, ...settings?.profiles } } : settings;
}

function convertWeights(named: Record<string, number>, note: (text: string) => void) {
  const weights: Record<string, number> = {};
  for (const [name, weight] of Object.entries(named)) {
    const current = FORMER_NAMES.get(name);
    const id = current && Object.hasOwn(named, current) ? undefined : METRIC_IDS.get(current ?? name);
    if (id) weights[id] = (current ? 0 : (weights[id] ?? 0)) + weight;
    else note(`the weight of "${name}" is left out: it has no metric of its own here`);
  }
  if ("Change Request Resolution" in named && "PR Merge Speed" in named)
    note("Change Request Resolution and PR Merge Speed are one metric, merge-time, with the sum of their weights");
  if (weights.recency !== undefined) {
    weights.regularity = weights.recency;
    note("regularity is new, and takes the weight of Recent Activity");
  }
  const most = Object.values(weights).reduce((a, b) => Math.max(a, b), 0);
  if (most <= MOST_WEIGHT) return weights;
  note(`the weights are scaled down, since ${MOST_WEIGHT} is the most`);
  return Object.fromEntries(Object.entries(weights).map(([id, n]) => [id, Math.ceil((n * MOST_WEIGHT) / most)]));
}

function convertProfiles(profiles: SustainGuardSettings["profiles"] = {}, notes: string[]) {
  const converted: NonNullable<ProjectConfig["profiles"]> = {};
  let profile: string | undefined;
  for (const [key, { name, description = name, weights }] of Object.entries(profiles)) {
    const note = (text: string) => void notes.push(`profiles.${key}: ${text}`);
    const base = builtInProfiles.find(({ id }) => id === key)?.id;
    let id = key;
    while (base && Object.hasOwn(profiles, id)) id += "_custom";
    if (base) note(`now called ${id}, since a built-in profile cannot be replaced`);
    // Replacing the default profile changed every run.
    if (key === "balanced") profile = id;
    converted[id] = { extends: base, description, weights: convertWeights(weights, note) };
  }
  return { profile, profiles: converted };
}

/** `found` is in the order of SUSTAIN_GUARD_FILES. */
export function convertSustainGuard(found: SustainGuardSettings[]): Conversion {
  const notes: string[] = [];
  const first = <T>(pick: (settings: SustainGuardSettings) => T | undefined) =>
    found.map(pick).find((value) => value !== undefined);
  const names = (pick: (settings: SustainGuardSettings) => string[] | undefined) =>
    [...new Set(first(pick))].filter(Boolean);

  // Its exclusions are exact names, and here such a one would become a pattern.
  const { exact = [], patterns = [] } = Object.groupBy(
    names(({ exclude }) => exclude),
    (name) => (/^!|[*?[{\\]/.test(name) ? "patterns" : "exact"),
  );
  for (const name of patterns) notes.push(`exclude: "${name}" is left out: it matched no package, and here it would`);
  if (exact.length)
    notes.push(
      "exclude: these became ignores, which are still looked up and shown; a name under `private` is never looked up",
    );
  if (first((settings) => settings["exclude-dirs"]?.use_defaults) === false)
    notes.push("exclude-dirs.use_defaults is left out: to scan an installed folder, name it as a target");
  if (first((settings) => settings["exclude-dirs"]?.use_gitignore) === false)
    notes.push("exclude-dirs.use_gitignore is left out: to scan a folder that git ignores, name it as a target");
  for (const key of new Set(found.flatMap(Object.keys))) {
    if (!Object.hasOwn(Settings.entries, key))
      notes.push(`${key} is left out: ${INSTEAD.get(key) ?? "it has no counterpart"}`);
  }

  const settings = {
    exclude: names((settings) => settings["exclude-dirs"]?.patterns).map((name) =>
      name.replace(/^[!#]/, "\\$&").replace(/\/?$/, "/"),
    ),
    bots: names((settings) => settings["exclude-users"] ?? settings.exclude_users),
    ignore: exact.map((name) => ({ package: name, reason: "Excluded in the OSS Sustain Guard config" })),
    ...convertProfiles(
      first(({ profiles }) => profiles),
      notes,
    ),
  };
  return { settings, notes };
}
