// One POM as plain data, and what it means together with its parents. The scan and the registry client share it.
import { newerFormat } from "../errors.ts";
import { elementsAt, parseXml, textAt, type XmlElement } from "../syntax/xml.ts";
import { compareVersions } from "./versions.ts";

export interface Coordinates {
  group?: string;
  artifact?: string;
  version?: string;
}

export interface PomDependency extends Coordinates {
  scope?: string;
  optional: boolean;
  /** Type and classifier, by which Maven tells two entries for one artifact apart. */
  variant: string;
  line: number;
}

/** What both the project and each of its profiles can declare. */
interface Section {
  properties: [name: string, value: string][];
  dependencies: PomDependency[];
  managed: PomDependency[];
  modules: string[];
  repositories: { id?: string; url?: string }[];
}

export interface Pom extends Coordinates, Section {
  parent?: Coordinates & { relativePath: string; line?: number };
  /** Those that are active by default are also merged into the POM itself. */
  profiles: Section[];
  relocation?: Coordinates & { message?: string };
  scm: string[];
  issues?: string;
  homepage?: string;
  description?: string;
  license?: string;
}

const NEWEST_MODEL = "4.2.0";
const MAX_VALUE_LENGTH = 2000;
export const MAX_ANCESTORS = 12;

const coordinatesOf = (element: XmlElement): Coordinates => ({
  group: textAt(element, "groupId"),
  artifact: textAt(element, "artifactId"),
  version: textAt(element, "version"),
});

const toDependency = (element: XmlElement): PomDependency => ({
  ...coordinatesOf(element),
  scope: textAt(element, "scope"),
  optional: textAt(element, "optional") === "true",
  variant: `${textAt(element, "type") ?? "jar"}:${textAt(element, "classifier") ?? ""}`,
  line: element.line,
});

function sectionOf(elements: XmlElement[]): Section {
  const all = (...path: string[]) => elements.flatMap((element) => elementsAt(element, ...path));
  return {
    properties: all("properties").flatMap(({ children }) =>
      children.map(({ name, text }): [string, string] => [name, text]),
    ),
    dependencies: all("dependencies", "dependency").map(toDependency),
    managed: all("dependencyManagement", "dependencies", "dependency").map(toDependency),
    modules: [...all("modules", "module"), ...all("subprojects", "subproject")].map(({ text }) => text),
    repositories: all("repositories", "repository").map((each) => ({
      id: textAt(each, "id"),
      url: textAt(each, "url"),
    })),
  };
}

export function readPom(text: string): Pom {
  const project = parseXml(text, "project");
  const [model] = elementsAt(project, "modelVersion");
  if (model && /^[\d.]+$/.test(model.text) && model.text !== "4.0.0" && compareVersions(model.text, NEWEST_MODEL) > 0) {
    throw newerFormat("POM model", model.text, NEWEST_MODEL, { line: model.line });
  }
  const [parent] = elementsAt(project, "parent");
  const [relocation] = elementsAt(project, "distributionManagement", "relocation");
  const profiles = elementsAt(project, "profiles", "profile");
  const isActive = (profile: XmlElement) => textAt(profile, "activation", "activeByDefault") === "true";
  return {
    ...sectionOf([project, ...profiles.filter(isActive)]),
    group: textAt(project, "groupId") ?? textAt(parent, "groupId"),
    artifact: textAt(project, "artifactId"),
    version: textAt(project, "version") ?? textAt(parent, "version"),
    parent: parent && {
      ...coordinatesOf(parent),
      line: parent.line,
      relativePath: elementsAt(parent, "relativePath")[0]?.text ?? "..",
    },
    profiles: profiles.filter((profile) => !isActive(profile)).map((profile) => sectionOf([profile])),
    relocation: relocation && { ...coordinatesOf(relocation), message: textAt(relocation, "message") },
    scm: ["url", "connection", "developerConnection"].flatMap((field) => textAt(project, "scm", field) ?? []),
    issues: textAt(project, "issueManagement", "url"),
    homepage: textAt(project, "url"),
    description: textAt(project, "description"),
    license: textAt(project, "licenses", "license", "name"),
  };
}

/** Fills in `${name}`. What cannot be filled in stays as written. */
export type Expand = (text: string | undefined) => string | undefined;

/** `lineage` is a POM and then its ancestors, nearest first. */
export function expanderOf(lineage: Pom[], overrides: Section["properties"] = []): Expand {
  const values = new Map([...lineage.toReversed().flatMap(({ properties }) => properties), ...overrides]);
  const own = lineage[0];
  for (const [path, coordinates] of [
    ["", own],
    ["parent.", own?.parent],
  ] as const) {
    const group = coordinates?.group ?? lineage.find((pom) => pom.group)?.group;
    const version = coordinates?.version ?? lineage.find((pom) => pom.version)?.version;
    for (const [field, value] of Object.entries({ groupId: group, artifactId: coordinates?.artifact, version })) {
      if (value === undefined) continue;
      values.set(`project.${path}${field}`, value).set(`pom.${path}${field}`, value);
      if (!values.has(path + field)) values.set(path + field, value);
    }
  }

  // Each property is worked out once, so that neither a cycle nor a chain that doubles can run away.
  const known = new Map<string, string | undefined>();
  function valueOf(name: string, depth: number) {
    if (!known.has(name) && values.has(name) && depth < 50) {
      known.set(name, undefined).set(name, expand(values.get(name)!, depth + 1));
    }
    return known.get(name);
  }
  function expand(text: string, depth: number): string | undefined {
    if (text.length > MAX_VALUE_LENGTH) return undefined;
    const result = text.replace(/\$\{([^${}]+)\}/g, (written, name: string) => valueOf(name, depth) ?? written);
    return result.length > MAX_VALUE_LENGTH ? undefined : result;
  }
  return (text) => text && (expand(text, 0) ?? "${...}");
}

export const nameOf = ({ group, artifact }: Coordinates, expand: Expand) =>
  `${expand(group) ?? ""}:${expand(artifact) ?? ""}`;

/** Versions and scopes from `dependencyManagement`, with properties filled in. */
export type Management = Map<string, { version?: string; scope?: string }>;

export const keyOf = (entry: PomDependency, expand: Expand) => `${nameOf(entry, expand)}:${expand(entry.variant)}`;

/** The first entry for an artifact wins. `imported` holds what the bills of materials manage, which comes last. */
export function managementOf(entries: PomDependency[], expand: Expand, imported: Management[] = []): Management {
  const own = entries
    .filter(({ scope }) => scope !== "import")
    .map((entry) => [keyOf(entry, expand), { version: expand(entry.version), scope: expand(entry.scope) }] as const);
  return new Map([...own, ...imported.flatMap((management) => [...management])].toReversed());
}

export const importsOf = (entries: PomDependency[]) => entries.filter(({ scope }) => scope === "import");

/** An entry with its properties and its management applied. */
export function settle(entry: PomDependency, expand: Expand, management: Management) {
  const managed = management.get(keyOf(entry, expand));
  return {
    name: nameOf(entry, expand),
    constraint: expand(entry.version) ?? managed?.version,
    scope: expand(entry.scope) ?? managed?.scope ?? "compile",
  };
}
