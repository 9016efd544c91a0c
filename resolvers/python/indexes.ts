// Which index an installer would ask for a name. An index that is asked besides PyPI keeps no name secret, because the
// installer sends each one to PyPI as well; one that is asked first or alone does.
import * as v from "valibot";
import type { DependencySource, ParseContext } from "../contract.ts";
import { homeFiles, inFile } from "../syntax/nearby.ts";
import { parseToml } from "../syntax/toml.ts";
import { normaliseName, registryAt } from "./requirement.ts";

export const PYPI = "https://pypi.org/simple";

const text = v.optional(v.string());
const flag = v.optional(v.boolean());
const list = <S extends v.GenericSchema>(item: S) => v.optional(v.array(item), []);

const uvUrls = { "index-url": text, "extra-index-url": list(v.string()) };
export const UvIndexes = v.object({
  ...uvUrls,
  index: list(v.object({ name: text, url: v.string(), explicit: flag, default: flag })),
  pip: v.optional(v.object(uvUrls), {}),
});
export const PoetryIndexes = list(v.object({ name: v.string(), url: text, priority: text, secondary: flag }));
export const PdmIndexes = list(v.object({ name: v.string(), url: text, include_packages: list(v.string()) }));

/** uv asks its further indexes before the default one, and stops at the first that has the name. */
export function uvIndex({ index, pip, ...top }: v.InferOutput<typeof UvIndexes>): string | undefined {
  const first =
    index.find((each) => !each.explicit && !each.default)?.url ??
    top["extra-index-url"][0] ??
    pip["extra-index-url"][0];
  return first ?? index.find((each) => each.default)?.url ?? top["index-url"] ?? pip["index-url"];
}

export function poetryIndex(sources: v.InferOutput<typeof PoetryIndexes>): string | undefined {
  const first = sources.find(
    ({ priority = "primary", secondary }) => !secondary && /^(primary|default)$/.test(priority),
  );
  return first && (first.url ?? (first.name.toLowerCase() === "pypi" ? PYPI : first.name));
}

/** PDM asks every source unless one claims the name; a source named `pypi` takes PyPI's place. */
export function pdmIndex(sources: v.InferOutput<typeof PdmIndexes>, name: string): string | undefined {
  const claims = (pattern: string) => new Bun.Glob(normaliseName(pattern)).match(name);
  const source =
    sources.find((each) => each.include_packages.some(claims)) ?? sources.find((each) => each.name === "pypi");
  return source && (source.url ?? source.name);
}

function pipIndex(settings: string): string | undefined {
  const ini = require("ini") as typeof import("ini");
  // Python's own reader takes `key: value` too.
  const { install, global } = ini.parse(settings.replace(/^index[-_]url[ \t]*[:=]/gm, "index-url=")) as Record<
    string,
    { "index-url"?: unknown } | undefined
  >;
  const address = install?.["index-url"] ?? global?.["index-url"];
  return typeof address === "string" ? address : undefined;
}

const uvFileIndex = (settings: string) => uvIndex(parseToml(settings, UvIndexes).data);

const VARIABLES = [
  "UV_INDEX",
  "UV_EXTRA_INDEX_URL",
  "UV_DEFAULT_INDEX",
  "UV_INDEX_URL",
  "PIP_INDEX_URL",
  "PDM_PYPI_URL",
];
const PROJECT_FILES = ["uv.toml", "pip.conf", "pip.ini"];
const HOME_FILES = [
  ".config/uv/uv.toml",
  "AppData/Roaming/uv/uv.toml",
  ".config/pip/pip.conf",
  "Library/Application Support/pip/pip.conf",
  "AppData/Roaming/pip/pip.ini",
  ".pip/pip.conf",
];

export function configuredSource(context: ParseContext): () => DependencySource | undefined {
  const indexIn = ({ path, text: settings }: { path: string; text: string }) =>
    inFile(path, () => (path.endsWith(".toml") ? uvFileIndex : pipIndex)(settings));
  const address = [
    ...PROJECT_FILES.flatMap((name) => context.readUpward(name)).map(indexIn),
    // UV_INDEX is a list, in which an index may be given a name: `name=URL`.
    ...VARIABLES.map((name) =>
      context.env[name]
        ?.trim()
        .split(/\s/)[0]
        ?.replace(/^[\w-]+=/, ""),
    ),
    ...homeFiles(context, HOME_FILES).map(indexIn),
  ].find(Boolean);
  return () => (address ? registryAt(address) : undefined);
}
