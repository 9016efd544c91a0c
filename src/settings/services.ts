// Which outside services a run may use, and how it reaches them. A variable wins over the user's config.
import { resolve } from "node:path";
import { idsOf, mistake, requireKnown } from "../model/errors.ts";
import { defaultCacheFolder } from "./environment.ts";
import type { Inputs } from "./inputs.ts";
import type { Parts } from "./settings.ts";

/** No message quotes an address: it may hold a password. */
const ADDRESSES = {
  gateway: {
    variable: "UPKEEP_GATEWAY",
    rule: "the gateway must be an http:// or https:// address",
    isValid: (url: URL) => /^https?:$/.test(url.protocol),
  },
  "cache-url": {
    variable: "UPKEEP_CACHE_URL",
    rule: "the shared cache must be redis://[USER:PASSWORD@]HOST[:PORT][/DB] or rediss://..., with the password percent-encoded",
    // An unescaped / or # in a password would put the rest of it where the host should be.
    isValid: ({ hostname, protocol, pathname, search, hash }: URL) =>
      !!hostname && /^(redis|valkey)s?:$/.test(protocol) && /^\/?\d*$/.test(pathname + search + hash),
  },
};

export function addressOf(key: keyof typeof ADDRESSES, { env, user }: Inputs): string | undefined {
  const { variable, rule, isValid } = ADDRESSES[key];
  const address = env[variable] || user.values[key];
  if (!address || (URL.canParse(address) && isValid(new URL(address)))) return address;
  throw mistake(env[variable] ? variable : user.placeOf(key), rule);
}

export function cacheFolderOf({ env, user }: Pick<Inputs, "env" | "user">): string {
  if (env.UPKEEP_CACHE_DIR) return resolve(env.UPKEEP_CACHE_DIR);
  return user.values["cache-dir"] ? resolve(user.folder, user.values["cache-dir"]) : defaultCacheFolder(env);
}

export function switchedOffIn({ user, project, unstaged }: Inputs, { serviceIds }: Parts) {
  const off = new Set<string>();
  for (const { values, placeOf } of [user, project, unstaged ?? project]) {
    for (const [id, isOn] of Object.entries(values.sources ?? {})) {
      requireKnown(placeOf("sources", id), "source", id, serviceIds);
      if (!isOn) off.add(id);
    }
  }
  return off;
}

export function selfHostedIn({ user, env }: Inputs, { forges }: Parts) {
  // Our Bitbucket forge speaks only to bitbucket.org.
  const hostable = forges.filter(({ id, standIn }) => (!standIn || standIn === "clone") && id !== "bitbucket");
  const types = [...idsOf(hostable), "forgejo"];
  const hosts = new Map<string, string>();
  // A company's own CI names its server.
  for (const [url, type] of [
    [env.GITHUB_SERVER_URL, "github"],
    [env.CI_SERVER_URL, "gitlab"],
  ] as const) {
    const host = URL.parse(url ?? "")?.host;
    if (host) hosts.set(host, type);
  }
  for (const [host, { type }] of Object.entries(user.values.hosts ?? {})) {
    if (!/^[\w.-]+(:\d+)?$/.test(host))
      throw mistake(user.placeOf("hosts", host), "name a host alone, with no https:// or path");
    if (type) requireKnown(user.placeOf("hosts", host, "type"), "forge type", type, types);
    const own = type ?? hostable.find((forge) => !forge.standIn && forge.serves(host))?.id;
    if (own) hosts.set(host.toLowerCase(), own === "forgejo" ? "gitea" : own);
    else if (host !== "bitbucket.org")
      throw mistake(user.placeOf("hosts", host), `${host} needs a type: ${types.join(", ")}`);
  }
  return hosts;
}
