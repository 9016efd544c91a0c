// Finds a repository on its host, and gives git the settings that keep it to that address.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Reply } from "../../resolvers/contract.ts";
import { LookupError } from "../../resolvers/errors.ts";
import { assertPublic, systemResolver } from "../net/address-guard.ts";
import { type Transport, viaGateway } from "../net/exchange.ts";
import { createSender, type Send } from "../net/sender.ts";
import { TOOL } from "../model/version.ts";

export interface RemoteOptions {
  signal: AbortSignal;
  /** The user named this host, so it may be on a private network. */
  trusted?: boolean;
  gateway?: string;
  /** The token of this host. */
  token?: string;
}

const MAX_REDIRECTS = 5;
const ADVERTISEMENT = "/info/refs?service=git-upload-pack";
const MOVED_TO = "x-moved-to";

/** The HTTP client would follow a redirect to any public host. Here it has to come back as an answer. */
const withoutRedirects: Transport = async (url, init) => {
  const response = await fetch(url, init);
  const location = Math.floor(response.status / 100) === 3 && response.headers.get("location");
  return location ? new Response(response.body, { headers: { [MOVED_TO]: location } }) : response;
};

/** One for each run, so that a dead host is given up once and not for each repository. */
const senders = new WeakMap<AbortSignal, Map<string | undefined, Send>>();

function senderOf({ signal, gateway }: RemoteOptions) {
  const byGateway = senders.get(signal) ?? new Map<string | undefined, Send>();
  const send = byGateway.get(gateway) ?? createSender({ signal, gateway, transport: withoutRedirects });
  senders.set(signal, byGateway.set(gateway, send));
  return send;
}

function authorizationOf({ host }: URL, token: string) {
  const user = host === "bitbucket.org" ? "x-token-auth" : "x-access-token";
  return `Basic ${Buffer.from(token.includes(":") ? token : `${user}:${token}`).toString("base64")}`;
}

function readAdvertisement({ status, headers, text }: Reply, { host }: URL, token: string | undefined) {
  if (status === 401 && token) throw new LookupError("unauthorized", `${host} rejected the token`, { status });
  // Forges ask for a password in place of admitting that there is no such repository.
  if ([401, 404, 410].includes(status)) return null;
  if (status !== 200) throw new LookupError("unavailable", `${host} refuses git (HTTP ${status})`, { status });
  const movedTo = headers.get(MOVED_TO);
  if (!movedTo && !/^([0-9a-f]{4}(# service=|version 2)|[0-9a-f]{40,64}\t|$)/.test(text)) throw new Error("not git");
  return { movedTo };
}

/** The repository's address after redirects within its host. Null if there is none, or it is private. */
export async function locate(address: string, options: RemoteOptions): Promise<URL | null> {
  const { trusted, gateway, token } = options;
  const first = URL.parse(address);
  if (first?.protocol !== "https:" || first.username || first.password || first.search || first.hash) {
    throw new LookupError("unavailable", "git was not asked: the address is not a plain https one");
  }
  if (!trusted) await assertPublic(first, gateway ? undefined : systemResolver);
  const credentials = token ? { authorization: authorizationOf(first, token) } : undefined;
  const request = { credentials, headers: { "git-protocol": "version=2", "user-agent": `git/2 (${TOOL.name})` } };
  const home = viaGateway(new URL(first.origin), gateway);

  for (let [url, hop] = [first, 0]; hop <= MAX_REDIRECTS; hop++) {
    const asked = url.href.replace(/\/$/, "") + ADVERTISEMENT;
    const found = await senderOf(options)(asked, (reply) => readAdvertisement(reply, first, token), request).catch(
      (error: unknown) => {
        // A link that is said to be a repository may be any web page, and will still be one tomorrow.
        const isPage = error instanceof LookupError && error.detail.status === 200;
        throw isPage
          ? new LookupError("unavailable", `${first.host} answers with a web page, not a git repository`)
          : error;
      },
    );
    if (!found?.movedTo) return found && url;
    // A gateway may rewrite a redirect to point at itself.
    const target = URL.parse(found.movedTo.replace(home, `${first.origin}/`), asked);
    if (target?.origin !== first.origin || !target.pathname.endsWith("/info/refs")) {
      throw new LookupError(
        "unavailable",
        `${first.host} redirects git to another site or page, which is not followed`,
      );
    }
    url = new URL(first.origin + target.pathname.slice(0, -"/info/refs".length));
  }
  throw new LookupError("unavailable", `${first.host} redirected more than ${MAX_REDIRECTS} times`);
}

/** Git takes one file in place of its usual authorities, so the extra ones are added to a copy of ours. */
function extraAuthorities(scratch: string): Record<string, string> {
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  if (!extra || !existsSync(extra) || process.env.GIT_SSL_CAINFO) return {};
  const { rootCertificates } = require("node:tls") as typeof import("node:tls");
  const GIT_SSL_CAINFO = join(scratch, "authorities.pem");
  writeFileSync(GIT_SSL_CAINFO, [...rootCertificates, readFileSync(extra, "utf8")].join("\n"));
  return { GIT_SSL_CAINFO };
}

/** All in the environment, since a command line is there for every user of the machine to read. */
export function remoteEnvironment(url: URL, { gateway, token }: RemoteOptions, scratch: string) {
  const route = gateway && new URL(viaGateway(new URL(url.origin), gateway));
  const settings = [
    "http.followRedirects=false",
    "http.lowSpeedLimit=1",
    "http.lowSpeedTime=30",
    "protocol.version=2",
    route && `url.${route.href}.insteadOf=${url.origin}/`,
    token && `http.extraHeader=Authorization: ${authorizationOf(url, token)}`,
  ];
  return {
    ...extraAuthorities(scratch),
    GIT_ALLOW_PROTOCOL: (route || url).protocol.slice(0, -1),
    GIT_CONFIG_PARAMETERS: settings.flatMap((each) => (each ? `'${each.replaceAll("'", "'\\''")}'` : [])).join(" "),
    // The user's own config and .netrc could send git, or their passwords, somewhere else.
    // A file that does not exist is an empty config. Git for Windows cannot open the system's null device.
    GIT_CONFIG_GLOBAL: join(scratch, "no-config"),
    HOME: scratch,
    XDG_CONFIG_HOME: scratch,
  };
}
