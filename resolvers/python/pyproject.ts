import * as v from "valibot";
import type { Dependency, Format, Link, ParseContext } from "../contract.ts";
import { registryAt } from "../registry-settings/read.ts";
import { InputError } from "../errors.ts";
import { inFile, type Warnings } from "../syntax/nearby.ts";
import { oneOrMore, table } from "../syntax/table.ts";
import type { Document, Path } from "../syntax/lines.ts";
import { parseToml } from "../syntax/toml.ts";
import { PdmIndexes, pdmIndex, PoetryIndexes, poetryIndex, PYPI, UvIndexes, uvIndex } from "./indexes.ts";
import { dependencyOf, normaliseName, isDevExtra, parseRequirement } from "./requirement.ts";
import { readTarget } from "./requirements-lines.ts";
import { fromTable, TableEntry } from "./table-entry.ts";

const Strings = v.optional(v.array(v.string()), []);
const section = <E extends v.ObjectEntries>(entries: E) => v.pipe(v.optional(v.unknown(), {}), v.object(entries));

// Several entries for one name differ by marker.
const PoetryTable = table(oneOrMore(TableEntry));
const UvSource = v.intersect([TableEntry, v.object({ workspace: v.optional(v.unknown()) })]);

const Pyproject = v.object({
  project: section({
    name: v.optional(v.string()),
    dynamic: Strings,
    dependencies: Strings,
    "optional-dependencies": table(Strings),
  }),
  "dependency-groups": table(v.array(v.union([v.string(), v.object({ "include-group": v.string() })]))),
  tool: section({
    poetry: section({
      name: v.optional(v.string()),
      source: PoetryIndexes,
      dependencies: PoetryTable,
      "dev-dependencies": PoetryTable,
      group: table(v.object({ dependencies: PoetryTable })),
    }),
    pdm: section({
      source: PdmIndexes,
      resolution: section({ overrides: table(v.unknown()) }),
      "dev-dependencies": table(Strings),
    }),
    flit: section({ metadata: section({ requires: Strings, "requires-extra": table(Strings) }) }),
    rye: section({ "dev-dependencies": Strings }),
    uv: section({
      ...UvIndexes.entries,
      "dev-dependencies": Strings,
      "override-dependencies": Strings,
      sources: table(oneOrMore(UvSource)),
      workspace: v.optional(v.object({ members: Strings, exclude: Strings })),
    }),
  }),
});
type Pyproject = v.InferOutput<typeof Pyproject>;

/** The standard lists, and those of Flit, PDM, Rye and uv, hold requirement lines. */
function listedDependencies({ data, lineOf }: Document<Pyproject>, warnings: Warnings) {
  const { project, tool } = data;
  const groups = (path: Path, lists: Map<string, unknown[]>, isDev: typeof isDevExtra) =>
    [...lists].map(([name, lines]) => ({ path: [...path, name], lines, dev: isDev(name, lines) }));
  const lists = [
    { path: ["project", "dependencies"], lines: project.dependencies, dev: false },
    ...groups(["project", "optional-dependencies"], project["optional-dependencies"], isDevExtra),
    { path: ["tool", "flit", "metadata", "requires"], lines: tool.flit.metadata.requires, dev: false },
    ...groups(["tool", "flit", "metadata", "requires-extra"], tool.flit.metadata["requires-extra"], isDevExtra),
    ...groups(["dependency-groups"], data["dependency-groups"], () => true),
    ...groups(["tool", "pdm", "dev-dependencies"], tool.pdm["dev-dependencies"], () => true),
    ...(["uv", "rye"] as const).map((name) => ({
      path: ["tool", name, "dev-dependencies"],
      lines: tool[name]["dev-dependencies"],
      dev: true,
    })),
  ];
  return lists.flatMap(({ path, lines, dev }) =>
    lines.flatMap((text: unknown, index): Dependency | [] => {
      // A group that another includes is read in its own place.
      if (typeof text !== "string") return [];
      const [target, line] = [readTarget(text), lineOf(...path, index)];
      if (target === "local") return [];
      if (typeof target === "object") {
        const found = dependencyOf(target);
        return found ? { ...found, dev, line } : [];
      }
      if (!target && !text.includes("{"))
        throw new InputError(`"${path.join(".")}" holds a requirement that is not valid`, { line });
      warnings.push({ message: "the requirement does not say plainly which package it means", line });
      return [];
    }),
  );
}

function poetryDependencies({ data, lineOf }: Document<Pyproject>): Dependency[] {
  const { poetry } = data.tool;
  const indexes = new Map(poetry.source.map(({ name, url }) => [name.toLowerCase(), url]));
  const indexNamed = (name: string) => registryAt(indexes.get(name) ?? (name === "pypi" ? PYPI : name));
  const tables = [
    { path: ["dependencies"], entries: poetry.dependencies, dev: false },
    { path: ["dev-dependencies"], entries: poetry["dev-dependencies"], dev: true },
    ...[...poetry.group].map(([name, group]) => ({
      path: ["group", name, "dependencies"],
      entries: group.dependencies,
      dev: name !== "main",
    })),
  ];
  return tables.flatMap(({ path, entries, dev }) =>
    [...entries].flatMap(([name, choices]) =>
      choices.flatMap((entry) => {
        const found = name.toLowerCase() !== "python" && fromTable(name, entry);
        if (!found) return [];
        const source = found.source ?? (entry.source ? indexNamed(entry.source.toLowerCase()) : undefined);
        return { ...found, source, dev, line: lineOf("tool", "poetry", ...path, name) };
      }),
    ),
  );
}

