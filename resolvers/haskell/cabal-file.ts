import type { Dependency, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { reachable } from "../lock-graph.ts";
import { fieldsNamed, itemsOf, readSections, type Section, valueOf, wordsOf } from "./cabal-syntax.ts";
import { compareVersions, isPartOfGhc, pinnedVersion, readRequirement } from "./version.ts";

/** The given sections and the `common` ones that they import, however indirectly. */
function withImports(sections: Section[], chosen: (section: Section) => boolean) {
  const commons = new Map(sections.filter(({ kind }) => kind === "common").map((each) => [each.name, each]));
  const importsOf = (section: Section) => wordsOf(section, "import").flatMap((name) => commons.get(name) ?? []);
  return reachable(sections.filter(chosen), importsOf);
}

/** What the sections ask for in these fields, without the package's own libraries. */
function requirementsIn(sections: [Section, ...Section[]], fields: string[]) {
  const [top] = sections;
  // Before format 3.4 the bare name of an internal library hid any package of that name.
  const shadowing = compareVersions(/\d[\d.]*/.exec(valueOf(top, "cabal-version") ?? "")?.[0] ?? "1", "3.4") < 0;
  const libraries = shadowing ? sections.filter(({ kind }) => kind === "library") : [];
  const own = new Set([valueOf(top, "name"), ...libraries.map(({ name }) => name)]);
  return sections.flatMap((section) =>
    fieldsNamed(section, ...fields)
      .flatMap(itemsOf)
      .map(({ text, line }) => ({ ...readRequirement(text, line), line, section }))
      .filter(({ name }) => !own.has(name) && !isPartOfGhc(name)),
  );
}

/** What a user of the package must build: its libraries' needs or, if it has none, its programs'. */
export function runtimeRequirements(sections: [Section, ...Section[]]) {
  const wanted = sections.some(({ kind }) => kind === "library") ? "library" : "executable";
  const used = withImports(sections, ({ kind }) => kind === wanted || !kind);
  const needs = requirementsIn(sections, ["build-depends"]).filter(({ section }) => used.has(section));
  return [...Map.groupBy(needs, ({ name }) => name)].map(([name, [first]]) => ({
    name,
    constraint: first!.constraint,
  }));
}

export const cabalFile: Format = {
  id: "cabal",
  files: ["*.cabal"],
  limits: "Every branch of a conditional counts.",
  parse(text) {
    const sections = readSections(text);
    const own = valueOf(sections[0], "name");
    if (!own) throw new InputError('not a Cabal package description: "name" is missing', { line: 1 });
    const shipped = withImports(sections, ({ kind }) => !/^(test-suite|benchmark|common)$/.test(kind));
    const dependencies = requirementsIn(sections, ["build-depends", "build-tool-depends", "setup-depends"]).map(
      ({ section, ...asked }): Dependency => ({
        ...asked,
        version: pinnedVersion(asked.constraint),
        dev: !shipped.has(section),
      }),
    );
    return { dependencies, localNames: [own] };
  },
};
