// Reads one project's JSON report. Only the fields that a fleet needs are looked at, so later releases' reports open.
import * as v from "valibot";
import { InputError, newerFormat } from "../../../resolvers/errors.ts";
import { parseJson } from "../../../resolvers/syntax/json.ts";
import { Flag, lenient, Text, validate } from "../../../resolvers/syntax/validate.ts";
import { ROLES } from "../../model/roles.ts";

const SCHEMA_VERSION = 1;
const list = <S extends v.GenericSchema>(item: S) => v.optional(v.array(item), []);
const Findings = v.array(v.object({ code: v.string() }));

const Use = { purl: Text, role: lenient(v.picklist(ROLES)), findings: Findings };

const Package = v.object({
  ...Use,
  ecosystem: v.string(),
  name: v.string(),
  version: v.nullish(v.string(), null),
  dev: Flag,
  direct: v.optional(v.boolean(), true),
  status: v.string(),
  successor: Text,
  gaps: list(v.object({ source: v.string() })),
});

const Report = v.object({
  project: Text,
  asOf: lenient(v.pipe(v.string(), v.isoTimestamp())),
  gate: v.object({
    outcome: v.string(),
    unchecked: list(v.unknown()),
    violations: list(v.object({ purl: v.string(), code: v.string() })),
  }),
  errors: list(v.unknown()),
  since: Text,
  credits: list(v.string()),
  runtimes: list(v.object({ product: v.string(), version: v.string(), state: v.string(), ...Use })),
  packages: v.array(Package),
});
export type Report = v.InferOutput<typeof Report>;

const Versioned = v.object({ schemaVersion: v.number() });
const OfFleet = v.object({ projects: v.array(v.unknown()), troubled: v.array(v.unknown()) });
const OfList = v.object({ packages: v.tuple([v.object({ purl: v.string(), status: v.optional(v.never()) })]) });

/** `parseJson` notes the line of every value, which doubles the time and is needed only to place a fault. */
function parseQuickly(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseJson(text, v.unknown()).data;
  }
}

/** Undefined for the output of `upkeep fleet` itself. Throws InputError. */
export function parseReport(text: string): Report | undefined {
  if (!text.trim()) throw new InputError("the file is empty; its scan may have failed");
  const data = parseQuickly(text);
  if (!v.is(Versioned, data)) throw new InputError("not a report from `upkeep --format json`");
  if (data.schemaVersion > SCHEMA_VERSION) throw newerFormat("schemaVersion", data.schemaVersion, SCHEMA_VERSION);
  if (v.is(OfFleet, data)) return undefined;
  if (v.is(OfList, data))
    throw new InputError("it comes from `upkeep list`, which gives no verdicts; use `upkeep --format json`");
  return validate(Report, { data, lineOf: (...path) => parseJson(text, v.unknown()).lineOf(...path) }).data;
}
