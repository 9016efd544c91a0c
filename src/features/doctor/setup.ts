// What a run on this machine goes through: the proxy, the gateway, git and the caches.
import { existsSync } from "node:fs";
import { messageOf } from "../../../resolvers/errors.ts";
import { runGit } from "../../git/run.ts";
import { LOCAL } from "../../net/store.ts";
import { openStore } from "../../scan/session.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Status } from "./examine.ts";

export interface SetupCheck {
  name: string;
  /** Null if there is none. */
  value: string | null;
  status: Status;
  message: string | null;
}

/** The scheme and host alone: a secret can stand before the host or after it. */
export function shownAddress(address: string): string {
  const url = URL.parse(/^[a-z\d]+:\/\//i.test(address) ? address : `http://${address}`);
  const rest = url ? url.pathname + url.search + url.hash : "";
  // An unescaped / or # in a password puts its start where the host should be.
  if (!url?.host || rest.includes("@")) return "an address that cannot be shown safely";
  return `${url.protocol}//${url.host}${rest.length > 1 ? "/…" : ""}`;
}

function check(name: string, value?: string, trouble?: string, status: Status = "failed"): SetupCheck {
  return { name, value: value || null, status: trouble ? status : "ok", message: trouble ?? null };
}

function proxyOf({ env, lookups: { gateway } }: Settings) {
  const variable = gateway?.startsWith("http:") ? "HTTP_PROXY" : "HTTPS_PROXY";
  const name = [variable.toLowerCase(), variable].find((each) => env[each]);
  const except = env.no_proxy || env.NO_PROXY ? ", except where NO_PROXY applies" : "";
  return name && `${shownAddress(env[name]!)}, from ${name}${except}`;
}

async function checkGit() {
  try {
    const { code, stdout } = await runGit(["--version"]);
    return check("git", stdout.toString().trim(), code ? `git --version ended with code ${code}.` : undefined);
  } catch (error) {
    return check("git", "", `${messageOf(error)}. --since, --staged and other git hosts need it.`, "warning");
  }
}

/** A store never throws: it warns, and a scan goes on without it. */
async function checkCache(settings: Settings) {
  const { folder, url } = settings.cache;
  const warnings: string[] = [];
  const store = await openStore(settings, { warn: (message) => warnings.push(`${message}.`) });
  await store.get("doctor");
  store.set(`${LOCAL}doctor`, { value: true, fetchedAt: Date.now() });
  await store.close();
  return check("cache", folder + (url ? `, shared at ${shownAddress(url)}` : ""), warnings.join(" ") || undefined);
}

export async function checkSetup(settings: Settings): Promise<SetupCheck[]> {
  const { gateway } = settings.lookups;
  const extra = settings.env.NODE_EXTRA_CA_CERTS;
  return [
    check("proxy", proxyOf(settings)),
    ...(extra ? [check("certificates", extra, existsSync(extra) ? undefined : "There is no such file.")] : []),
    check("gateway", gateway && shownAddress(gateway)),
    await checkGit(),
    await checkCache(settings),
  ];
}
