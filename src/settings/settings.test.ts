import { expect, test } from "bun:test";
import { metrics } from "../../metrics/index.ts";
import { settingsOf } from "../../fixtures/settings.ts";
import { builtIns } from "../plugins/extensions.ts";

const ZEROS = metrics.map(({ id }) => `${id} = 0`).join("\n");

test.each([
  [
    { flags: { "fail-under-metric": { recenzy: 1 } }, project: "[gate.metrics]\nrecency = 1" },
    '--fail-under-metric: unknown metric "recenzy"',
  ],
  [
    { flags: { "fail-under-metric": { recency: 1 } }, project: "[gate.metrics]\nrecenzy = 1" },
    'upkeep.toml: line 2: unknown metric "recenzy"',
  ],
  [{ flags: { "fail-on": ["yankd"] } }, '--fail-on: unknown finding code "yankd"'],
  [{ flags: { "fail-on": ["none", "yanked"] } }, '--fail-on: "none" cannot'],
  [{ project: '[gate]\nfail-on = ["none", "yanked"]' }, 'upkeep.toml: line 2: "none" cannot'],
  [{ flags: { profile: "x" }, project: 'profile = "balanced"' }, '--profile: unknown profile "x"'],
  [{ project: '\nprofile = "x"' }, 'upkeep.toml: line 2: unknown profile "x"'],
  [{ project: `profile = "x"\n[profiles.x.weights]\n${ZEROS}` }, "upkeep.toml: line 2: every weight is 0"],
  [{ project: `\n\n[weights]\n${ZEROS}` }, "upkeep.toml: line 3: every weight is 0"],
  [{ user: '\ngateway = "ftp://a"' }, "config.toml: line 2: the gateway must be"],
  [{ env: { UPKEEP_GATEWAY: "a" }, user: 'gateway = "http://127.0.0.1"' }, "UPKEEP_GATEWAY: the gateway must be"],
  [{ user: 'cache-url = "http://127.0.0.1"' }, "config.toml: line 1: the shared cache must be"],
  [{ user: '[hosts."codeberg.org"]\ntoken = "a b"' }, 'config.toml: line 2: "hosts.codeberg.org.token": it holds'],
  [{ user: '[hosts."a.example"]\ntype = "gitlba"' }, 'config.toml: line 2: unknown forge type "gitlba"'],
  [
    { user: "[sources]\nosvv = false", project: "[sources]\nosv = false" },
    'config.toml: line 2: unknown source "osvv"',
  ],
])("mistake %# is blamed on where it was made", (given, message) => {
  expect(() => settingsOf(given)).toThrow(new RegExp(`^${RegExp.escape(message)}`));
});

test.each(["http://127.0.0.1", "127.0.0.1:6379", "redis://user:12/hunter@127.0.0.1"])(
  "%s is refused unquoted",
  (url) => {
    expect(() => settingsOf({ env: { UPKEEP_CACHE_URL: url } })).toThrow(
      /^UPKEEP_CACHE_URL: (?!.*(hunter|127)).*must be redis:/,
    );
  },
);

test("a flag wins over the project's config, and a variable over the user's", () => {
  const configs = {
    project: 'profile = "security_first"\ndepth = "deep"\n[gate]\nfail-under = 9\nscope = "all"\nfail-on = ["yanked"]',
    user: 'gateway = "http://127.0.0.1:1"',
  };
  expect(settingsOf(configs)).toMatchObject({
    profile: { id: "security_first" },
    policy: { failUnder: 9, scope: "all", failOn: ["yanked"] },
    lookups: { depth: "deep", gateway: "http://127.0.0.1:1" },
  });
  const flags = { profile: "balanced", depth: "shallow", "fail-under": 0, scope: "direct", "fail-on": ["none"] };
  expect(settingsOf({ ...configs, flags, env: { UPKEEP_GATEWAY: "http://127.0.0.1:2" } })).toMatchObject({
    profile: { id: "balanced" },
    policy: { failUnder: 0, scope: "direct", failOn: [] },
    lookups: { depth: "shallow", gateway: "http://127.0.0.1:2" },
  });
});

test("a hook is quick and lenient, and takes the full sample only if the gate reads it", () => {
  const flags = { staged: true };
  expect(settingsOf({ flags })).toMatchObject({
    allowEmpty: true,
    allowIncomplete: true,
    lookups: { depth: "shallow", skipsWaiting: true },
  });
  expect(settingsOf({ flags, project: '[gate]\nfail-on = ["dormant"]' }).lookups.skipsWaiting).toBe(false);
  expect(settingsOf({ flags, project: "[gate]\nfail-under = 50" }).lookups.depth).toBe("default");
  expect(settingsOf()).toMatchObject({ timeout: undefined, allowEmpty: false, allowIncomplete: false });
});

test("a plugin's metric may be named where the plugin is loaded, or the policy is not applied", () => {
  const project = "[gate.metrics]\nours = 5";
  const extensions = { ...builtIns(), metrics: [...metrics, { id: "ours" }] };
  expect(settingsOf({ project }, extensions).policy.metricFloors).toEqual({ ours: 5 });
  expect(settingsOf({ project, without: "policy" }).policy.metricFloors).toEqual({});
});

test("a command that only informs keeps the ignores, and not the findings to fail on", () => {
  const project = '[gate]\nfail-on = ["vulnerable"]\n[[ignore]]\npackage = "a"\nreason = "b"';
  expect(settingsOf({ project, without: "fail-on" }).policy).toMatchObject({
    failOn: undefined,
    ignores: [{ glob: "a" }],
  });
});

test("settings are frozen, and the environment is left as it was", () => {
  const env = {};
  const settings = settingsOf({ env });
  const parts = [settings, settings.lookups, settings.policy.ignores, settings.profile.weights, env];
  expect(parts.map(Object.isFrozen)).toEqual([true, true, true, true, false]);
});
