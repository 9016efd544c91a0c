// Gives the ecosystems' readers what stands at the places of the table.
import { delimiter, posix } from "node:path";
import type { DependencySource, Format, ParseContext } from "../contract.ts";
import { nearestFirst, readIfInside } from "../syntax/nearby.ts";
import { type PlaceId, PLACES, type Places } from "./places.ts";

export interface Setting {
  id: PlaceId;
  level: "project" | "variable" | "user";
  /** A file's path, or a variable's name. */
  path: string;
  text: string;
}

type Env = ParseContext["env"];

/** In a place of the table: the variable, and what stands in for it if it is unset. */
export const VARIABLE_IN_PLACE = /\$\{([^:}]+)(?::-([^}]*))?\}|\$(\w+)/;

const variablesOf = new WeakMap<Env, [name: string, value: string][]>();

function variablesNamed(env: Env, pattern: string) {
  if (!variablesOf.has(env))
    variablesOf.set(
      env,
      Object.entries(env).flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : [])),
    );
  const [start = "", end] = pattern.toUpperCase().split("*");
  const fits = (name: string) => (end === undefined ? name === start : name.startsWith(start) && name.endsWith(end));
  return variablesOf.get(env)!.filter(([name]) => fits(name.toUpperCase()));
}

function pathsOf(place: string, env: Env): string[] {
  const [written, braced, fallback, bare] = VARIABLE_IN_PLACE.exec(place) ?? [];
  if (!written) return [place];
  const value = variablesNamed(env, braced ?? bare!)[0]?.[1] ?? fallback;
  const values = braced?.endsWith("_DIRS") ? value?.split(delimiter) : value && [value];
  return (values || []).map((each) => place.replace(written, () => each));
}

/** The project's files from the nearest outwards, then the variables, then the user's files. None is empty. */
export function settingsAt(context: ParseContext, id: PlaceId): Setting[] {
  const { project = [], variables = [], user = [] }: Places = PLACES[id];
  const paths = (places: string[]) => places.flatMap((place) => pathsOf(place, context.env));
  const found = {
    project: nearestFirst(context, paths(project), { untracked: true }),
    variable: variables.flatMap((name) => variablesNamed(context.env, name)).map(([path, text]) => ({ path, text })),
    user: paths(user).flatMap((path) => context.readUserFiles(path)),
  };
  return (["project", "variable", "user"] as const).flatMap((level) =>
    found[level].flatMap(({ path, text }) => (text.trim() ? { id, level, path, text } : [])),
  );
}

/**
 * The file that a setting names by a path from `folder`. A project's setting gets nothing from outside the project,
 * and the caller must then take the registry for unknown.
 */
export function fileNamedBy(setting: Setting, path: string, context: ParseContext, folder = "."): Setting | undefined {
  if (setting.level !== "project") {
    const [file] = context.readUserFiles(path);
    return file && { ...setting, ...file, level: "user" };
  }
  const inside = posix.join(folder, path.replaceAll("\\", "/"));
  const text = /^[/\\~]|^\w:|[$%]/.test(path) ? undefined : readIfInside(context, inside);
  return text === undefined ? undefined : { ...setting, path: inside, text };
}

/** An address often holds a password, which nothing here needs. */
export const registryAt = (url: string): DependencySource => ({
  kind: "registry",
  url: url.replace(/^([\w+]+:\/\/)[^/]*@/, "$1"),
});

/** `host/path/` in lower case, with no scheme or credentials. */
export function bareAddress(address: string) {
  const [, host = "", path = ""] = /^(?:[\w+.-]+:\/\/)?(?:[^/]*@)?([^/?#]*)([^?#]*)/.exec(address.trim()) ?? [];
  return `${host.replace(/:(443|80)$/, "")}${path.replace(/(\.git)?\/?$/, "")}/`.toLowerCase();
}

/** Whether an address is at one of these hosts, each of which may have a path. */
export const isAmong = (hosts: string[], url: string) => hosts.some((host) => bareAddress(url).startsWith(`${host}/`));

/**
 * Of several tools' settings, the one to go by. We cannot tell which tool is in use, so one that names another
 * registry than the public one wins. A project's own setting hides the user's files, but no variable.
 */
export function strictest(found: (Setting & { url: string })[], publicHosts: string[]): string | undefined {
  const isSetInProject = found.some(({ level }) => level === "project");
  const inForce = found.filter(({ level }) => !isSetInProject || level !== "user");
  const byTool = Map.groupBy(inForce, ({ id, level }) => `${id} ${level === "project"}`);
  const urls = [...byTool.values()].map(([first]) => first!.url);
  return urls.find((url) => !isAmong(publicHosts, url)) ?? urls[0];
}

/** A `defaultSource` for a setting that holds for every name. */
export const forEveryName = (addressOf: (context: ParseContext) => string | undefined) => (context: ParseContext) => {
  const url = addressOf(context);
  return () => (url ? registryAt(url) : undefined);
};

/** For a tool whose files go on naming the public registry while a setting sends it to another. */
export const redirected =
  (publicHosts: string[], addressOf: (context: ParseContext) => string | undefined) =>
  (format: Format): Format => ({
    ...format,
    parse(text, context) {
      const [parsed, url] = [format.parse(text, context), addressOf(context)];
      if (!url || isAmong(publicHosts, url)) return parsed;
      const isPublic = (source?: DependencySource) => source?.kind === "registry" && isAmong(publicHosts, source.url);
      const dependencies = parsed.dependencies.map((each) =>
        isPublic(each.source) ? { ...each, source: registryAt(url) } : each,
      );
      return { ...parsed, dependencies };
    },
  });