/** Poetry 2 lists dependencies in [project], and says in its own table where they come from. */
function withPoetry(listed: Dependency[], document: Document<Pyproject>): Dependency[] {
  const own = poetryDependencies(document);
  const sources = new Map(own.map(({ name, source }) => [name, source]));
  const names = new Set(listed.map(({ name }) => name));
  const paths = new Set(
    [...document.data.tool.poetry.dependencies.keys()].map(normaliseName).filter((name) => !sources.has(name)),
  );
  return [
    ...listed
      .filter(({ name }) => !paths.has(name))
      .map((each) => ({ ...each, source: each.source ?? sources.get(each.name) })),
    ...own.filter(({ name, dev }) => dev || !names.has(name)),
  ];
}

/** A member of a uv workspace inherits the sources and indexes of its root. */
function workspaceAbove(context: ParseContext) {
  for (const { path, text } of context.readUpward("pyproject.toml")) {
    if (!path.includes("/") || !text.includes("workspace")) continue;
    const { uv } = inFile(path, () => parseToml(text, Pyproject)).data.tool;
    if (uv.workspace) return [uv];
  }
  return [];
}

/** Applies [tool.uv.sources] and the project's indexes; gives undefined for a workspace or path package. */
function placer({ tool }: Pyproject, context: ParseContext) {
  const uvTables = [...workspaceAbove(context), tool.uv];
  const sources = new Map(
    uvTables.flatMap((uv) => [...uv.sources].map(([name, [first]]) => [normaliseName(name), first])),
  );
  const indexes = new Map(uvTables.flatMap((uv) => uv.index.map(({ name, url }) => [name, url])));
  const mainIndex = uvTables.map(uvIndex).findLast(Boolean) ?? poetryIndex(tool.poetry.source);
  return (dependency: Dependency): Dependency | undefined => {
    const entry = sources.get(dependency.name);
    const placed = entry ? fromTable(dependency.name, entry) : dependency;
    if (!placed || entry?.workspace) return undefined;
    if (placed.source) return { ...dependency, version: placed.version, source: placed.source };
    const index = entry?.index
      ? (indexes.get(entry.index) ?? entry.index)
      : (pdmIndex(tool.pdm.source, dependency.name) ?? mainIndex);
    return index ? { ...dependency, source: registryAt(index) } : dependency;
  };
}

/** Path and workspace packages. Those of [tool.uv.sources] are what the placer has left out. */
function linksOf({ tool }: Pyproject, unplaced: Dependency[]): Link[] {
  const paths = new Map([...tool.uv.sources].map(([name, [first]]) => [normaliseName(name), first?.path]));
  return [
    ...unplaced.map(({ name, dev }) => ({ name, folder: paths.get(name), dev })),
    ...[...tool.poetry.dependencies.values()].flat().flatMap(({ path }) => (path ? { folder: path } : [])),
  ];
}

function overridesOf({ tool }: Pyproject) {
  const lines = [...tool.uv["override-dependencies"], ...tool.pdm.resolution.overrides.keys()];
  return lines.flatMap((line) => parseRequirement(line) ?? []).map(({ name }) => ({ name }));
}

export const pyproject: Format = {
  id: "pyproject",
  files: ["pyproject.toml"],
  statesSources: true,
  mayBeEmpty: true,
  limits:
    "Build requirements, Hatch environments and dependencies marked `dynamic` are not read. An extra counts as dev if its name says so, as `test` and `docs` do, or if it holds only type stubs.",
  parse(text, context) {
    const document = parseToml(text, Pyproject);
    const { project, tool } = document.data;
    const warnings: Warnings = [];
    if (project.dynamic.includes("dependencies") && !tool.poetry.dependencies.size) {
      warnings.push({
        message: "the dependencies are dynamic: the build computes them",
        line: document.lineOf("project", "dynamic"),
      });
    }
    const ownName = normaliseName(project.name ?? tool.poetry.name ?? "");
    const place = placer(document.data, context);
    const asked = withPoetry(listedDependencies(document, warnings), document).filter(({ name }) => name !== ownName);
    const dependencies = asked.flatMap((dependency) => place(dependency) ?? []);
    const { members = [], exclude = [] } = tool.uv.workspace ?? {};
    return {
      dependencies,
      warnings,
      localNames: ownName ? [ownName] : [],
      links: linksOf(
        document.data,
        asked.filter((dependency) => !place(dependency)),
      ),
      overrides: overridesOf(document.data),
      asksElsewhere: project.dynamic.includes("optional-dependencies"),
      members: [...members, ...exclude.map((glob) => `!${glob}`)],
    };
  },
};
