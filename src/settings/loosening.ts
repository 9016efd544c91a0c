// The ways in which one state of the config and the baseline lets more through than another.
import { codesIn, DEFAULT_FAIL_ON, DEFAULT_FAIL_UNDER, SCORE_CODES } from "../model/codes.ts";
import { GATED_BY_DEFAULT, ROLES } from "../model/roles.ts";
import type { PolicyFiles } from "./policy-files.ts";
import type { ProjectConfig } from "./schema.ts";

type Gate = NonNullable<ProjectConfig["gate"]>;
type Ignore = NonNullable<ProjectConfig["ignore"]>[number];
type Rule = (was: ProjectConfig, now: ProjectConfig) => string[];

const without = <T>(all: readonly T[] = [], known: readonly T[] = []) => all.filter((each) => !known.includes(each));
const ifSo = (holds: unknown, change: string) => (holds ? [change] : []);
const changedKeys = (was: Record<string, string> = {}, now: Record<string, string> = {}) =>
  Object.keys({ ...was, ...now }).filter((key) => was[key] !== now[key]);

const failOnOf = (gate: Gate) => codesIn(gate["fail-on"] ?? DEFAULT_FAIL_ON);
const rolesOf = ({ roles, scope }: Gate) => roles ?? (scope === "all" ? ROLES : GATED_BY_DEFAULT);

function lowered(name: string, was: number | undefined, now: number | undefined) {
  return ifSo(
    (now ?? 0) < (was ?? 0),
    `${name} ${now === undefined ? `of ${was} is gone` : `falls from ${was} to ${now}`}`,
  );
}

function gateChanges(was: Gate = {}, now: Gate = {}) {
  const switches = (["prod", "allow-incomplete", "allow-empty"] as const).filter((key) => now[key] && !was[key]);
  const thresholdOf = (gate: Gate) =>
    gate["fail-under"] ?? (gate["fail-on"]?.includes("low-score") ? DEFAULT_FAIL_UNDER : undefined);
  return [
    ...without(failOnOf(was), [...failOnOf(now), "low-score"]).map((code) => `${code} no longer fails`),
    // Naming it makes a run incomplete without advisories. The default gate passes then.
    ...ifSo(was["fail-on"]?.includes("malicious") && !now["fail-on"], "advisories are no longer required"),
    ...lowered("fail-under", thresholdOf(was), thresholdOf(now)),
    ...Object.entries(was.metrics ?? {}).flatMap(([id, floor]) => lowered(`the least ${id}`, floor, now.metrics?.[id])),
    ...ifSo(was.scope === "all" && now.scope !== "all", "transitive packages are no longer gated"),
    ...without(rolesOf(was), rolesOf(now)).map((role) => `the role ${role} is no longer gated`),
    ...switches.map((key) => `${key} is switched on`),
  ];
}

const covers = (old: Ignore, ignore: Ignore) =>
  old.package === ignore.package &&
  (!old.until || (!!ignore.until && ignore.until <= old.until)) &&
  (!old.codes || (!!ignore.codes && !without(codesIn(ignore.codes), codesIn(old.codes)).length));

/** Patterns that take in more paths: those added, and exceptions that are gone. */
function widened(was: string[] = [], now: string[] = []) {
  const isException = (pattern: string) => pattern.startsWith("!");
  return [...without(now, was).filter((each) => !isException(each)), ...without(was, now).filter(isException)].map(
    (pattern) => pattern.replace(/^!/, ""),
  );
}

/** These move scores either way, and matter only to a gate that reads scores. */
function scoring(key: keyof ProjectConfig): Rule {
  return (was, now) => {
    const { "fail-on": codes = [], "fail-under": least, metrics } = was.gate ?? {};
    const isRead = least || metrics || codes.some((code) => SCORE_CODES.includes(code));
    return ifSo(isRead && !Bun.deepEquals(was[key], now[key]), `\`${key}\` changes the scores that are gated`);
  };
}

/** Every key has a rule, so that a new setting cannot be forgotten here. */
const RULES: Record<keyof ProjectConfig, Rule> = {
  version: () => [],
  name: () => [],
  gate: (was, now) => gateChanges(was.gate, now.gate),
  ignore: ({ ignore: was = [] }, { ignore: now = [] }) =>
    now.filter((ignore) => !was.some((old) => covers(old, ignore))).map((ignore) => `${ignore.package} is ignored`),
  exclude: (was, now) => widened(was.exclude, now.exclude).map((path) => `${path} is excluded`),
  roles: ({ roles: was = {} }, { roles: now = {} }) =>
    ROLES.flatMap((role) => [
      ...(role === "runtime" ? [] : widened(was[role], now[role])).map((path) => `${path} gets the role ${role}`),
      ...without(GATED_BY_DEFAULT.includes(role) ? widened(now[role], was[role]) : [], now.runtime).map(
        (path) => `${path} loses the role ${role}`,
      ),
    ]),
  "test-keys": (was, now) => widened(was["test-keys"], now["test-keys"]).map((path) => `keys in ${path} are accepted`),
  private: (was, now) => without(now.private, was.private).map((name) => `${name} is private, and so not checked`),
  mirrors: (was, now) => without(was.mirrors, now.mirrors).map((host) => `packages from ${host} are no longer checked`),
  sources: ({ sources: was = {} }, { sources: now = {} }) =>
    Object.keys(now).flatMap((id) => ifSo(!now[id] && was[id] !== false, `the source ${id} is switched off`)),
  repositories: (was, now) =>
    changedKeys(was.repositories, now.repositories).map((name) => `${name} is judged by another repository`),
  "end-of-life": ({ "end-of-life": was = {} }, { "end-of-life": now = {} }) => {
    const named = ({ products }: typeof was) => products?.map(({ product }) => product);
    const moved = changedKeys(was.packages, now.packages).filter((name) => was.packages?.[name]);
    return [...moved, ...without(named(was), named(now))].map(
      (name) => `the end of life of ${name} is not checked as before`,
    );
  },
  profile: scoring("profile"),
  profiles: scoring("profiles"),
  weights: scoring("weights"),
  bots: scoring("bots"),
  depth: scoring("depth"),
};

/** In words, for the config and for the baseline. */
export function looseningsOf(was: PolicyFiles, now: PolicyFiles) {
  const accepted = [...(now.baseline ?? [])].filter((key) => !was.baseline?.has(key));
  return {
    config: Object.values(RULES).flatMap((rule) => rule(was.project.values, now.project.values)),
    baseline: accepted.map((key) => `${key.replace(/ (\S+)$/, " ($1)")} is accepted`),
  };
}
