// The one place where a link of any spelling becomes a repository, or is refused.
import type { RepositoryLink } from "./contract.ts";

export interface RepositoryAddress {
  /** `https://host/owner/name` */
  url: string;
  host: string;
  /** `owner/name`; deeper on GitLab and on plain git hosts. */
  path: string;
  directory?: string;
}

/** The forges that package managers know by a word. */
export const FORGE_HOSTS = new Map(
  Object.entries({ github: "github.com", gitlab: "gitlab.com", bitbucket: "bitbucket.org" }),
);
const SHORTHANDS = new Map([...FORGE_HOSTS, ["codeberg", "codeberg.org"]]);
const HOST_ALIASES: Record<string, string> = {
  "codeload.github.com": "github.com",
  "raw.githubusercontent.com": "github.com",
  "raw.github.com": "github.com",
  "ssh.github.com": "github.com",
  "altssh.gitlab.com": "gitlab.com",
};
/** Hosts where a repository is always `owner/name`. */
const TWO_LEVEL_HOSTS = new Set(
  "github.com bitbucket.org codeberg.org gitea.com code.forgejo.org opendev.org git.sr.ht gitee.com".split(" "),
);
const GITLAB_HOSTS = new Set(["gitlab.com", "salsa.debian.org", "framagit.org", "invent.kde.org"]);
/** First path segments that are pages of the forge itself. */
const RESERVED_OWNERS = new Set(
  `about account apps collections contact dashboard enterprise explore features groups login marketplace notifications
   organizations orgs pricing projects search settings site snippets sponsors topics trending user-attachments users`.split(
    /\s+/,
  ),
);
/** What npm puts in place of a package that it took over. */
const PLACEHOLDERS = new Set(["github.com/npm/security-holder", "github.com/npm/deprecate-holder"]);
/** Where a repository's path ends and one of its pages begins. */
const PAGE = /^(-|tree|blob|issues|merge_requests|pulls|wikis?|commits?|releases|tags|raw|archive)$/;
const SEGMENT = /^[\w.~+-]+$/;

export const hostOf = (url: string) => URL.parse(url)?.host ?? "";
export const isGitLabHost = (host: string) => GITLAB_HOSTS.has(host) || host.startsWith("gitlab.");

function toUrl(link: string): { url: URL; isGit: boolean } | undefined {
  let text = link.trim().replace(/^(scm:)?git:(?!\/\/)|^scm:(?=git:\/\/|https?:|git@)/i, "");
  let isGit = text !== link.trim() || /^(git\+|git:|ssh:|git@)/i.test(text) || /\.git\/?(#.*)?$/.test(text);
  text = text.replace(/^git\+/i, "");
  const shorthand = /^([a-z]+):(?!\/)(.+)/.exec(text);
  if (shorthand && SHORTHANDS.has(shorthand[1]!)) text = `${SHORTHANDS.get(shorthand[1]!)}/${shorthand[2]}`;
  const [, scheme, authority, port, colon, rest] =
    /^(?:([a-z+]+):\/\/|\/\/)?(?:[^/@\s]+@)?([\w.-]+\.[a-z][\w-]+)(:\d+(?=\/))?(?:(:)\/?|\/)(\S+)$/i.exec(text) ?? [];
  if (!authority || (scheme && !/^(https?|git|ssh)$/i.test(scheme))) return undefined;
  // In `https://first.last:pass/word@host/...`, what looks like the host and the path is a user and a password.
  if (/^https?$/i.test(scheme ?? "") && colon && rest!.includes("@")) return undefined;
  isGit ||= !!colon;
  // An ssh or git port says nothing about where the web service listens.
  const url = URL.parse(`https://${authority}${/^https$/i.test(scheme ?? "") ? (port ?? "") : ""}/${rest}`);
  return url ? { url, isGit } : undefined;
}

/** The folder in `tree/REF/DIR`, Bitbucket's `src/REF/DIR` and Gitea's `src/branch/REF/DIR`. */
function directoryIn(tail: string[]) {
  const [page, ...rest] = tail[0] === "-" ? tail.slice(1) : tail;
  if (page !== "tree" && page !== "src") return undefined;
  return rest.slice(page === "src" && /^(branch|tag|commit)$/.test(rest[0] ?? "") ? 2 : 1).join("/") || undefined;
}

/**
 * Any link to a known forge gives its repository. On another host a link could be any web page, so it counts only
 * if it is spelled as a git address or the caller knows it to be one (`declared`).
 */
export function parseRepository(link: string, { declared = false } = {}): RepositoryAddress | undefined {
  const parsed = link.length <= 2000 ? toUrl(link) : undefined;
  if (!parsed) return undefined;
  const named = parsed.url.host.replace(/^www\./, "");
  const host = HOST_ALIASES[named] ?? named;
  // pip writes the revision after an @, and GitLab once kept its downloads under /repository.
  const segments = parsed.url.pathname
    .replace(/(?<=[^/])@.*|\/repository\/archive\.[\w.]+$/, "")
    .split("/")
    .filter(Boolean);
  const isForge = TWO_LEVEL_HOSTS.has(host) || isGitLabHost(host);
  if (!isForge && !parsed.isGit && !declared) return undefined;

  const end = segments.findIndex((segment, i) => (i > 1 && PAGE.test(segment)) || segments[i - 1]?.endsWith(".git"));
  const depth = TWO_LEVEL_HOSTS.has(host) ? 2 : end < 0 ? segments.length : end;
  const parts = segments.slice(0, depth);
  const path = parts.join("/").replace(/\.git$/i, "");
  const wellFormed = path.split("/").every((part) => SEGMENT.test(part) && !/^(\.+|-)$/.test(part));
  if (!wellFormed || PLACEHOLDERS.has(`${host}/${path}`.toLowerCase())) return undefined;
  if (isForge && (parts.length < 2 || RESERVED_OWNERS.has(parts[0]!.toLowerCase()))) return undefined;
  const directory = directoryIn(segments.slice(depth));
  return { url: `https://${host}/${path}`, host, path, ...(directory && { directory }) };
}

export interface LinkCandidate {
  link: string | null | undefined;
  /** The field that held it, such as "npm homepage". */
  foundBy: string;
  /** The field is meant for the source repository, so an unknown host is believed. */
  declared?: boolean;
  directory?: string;
}

/**
 * The first candidate that is a repository. Give them in order: source field, issue tracker, homepage, other links.
 * One that counts only because its field is `declared` could be any web page, so it comes after all the others.
 */
export function firstRepository(candidates: LinkCandidate[]): RepositoryLink | undefined {
  const certainFirst = [...candidates.map((candidate) => ({ ...candidate, declared: false })), ...candidates];
  for (const { link, foundBy, declared, directory: stated } of certainFirst) {
    const address = link ? parseRepository(link, { declared }) : undefined;
    if (!address) continue;
    const directory = stated?.replace(/^\.?\/+|^\.$|\/+$/g, "") || address.directory;
    return { url: address.url, ...(directory && { directory }), foundBy };
  }
  return undefined;
}
