// The globs by which a config names packages.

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
  const glob = new Bun.Glob(flatten(pattern.glob));
  // Python's names are listed in their normal form, which people rarely type.
  const pythonGlob = new Bun.Glob(flatten(pattern.glob).replace(/[-_.]+/g, "-"));
  return ({ ecosystem, name, version }) =>
    (pattern.ecosystem ?? ecosystem) === ecosystem &&
    (glob.match(flatten(name)) ||
      glob.match(flatten(`${name}@${version}`)) ||
      (ecosystem === "python" && pythonGlob.match(name)));
}
