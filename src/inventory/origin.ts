// Whether a package may be looked up by name. When in doubt it is private, and its name stays on this machine.
import type { DependencySource, Ecosystem, Registry, RepositoryLink } from "../../resolvers/contract.ts";
import { parseRepository } from "../../resolvers/repository-url.ts";
import { matcherOf, type NamePattern } from "../model/name-pattern.ts";

export type Provenance =
  | { origin: "registry"; registry?: Registry; sideRegistry?: string }
  | { origin: "git"; repository?: RepositoryLink }
  /** `privateHost` is a host or a registry's name, with no credentials. */
  | { origin: "private"; privateHost: string; privateAddress?: string };

/** `host/path/` in lower case, with no scheme or credentials. */
function bare(address: string) {
  const [, host = "", path = ""] = /^(?:[\w+.-]+:\/\/)?(?:[^/]*@)?([^/?#]*)([^?#]*)/.exec(address.trim()) ?? [];
  return `${host.replace(/:(443|80)$/, "")}${path.replace(/(\.git)?\/?$/, "")}/`.toLowerCase();
}

/** The registry's own part of a package's address: up to the name, a download folder, or what may be a token. */
function registryIn(address: string, name: string) {
  const [host = "", ...folders] = address.split("/");
  const [first] = name.toLowerCase().split("/");
  const isPast = (folder: string, i: number) =>
    !folder ||
    folder === first ||
    folder.startsWith(`${first}%2f`) ||
    /^(?=.*\d)[\w=-]{16,}$|\.(tgz|zip|gz|whl)$/.test(folder) ||
    (folder === "packages" && /^[\da-f]{2}$/.test(folders[i + 1] ?? ""));
  return /\.|:\d/.test(host) ? [host, ...folders.slice(0, folders.findIndex(isPast))].join("/") : undefined;
}

export function createOriginRule(mirrors: string[], privateNames: NamePattern[]) {
  const declaredPrivate = privateNames.map(matcherOf);
  // Entries that record no source all get the same one from the settings.
  let last = { url: "", address: bare("") };
  const prefixes = new Map<Ecosystem, string[]>();

  return (ecosystem: Ecosystem, name: string, source: DependencySource | undefined): Provenance => {
    if (declaredPrivate.some((matches) => matches({ ecosystem: ecosystem.id, name, version: null }))) {
      return { origin: "private", privateHost: "a source that the config calls private" };
    }
    if (!source) return { origin: "registry", registry: ecosystem.registry };
    if (source.kind !== "registry") {
      const address = parseRepository(source.url, { declared: source.kind === "git" });
      const repository = address && {
        url: address.url,
        directory: address.directory,
        foundBy: "the dependency's git address",
      };
      if (repository || source.kind === "git") return { origin: "git", repository };
    }
    if (!prefixes.has(ecosystem)) prefixes.set(ecosystem, [...ecosystem.publicHosts, ...mirrors].map(bare));
    if (source.url !== last.url) last = { url: source.url, address: bare(source.url) };
    const { address } = last;
    const host = address.slice(0, address.indexOf("/"));
    if (!prefixes.get(ecosystem)!.some((prefix) => address.startsWith(prefix))) {
      return { origin: "private", privateHost: host || "a local source", privateAddress: registryIn(address, name) };
    }
    const others = ecosystem.otherRegistries ?? {};
    if (Object.hasOwn(others, host)) return { origin: "registry", registry: others[host], sideRegistry: host };
    return { origin: "registry", registry: ecosystem.registry };
  };
}
