// What a word on the command line stands for.
import type { DependencySource, Ecosystem } from "../../resolvers/contract.ts";
import { findEcosystem } from "../../resolvers/identity.ts";
import { parsePurl, purlOf, sourceInPurl } from "../../resolvers/purl.ts";
import { parseRepository } from "../../resolvers/repository-url.ts";
import { nearest, unknownWord, UsageError } from "../model/errors.ts";
import { type PathTarget, pathTarget } from "../files/named-files.ts";
import type { Package } from "./graph.ts";

export type PackageTarget = {
  kind: "package";
  ecosystem: Ecosystem;
  name: string;
  version: string | null;
  source?: DependencySource;
};
export type Target = PathTarget | PackageTarget | { kind: "repository"; pkg: Package };

export const isPathTarget = (target: Target): target is PathTarget => "path" in target;

function repositoryTarget(name: string, purl: string, known: Partial<Package>): Target {
  const listed = {
    ecosystem: "git",
    name,
    version: null,
    purl,
    direct: true,
    dev: false,
    dependsOn: [],
    locations: [],
  };
  return { kind: "repository", pkg: { ...listed, identity: purl.toLowerCase(), origin: "git", ...known } };
}

function remoteTarget(word: string, link: string, declared: boolean) {
  const address = parseRepository(link, { declared });
  if (!address) return undefined;
  const { url, host, path, directory } = address;
  const purl = host === "github.com" ? purlOf("github", path, null) : purlOf("generic", `${host}/${path}`, null);
  return repositoryTarget(word, purl, { repository: { url, directory, foundBy: "the command line" } });
}

function packageTarget(ecosystem: Ecosystem, name: string, version: string | null, source?: DependencySource): Target {
  if (!name || /[\s\\?#]|(^|\/)\.\.?(\/|$)/.test(name))
    throw new UsageError(`"${name}" is not a ${ecosystem.id} package name`);
  if (ecosystem.purlType.startsWith("github") && !name.includes("/"))
    throw new UsageError(`"${name}" names no repository; write ${ecosystem.id}:OWNER/NAME`);
  return { kind: "package", ecosystem, name: ecosystem.normaliseName?.(name) ?? name, version, source };
}

function purlTarget(word: string, ecosystems: Ecosystem[]): Target {
  const purl = parsePurl(word);
  if (!purl) throw new UsageError(`"${word}" is not a valid purl; they look like pkg:npm/left-pad@1.3.0`);
  const forge =
    ["github", "gitlab", "bitbucket"].includes(purl.type) && remoteTarget(word, `${purl.type}:${purl.name}`, true);
  if (forge) return forge;
  const ecosystem = ecosystems.find(({ purlType }) => purlType === purl.type);
  if (!ecosystem)
    throw new UsageError(
      unknownWord(
        "purl type",
        purl.type,
        ecosystems.map(({ purlType }) => purlType),
      ),
    );
  return packageTarget(ecosystem, purl.name, purl.version, sourceInPurl(purl));
}

/** `NAME[@VERSION]`, where a name may start with an @ of its own. */
export function splitVersion(text: string): [name: string, version: string | null] {
  const at = text.lastIndexOf("@");
  return at > 0 ? [text.slice(0, at), text.slice(at + 1) || null] : [text, null];
}

/** A password or a token in an address must not reach a report or a message. */
export const withoutSecrets = (word: string) =>
  word
    .replace(/(?<=https?:\/\/)[^/]*@/i, "")
    // A password may hold a slash. Digits before one are a port.
    .replace(/(?<=:\/\/)[^/:@]*:(?!\d+\/)[^@]*@(?:[^/]*@)?/, "")
    .replace(/^(?!pkg:)[^/:@]+:[^/:@]+@(?=[\w.-]+\.[a-z]+\/)/i, "")
    .replace(/^([\w+.-]+:\/\/[^?]*)\?.*/, "$1");

export function parseTarget(typed: string, ecosystems: Ecosystem[], commands: string[] = []): Target {
  const existing = pathTarget(typed);
  if (existing) return existing;
  const word = withoutSecrets(typed);
  if (/^pkg:/i.test(word)) return purlTarget(word, ecosystems);
  if (/^git:(?!\/\/)/.test(word)) {
    const folder = pathTarget(word.slice(4) || ".");
    if (folder?.kind !== "folder") throw new UsageError(`${word}: there is no such folder`);
    return repositoryTarget(word, purlOf("generic", word, null), { localPath: folder.path });
  }
  const [, prefix, rest] = /^([a-z][\w#-]*):(?![/\\])(.*)/i.exec(word) ?? [];
  // `github:OWNER/NAME` is an address, though the word is a purl type too.
  const ecosystem = prefix && prefix.toLowerCase() !== "github" && findEcosystem(prefix, ecosystems);
  if (ecosystem) {
    // Maven's own spelling is group:artifact:version.
    const [name, version] = splitVersion(
      ecosystem.purlType === "maven" ? rest!.replace(/^([^:]+:[^:]+):/, "$1@") : rest!,
    );
    return packageTarget(ecosystem, name, version === "latest" ? null : version);
  }
  const isAddress = word.includes("://");
  const remote = remoteTarget(word, word, isAddress);
  if (remote) return remote;
  if (isAddress) throw new UsageError(`${word} is not the address of a repository`);
  if (prefix) {
    const names = ecosystems.map(({ id }) => id);
    const aliases = ecosystems.flatMap((each) => each.aliases);
    throw new UsageError(unknownWord("ecosystem", prefix, nearest(prefix, aliases) ? [...names, ...aliases] : names));
  }
  const command = nearest(word, commands);
  const hint = command ? `did you mean "upkeep ${command}"?` : `for a package, name its ecosystem, as in npm:${word}`;
  throw new UsageError(`${word}: no such file or folder${/[/\\.]/.test(word) && word[0] !== "@" ? "" : `; ${hint}`}`);
}
