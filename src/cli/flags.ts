// The kinds of flag, and the flags that several commands share. A command's own flags stand in its file.
import { unknownWord, UsageError } from "../model/errors.ts";
import { CODE_WORDS, DEPTHS, isRealDay, SCOPES } from "../settings/schema.ts";

/** A citty argument, with what a strict check and a shell need besides. */
export interface Flag<Value = unknown> {
  type: "boolean" | "string";
  description: string;
  valueHint?: string;
  /** The letter of its short form. */
  alias?: string;
  /** The values to offer in a shell; "file" for a path. */
  completes?: readonly string[] | "file";
  /** A flag that cannot be used with this one. */
  excludes?: string;
  /** Gets every value given, in order. */
  read(values: string[], name: string): Value;
}

export const toggle = (description: string): Flag<boolean> => ({ type: "boolean", description, read: () => true });

export function valued<Value>(
  valueHint: string,
  description: string,
  read: Flag<Value>["read"],
  completes?: Flag<Value>["completes"],
): Flag<Value> {
  return { type: "string", valueHint, description, read, completes };
}

/** For a flag that takes one value. The last counts, so that a wrapper's default can be overridden. */
export const single =
  <Value>(read: (text: string, name: string) => Value): Flag<Value>["read"] =>
  (values, name) =>
    values.map((value) => read(value, name)).at(-1)!;

export const text = single((value) => value);
const each = (values: string[]) => values;
export const commaList = (values: string[]) => values.flatMap((value) => value.split(",").map((word) => word.trim()));

function toNumber(value: string, name: string, least: number, most: number, whole = false) {
  const number = (whole ? /^\d+$/ : /^\d*\.?\d+$/).test(value) ? Number(value) : NaN;
  if (number >= least && number <= most) return number;
  throw new UsageError(`--${name} takes a ${whole ? "whole " : ""}number from ${least} to ${most}, not "${value}"`);
}
export const number = (least: number, most: number, whole = false) =>
  single((value, name) => toNumber(value, name, least, most, whole));

export function choice<const Word extends string>(hint: string, description: string, words: readonly Word[]) {
  const read = single((value, name) => {
    if (words.includes(value as Word)) return value as Word;
    throw new UsageError(unknownWord(`--${name} value`, value, words));
  });
  return valued(hint, description, read, words);
}

const pastDay = single((value, name) => {
  if (!/^\d{4}-\d\d-\d\d$/.test(value) || !isRealDay(value))
    throw new UsageError(`--${name} takes a date as YYYY-MM-DD, not "${value}"`);
  if (Date.parse(value) > Date.now()) throw new UsageError(`--${name} ${value} is in the future`);
  return Date.parse(value);
});

const metricFloors = (values: string[], name: string) =>
  Object.fromEntries(
    commaList(values).map((pair) => {
      const [id, floor] = pair.split("=");
      if (!id || floor === undefined) throw new UsageError(`--${name} takes METRIC=SCORE, not "${pair}"`);
      return [id, toNumber(floor, name, 0, 10)];
    }),
  );

const PROFILES = ["balanced", "security_first", "contributor_experience", "long_term_stability"];

const SHARED = {
  all: toggle("Show everything, with no list shortened"),
  profile: valued("NAME", "Score with these weights; see `upkeep metrics`", text, PROFILES),
  "fail-under": valued(
    "N",
    "Also fail on a score under N, of 100. Stable and dormant packages are exempt",
    number(0, 100),
  ),
  "fail-under-metric": valued("M=N", "Also fail when metric M scores under N, of 10", metricFloors),
  "fail-on": valued(
    "CODES",
    "The findings that fail the run, or none. This replaces the default, retired,malicious",
    commaList,
    [...CODE_WORDS, "none"],
  ),
  scope: choice("direct|all", "Which dependencies can fail the run (default: direct)", SCOPES),
  prod: toggle("Scan only what ships: no development dependencies, tooling or examples"),
  "allow-incomplete": toggle("Exit 0, not 3, when a look-up failed"),
  "allow-empty": toggle("Exit 0, not 2, when there is nothing to scan"),
  depth: choice("DEPTH", "How much of each repository to read: shallow, default or deep", DEPTHS),
  "as-of": valued("DATE", "Use only evidence from before this day (YYYY-MM-DD)", pastDay),
  offline: { ...toggle("Look nothing up; use only what is cached"), excludes: "refresh" },
  refresh: toggle("Fetch everything again, even if it is cached"),
  timeout: valued("SECONDS", "Stop fetching after this long; report what arrived", number(0.001, 86_400)),
  plugin: valued("FILE", "Load a plugin; may be repeated", each, "file"),
  config: valued("FILE", "Read FILE in place of upkeep.toml", text, "file"),
};

export function shared<Name extends keyof typeof SHARED>(...names: Name[]) {
  return Object.fromEntries(names.map((name) => [name, SHARED[name]])) as Pick<typeof SHARED, Name>;
}

/** The first format is the default. */
export const outputFlags = (formats: readonly string[] = ["table", "json"]) => ({
  format: valued("NAME", "One of the formats below; --json is short for json", each, formats),
  output: { ...valued("FILE", "Write the report to FILE", each, "file"), alias: "o" },
});

/** What every command that looks packages up takes. */
export const LOOKUP_FLAGS = shared("profile", "as-of", "offline", "refresh", "timeout", "plugin", "config");
export const POLICY_FLAGS = shared("fail-on", "fail-under", "fail-under-metric", "scope", "prod");
export const TARGETS = { type: "positional", required: false, many: true, completes: "file" } as const;
