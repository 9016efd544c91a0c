import * as v from "valibot";
import type { Dependency, Format, ParseContext } from "../contract.ts";
import { InputError } from "../errors.ts";
import { byName, stringOr } from "../syntax/table.ts";
import { inFile } from "../syntax/nearby.ts";
import { parseYaml } from "../syntax/yaml.ts";
import { isVersion } from "./constraint.ts";

const text = v.nullish(v.string());
const Address = v.nullish(stringOr("url", { url: text }));
const Spec = v.nullable(
  stringOr("version", { version: text, hosted: Address, git: Address, path: text, sdk: text }),
  {},
);
type Spec = v.InferOutput<typeof Spec>;
export const Specs = v.nullish(byName(Spec), {});

const Pubspec = v.object({
  name: text,
  publish_to: text,
  workspace: v.nullish(v.array(v.string()), []),
  dependencies: Specs,
  dev_dependencies: Specs,
  dependency_overrides: Specs,
});

const OVERRIDES_FILE = "pubspec_overrides.yaml";
const Overrides = v.nullable(v.object({ dependency_overrides: v.optional(v.nullable(byName(Spec))) }));

/** Where this file has overrides, pub reads them in place of the pubspec's. */
function separateOverrides(context: ParseContext) {
  const found = context.read(OVERRIDES_FILE);
  if (!found?.split("\n").some((line) => /^\s*[^#\s]/.test(line))) return undefined;
  const { data, lineOf } = inFile(OVERRIDES_FILE, () => parseYaml(found, Overrides));
  return data?.dependency_overrides ? { specs: data.dependency_overrides, lineOf, file: OVERRIDES_FILE } : undefined;
}

/** Undefined for a package of the SDK or in a folder. */
export function askedFor({ version, hosted, git, path, sdk }: Spec): Omit<Dependency, "name"> | undefined {
  if (path || sdk) return undefined;
  const url = (git ?? hosted)?.url;
  if (git) return { version: null, source: { kind: "git", url: url ?? "" } };
  // Before Dart 2.15 a bare `hosted` value was the package's name.
  const source = url?.includes("/") || url?.includes("$") ? { kind: "registry" as const, url } : undefined;
  return { version: version && isVersion(version) ? version : null, constraint: version ?? undefined, source };
}

export const pubspecYaml: Format = {
  id: "pubspec-yaml",
  files: ["pubspec.yaml"],
  statesSources: true,
  parse(source, context) {
    const { data, lineOf } = parseYaml(source, Pubspec);
    const overrides = separateOverrides(context) ?? { specs: data.dependency_overrides, lineOf, file: undefined };
    const overriding = new Map(Object.entries(overrides.specs));
    const declared = (["dependencies", "dev_dependencies"] as const).flatMap((section) =>
      Object.entries(data[section]).map(([name, spec]) => ({
        name,
        spec: overriding.get(name) ?? spec,
        dev: section === "dev_dependencies",
        line: lineOf(section, name),
      })),
    );
    if (!data.name && !declared.length) throw new InputError('not a pubspec: it has no "name"', { line: 1 });
    const names = new Set(declared.map(({ name }) => name));
    const onlyOverridden = [...overriding]
      .filter(([name]) => !names.has(name))
      .map(([name, spec]) => ({
        name,
        spec,
        direct: false,
        line: overrides.lineOf("dependency_overrides", name),
        file: overrides.file,
      }));
    const dependencies = [...declared, ...onlyOverridden].flatMap(({ spec, ...entry }) => {
      const asked = askedFor(spec);
      return asked ? [{ ...entry, ...asked }] : [];
    });
    return {
      dependencies,
      members: data.workspace,
      localNames: data.name ? [data.name] : [],
      unpublished: data.publish_to === "none",
      links: declared.flatMap(({ spec, dev }) => (spec.path ? { folder: spec.path, dev } : [])),
      overrides: [...overriding.keys()].map((name) => ({ name })),
    };
  },
};
