// What a run works with: the settings, and the cache and client made from them. It is set up once and closed once.
import { basename } from "node:path";
import { findEcosystem, identityOf } from "../../resolvers/identity.ts";
import type { CollectOptions } from "../evidence/options.ts";
import { createSources } from "../evidence/sources/index.ts";
import { createTokens } from "../evidence/tokens.ts";
import type { Checkout } from "../files/checkout.ts";
import { indexFormats } from "../inventory/formats.ts";
import type { Inventory, InventoryOptions } from "../inventory/inventory.ts";
import { withoutSecrets } from "../inventory/targets.ts";
import type { Heading } from "../judge/assemble.ts";
import { idsOf } from "../model/errors.ts";
import { nameTestOf } from "../model/name-pattern.ts";
import { createCache } from "../net/cache.ts";
import { createClient } from "../net/client.ts";
import type { Transport } from "../net/exchange.ts";
import { sqliteStore } from "../net/sqlite-store.ts";
import type { Store } from "../net/store.ts";
import { builtIns, type Extensions, servicesOf } from "../plugins/extensions.ts";
import type { Settings } from "../settings/settings.ts";
import { type Deadline, deadlineOf, HOOK_SECONDS } from "./deadline.ts";

const HOUR = 3_600_000;

/** What the caller brings besides the settings. Without it, a run uses the built-ins, the network and the cache. */
export interface Surroundings {
  extensions?: Extensions;
  /** Without it, no verdicts are kept for the next run. `build` tells this program, extensions and all, from any other. */
  keeping?: { build: string; fewestPackages?: number };
  store?: Store;
  transport?: Transport;
  /** Ends the look-ups. Default: the settings' timeout, counted from now. */
  deadline?: Deadline;
  /** For `--since` and `--staged`, if it was opened to read the config. */
  checkout?: Checkout;
  /** What a target that does not exist may have been meant as. */
  commands?: string[];
  warn?: (message: string) => void;
  /** Hears of the files that could not be read, before any look-up starts. */
  onProblems?: (inventory: Inventory) => void;
  onProgress?: (done: number, all: number) => void;
}

export interface Session extends Readonly<Surroundings> {
  readonly settings: Settings;
  readonly extensions: Extensions;
  readonly deadline: Deadline;
  readonly heading: Heading;
  /** For `takeInventory`. */
  readonly inventory: Readonly<InventoryOptions>;
  /** For `collectEvidence`. It holds the client and the cache. */
  readonly collect: Readonly<CollectOptions>;
  /** What `collect.note` has been told. */
  readonly notes: Set<string>;
}

export async function openStore({ cache }: Settings, { warn = () => {} }: Surroundings): Promise<Store> {
  const local = sqliteStore(cache.folder, warn);
  return cache.url ? (await import("../net/redis-store.ts")).redisStore(cache.url, local, warn) : local;
}

function projectName({ targets, folder, name }: Settings) {
  if (targets.length && !folder) return targets.map(withoutSecrets).join(" ");
  return name ?? basename(folder ?? process.cwd());
}

function sessionOf(settings: Settings, surroundings: Surroundings, store: Store): Session {
  const { extensions = builtIns(), transport, deadline = deadlineOf(settings) } = surroundings;
  const { signal } = deadline;
  const { ecosystems, metrics } = extensions;
  const { gateway, offline, switchedOff, asOf } = settings.lookups;
  const now = Date.now();
  const notes = new Set(settings.notes);
  const cache = createCache(store, settings.cache);
  const limits = servicesOf(extensions).flatMap(({ hosts }) => hosts);
  // The built-in sources are made anew, to know the config's products.
  const own = createSources(settings);
  const sources = [...own, ...extensions.sources.filter(({ id }) => !idsOf(own).includes(id))];
  const isDeclaredPrivate = nameTestOf(settings.inventory.privateNames ?? []);
  const isOn = ({ id, partOf = id }: { id: string; partOf?: string }) =>
    !switchedOff.has(id) && !switchedOff.has(partOf);
  const timeoutSeconds = settings.timeout ?? (settings.staged ? HOOK_SECONDS : undefined);
  return {
    ...surroundings,
    settings,
    extensions,
    deadline,
    notes,
    heading: { project: projectName(settings), at: asOf ?? now, scoring: { profile: settings.profile, metrics } },
    inventory: { ...settings.inventory, ecosystems, formats: indexFormats(ecosystems) },
    collect: {
      ...settings.lookups,
      client: createClient(
        { gateway, transport, signal, offline, limits, timeoutSeconds, onWait: surroundings.warn },
        cache,
      ),
      cache,
      forges: extensions.forges.filter(isOn),
      sources: sources.filter(isOn),
      publicIdentityOf: (ecosystem, name) =>
        isDeclaredPrivate(ecosystem, name) ? undefined : identityOf(findEcosystem(ecosystem, ecosystems)!, name),
      tokens: createTokens(settings.hosts, settings.env),
      now,
      judgedAt: now - (now % HOUR) + HOUR - 1,
      signal,
      note: (message) => void notes.add(message),
    },
  };
}

export async function withSession<T>(
  settings: Settings,
  surroundings: Surroundings,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const store = surroundings.store ?? (await openStore(settings, surroundings));
  try {
    return await work(sessionOf(settings, surroundings, store));
  } finally {
    await store.close();
  }
}
