import { expect, test } from "bun:test";
import { stringify } from "smol-toml";
import { metrics } from "../../../metrics/index.ts";
import { parseConfig } from "../../settings/config-files.ts";
import { NO_INPUTS } from "../../settings/inputs.ts";
import { pathTest } from "../../settings/path-rules.ts";
import { profilesOf } from "../../settings/profiles.ts";
import { ProjectConfig } from "../../settings/schema.ts";
import { starterConfig } from "./starter-config.ts";
import { convertSustainGuard, readSustainGuard, SUSTAIN_GUARD_FILES } from "./sustain-guard.ts";

const NAMES = `Contributor Redundancy, Commit Author Continuity, Contributor Attraction, Contributor Retention,
  Organizational Diversity, Maintainer Load Distribution, Recent Activity, Release Rhythm, Build Health,
  Change Request Resolution, PR Merge Speed, PR Acceptance Ratio, PR Responsiveness, Review Health, Community Health,
  Issue Resolution Duration, Stale Issue Ratio, Security Signals, Funding Signals, Documentation Presence,
  Code of Conduct, License Clarity, Project Popularity, Fork Activity`.split(/,\s+/);

const load = (text) => parseConfig(ProjectConfig, "/project/upkeep.toml", () => text);
const profileOf = (project) => profilesOf({ ...NO_INPUTS, project }, metrics).profile;
const tool = (settings) => ({ tool: { "oss-sustain-guard": settings } });

/** Through the text that is written and the real loader. */
function convert(...files) {
  const found = files.map((file, i) => readSustainGuard(SUSTAIN_GUARD_FILES[i], stringify(file)));
  const { settings, notes } = convertSustainGuard(found);
  const config = load(starterConfig(settings));
  return { config, settings: config.values, notes: notes.join("\n") };
}

test("the starter config loads, and so does each example in its comments", () => {
  const text = starterConfig();
  expect(load(text).values).toEqual({ version: 1, gate: { scope: "direct", baseline: "upkeep-baseline.json" } });
  const config = load(text.replace(/^# (?=[\w-]+ = |\[\[)/gm, ""));
  expect(config.values).toMatchObject({ gate: { "fail-under": 50 }, ignore: [{ package: "npm:left-pad" }] });
  expect(profileOf(config).id).toBe("security_first");
});

test("the 24 display names weigh every metric", () => {
  const weights = Object.fromEntries(NAMES.map((name, i) => [name, i + 1]));
  const { settings, notes } = convert(tool({ profiles: { ours: { name: "Ours", weights } } }));
  const converted = settings.profiles.ours.weights;
  expect(Object.keys(converted).toSorted()).toEqual(metrics.map(({ id }) => id).toSorted());
  expect(converted).toMatchObject({ recency: 7, regularity: 7, "merge-time": 21, "issue-response": 15, forks: 24 });
  expect(settings.profile).toBeUndefined();
  expect(notes).not.toContain("left out");
});

test("a replaced default profile is renamed, and stays the default", () => {
  const profiles = { balanced: { weights: { "Build Health": 9 } }, balanced_custom: {}, security_first: {} };
  const { config, settings } = convert({ profiles });
  expect(profileOf(config)).toMatchObject({
    id: "balanced_custom_custom",
    weights: { "build-health": 9 },
  });
  expect(settings.profiles.security_first_custom.extends).toBe("security_first");
});

test.each([
  [{ "Maintainer Drain": 4 }, { "author-continuity": 4 }, ""],
  [{ "Maintainer Drain": 4, "Commit Author Continuity": 2 }, { "author-continuity": 2 }, '"Maintainer Drain" is left'],
  [{ "Build Health": 400, "Fork Activity": 1 }, { "build-health": 100, forks: 1 }, "scaled down"],
  [{ "Plugin Metric": 1, toString: 1 }, {}, '"Plugin Metric" is left out'],
])("weights %j", (weights, expected, note) => {
  const { settings, notes } = convert({ profiles: { ours: { weights } } });
  expect(settings.profiles.ours.weights).toEqual(expected);
  expect(notes).toContain(note);
});

test("each setting comes from the first file that has it", () => {
  const { config, settings } = convert(
    tool({ exclude: ["Flask", "Flask", " "] }),
    tool({ exclude: ["django"], exclude_users: ["deploy"], "exclude-dirs": { patterns: ["scratch", "#old"] } }),
  );
  expect(settings).toMatchObject({ ignore: [{ package: "Flask" }], bots: ["deploy"] });
  const isExcluded = (path) => pathTest(config.values.exclude, [config.folder])(`/project/${path}`, true);
  expect(["a/scratch", "#old", "src"].map(isExcluded)).toEqual([true, true, false]);
});

test("names whatever does not carry over", () => {
  const { settings, notes } = convert(
    tool({
      exclude: ["*"],
      cache: { ttl_seconds: 1 },
      integrations: { lfx: { enabled: true } },
      "exclude-dirs": { use_defaults: false, use_gitignore: false },
    }),
  );
  expect(settings.ignore).toBeUndefined();
  for (const name of ['"*"', "cache", "integrations", "use_defaults", "use_gitignore"])
    expect(notes).toContain(`${name} is left out`);
});

test("a name cannot add a setting", () => {
  const name = 'a"\nprofile = "x';
  const { settings } = convert(tool({ exclude: [name], profiles: { [name]: { description: name } } }));
  expect([settings.profile, settings.ignore[0].package]).toEqual([undefined, name]);
});

test("a pyproject.toml is read only if it mentions the tool", () => {
  expect(readSustainGuard("pyproject.toml", "[broken")).toBeUndefined();
  expect(readSustainGuard("pyproject.toml", 'dependencies = ["oss-sustain-guard"]')).toBeUndefined();
});
