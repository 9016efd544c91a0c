// Whether a package may be looked up by name. When in doubt it is private, and its name stays on this machine.
import type { DependencySource, Ecosystem, Registry, RepositoryLink } from "../../resolvers/contract.ts";
import { bareAddress } from "../../resolvers/registry-settings/read.ts";
import { parseRepository } from "../../resolvers/repository-url.ts";
import { type NamePattern, nameTestOf } from "../model/name-pattern.ts";
import { once } from "../model/once.ts";

export type Provenance =
  | { origin: "registry"; registry?: Registry; sideRegistry?: string; alsoAt?: string[] }
  | { origin: "git"; repository?: RepositoryLink; ownHostOnly?: true }
  /** `privateHost` is a host or a registry's name, with no credentials. `privateAddress` is what `mirrors` would name. */
  | { origin: "private"; privateHost: string; privateAddress?: string; mirrorAdvice?: string };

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
  return [host, ...folders.slice(0, folders.findIndex(isPast))].join("/");
}

/** Whether a mirror's entry names this very repository, and not just a server that it shares with others. */
const isNamedBy = (mirror: string, address: string, name: string) =>
  address.startsWith(mirror) &&
  (`${registryIn(address, name)}/` === mirror ||
    /^(\+?simple\/|index\/|(v3\/)?index\.json\/)?$/.test(address.slice(mirror.length)));

/** An address with no host is a folder on the builder's machine. */
function addressOf({ url }: DependencySource) {
  const address = bareAddress(url);
  return address.startsWith("/") ? "a local source/" : address;
}

const hostIn = (address: string) => address.slice(0, address.indexOf("/"));

function privateAt(source: DependencySource, name: string): Provenance {
  const address = addressOf(source);
  const privateHost = hostIn(address);
  const mayBeMirror = source.kind === "registry" ? !source.declaredPrivate : /\.|:\d/.test(privateHost);
  return { origin: "private", privateHost, privateAddress: mayBeMirror ? registryIn(address, name) : undefined };
}

export function createOriginRule(mirrors: string[], privateNames: NamePattern[]) {
  const isDeclaredPrivate = nameTestOf(privateNames);
  // Entries that record no source all get the same one from the settings.
  let last: { url?: string; address: string } = { address: "" };
  const mirrored = mirrors.map(bareAddress);
  const prefixes = new Map<Ecosystem, string[]>();

  function isPublic(ecosystem: Ecosystem, address: string) {
    return once(prefixes, ecosystem, () => ecosystem.publicHosts.map(bareAddress)).some((prefix) =>
      address.startsWith(prefix),
    );
  }

  /** `setting` is where the tool's settings send the name, which a lockfile's own address does not tell. */
  return (ecosystem: Ecosystem, name: string, source?: DependencySource, setting?: DependencySource): Provenance => {
    if (isDeclaredPrivate(ecosystem.id, name)) {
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
      if (repository || source.kind === "git")
        return { origin: "git", repository, ...(source.declaredPrivate && { ownHostOnly: true }) };
    }
    if (source.url !== last.url) last = { url: source.url, address: addressOf(source) };
    const { address } = last;
    if (!isPublic(ecosystem, address)) {
      if (source.declaredPrivate || !mirrored.some((mirror) => address.startsWith(mirror)))
        return privateAt(source, name);
      const route = [source, setting].find((each) => each?.dedicated ?? each?.declaredPrivate);
      const isOpen = (at: string) => isPublic(ecosystem, at) || mirrored.some((mirror) => isNamedBy(mirror, at, name));
      if (route && !isOpen(addressOf(route))) return privateAt(route, name);
    }
    const host = hostIn(address);
    const others = ecosystem.otherRegistries ?? {};
    if (Object.hasOwn(others, host)) return { origin: "registry", registry: others[host], sideRegistry: host };
    return { origin: "registry", registry: ecosystem.registry, ...(source.alsoAt && { alsoAt: source.alsoAt }) };
  };
}
