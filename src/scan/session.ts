// What a command works with: config, extensions, the cache and the client, set up once and closed once.
import { basename, dirname, resolve } from "node:path";
import { ecosystems as builtInEcosystems } from "../../resolvers/index.ts";
import type { CollectOptions } from "../evidence/options.ts";
import { createTokens } from "../evidence/tokens.ts";
import { indexFormats } from "../inventory/formats.ts";
import type { InventoryOptions } from "../inventory/inventory.ts";
import { pathTarget, withoutSecrets } from "../inventory/targets.ts";
import type { Heading } from "../judge/assemble.ts";
import { createCache } from "../net/cache.ts";
import { createClient } from "../net/client.ts";
import type { Transport } from "../net/exchange.ts";
import { sqliteStore } from "../net/sqlite-store.ts";
import type { Store } from "../net/store.ts";
import { cacheFolder, type Config, loadProjectConfig, loadUserConfig } from "../settings/config-files.ts";
import { byPackage, chooseProfile, exclusionOf, overridesOf, patternOf } from "../settings/policy.ts";
import type { ProjectConfig, UserConfig } from "../settings/schema.ts";
import { builtIns, type Extensions, servicesOf } from "../plugins/extensions.ts";
import type { Flags } from "../cli/flags.ts";
import { gatewayOf, selfHostedIn, switchedOffIn } from "../settings/services.ts";
import { log } from "../cli/terminal.ts";

export interface Session {
  flags: Flags;
  config: Config<ProjectConfig>;
  extensions: Extensions;
  heading: Heading;
  /** For `takeInventory`. */
  inventory: InventoryOptions;
  /** For `collectEvidence`. It holds the client and the cache. */
  collect: CollectOptions;
  /** What `collect.note` has been told. */
  notes: Set<string>;
}

/** Takes the place of the user's machine, for the demo. */
export interface Surroundings {
  config?: Config<ProjectConfig>;
  user?: Config<UserConfig>;
  env?: Record<string, string | undefined>;
  store?: Store;
  transport?: Transport;
}

/** `--timeout` counts from the start of the process. */
function deadline(seconds: number | undefined) {
  return seconds === undefined
    ? new AbortController().signal
    : AbortSignal.timeout(Math.max(0, Math.round(seconds * 1000 - performance.now())));
}

const warn = (message: string) => log.warn(message);

/** Plugins come from flags and the user's config, and never from the scanned project. */
async function withPlugins(own: Extensions, flags: Flags, user: Config<UserConfig>, signal: AbortSignal) {
  const files = [...(flags.plugin ?? []), ...(user.settings.plugins ?? []).map((file) => resolve(user.folder, file))];
  if (!files.length) return own;
  const { loadPlugins } = await import("../plugins/load.ts");
  return loadPlugins(files, own, { signal, timeout: flags.timeout, warn });
}

async function openStore(user: Config<UserConfig>, sharedUrl: string | undefined): Promise<Store> {
  const local = sqliteStore(cacheFolder(user), warn);
  return sharedUrl ? (await import("../net/redis-store.ts")).redisStore(sharedUrl, local, warn) : local;
}

async function open(flags: Flags, operands: string[], surroundings: Surroundings) {
  const { env = process.env, user = loadUserConfig(), transport } = surroundings;
  const paths = operands.flatMap((word) => pathTarget(word.replace(/^git:(?!\/\/)/, "")) ?? []);
  const folders = [
    ...paths.slice(0, 1).map(({ kind, path }) => (kind === "folder" ? path : dirname(path))),
    process.cwd(),
  ];
  const config = surroundings.config ?? loadProjectConfig(flags.config, folders);
  const { settings } = config;
  const [now, signal, offline] = [Date.now(), deadline(flags.timeout), flags.offline ?? false];
  const products = byPackage(config, ["end-of-life", "packages"], settings["end-of-life"]?.packages, builtInEcosystems);
  const own = builtIns(
    Object.fromEntries(products.map(({ ecosystem, name, value }) => [`${ecosystem.id}:${name}`, value])),
  );
  const extensions = await withPlugins(own, flags, user, signal);
  const { ecosystems, metrics } = extensions;

  const switchedOff = switchedOffIn([user, config], extensions);
  const gateway = gatewayOf(env.UPKEEP_GATEWAY || user.settings.gateway);
  const scoring = { profile: chooseProfile(flags, config, metrics), metrics };
  const store = surroundings.store ?? (await openStore(user, env.UPKEEP_CACHE_URL || user.settings["cache-url"]));
  const cache = createCache(store, { refresh: flags.refresh });
  const limits = servicesOf(extensions).flatMap(({ hosts }) => hosts);
  const notes = new Set<string>();
  const unnamed = operands.length && !paths.length ? operands.map(withoutSecrets).join(" ") : basename(folders[0]!);
  const session: Session = {
    flags,
    config,
    extensions,
    notes,
    heading: {
      project: (operands.length && !paths.length ? undefined : settings.name) ?? unnamed,
      at: flags["as-of"] ?? now,
      scoring,
    },
    inventory: {
      ecosystems,
      formats: indexFormats(ecosystems),
      mirrors: [...(user.settings.mirrors ?? []), ...(settings.mirrors ?? [])],
      privateNames: [...(user.settings.private ?? []), ...(settings.private ?? [])].map((text) =>
        patternOf(text, ecosystems),
      ),
      excluded: exclusionOf(config),
    },
    collect: {
      client: createClient({ gateway, transport, signal, offline, limits }, cache),
      cache,
      forges: extensions.forges.filter(({ id }) => !switchedOff.has(id)),
      sources: extensions.sources.filter(({ id }) => !switchedOff.has(id)),
      switchedOff,
      selfHosted: selfHostedIn(user, extensions, env),
      tokens: createTokens(user.settings.hosts ?? {}, env),
      overrides: overridesOf(config, ecosystems),
      extraBots: (settings.bots ?? []).toSorted(),
      depth: flags.depth ?? settings.depth ?? "default",
      now,
      asOf: flags["as-of"],
      offline,
      gateway,
      signal,
      note: (message) => void notes.add(message),
    },
  };
  return { session, store };
}

/** The first of `operands` that is a path decides which upkeep.toml applies. */
export async function withSession<T>(
  flags: Flags,
  operands: string[],
  work: (session: Session) => Promise<T>,
  surroundings: Surroundings = {},
): Promise<T> {
  const { session, store } = await open(flags, operands, surroundings);
  try {
    return await work(session);
  } finally {
    await store.close();
  }
}
