// Which outside services a run may use, and how it reaches them.
import { unknownWord, UsageError } from "../model/errors.ts";
import type { Config } from "./config-files.ts";
import type { UserConfig } from "./schema.ts";
import { type Extensions, servicesOf } from "../plugins/extensions.ts";

export function gatewayOf(address: string | undefined) {
  if (!address) return undefined;
  if (/^https?:$/.test(URL.parse(address)?.protocol ?? "")) return address;
  throw new UsageError("the gateway (UPKEEP_GATEWAY) must be an http:// or https:// address");
}

export function switchedOffIn(configs: Config<{ sources?: Record<string, boolean> }>[], extensions: Extensions) {
  const ids = [...new Set(servicesOf(extensions).map(({ id }) => id))];
  const off = new Set<string>();
  for (const config of configs) {
    for (const [id, isOn] of Object.entries(config.settings.sources ?? {})) {
      if (!ids.includes(id)) throw config.fault(["sources", id], unknownWord("source", id, ids));
      if (!isOn) off.add(id);
    }
  }
  return off;
}

export function selfHostedIn(
  user: Config<UserConfig>,
  { forges }: Extensions,
  env: Record<string, string | undefined>,
) {
  const types = [...forges.map(({ id }) => id).filter((id) => !["ecosyste.ms", "bitbucket"].includes(id)), "forgejo"];
  const hosts = new Map<string, string>();
  // A company's own CI names its server.
  for (const [url, type] of [
    [env.GITHUB_SERVER_URL, "github"],
    [env.CI_SERVER_URL, "gitlab"],
  ] as const) {
    const host = URL.parse(url ?? "")?.host;
    if (host) hosts.set(host, type);
  }
  for (const [host, { type }] of Object.entries(user.settings.hosts ?? {})) {
    if (!/^[\w.-]+(:\d+)?$/.test(host))
      throw user.fault(["hosts", host], "name a host alone, with no https:// or path");
    if (type && !types.includes(type))
      throw user.fault(["hosts", host, "type"], unknownWord("forge type", type, types));
    const own =
      type ?? forges.find((forge) => types.includes(forge.id) && forge.id !== "git" && forge.serves(host))?.id;
    if (own) hosts.set(host.toLowerCase(), own === "forgejo" ? "gitea" : own);
    else if (host !== "bitbucket.org") throw user.fault(["hosts", host], `${host} needs a type: ${types.join(", ")}`);
  }
  return hosts;
}
