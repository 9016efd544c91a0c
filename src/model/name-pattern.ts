// The globs by which a config names packages.
import { ecosystems } from "../../resolvers/index.ts";

export interface NamePattern {
  /** An ecosystem's id. Absent: any. */
  ecosystem?: string;
  /** On the name, or on `name@version`, in any letter case. `*` also matches `/`. */
  glob: string;
}

export interface Named {
  ecosystem: string;
  name: string;
  version: string | null;
}

/** Bun's `*` stops at a slash, so both sides swap theirs for a character that no name has. */
const flatten = (text: string) => text.toLowerCase().replaceAll("/", "\u0001");

export function matcherOf(pattern: NamePattern): (subject: Named) => boolean {
  const [, nameGlob = "", versionGlob = ""] = /^(.[^@]*)(.*)/s.exec(pattern.glob) ?? [];
  function testOf(spell: (name: string) => string) {
    const glob = new Bun.Glob(flatten(spell(nameGlob) + versionGlob));
    return ({ name, version }: Named) =>
      glob.match(flatten(spell(name))) || glob.match(flatten(`${spell(name)}@${version}`));
  }
  const asWritten = testOf(String);
  // People rarely type a name in the form that a lockfile lists.
  const byKey = new Map(ecosystems.map(({ id, nameKey }) => [id, nameKey && testOf(nameKey)]));
  return (subject) =>
    (pattern.ecosystem ?? subject.ecosystem) === subject.ecosystem &&
    (asWritten(subject) || !!byKey.get(subject.ecosystem)?.(subject));
}
