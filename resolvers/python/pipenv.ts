import * as v from "valibot";
import type { Dependency, Format, Link } from "../contract.ts";
import { registryAt } from "../registry-settings/read.ts";
import { InputError } from "../errors.ts";
import { table } from "../syntax/table.ts";
import { parseJson } from "../syntax/json.ts";
import type { Document } from "../syntax/lines.ts";
import { parseToml } from "../syntax/toml.ts";
import { validate } from "../syntax/validate.ts";
import { checkFormat } from "../syntax/faults.ts";
import { normaliseName, soundsLikeDev } from "./requirement.ts";
import { fromTable, TableEntry } from "./table-entry.ts";

const NEWEST_SPEC = 6;

const Sources = v.optional(v.array(v.object({ name: v.optional(v.string()), url: v.string() })), []);

/** Every table that is not a setting is a category of packages. An entry that names no index comes from the first. */
function readCategories(
  { data, lineOf }: Document<object>,
  settings: string[],
  sources: v.InferOutput<typeof Sources>,
) {
  const rest = Object.fromEntries(Object.entries(data).filter(([key]) => !settings.includes(key)));
  const indexes = new Map(sources.map(({ name, url }) => [name, url]));
  const dependencies: Dependency[] = [];
  const links: (Link & { name: string })[] = [];
  for (const [category, entries] of validate(table(table(TableEntry)), { data: rest, lineOf }).data) {
    for (const [name, entry] of entries) {
      const found = fromTable(name, entry);
      const index = entry.index ? (indexes.get(entry.index) ?? entry.index) : sources[0]?.url;
      const apart = index !== sources[0]?.url && { dedicated: true };
      const source = found?.source ?? (index && index !== "pypi" ? { ...registryAt(index), ...apart } : undefined);
      if (found) dependencies.push({ ...found, source, dev: soundsLikeDev(category), line: lineOf(category, name) });
      else links.push({ name: normaliseName(name), folder: entry.path, dev: soundsLikeDev(category) });
    }
  }
  return { dependencies, links };
}

export const pipfile: Format = {
  id: "pipfile",
  files: ["Pipfile"],
  statesSources: true,
  mayBeEmpty: true,
  parse(text) {
    const document = parseToml(text, v.looseObject({ source: Sources }));
    const settings = ["source", "requires", "scripts", "pipenv", "pipfile"];
    const { dependencies, links } = readCategories(document, settings, document.data.source);
    return { dependencies, links };
  },
};

const PipfileLock = v.looseObject({
  _meta: v.optional(v.object({ "pipfile-spec": v.optional(v.number(), NEWEST_SPEC), sources: Sources }), {}),
  default: v.optional(v.unknown()),
});

export const pipfileLock: Format = {
  id: "pipfile-lock",
  files: ["Pipfile.lock"],
  locks: ["pipfile"],
  limits: "It records no edges, and needs the Pipfile beside it to tell direct from transitive.",
  parse(text) {
    const document = parseJson(text, PipfileLock);
    if (!document.data.default && !text.includes('"_meta"'))
      throw new InputError('not a Pipenv lockfile: it has neither "_meta" nor "default"', { line: 1 });
    const { "pipfile-spec": spec, sources } = document.data["_meta"];
    checkFormat("pipfile-spec", spec, NEWEST_SPEC, document.lineOf("_meta", "pipfile-spec"));
    const { dependencies, links } = readCategories(document, ["_meta"], sources);
    return { dependencies, localNames: links.map(({ name }) => name) };
  },
};
