// Reads the text by which a config names packages, and refuses text that no package could match.
import type { Ecosystem } from "../../resolvers/contract.ts";
import { findEcosystem } from "../../resolvers/identity.ts";
import { parsePurl } from "../../resolvers/purl.ts";
import { idsOf, mistake, nearest, unknownWord } from "../model/errors.ts";
import { type NamePattern, splitGlob } from "../model/name-pattern.ts";

/** Runtimes and repositories have purls of these types, and names that their purls do not give. */
const OTHER_PURL_TYPES = ["generic", "github"];

export const hasWildcard = (glob: string) => /[*?[{]/.test(glob);

function fromPurl(text: string, place: string, ecosystems: Ecosystem[]): NamePattern {
  // Reports write the @ of a scope as %40, and people do not.
  const purl = parsePurl(text.replace(/^(pkg:[^/]+\/)@/i, "$1%40"));
  if (!purl) throw mistake(place, `"${text}" is not a valid purl; they look like pkg:npm/left-pad`);
  const glob = purl.name + (purl.version ? `@${purl.version}` : "");
  const origin = purl.qualifiers.vcs_url ? "git" : undefined;
  if (OTHER_PURL_TYPES.includes(purl.type)) return { purlType: purl.type, glob, origin };
  const ecosystem = ecosystems.find(({ purlType }) => purlType === purl.type);
  if (ecosystem) return { ecosystem: ecosystem.id, glob, origin };
  const types = [...ecosystems.map(({ purlType }) => purlType), ...OTHER_PURL_TYPES];
  throw mistake(place, unknownWord("purl type", purl.type, types));
}

function fromName(text: string, place: string, ecosystems: Ecosystem[]): NamePattern {
  // Not the :: of a Perl module, nor the :// of an address.
  const [, prefix, rest = ""] = /^([\w#-]+):(?![:/])(.*)/s.exec(text) ?? [];
  // A repository on the command line goes by the words that named it.
  if (!prefix || /^(git|github|gitlab|bitbucket)$/.test(prefix)) return { glob: text };
  const ecosystem = prefix === "runtime" ? prefix : findEcosystem(prefix, ecosystems)?.id;
  if (ecosystem) return { ecosystem, glob: rest };
  // A Maven name has a colon of its own, as in junit:junit, so an unknown prefix need not be a slip.
  const words = [...idsOf(ecosystems), ...ecosystems.flatMap(({ aliases }) => aliases), "runtime"];
  if (!rest.includes("/") && (!nearest(prefix, words) || rest.startsWith(prefix))) return { glob: text };
  throw mistake(place, `"${text}" can never match: ${unknownWord("ecosystem", prefix, words)}`);
}

function flawIn({ ecosystem, glob }: NamePattern, ecosystems: Ecosystem[]) {
  const [name] = splitGlob(glob);
  const count = (characters: RegExp) => glob.match(characters)?.length;
  if (!name) return "it names no package";
  if (/[<>=]|.@[\^~]/.test(glob)) return "a version follows an @, and is exact or a glob such as 1.*, never a range";
  if (/^\s|\s$|,\s/.test(glob)) return "it has a stray space; give each package an entry of its own";
  if (count(/[[{]/g) !== count(/[\]}]/g)) return "a bracket is not closed";
  const isMaven = ecosystems.some(({ id, purlType }) => id === ecosystem && purlType === "maven");
  if (isMaven && !hasWildcard(name) && name.split(":").length !== 2) return "write it as GROUP:ARTIFACT[@VERSION]";
  return undefined;
}

/** `[ECOSYSTEM:]NAME[@VERSION]` or a purl, either with wildcards. */
export function patternOf(text: string, place: string, ecosystems: Ecosystem[]): NamePattern {
  const pattern = (/^pkg:/i.test(text) ? fromPurl : fromName)(text, place, ecosystems);
  const flaw = flawIn(pattern, ecosystems);
  if (flaw) throw mistake(place, `"${text}" can never match: ${flaw}`);
  return pattern;
}

/** For a setting about a name, whatever its version and origin. */
export function namePatternOf(text: string, place: string, ecosystems: Ecosystem[]): NamePattern {
  const { ecosystem, purlType, glob } = patternOf(text, place, ecosystems);
  const owner = purlType ? ecosystems.find((each) => each.purlType === purlType)?.id : ecosystem;
  if (ecosystem === "runtime" || (purlType && !owner))
    throw mistake(place, `"${text}" can never match: this setting is for the packages of a registry`);
  return { ecosystem: owner, glob: splitGlob(glob)[0] };
}
