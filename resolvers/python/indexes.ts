// Which index an installer would ask for a name. An index that is asked besides PyPI keeps no name secret, because the
// installer sends each one to PyPI as well; one that is asked first or alone does.
import * as v from "valibot";
import { normaliseName } from "./requirement.ts";

export const PYPI = "https://pypi.org/simple";
/** Stands for the address where packages come from folders and links alone. */
export const NO_INDEX = "no-index";

const text = v.optional(v.string());
const flag = v.optional(v.boolean());
const list = <S extends v.GenericSchema>(item: S) => v.optional(v.array(item), []);

const uvUrls = { "no-index": flag, "index-url": text, "extra-index-url": list(v.string()) };
export const UvIndexes = v.object({
  ...uvUrls,
  index: list(v.object({ name: text, url: v.string(), explicit: flag, default: flag })),
  pip: v.optional(v.object(uvUrls), {}),
});
export const PoetryIndexes = list(v.object({ name: v.string(), url: text, priority: text, secondary: flag }));
export const PdmIndexes = list(v.object({ name: v.string(), url: text, include_packages: list(v.string()) }));

/** uv asks its further indexes before the default one, and stops at the first that has the name. */
export function uvIndex({ index, pip, ...top }: v.InferOutput<typeof UvIndexes>): string | undefined {
  if (top["no-index"] ?? pip["no-index"]) return NO_INDEX;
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
