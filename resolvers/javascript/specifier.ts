// What the right-hand side of a dependency means, in a manifest or a lockfile.
import type { Dependency, DependencySource } from "../contract.ts";
import { parseRepository } from "../repository-url.ts";

export const JSR_HOST = "jsr.io";

type Specifier = Pick<Dependency, "name" | "version" | "source">;

const EXACT = /^[=v]?(\d+\.\d+\.\d+(?:-[\w.-]+)?(?:\+[\w.-]+)?)$/;
/** `exec:` builds a package on the spot, and `runtime:` is Node itself. */
const LOCAL =
  /^((file|link|portal|workspace|root|exec|runtime):|\.{1,2}(\/|\\|$)|~\/|\/|[a-z]:[\\/]|[^:]+\.t(ar\.)?gz$)/i;
const GIT = /^(git(\+\w+)?:|ssh:|git@|(github|gitlab|bitbucket|gist):)/;
const GITHUB_SHORTHAND = /^[\w.-]+\/[\w.-]+(#.*)?$/;
const PROTOCOL = /^([a-z][\w-]*):(.*)$/;

/** Splits `name@rest`, minding a scope's own @. */
export function splitAt(text: string): [name: string, rest: string] {
  const at = text.indexOf("@", 1);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}

/** Yarn escapes the addresses that it nests in a specifier. */
export const unescapeNested = (text: string) =>
  text.replace(/%([2-7][\da-f])/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));

/** The source that a download address stands for; undefined if it is no address. */
function sourceOf(address: string): DependencySource | undefined {
  if (GIT.test(address)) return { kind: "git", url: address };
  if (!/^https?:\/\//i.test(address)) return undefined;
  // Registries, GitLab's among them, keep tarballs at NAME/-/FILE.tgz; a few use NAME/download/.
  if (/\/-\/(@[^/]+\/)?[^/]+\.tgz([#?].*)?$/.test(address)) return { kind: "registry", url: address };
  if (parseRepository(address)) return { kind: "git", url: address };
  return { kind: address.includes("/download/") ? "registry" : "archive", url: address };
}

export const fromJsr = (name: string, version: string | null): Specifier => ({
  name,
  version,
  source: { kind: "registry", url: `https://${JSR_HOST}` },
});

/** npm's tools know the JSR package `@scope/name` as `@jsr/scope__name`. */
function fromRegistry(name: string, range: string): Specifier {
  const version = EXACT.exec(range)?.[1] ?? null;
  const [, scope, jsrName] = /^@jsr\/([^_]+)__(.+)$/.exec(name) ?? [];
  return scope ? fromJsr(`@${scope}/${jsrName}`, version) : { name, version };
}

/** The part after `npm:` or `jsr:` is a range, or another package's name with or without one. */
export function aliasTarget(name: string, target: string): [name: string, range: string] {
  return /^($|[\^~<>=*]|\d+(?![\w-])|v\d+\.|latest$)/.test(target) && !target.includes("@")
    ? [name, target]
    : splitAt(target);
}

/** Yarn's `patch:NAME@SPECIFIER#FILE` stands for the package that it patches. */
export function withoutPatch(specifier: string): string {
  let text = specifier;
  // A patched package may be patched again, by Yarn's own fixes.
  for (let layers = 0; layers < 3 && text.startsWith("patch:"); layers++) {
    text = splitAt(unescapeNested(text.slice("patch:".length).split("#")[0]!))[1];
  }
  return text;
}

/** Undefined for a workspace or path package. */
export function readSpecifier(name: string, specifier: string): Specifier | undefined {
  // Nearly every entry of a lockfile.
  if (/^\d+\.\d+\.\d+$/.test(specifier) && !name.startsWith("@jsr/")) return { name, version: specifier };
  const text = withoutPatch(specifier.trim());
  if (LOCAL.test(text)) return undefined;
  const source = sourceOf(GITHUB_SHORTHAND.test(text) ? `github:${text}` : text);
  if (source) return { name, version: null, source };
  const [, protocol, target = ""] = PROTOCOL.exec(text) ?? [];
  if (!protocol) return fromRegistry(name, text);
  const found = fromRegistry(...aliasTarget(name, target));
  if (protocol === "npm" || protocol === "npmjs") return found;
  if (protocol === "jsr") return fromJsr(found.name, found.version);
  // pnpm lets a project give its registries names.
  return { ...found, source: { kind: "registry", url: protocol } };
}

/** A lockfile's entry: `reference` is its version or address, and `resolved` the download, where one is recorded. */
export function readLocked(name: string, reference: string, resolved?: string): Specifier | undefined {
  const found = resolved?.startsWith("file:") ? undefined : readSpecifier(name, reference);
  const source = found && !found.source && resolved ? sourceOf(resolved) : undefined;
  if (!found || !source) return found;
  // A registry puts the version in the address. Any other download is not the release of that number.
  const isRelease = source.kind === "registry" || (source.kind === "archive" && source.url.includes(reference));
  return { name: found.name, version: isRelease ? found.version : null, source };
}
