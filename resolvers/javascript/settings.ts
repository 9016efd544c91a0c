// Which registry the package managers would ask for a name. Only addresses are read from their files, never tokens.
import * as v from "valibot";
import type { DependencySource, ParseContext } from "../contract.ts";
import { parseToml } from "../syntax/toml.ts";
import { Text } from "../syntax/validate.ts";
import { parseYamlDocuments } from "../syntax/yaml.ts";
import { inFile } from "../syntax/nearby.ts";
import { stringOr, table } from "../syntax/table.ts";

/** A scope such as `@acme`, or "" for all other names, with its registry. */
type Setting = [scope: string, url: string | undefined];

const asScope = (name: string) => (name.startsWith("@") ? name : `@${name}`);

function registryKeys(entries: [string, unknown][]): Setting[] {
  return entries.flatMap(([key, value]): Setting[] => {
    const match = /^(?:(@[^:]+):)?registry$/.exec(key);
    return match && typeof value === "string" ? [[match[1] ?? "", value]] : [];
  });
}

function readNpmrc(text: string): Setting[] {
  const ini = require("ini") as typeof import("ini");
  return registryKeys(Object.entries(ini.parse(text)));
}

function readYarnrc(text: string): Setting[] {
  const pairs = text.split("\n").map((line) => line.replace(/["']/g, "").trim().split(/\s+/));
  return registryKeys(pairs.map(([key = "", value]) => [key.replace(/^--(\w+\.)?|:$/g, ""), value]));
}

const url = Text;
const YamlSettings = v.object({
  npmRegistryServer: url,
  npmScopes: table(v.nullable(v.object({ npmRegistryServer: url }))),
  registry: url,
  registries: table(url),
});

/** Yarn's .yarnrc.yml and pnpm-workspace.yaml. */
function readYaml(text: string): Setting[] {
  if (!/registr/i.test(text)) return [];
  return parseYamlDocuments(text, v.nullable(YamlSettings)).flatMap(({ data }): Setting[] => [
    ["", data?.npmRegistryServer ?? data?.registries.get("default") ?? data?.registry],
    ...[...(data?.npmScopes ?? [])].map(([scope, entry]): Setting => [asScope(scope), entry?.npmRegistryServer]),
    ...[...(data?.registries ?? [])].filter(([scope]) => scope.startsWith("@")),
  ]);
}

const BunRegistry = stringOr("url", { url });
const Bunfig = v.object({
  install: v.optional(v.object({ registry: v.optional(BunRegistry), scopes: table(BunRegistry) }), {}),
});

function readBunfig(text: string): Setting[] {
  const { registry, scopes } = parseToml(text, Bunfig).data.install;
  return [["", registry?.url], ...[...scopes].map(([scope, each]): Setting => [asScope(scope), each.url])];
}

const FILES = [
  { name: ".npmrc", home: ".npmrc", read: readNpmrc },
  { name: ".yarnrc.yml", home: ".yarnrc.yml", read: readYaml },
  { name: ".yarnrc", home: ".yarnrc", read: readYarnrc },
  { name: "pnpm-workspace.yaml", home: ".config/pnpm/config.yaml", read: readYaml },
  { name: "bunfig.toml", home: ".bunfig.toml", read: readBunfig },
];

function fromEnvironment(env: ParseContext["env"]): Setting[] {
  const prefix = /^(p?npm|bun)_config_|^yarn_(npm_)?/;
  const ours = Object.entries(env).filter(([name]) => prefix.test(name.toLowerCase()));
  return registryKeys(
    ours.map(([name, value]) => [
      name
        .toLowerCase()
        .replace(prefix, "")
        .replace(/_server$/, ""),
      value,
    ]),
  );
}

/**
 * A scanned project could name any secret as `${VARIABLE}`, so its files never get a variable's value: the address
 * stays as written, which is no public host. Only the fallback of an unset `${VARIABLE:-fallback}` is taken.
 */
function expand(address: string, env: ParseContext["env"], trusted: boolean) {
  return address.replace(/\$\{(\w+)(?::?-([^${}]*))?\}/g, (written, name: string, fallback?: string) => {
    const value = Object.hasOwn(env, name) ? env[name] : undefined;
    return (value ? trusted && value : fallback) || written;
  });
}

export function configuredSource(context: ParseContext): (name: string) => DependencySource | undefined {
  const { env } = context;
  const settingsIn = (path: string, read: () => Setting[], trusted: boolean) =>
    inFile(path, read).map(([scope, address]): Setting => [scope, address && expand(address, env, trusted)]);
  const projectFiles = FILES.flatMap(({ name, read }) => context.readUpward(name).map((file) => ({ ...file, read })));
  const project = projectFiles
    .toSorted((a, b) => a.path.split("/").length - b.path.split("/").length)
    .flatMap(({ path, text, read }) => settingsIn(path, () => read(text), false));
  const home = FILES.flatMap(({ home: path, read }) => {
    const text = context.readHome(path);
    return text ? settingsIn(`~/${path}`, () => read(text), true) : [];
  });

  // The project comes first: `npm run` exports the user's default registry, which must not hide the project's own.
  const registries = new Map<string, string>();
  for (const [scope, address] of [...project, ...fromEnvironment(env), ...home]) {
    if (address && !registries.has(scope)) registries.set(scope, address.replace(/^(\w+:\/\/)[^/]*@/, "$1"));
  }
  return (name) => {
    const address = registries.get(name.split("/")[0]!) ?? registries.get("");
    return address ? { kind: "registry", url: address } : undefined;
  };
}
