// Actions, hooks and submodules are named by their repository: `owner/name` on github.com, else `host/path`.
import type { Dependency, DependencySource, ParseContext } from "../contract.ts";
import { InputError } from "../errors.ts";
import { parseRepository } from "../repository-url.ts";

const GITHUB = "github.com";
/** Anyone can have a repository on these, so an address there does not give a company away. */
const PUBLIC_FORGES = /^(github\.com|gitlab\.com|bitbucket\.org|codeberg\.org|gitea\.com|(code|data)\.forgejo\.org)$/;

/** No owner on GitHub has a dot in their name. */
const namesHost = (name: string) => name.split("/", 1)[0]!.includes(".");

export function nameAt(link: string): string | undefined {
  const address = parseRepository(link, { declared: true });
  return address && (address.host === GITHUB ? address.path : `${address.host}/${address.path}`);
}

export const urlOf = (name: string) => `https://${namesHost(name) ? "" : `${GITHUB}/`}${name}`;

/** A purl has GitHub's names in lower case. */
export const normaliseName = (name: string) => (namesHost(name) ? name : name.toLowerCase());

const unlocated = (url: string): DependencySource => ({ kind: "registry", url, declaredPrivate: true });

/** What git would clone. Undefined for a folder on the author's machine. */
export function repositoryAt(url: string): Pick<Dependency, "name" | "source"> | undefined {
  if (/^(file:|[/~\\]|[a-z]:[\\/])/i.test(url)) return undefined;
  const name = /^\.\.?\//.test(url) ? undefined : nameAt(url);
  if (!name) {
    // A relative address, or a host that only the author's ssh settings know. The rest may hold a password.
    const last = /([\w.-]+?)(\.git)?\/*$/.exec(url.slice(-200))?.[1] ?? "unknown";
    return { name: normaliseName(last), source: unlocated("an address that only this checkout can resolve") };
  }
  // People clone with credentials what they cannot clone without.
  const source = /^(https?|git):\/\/[^/@]*\//i.test(url) ? undefined : ownHostOnly(urlOf(name));
  return { name: normaliseName(name), source };
}

const ownHostOnly = (url: string): DependencySource => ({ kind: "git", url, declaredPrivate: true });

/** Where the project itself is kept, by its CI's variables and its remotes. */
function homesOf(context: ParseContext) {
  const { GITHUB_SERVER_URL: server = GITHUB, GITHUB_REPOSITORY: path, CI_PROJECT_URL: gitlab } = context.env;
  let config = "";
  try {
    config = context
      .readUpward(".git/config")
      .map(({ text }) => text)
      .join("\n");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const remotes = [...config.matchAll(/^\[remote [^[]*?^[ \t]*url[ \t]*=[ \t]*(\S+)/gm)].map(([, url]) => url);
  return [path && `${server}/${path}`, gitlab, ...remotes].flatMap((link) => {
    // An alias in the user's ssh settings, such as `github-work`, stands for the host.
    const address =
      link && parseRepository(link.replace(/@(github\.com-[\w-]+|[\w-]+):/, `@${GITHUB}:`), { declared: true });
    return address ? [{ host: address.host, owner: address.path.split("/")[0]!.toLowerCase() }] : [];
  });
}

/**
 * A `defaultSource`. What has the project's own owner, or lies on a server of its own, may be private, so only its
 * host hears of it. A workflow's short names mean what its server takes them for.
 */
export function sourcesAround(context: ParseContext) {
  const homes = homesOf(context);
  const folder = /(?:^|\/)\.(github|gitea|forgejo)\//i.exec(context.path)?.[1]?.toLowerCase();
  const isOnEnterprise =
    folder === "github" && homes.length > 0 && homes.every(({ host }) => !PUBLIC_FORGES.test(host));
  return (name: string): DependencySource => {
    const [host = "", owner] = urlOf(name).slice("https://".length).toLowerCase().split("/");
    const home = homes.find((each) => each.owner === owner);
    const isShort = !!folder && !namesHost(name);
    if (isShort && home && (folder !== "github" || isOnEnterprise)) return ownHostOnly(`https://${home.host}/${name}`);
    if (isShort && isOnEnterprise && owner !== "actions" && owner !== "github")
      return unlocated("a server that may have an action of this name itself");
    const url = isShort && folder === "forgejo" ? `https://code.forgejo.org/${name}` : urlOf(name);
    return home || !PUBLIC_FORGES.test(host) ? ownHostOnly(url) : { kind: "git", url };
  };
}
