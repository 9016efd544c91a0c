import { expect, test } from "bun:test";
import { parseConfig } from "./config-files.ts";
import { looseningsOf } from "./loosening.ts";
import { ProjectConfig } from "./schema.ts";

const filesOf = (text) => ({ project: parseConfig(ProjectConfig, "upkeep.toml", () => text) });
const changes = (was, now) => looseningsOf(filesOf(was), filesOf(now)).config;
const ignore = (more = "") => `[[ignore]]\npackage = "a"\nreason = "x"\n${more}`;

test.each([
  ["", 'gate.fail-on = ["retired"]', "malicious no longer fails"],
  ['gate.fail-on = ["retired", "malicious", "yanked"]', "", "yanked no longer fails"],
  ["gate.fail-under = 50", "gate.fail-under = 40", "fail-under falls from 50 to 40"],
  ['gate.fail-on = ["retired", "malicious"]', "", "advisories are no longer required"],
  ['gate.fail-on = ["low-score"]', 'gate.fail-on = ["none"]', "fail-under of 50 is gone"],
  ["gate.metrics.recency = 5", "", "the least recency of 5 is gone"],
  ['gate.scope = "all"', "", "transitive packages are no longer gated"],
  ["", 'gate.roles = ["runtime"]', "the role dev is no longer gated"],
  ["", "gate.prod = true", "prod is switched on"],
  ["", "gate.allow-incomplete = true", "allow-incomplete is switched on"],
  ["", "gate.allow-empty = true", "allow-empty is switched on"],
  ["", ignore(), "a is ignored"],
  [ignore("until = 2030-01-01"), ignore("until = 2031-01-01"), "a is ignored"],
  [ignore("until = 2030-01-01"), ignore(), "a is ignored"],
  [ignore('codes = ["archived"]'), ignore('codes = ["retired"]'), "a is ignored"],
  ["", 'exclude = ["web/"]', "web/ is excluded"],
  ['exclude = ["*", "!web"]', 'exclude = ["*"]', "web is excluded"],
  ["", 'roles.sample = ["web/"]', "web/ gets the role sample"],
  ['roles.runtime = ["examples/"]', "", "examples/ loses the role runtime"],
  ["", 'private = ["a"]', "a is private, and so not checked"],
  ['mirrors = ["a.example"]', "", "packages from a.example are no longer checked"],
  ["", 'test-keys = ["tests/"]', "keys in tests/ are accepted"],
  ["", "sources.osv = false", "the source osv is switched off"],
])("from %j to %j: %s; and the way back is silent", (was, now, change) => {
  expect(changes(was, now)).toContain(change);
  expect([changes(now, was), changes(now, now)]).toEqual([[], []]);
});

test("what can move a verdict either way is reported where the gate reads it", () => {
  expect(changes("", 'repositories."npm:a" = "https://a.example/b/c"')).toHaveLength(1);
  expect(changes('end-of-life.packages."npm:a" = "b"', "")).toHaveLength(1);
  expect(changes("", "weights.recency = 0")).toEqual([]);
  expect(changes("gate.fail-under = 50", "gate.fail-under = 50\nweights.recency = 0")).toHaveLength(1);
});
