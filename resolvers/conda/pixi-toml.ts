import * as v from "valibot";
import type { Dependency, Format, ParseContext } from "../contract.ts";
import { normaliseName, pinnedVersion, soundsLikeDev, sourceAt } from "../python/requirement.ts";
import { registryAt } from "../registry-settings/read.ts";
import type { Document, Path } from "../syntax/lines.ts";
import { stringOr, table } from "../syntax/table.ts";
import { parseToml } from "../syntax/toml.ts";
import { validate } from "../syntax/validate.ts";
import { channelsAround } from "./channels.ts";
import { isVirtual, parseMatchSpec, runtimesAmong } from "./match-spec.ts";

const text = v.optional(v.string());
const Entries = table(
  stringOr("version", { version: text, channel: text, index: text, git: text, url: text, path: text }),
);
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

/** The tables of pixi.toml, which are also those under `[tool.pixi]` in pyproject.toml. */
export function pixiDependencies(document: Document<unknown>, context: ParseContext): Dependency[] {
  const { data, lineOf } = validate(Manifest, document);
  const channels = channelsAround(context);
  const features = [
    { path: [] as Path, feature: data, dev: false },
    ...[...data.feature].map(([name, feature]) => ({ path: ["feature", name], feature, dev: soundsLikeDev(name) })),
  ];
  return features.flatMap(({ path, feature, dev }) => {
    const inForce = [feature, data, data.workspace, data.project];
    const anyChannel = channels.anyOf([
      "nodefaults",
      ...inForce.flatMap((each) => each.channels.map(({ channel }) => channel)),
    ]);
    // pixi asks its further indexes first.
    const options = inForce.find((each) => each["pypi-options"])?.["pypi-options"];
    const mainIndex = options?.["extra-index-urls"][0] ?? options?.["index-url"];
    const targets = [...feature.target].map(([name, tables]) => ({ at: [...path, "target", name], tables }));
    return [{ at: path, tables: feature }, ...targets].flatMap(({ at, tables }) =>
      [...CONDA_LISTS, "pypi-dependencies" as const].flatMap((list) =>
        [...tables[list]].flatMap(
          ([name, { version = "*", channel, index = mainIndex, git, url, path: folder }]): Dependency | [] => {
            const own = git ? ({ kind: "git", url: git } as const) : url ? sourceAt(url) : undefined;
            if (folder !== undefined || (url && !own) || isVirtual(name)) return [];
            const place = { dev, line: lineOf(...at, list, name) };
            if (list === "pypi-dependencies") {
              const source = own ?? (index ? registryAt(index) : undefined);
              return {
                ecosystem: "python",
                name: normaliseName(name),
                version: pinnedVersion(version),
                constraint: version,
                source,
                ...place,
              };
            }
            const { version: exact = null, constraint } = parseMatchSpec(`${name} ${version}`) ?? {};
            return {
              name: name.toLowerCase(),
              version: exact,
              constraint,
              source: own ?? (channel ? channels.named(channel) : anyChannel),
              ...place,
            };
          },
        ),
      ),
    );
  });
}

export const pixiToml: Format = {
  id: "pixi-toml",
  files: ["pixi.toml"],
  limits: "`[package]` is not read, and `[tool.pixi]` in pyproject.toml only beside a pixi.lock.",
  parse(source, context) {
    const dependencies = pixiDependencies(parseToml(source, v.unknown()), context);
    return { dependencies, runtimes: context.namesBeside().includes("pixi.lock") ? [] : runtimesAmong(dependencies) };
  },
};
