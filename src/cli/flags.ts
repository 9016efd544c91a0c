// Every flag of every command, in one table: parsing, help and shell completion all read it.
import type { ArgDef } from "citty";
import { unknownWord, UsageError } from "../model/errors.ts";
import { CODE_WORDS, DEPTHS, isRealDay, SCOPES } from "../settings/schema.ts";

export interface Flag<Value> {
  /** What help shows. A description of up to 52 characters keeps it within 80 columns. */
  arg: ArgDef;
  /** The values to offer in a shell; "file" for a path. */
  completes?: readonly string[] | "file";
  /** Gets every value given, in order. */
  read(values: string[], name: string): Value;
}

const toggle = (description: string): Flag<boolean> => ({ arg: { type: "boolean", description }, read: () => true });

function valued<Value>(
  valueHint: string,
  description: string,
  read: Flag<Value>["read"],
  completes?: Flag<Value>["completes"],
): Flag<Value> {
  return { arg: { type: "string", valueHint, description }, read, completes };
}

/** For a flag that takes one value. The last counts, so that a wrapper's default can be overridden. */
const single =
  <Value>(read: (text: string, name: string) => Value): Flag<Value>["read"] =>
  (values, name) =>
    values.map((value) => read(value, name)).at(-1)!;

const text = single((value) => value);
const each = (values: string[]) => values;
const commaList = (values: string[]) => values.flatMap((value) => value.split(",").map((word) => word.trim()));

function toNumber(value: string, name: string, least: number, most: number, whole = false) {
  const number = (whole ? /^\d+$/ : /^\d*\.?\d+$/).test(value) ? Number(value) : NaN;
  if (number >= least && number <= most) return number;
  throw new UsageError(`--${name} takes a ${whole ? "whole " : ""}number from ${least} to ${most}, not "${value}"`);
}
const number = (least: number, most: number, whole = false) =>
  single((value, name) => toNumber(value, name, least, most, whole));

function choice<const Word extends string>(hint: string, description: string, words: readonly Word[]) {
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

const pythonVersion = single((value, name) => {
  if (/^\d+\.\d+(\.\d+)?$/.test(value)) return value;
  throw new UsageError(`--${name} takes a version such as 3.13, not "${value}"`);
});

const INTERVALS = ["daily", "weekly", "monthly", "quarterly", "semi-annual", "annual"] as const;
const PROFILES = ["balanced", "security_first", "contributor_experience", "long_term_stability"];

export const FLAGS = {
  format: valued("NAME", "What to print (see Formats below)", each),
  output: valued("FILE", "Write the --format before it to a file", each, "file"),
  all: toggle("Fold nothing away"),
  profile: valued("NAME", "The weights to score by; see `upkeep metrics`", text, PROFILES),
  "fail-under": valued("N", "Fail on a score under N (stable is exempt)", number(0, 100)),
  "fail-under-metric": valued("M=N", "Fail when metric M scores under N, of 10", metricFloors),
  "fail-on": valued("CODES", "What fails the run: codes with commas, or none", commaList, [...CODE_WORDS, "none"]),
  scope: choice("direct|all", "Which packages are gated (default: direct)", SCOPES),
  prod: toggle("Leave out what only development needs"),
  since: valued("REF", "Check only what is new since this git ref", text),
  staged: toggle("For hooks: check what the next commit adds"),
  baseline: valued("FILE", "Pass the violations that this file holds", text, "file"),
  "allow-incomplete": toggle("Exit 0, not 3, when a look-up failed"),
  "allow-empty": toggle("Exit 0, not 2, when there is nothing to scan"),
  depth: choice("DEPTH", "Evidence to fetch: shallow, default or deep", DEPTHS),
  "as-of": valued("DATE", "Judge by the evidence from before this day", pastDay),
  offline: toggle("Use the cache alone"),
  refresh: toggle("Fetch again what is cached"),
  timeout: valued("SECONDS", "Stop fetching after this long, and report", number(0.001, 86_400)),
  plugin: valued("FILE", "Load a plugin; may be repeated", each, "file"),
  config: valued("FILE", "Use this in place of upkeep.toml", text, "file"),
  "max-depth": valued("N", "Levels of the tree to show", number(0, 1000, true)),
  "python-version": valued("X.Y", "The Python to resolve a named package for", pythonVersion),
  interval: choice("NAME", "daily, weekly, monthly, quarterly, annual, ...", INTERVALS),
  periods: valued("N", "How many periods to show", number(2, 120, true)),
  ref: valued("REF", "The branch, tag or commit to look at", text),
  previous: valued("DIR", "Earlier reports, to show what has changed", text, "file"),
  force: toggle("Overwrite an existing file"),
} satisfies Record<string, Flag<unknown>>;

export type FlagName = keyof typeof FLAGS;
export type Flags = { [Name in FlagName]?: ReturnType<(typeof FLAGS)[Name]["read"]> };

/** What every command that looks packages up takes. */
export const LOOKUP_FLAGS: FlagName[] = [
  "profile",
  "depth",
  "as-of",
  "offline",
  "refresh",
  "timeout",
  "plugin",
  "config",
];
export const POLICY_FLAGS: FlagName[] = ["fail-on", "fail-under", "fail-under-metric", "scope", "prod"];
