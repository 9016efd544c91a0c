// Which token belongs to which host. Nothing in a scanned project has a say.
import { homedir } from "node:os";
import { LookupError } from "../../resolvers/errors.ts";
import { UsageError } from "../model/errors.ts";
import { findProgram } from "../model/programs.ts";

export interface Token {
  value: string;
  /** Where it came from, for messages: "GITHUB_TOKEN". */
  from: string;
}

export interface Tokens {
  of(host: string): Promise<Token | undefined>;
  /** The host refused it, so it is not offered again. */
  reject(host: string, token: Token): void;
  /** Why this host no longer has one. */
  rejection(host: string): LookupError | undefined;
}

type Env = Record<string, string | undefined>;

export interface HostSetting {
  token?: string;
  "token-env"?: string;
}

function checked(value: string | undefined, from: string): Token | undefined {
  if (!value?.trim()) return undefined;
  if (/[^\x21-\x7e]/.test(value.trim())) throw new UsageError(`${from} holds characters that no token has`);
  return { value: value.trim(), from };
}

/** In a company's own Actions or GitLab CI, the usual variables hold a token of that server, so github.com has a spare one. */
function configuredTokens(hosts: Record<string, HostSetting>, env: Env) {
  const hostOf = (url: string | undefined, otherwise: string) => URL.parse(url ?? "")?.host ?? otherwise;
  const tokens = new Map<string, Token | undefined>([
    [
      hostOf(env.GITHUB_SERVER_URL, "github.com"),
      checked(env.GITHUB_TOKEN, "GITHUB_TOKEN") ?? checked(env.GH_TOKEN, "GH_TOKEN"),
    ],
    [hostOf(env.CI_SERVER_URL, "gitlab.com"), checked(env.GITLAB_TOKEN, "GITLAB_TOKEN")],
  ]);
  if (!tokens.get("github.com")) tokens.set("github.com", checked(env.GITHUB_COM_TOKEN, "GITHUB_COM_TOKEN"));
  for (const [host, { token, "token-env": variable }] of Object.entries(hosts)) {
    const found = (variable && checked(env[variable], variable)) || checked(token, "the user's config");
    if (found) tokens.set(host.toLowerCase(), found);
  }
  return tokens;
}

async function tokenOfGh(env: Env): Promise<Token | undefined> {
  const gh = findProgram("gh", env.PATH ?? "");
  if (!gh) return undefined;
  try {
    // gh would repeat these, though they may be another host's.
    const quiet = { ...env, GITHUB_TOKEN: undefined, GH_TOKEN: undefined };
    const options = { env: quiet, cwd: homedir(), stderr: "ignore", timeout: 2000 } as const;
    const child = Bun.spawn([gh, "auth", "token", "--hostname", "github.com"], options);
    const [output, code] = await Promise.all([child.stdout.text(), child.exited]);
    return code === 0 ? checked(output, "gh") : undefined;
  } catch {
    return undefined;
  }
}

export function createTokens(hosts: Record<string, HostSetting>, env: Env): Tokens {
  const configured = configuredTokens(hosts, env);
  const rejected = new Map<string, LookupError>();
  let fromGh: Promise<Token | undefined> | undefined;
  return {
    async of(host) {
      if (rejected.has(host)) return undefined;
      return configured.get(host) ?? (host === "github.com" ? await (fromGh ??= tokenOfGh(env)) : undefined);
    },
    reject(host, { from }) {
      const cure = `Renew the token from ${from}, or unset it.`;
      rejected.set(host, new LookupError("unauthorized", `${host} rejected the token`, { cure }));
    },
    rejection: (host) => rejected.get(host),
  };
}
