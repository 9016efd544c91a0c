// Which registry the package managers would ask for a name. Only addresses are read from their files, never tokens.
import * as v from "valibot";
import type { DependencySource, ParseContext } from "../contract.ts";
import { bareAddress, isAmong, registryAt, type Setting, settingsAt, strictest } from "../registry-settings/read.ts";
import { parseToml } from "../syntax/toml.ts";
import { Text } from "../syntax/validate.ts";
import { parseYamlDocuments } from "../syntax/yaml.ts";
import { inFile } from "../syntax/nearby.ts";
import { stringOr, table } from "../syntax/table.ts";
import { NPM_HOST } from "./npm.ts";
import { JSR_HOST } from "./specifier.ts";

/** The last two are public mirrors to which nobody can publish. */
export const PUBLIC_HOSTS = [
  NPM_HOST,
  "registry.yarnpkg.com",
  JSR_HOST,
  "registry.npmmirror.com",
  "registry.npm.taobao.org",
];

/** A scope such as `@acme`, or "" for all other names, with its registry. */
type Route = [scope: string, url: string | undefined];

const asScope = (name: string) => (name.startsWith("@") ? name : `@${name}`);

function registryKeys(entries: [string, unknown][]): Route[] {
  return entries.flatMap(([key, value]): Route[] => {
    const match = /^(?:(@[^:]+):)?registry$/.exec(key);
    return match && typeof value === "string" ? [[match[1] ?? "", value]] : [];
  });
}

function readNpmrc(text: string): Route[] {
  const ini = require("ini") as typeof import("ini");
  return registryKeys(Object.entries(ini.parse(text)));
}

function readYarnrc(text: string): Route[] {
  const pairs = text.split("\n").map((line) => line.replace(/["']/g, "").trim().split(/\s+/));
  return registryKeys(pairs.map(([key = "", value]) => [key.replace(/^--(\w+\.)?|:$/g, ""), value]));
}

const url = Text;
const YamlSettings = v.object({
  npmRegistryServer: url,
  npmScopes: table(v.nullable(v.object({ npmRegistryServer: url }))),
  registry: url,
  registries: table(stringOr("url", { url, scopes: v.optional(v.array(v.string()), []) })),
});

/** Yarn's .yarnrc.yml and pnpm-workspace.yaml. */
function readYaml(text: string): Route[] {
  if (!/registr/i.test(text)) return [];
  return parseYamlDocuments(text, v.nullable(YamlSettings)).flatMap(({ data }): Route[] => [
    ["", data?.npmRegistryServer ?? data?.registries.get("default")?.url ?? data?.registry],
    ...[...(data?.npmScopes ?? [])].map(([scope, entry]): Route => [asScope(scope), entry?.npmRegistryServer]),
    // pnpm takes a scope with its address, or an address with its scopes, of which `@` stands for all other names.
    ...[...(data?.registries ?? [])].flatMap(([key, entry]): Route[] =>
      key.startsWith("@") ? [[key, entry.url]] : entry.scopes.map((scope) => [scope === "@" ? "" : scope, key]),
    ),
  ]);
}

const BunRegistry = stringOr("url", { url });
const Bunfig = v.object({
  install: v.optional(v.object({ registry: v.optional(BunRegistry), scopes: table(BunRegistry) }), {}),
});

function readBunfig(text: string): Route[] {
  const { registry, scopes } = parseToml(text, Bunfig).data.install;
  return [["", registry?.url], ...[...scopes].map(([scope, each]): Route => [asScope(scope), each.url])];
}

const READERS = {
  npmrc: readNpmrc,
  yarnrc: readYarnrc,
  berry: readYaml,
  pnpm: readYaml,
  pnpmRc: readNpmrc,
  bunfig: readBunfig,
};

/**
 * A scanned project could name any secret as `${VARIABLE}`, so its files get a variable's value only if that is the
 * public registry. Otherwise the address stays as written, which is no public host.
 */
function expand(address: string, env: ParseContext["env"], trusted: boolean) {
  return address.replace(/\$\{(\w+)(?::?-([^${}]*))?\}/g, (written, name: string, fallback?: string) => {
    const value = Object.hasOwn(env, name) ? env[name] : undefined;
    return (value ? (trusted || isAmong(PUBLIC_HOSTS, value)) && value : fallback) || written;
  });
}

function routesIn(setting: Setting, read: (text: string) => Route[], env: ParseContext["env"]) {
  const { level, path, text } = setting;
  const routes: Route[] =
    level === "variable" ? [[/@[^:]+/.exec(path)?.[0] ?? "", text]] : inFile(path, () => read(text));
  return routes.flatMap(([scope, address]) =>
    address ? { ...setting, scope: scope.toLowerCase(), url: expand(address, env, level !== "project") } : [],
  );
}

export function configuredSource(context: ParseContext): (name: string) => DependencySource | undefined {
  const routes = Object.entries(READERS).flatMap(([id, read]) =>
    settingsAt(context, id as keyof typeof READERS).flatMap((setting) => routesIn(setting, read, context.env)),
  );
  const sources = new Map<string, DependencySource>();
  for (const [scope, found] of Map.groupBy(routes, (route) => route.scope))
    sources.set(scope, registryAt(strictest(found, PUBLIC_HOSTS)!));
  const main = sources.get("");
  for (const source of sources.values())
    if (!main || bareAddress(source.url) !== bareAddress(main.url)) source.dedicated = true;
  return (name) => sources.get(name.split("/")[0]!.toLowerCase()) ?? main;
}
