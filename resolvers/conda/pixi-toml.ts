import * as v from "valibot";
import type { Dependency, DependencySource, Format, ParseContext } from "../contract.ts";
import { normaliseName, pinnedVersion, soundsLikeDev, sourceAt } from "../python/requirement.ts";
import { registryAt } from "../registry-settings/read.ts";
import type { Document, Path } from "../syntax/lines.ts";
import { stringOr, table } from "../syntax/table.ts";
import { parseToml } from "../syntax/toml.ts";
import { validate } from "../syntax/validate.ts";
import { channelsAround } from "./channels.ts";
import { isVirtual, parseMatchSpec, runtimesAmong } from "./match-spec.ts";

const text = v.optional(v.string());
const Entry = stringOr("version", { version: text, channel: text, index: text, git: text, url: text, path: text });
type Entry = v.InferOutput<typeof Entry>;
const Entries = table(Entry);
const CONDA_LISTS = ["dependencies", "host-dependencies", "build-dependencies"] as const;
const lists = {
  dependencies: Entries,
  "host-dependencies": Entries,
  "build-dependencies": Entries,
  "pypi-dependencies": Entries,
};
const settings = {
  channels: v.optional(v.array(stringOr("channel", { channel: v.string() })), []),
  "pypi-options": v.optional(v.object({ "index-url": text, "extra-index-urls": v.optional(v.array(v.string()), []) })),
};
const Feature = v.object({ ...lists, ...settings, target: table(v.object(lists)) });
const Workspace = v.optional(v.object(settings), {});
const Manifest = v.object({ ...Feature.entries, feature: table(Feature), workspace: Workspace, project: Workspace });

function fromPyPI(name: string, { version = "*", index }: Entry, mainIndex: string | undefined): Dependency {
  const url = index ?? mainIndex;
  const source = url ? registryAt(url) : undefined;
  return {
    ecosystem: "python",
    name: normaliseName(name),
    version: pinnedVersion(version),
    constraint: version,
    source,
  };
}

function fromConda(name: string, { version: range = "*" }: Entry, source: DependencySource | undefined): Dependency {
  const { version = null, constraint } = parseMatchSpec(`${name} ${range}`) ?? {};
  return { name: name.toLowerCase(), version, constraint, source };
}

/** A feature's own lists and those of each of its platforms, as one. */
function entriesOf(feature: v.InferOutput<typeof Feature>) {
  const targets = [...feature.target].map(([name, tables]) => ({ path: ["target", name], tables }));
  return [{ path: [], tables: feature }, ...targets].flatMap(({ path, tables }) =>
    [...CONDA_LISTS, "pypi-dependencies" as const].flatMap((list) =>
      [...tables[list]].map(([name, entry]) => ({
        name,
        entry,
        isPython: list === "pypi-dependencies",
        path: [...path, list, name],
      })),
    ),
  );
}

/** The tables of pixi.toml, which are also those under `[tool.pixi]` in pyproject.toml. */
export function readPixiManifest(document: Document<unknown>, context: ParseContext) {
  const { data, lineOf } = validate(Manifest, document);
  const channels = channelsAround(context);
  const features = [
    { at: [] as Path, feature: data, dev: false },
    ...[...data.feature].map(([name, feature]) => ({ at: ["feature", name], feature, dev: soundsLikeDev(name) })),
  ];
  const dependencies: Dependency[] = [];
  const localNames: string[] = [];
  for (const { at, feature, dev } of features) {
    const inForce = [feature, data, data.workspace, data.project];
    const listed = inForce.flatMap((each) => each.channels.map(({ channel }) => channel));
    const anyChannel = channels.anyOf(["nodefaults", ...listed]);
    // pixi asks its further indexes first.
    const options = inForce.find((each) => each["pypi-options"])?.["pypi-options"];
    const mainIndex = options?.["extra-index-urls"][0] ?? options?.["index-url"];
    for (const { name, entry, isPython, path } of entriesOf(feature)) {
      const address = entry.git
        ? ({ kind: "git", url: entry.git } as const)
        : entry.url
          ? sourceAt(entry.url)
          : undefined;
      if (entry.path !== undefined && !isPython) localNames.push(name);
      if (entry.path !== undefined || (entry.url && !address) || isVirtual(name)) continue;
      const found = isPython
        ? fromPyPI(name, entry, mainIndex)
        : fromConda(name, entry, entry.channel ? channels.named(entry.channel) : anyChannel);
      dependencies.push({ ...found, source: address ?? found.source, dev, line: lineOf(...at, ...path) });
    }
  }
  return { dependencies, localNames };
}

export const pixiToml: Format = {
  id: "pixi-toml",
  files: ["pixi.toml"],
  mayBeEmpty: true,
  limits: "`[package]` is not read, and `[tool.pixi]` in pyproject.toml only beside a pixi.lock.",
  parse(source, context) {
    const found = readPixiManifest(parseToml(source, v.unknown()), context);
    return { ...found, runtimes: context.namesBeside().includes("pixi.lock") ? [] : runtimesAmong(found.dependencies) };
  },
};
