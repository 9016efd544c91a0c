// The globs by which a config names packages.
import { ecosystems } from "../../resolvers/index.ts";
import { parsePurl } from "../../resolvers/purl.ts";

export interface NamePattern {
  /** An ecosystem's id. Absent: any. */
  ecosystem?: string;
  /** On the name, or on `name@version`, in any letter case. `*` also matches `/`. */
  glob: string;
  /** The glob is on the name in a purl of this type. */
  purlType?: string;
  /** Only the copy that comes from there. */
  origin?: string;
}

export interface Named {
  ecosystem: string;
  name: string;
  version: string | null;
  purl?: string;
  origin?: string;
}

/** The name, which may start with an @ of its own, and the version with its @. */
export function splitGlob(glob: string): [name: string, version: string] {
  const [, name = "", version = ""] = /^(.[^@]*)(.*)/s.exec(glob) ?? [];
  return [name, version];
}

/** Bun's `*` stops at a slash, so both sides swap theirs for a character that no name has. */
const flatten = (text: string) => text.toLowerCase().replaceAll("/", "\u0001");

export function matcherOf(pattern: NamePattern): (subject: Named) => boolean {
  const [nameGlob, versionGlob] = splitGlob(pattern.glob);
  function testOf(spell: (name: string) => string) {
    const glob = new Bun.Glob(flatten(spell(nameGlob) + versionGlob));
    return ({ name, version }: Pick<Named, "name" | "version">) =>
      glob.match(flatten(spell(name))) || glob.match(flatten(`${spell(name)}@${version}`));
  }
  const asWritten = testOf(String);
  if (pattern.purlType) {
    return ({ purl }) => {
      // An action is a repository on GitHub too, and other tools give it that type.
      const spelled = pattern.purlType === "github" ? purl?.replace(/^pkg:githubactions\//, "pkg:github/") : purl;
      const parsed = spelled?.startsWith(`pkg:${pattern.purlType}/`) && parsePurl(spelled);
      return !!parsed && asWritten(parsed);
    };
  }
  // People rarely type a name in the form that a lockfile lists.
  const byKey = new Map(ecosystems.map(({ id, nameKey }) => [id, nameKey && testOf(nameKey)]));
  return (subject) =>
    (pattern.ecosystem ?? subject.ecosystem) === subject.ecosystem &&
    (pattern.origin ?? subject.origin) === subject.origin &&
    (asWritten(subject) || !!byKey.get(subject.ecosystem)?.(subject));
}

/** Whether any of the patterns names a package, whatever its version. */
export function nameTestOf(patterns: NamePattern[]): (ecosystem: string, name: string) => boolean {
  const matchers = patterns.map(matcherOf);
  return (ecosystem, name) => matchers.some((matches) => matches({ ecosystem, name, version: null }));
}
