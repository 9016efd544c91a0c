// Finds and reads the project's upkeep.toml and the user's own config.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import * as v from "valibot";
import { InputError, newerFormat } from "../../resolvers/errors.ts";
import type { Document, LineOf, Path } from "../../resolvers/syntax/lines.ts";
import { parseToml } from "../../resolvers/syntax/toml.ts";
import { unknownWord, UsageError } from "../model/errors.ts";
import { diskTree } from "../files/disk-tree.ts";
import { foldersUpward, posixRelative, readText, repositoryTop } from "../files/file-tree.ts";
import { readNamedFile, usageErrorIn } from "../files/named-files.ts";
import { CONFIG_VERSION, ProjectConfig, UserConfig } from "./schema.ts";

export const CONFIG_NAME = "upkeep.toml";

export interface Config<Settings> {
  settings: Settings;
  /** Relative paths in it start here. */
  folder: string;
  /** For a config found in a scanned project: no file that it names may lie outside this folder. */
  top?: string;
  /** Absent if there is no file. */
  file?: string;
  lineOf: LineOf;
  /** The error for a value that the schema allows and the program does not know. */
  fault(path: Path, cause: string): UsageError;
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
  throw new InputError(causeOf(issue, schema as AnySchema, path), { line: lineOf(...path) });
}

export function parseConfig<S extends v.GenericSchema>(
  schema: S,
  file: string,
  read: () => string,
): Config<v.InferOutput<S>> {
  const shown = posixRelative(process.cwd(), file);
  try {
    const document = parseToml(read(), v.record(v.string(), v.unknown()));
    const { lineOf } = document;
    const fault = (path: Path, cause: string) => usageErrorIn(shown, new InputError(cause, { line: lineOf(...path) }));
    return { settings: check(schema, document), folder: dirname(file), file: shown, lineOf, fault };
  } catch (error) {
    throw error instanceof InputError ? usageErrorIn(shown, error) : error;
  }
}

export const noConfig = (folder: string): Config<object> => ({
  settings: {},
  folder,
  lineOf: () => undefined,
  fault: (_, cause) => new UsageError(cause),
});

/** The file named, or the nearest upkeep.toml at or above one of the folders, within its repository. */
export function loadProjectConfig(named: string | undefined, folders: string[]): Config<ProjectConfig> {
  if (named !== undefined) return parseConfig(ProjectConfig, resolve(named), () => readNamedFile(named));
  for (const folder of folders) {
    const top = repositoryTop(folder) ?? folder;
    const file = foldersUpward(folder, top)
      .map((above) => join(above, CONFIG_NAME))
      .find((path) => existsSync(path));
    if (file) return { ...parseConfig(ProjectConfig, file, () => readText(diskTree(top), file) ?? ""), top };
  }
  return noConfig(folders[0] ?? process.cwd());
}

function userConfigFile(env = process.env): string {
  const base = env.XDG_CONFIG_HOME || (process.platform === "win32" && env.APPDATA) || join(homedir(), ".config");
  return join(base, "upkeep", "config.toml");
}

export function loadUserConfig(): Config<UserConfig> {
  const file = resolve(userConfigFile());
  return existsSync(file) ? parseConfig(UserConfig, file, () => readNamedFile(file)) : noConfig(dirname(file));
}

export function cacheFolder({ settings, folder }: Config<UserConfig>, env = process.env): string {
  if (env.UPKEEP_CACHE_DIR) return resolve(env.UPKEEP_CACHE_DIR);
  if (settings["cache-dir"]) return resolve(folder, settings["cache-dir"]);
  const native = { win32: env.LOCALAPPDATA, darwin: join(homedir(), "Library", "Caches") }[process.platform as string];
  return join(env.XDG_CACHE_HOME || native || join(homedir(), ".cache"), "upkeep");
}
