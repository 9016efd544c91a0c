// The text of a config file in, its checked values and their lines out.
import { dirname } from "node:path";
import * as v from "valibot";
import { InputError, newerFormat } from "../../resolvers/errors.ts";
import type { Document, LineOf, Path } from "../../resolvers/syntax/lines.ts";
import { parseToml } from "../../resolvers/syntax/toml.ts";
import { unknownWord } from "../model/errors.ts";
import { posixRelative } from "../files/file-tree.ts";
import { usageErrorIn } from "../files/named-files.ts";
import { userConfigFile } from "./environment.ts";
import { CONFIG_VERSION, ProjectConfig, UserConfig } from "./schema.ts";

export const CONFIG_NAME = "upkeep.toml";

/** A function, because the first local date loads the time zones, which a run need not wait for. */
const rightIgnore = () => `Write each ignore like this; codes and until are optional:
[[ignore]]
package = "npm:request"
reason = "We replace it next quarter"
codes = ["deprecated"]
until = "${new Date().getFullYear() + 1}-06-30"`;

export interface Config<Values> {
  values: Values;
  /** Relative paths in it start here. */
  folder: string;
  /** For a config found in a scanned project: no file that it names may lie outside this folder. */
  top?: string;
  /** Absent if there is no file. */
  file?: string;
  lineOf: LineOf;
  /** Where a value stands, for messages: "upkeep.toml: line 3". */
  placeOf: (...path: Path) => string;
}

interface AnySchema {
  wrapped?: AnySchema;
  item?: AnySchema;
  value?: AnySchema;
  entries?: Record<string, AnySchema>;
  options?: readonly string[];
}

function schemaAt(schema: AnySchema | undefined, path: string[]): AnySchema | undefined {
  if (schema?.wrapped) return schemaAt(schema.wrapped, path);
  return path.length ? schemaAt(schema?.entries?.[path[0]!] ?? schema?.item ?? schema?.value, path.slice(1)) : schema;
}

function unknownKey(schema: AnySchema, path: string[]) {
  const key = path.at(-1)!;
  if (
    schema === (ProjectConfig as AnySchema) &&
    path.length === 1 &&
    (Object.hasOwn(UserConfig.entries, key) || /token|plugin/.test(key))
  ) {
    return `"${key}" cannot be set by a project; it belongs in the user's own config, ${userConfigFile()}`;
  }
  if (path.length === 1 && Object.hasOwn(schemaAt(schema, ["gate"])?.entries ?? {}, key))
    return `"${key}" belongs under [gate]`;
  return unknownWord("key", key, Object.keys(schemaAt(schema, path.slice(0, -1))?.entries ?? {}));
}

/** Never quotes a value of the wrong type: in the user's config it could be a token. */
function causeOf(issue: v.BaseIssue<unknown>, schema: AnySchema, path: string[]) {
  const name = `"${path.filter((key) => !/^\d+$/.test(key)).join(".")}"`;
  if (issue.type === "strict_object" && issue.expected === "never") return unknownKey(schema, path);
  if (issue.input === undefined) return `${name} is missing`;
  if (issue.type === "picklist")
    return unknownWord(`${name} value`, issue.received.replaceAll('"', ""), schemaAt(schema, path)?.options ?? []);
  return issue.kind === "schema"
    ? `${name} must be of type ${issue.expected?.toLowerCase()}`
    : `${name}: ${issue.message}`;
}

function check<S extends v.GenericSchema>(schema: S, { data, lineOf }: Document<Record<string, unknown>>) {
  if (typeof data.version === "number" && data.version > CONFIG_VERSION) {
    throw newerFormat("config version", data.version, CONFIG_VERSION, { line: lineOf("version") });
  }
  // Through JSON, a bare TOML date becomes the same text as a quoted one.
  const result = v.safeParse(
    schema,
    JSON.parse(JSON.stringify(data, (_, value: unknown) => (typeof value === "bigint" ? Number(value) : value))),
  );
  if (result.success) return result.output;
  // A misspelled key explains a missing one, so it is reported first.
  const issue = result.issues.find(({ expected }) => expected === "never") ?? result.issues[0];
  const path = issue.path?.map(({ key }) => String(key)) ?? [];
  const cause = causeOf(issue, schema as AnySchema, path);
  const isIgnore = (schema as AnySchema) === (ProjectConfig as AnySchema) && /^(gate\.)?ignore/.test(path.join("."));
  throw new InputError(isIgnore ? `${cause.replace(/(?<!\?)$/, ".")} ${rightIgnore()}` : cause, {
    line: lineOf(...path),
  });
}

export function parseConfig<S extends v.GenericSchema>(
  schema: S,
  file: string,
  read: () => string,
  shown = posixRelative(process.cwd(), file),
): Config<v.InferOutput<S>> {
  try {
    const document = parseToml(read(), v.record(v.string(), v.unknown()));
    const { lineOf } = document;
    const placeOf = (...path: Path) => (lineOf(...path) ? `${shown}: line ${lineOf(...path)}` : shown);
    return { values: check(schema, document), folder: dirname(file), file: shown, lineOf, placeOf };
  } catch (error) {
    throw error instanceof InputError ? usageErrorIn(shown, error) : error;
  }
}

export const NO_CONFIG: Config<object> = { values: {}, folder: ".", lineOf: () => undefined, placeOf: () => "" };
