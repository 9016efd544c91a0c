import * as v from "valibot";
import type { Dependency, Format } from "../contract.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { byName } from "../syntax/table.ts";
import type { Path } from "../syntax/lines.ts";
import { validate } from "../syntax/validate.ts";
import { parseYaml } from "../syntax/yaml.ts";
import { isPartOfGhc, pinnedVersion, readRequirement } from "./version.ts";

const Text = v.optional(v.string());
const Details = v.object({ name: Text, version: Text, git: Text, github: Text, path: Text });
const Wanted = v.nullable(v.union([v.string(), Details]), "");
const Dependencies = v.union([v.string(), v.array(Wanted), byName(Wanted)]);

/** Keys whose value is a section, or a list of them. */
const SECTIONS = new Set(["library", "executable", "custom-setup", "when", "then", "else"]);
/** Keys whose value maps names to sections. */
const NAMED_SECTIONS = new Set(["internal-libraries", "executables", "tests", "benchmarks"]);

const entriesOf = (value: unknown) => Object.entries<unknown>(typeof value === "object" ? { ...value } : {});

/** Each `dependencies` field, and each place that takes its content from another file. */
function* partsOf(section: unknown, path: Path): Generator<{ path: Path; value?: unknown }> {
  if (typeof section === "string") yield { path };
  for (const [key, value] of entriesOf(section)) {
    const here = [...path, key];
    if (key === "defaults") yield { path: here };
    else if (key === "dependencies" && value !== null) yield { path: here, value };
    else if (NAMED_SECTIONS.has(key) || (SECTIONS.has(key) && Array.isArray(value))) {
      for (const [name, inner] of entriesOf(value)) yield* partsOf(inner, [...here, name]);
    } else if (SECTIONS.has(key)) yield* partsOf(value, here);
  }
}

function toDependency(key: string, wanted: v.InferOutput<typeof Wanted>, line?: number): Dependency | undefined {
  const { name = "", version = "", git, github, path } = typeof wanted === "string" ? { version: wanted } : wanted;
  const asked = readRequirement(`${key || name} ${version}`.trim().replace(/\s+/g, " "), line);
  if (path) return undefined;
  const url = git ?? (github && `https://github.com/${github}`);
  if (url) return { ...asked, version: null, source: { kind: "git", url }, line };
  return { ...asked, version: pinnedVersion(asked.constraint), line };
}

export const hpack: Format = {
  id: "hpack",
  files: ["package.yaml"],
  // pnpm and others use this file name too.
  recognises: (text) =>
    /^(library|executables?|internal-libraries|ghc-options|default-extensions):|^ *(source-dirs:|- base\b)/m.test(text),
  limits: "`defaults` and `!include` are not followed. Every branch of a `when` counts.",
  parse(text) {
    const { data, lineOf } = parseYaml(text, v.looseObject({ name: Text }));
    const own = new Set([data.name, ...entriesOf(data["internal-libraries"]).map(([name]) => name)]);
    const dependencies: Dependency[] = [];
    const warnings: Warnings = [];
    for (const { path, value } of partsOf(data, [])) {
      if (value === undefined || (typeof value === "string" && /\.ya?ml$/.test(value))) {
        warnings.push({ message: `${path.join(".")} comes from a file that is not read`, line: lineOf(...path) });
        continue;
      }
      const list = validate(Dependencies, { data: value, lineOf: (...rest) => lineOf(...path, ...rest) }).data;
      const isMap = typeof list === "object" && !Array.isArray(list);
      for (const [key, wanted] of Object.entries(typeof list === "string" ? [list] : list)) {
        const found = toDependency(isMap ? key : "", wanted, lineOf(...path, key));
        if (!found || own.has(found.name) || isPartOfGhc(found.name)) continue;
        dependencies.push({ ...found, dev: path[0] === "tests" || path[0] === "benchmarks" });
      }
    }
    return { dependencies, warnings, localNames: data.name ? [data.name] : [] };
  },
};
