import type { DependencySource } from "./contract.ts";

/** Nearly every name: only a scope's @ needs encoding. */
const USUAL_NAME = /^@?[\w./-]*$/;

const encode = (part: string) =>
  /^[\w.-]*$/.test(part) ? part : encodeURIComponent(part.toWellFormed()).replaceAll("%3A", ":");

/**
 * Written here because packageurl-js lowercases npm names (`JSONStream` and `jsonstream` are two packages)
 * and refuses Swift and CRAN purls without a version.
 */
export function purlOf(type: string, name: string, version: string | null): string {
  // A repository on another host has that host in its name. No owner on GitHub has a dot in theirs.
  if (type === "github" && !/^[^./]+\//.test(name)) return purlOf("generic", name, version);
  if (USUAL_NAME.test(name) && version !== null) return `pkg:${type}/${name.replace("@", "%40")}@${encode(version)}`;
  const path = encode(type === "maven" ? name.replace(":", "/") : name).replaceAll("%2F", "/");
  return `pkg:${type}/${path}${version === null ? "" : `@${encode(version)}`}`;
}

export const withoutQualifiers = (purl: string) => purl.split("?", 1)[0]!;

/** What stays the same when a package's version or origin changes. */
export const withoutVersion = (purl: string) => withoutQualifiers(purl).replace(/@[^/]*$/, "");

/** Reports do not name private registries. This host can never exist, and tells a reader that it is no public one. */
export const PRIVATE_REGISTRY = "https://private.invalid";

/** The qualifier, with its `?`, that says where a package comes from. The address must hold no credentials. */
export const originQualifier = (kind: "registry" | "git", url: string) =>
  `?${kind === "git" ? "vcs_url=git%2B" : "repository_url="}${encodeURIComponent(url.toWellFormed())}`;

export interface ParsedPurl {
  type: string;
  /** As the registry spells it: `@scope/name`, `group:artifact`, a module path. */
  name: string;
  version: string | null;
  qualifiers: Record<string, string>;
}

/** Undefined if the text is no purl. The name keeps its letter case. */
export function parsePurl(text: string): ParsedPurl | undefined {
  // Loaded on first use: a scan of lockfiles writes purls, and reads none.
  const { PackageURL } = require("packageurl-js") as typeof import("packageurl-js");
  try {
    // The library reads qualifiers as a form, in which the + of git+https would be a space.
    const literal = text.replace(/\?.*/, (query) => query.replaceAll("+", "%2B"));
    const [rawType, namespace, name, version, qualifiers] = PackageURL.parseString(literal);
    if (!rawType || !name) return undefined;
    const type = rawType.toLowerCase();
    // A CPAN namespace is the uploader, who is no part of a distribution's name.
    const prefix = namespace && type !== "cpan" ? namespace + (type === "maven" ? ":" : "/") : "";
    return {
      type,
      name: prefix + name,
      version: version ?? null,
      qualifiers: Object.fromEntries(new URLSearchParams(qualifiers)),
    };
  } catch {
    return undefined;
  }
}

/** Tools also put `vcs_url` on ordinary registry packages. It is the source only if it names a revision or stands alone. */
export function sourceInPurl({ version, qualifiers }: ParsedPurl): DependencySource | undefined {
  const { repository_url: registry, vcs_url: vcs } = qualifiers;
  if (registry) return { kind: "registry", url: registry.includes("://") ? registry : `https://${registry}` };
  const isSource = vcs && (!version || /#[\da-f]{7,64}$/.test(vcs) || !!URL.parse(vcs)?.pathname.includes("@"));
  return isSource ? { kind: "git", url: vcs } : undefined;
}
