import * as v from "valibot";
import type { Dependency, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { byName } from "../syntax/table.ts";
import { parseToml } from "../syntax/toml.ts";
import { checkFormat } from "../syntax/faults.ts";
import { frameworkAt } from "./frameworks.ts";
import { askedFor, isCoordinate } from "./versions.ts";

const text = v.optional(v.string());
const Version = v.union([v.string(), v.object({ ref: text, strictly: text, require: text, prefer: text })]);
const Library = v.union([
  v.string(),
  v.object({ module: text, group: text, name: text, version: v.optional(Version) }),
]);
const CatalogFile = v.object({
  metadata: v.optional(v.object({ format: v.optional(v.object({ version: text })) })),
  versions: v.optional(byName(Version), {}),
  libraries: v.optional(byName(Library), {}),
  plugins: v.fallback(byName(v.union([v.string(), v.object({ id: text, version: v.optional(Version) })])), {}),
  bundles: v.optional(byName(v.array(v.string())), {}),
});
const NEWEST_FORMAT = 1.1;

/** All by their accessor, as a build script spells it after `libs.`. */
export interface Catalog {
  versions: Map<string, string | undefined>;
  /** A library is a list of one; bundles start with `bundles.`. */
  libraries: Map<string, Dependency[]>;
  /** Each `name` is a plugin's id. */
  plugins: Dependency[];
}

export const accessorOf = (alias: string) => alias.replace(/[-_]/g, ".");

/** `prefer` alone pins nothing. */
const constraintOf = (version: v.InferOutput<typeof Version> | undefined) =>
  typeof version === "string" ? version : (version?.strictly ?? version?.require);

export function readCatalog(content: string): Catalog {
  const { data, lineOf } = parseToml(content, CatalogFile);
  checkFormat("catalog format", data.metadata?.format?.version, NEWEST_FORMAT, lineOf("metadata"));
  const versions = new Map(
    Object.entries(data.versions).map(([alias, version]) => [accessorOf(alias), constraintOf(version)]),
  );
  const libraries = new Map<string, Dependency[]>();
  for (const [alias, library] of Object.entries(data.libraries)) {
    const line = lineOf("libraries", alias);
    const written =
      typeof library === "string" ? library : (library.module ?? `${library.group ?? ""}:${library.name ?? ""}`);
    const [group, artifact = "", inline] = written.split(":").map((part) => part.trim());
    const name = `${group}:${artifact}`;
    if (!isCoordinate(name)) throw new InputError(`the library "${alias}" needs a group and a name`, { line });
    const version = typeof library === "string" ? inline : library.version;
    const reference = typeof version === "object" && version.ref && accessorOf(version.ref);
    if (reference && !versions.has(reference)) {
      throw new InputError(`the library "${alias}" refers to a version that [versions] lacks`, { line });
    }
    libraries.set(accessorOf(alias), [
      { name, ...askedFor(reference ? versions.get(reference) : constraintOf(version)), line },
    ]);
  }
  const bundles = Object.entries(data.bundles).map(
    ([alias, members]) =>
      [`bundles.${accessorOf(alias)}`, members.flatMap((member) => libraries.get(accessorOf(member)) ?? [])] as const,
  );
  const plugins = Object.entries(data.plugins).map(([alias, plugin]) => {
    const [name = "", version] =
      typeof plugin === "string" ? plugin.split(":") : ([plugin.id, plugin.version] as const);
    const asked =
      typeof version === "object" && version.ref ? versions.get(accessorOf(version.ref)) : constraintOf(version);
    return { name, ...askedFor(asked), line: lineOf("plugins", alias) };
  });
  return { versions, libraries: new Map([...libraries, ...bundles]), plugins };
}

export const versionCatalog: Format = {
  id: "gradle-catalog",
  files: ["*.versions.toml"],
  mayBeEmpty: true,
  limits: "Every library counts, whether or not a build script uses it. Plugins are left out.",
  parse(content) {
    const { libraries, plugins } = readCatalog(content);
    const dependencies = [...new Set([...libraries.values()].flat())].map((each) => ({ ...each, offered: true }));
    const runtimes = [...dependencies, ...plugins].flatMap(({ name, constraint, line }) =>
      frameworkAt(name, constraint, line),
    );
    return { dependencies, runtimes };
  },
};
