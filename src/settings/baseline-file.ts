import * as v from "valibot";
import { newerFormat } from "../../resolvers/errors.ts";
import { parseJson } from "../../resolvers/syntax/json.ts";
import { validate } from "../../resolvers/syntax/validate.ts";
import { baselineKey } from "../model/policy.ts";
import type { Result } from "../model/result.ts";

export const BASELINE_NAME = "upkeep-baseline.json";
const VERSION = 1;
const Versioned = v.looseObject({ baselineVersion: v.number() });
const Baseline = v.object({ violations: v.array(v.object({ package: v.string(), code: v.string() })) });

/** Throws InputError. */
export function parseBaseline(text: string): Set<string> {
  const document = parseJson(text, Versioned);
  const { baselineVersion } = document.data;
  if (baselineVersion > VERSION) throw newerFormat("baselineVersion", baselineVersion, VERSION);
  return new Set(validate(Baseline, document).data.violations.map((entry) => baselineKey(entry.package, entry.code)));
}

/** Sorted, undated and without versions, so that the file changes only when the violations do. */
export function baselineOf(violations: Result["gate"]["violations"], kept: Iterable<string> = []) {
  const keys = new Set([...kept, ...violations.map(({ purl, code }) => baselineKey(purl, code))]);
  const entries = [...keys].sort().map((key) => key.split(" "));
  return { baselineVersion: VERSION, violations: entries.map(([name, code]) => ({ package: name, code })) };
}
