// The index that the installers' settings give to entries that record none.
import * as v from "valibot";
import type { DependencySource, ParseContext } from "../contract.ts";
import { registryAt, type Setting, settingsAt, strictest } from "../registry-settings/read.ts";
import { inFile } from "../syntax/nearby.ts";
import { oneOrMore, table } from "../syntax/table.ts";
import { parseToml } from "../syntax/toml.ts";
import { lenient, Text } from "../syntax/validate.ts";
import { NO_INDEX, pdmIndex, poetryIndex, PoetryIndexes, uvIndex, UvIndexes } from "./indexes.ts";
import { normaliseName } from "./requirement.ts";

/** PyTorch's index is public, and serves other builds of PyPI's packages. The rest are read-only mirrors. */
export const PUBLIC_HOSTS =
  `pypi.org www.pypi.org pypi.python.org files.pythonhosted.org download.pytorch.org pypi.tuna.tsinghua.edu.cn
  mirrors.tuna.tsinghua.edu.cn/pypi mirrors.aliyun.com/pypi mirrors.cloud.tencent.com/pypi www.piwheels.org`.split(
    /\s+/,
  );

const isOn = (value = "") => /^(1|y|yes|t|true|on)$/i.test(value.trim());
const parsed = <S extends v.GenericSchema>({ path, text }: Setting, schema: S) =>
  inFile(path, () => parseToml(text, schema).data);

/** Python's own reader takes `key: value` too, and a value that goes on in further indented lines. */
function pipIndex({ text }: Setting): string | undefined {
  const values = new Map<string, string>();
  let [section, key, depth] = ["", "", Infinity];
  for (const line of text.split("\n").filter((each) => !/^\s*([#;]|$)/.test(each))) {
    const indent = line.search(/\S/);
    const [, heading, name = "", value = ""] = /^(?:\[(.*)\]|-{0,2}([^=:]*)[=:](.*))/.exec(line.trim()) ?? [];
    if (indent > depth) values.set(key, values.get(key) || line.trim());
    else if (heading) [section, depth] = [heading, Infinity];
    else {
      [key, depth] = [`${section} ${name.trim().toLowerCase().replaceAll("_", "-")}`, indent];
      values.set(key, value.trim());
    }
  }
  const setting = (name: string) => values.get(`install ${name}`) || values.get(`global ${name}`);
  return isOn(setting("no-index")) ? NO_INDEX : setting("index-url");
}

const section = <E extends v.ObjectEntries>(entries: E) => v.optional(v.object(entries), {} as never);
const Placed = table(lenient(oneOrMore(v.object({ index: Text, source: Text }))));
const Pyproject = v.object({
  tool: section({
    uv: section({ ...UvIndexes.entries, sources: Placed }),
    poetry: section({ source: PoetryIndexes, dependencies: Placed, group: table(v.object({ dependencies: Placed })) }),
  }),
});
const PdmConfig = v.object({ pypi: table(v.unknown()) });
const Claiming = v.object({ url: v.optional(v.string()), include_packages: v.array(v.string()) });
const PoetryConfig = v.object({ plugins: section({ pypi_mirror: section({ url: Text }) }) });

const isPyproject = ({ path }: Setting) => path.endsWith("pyproject.toml");
/** Most say nothing of indexes, and the faults of those are not ours to report. */
const toolsIn = (setting: Setting) =>
  /tool\.poetry\.source|tool\.uv\.index|\b(index(-url)?|no-index) *=/.test(setting.text)
    ? parsed(setting, Pyproject).tool
    : undefined;

function uvSetting(setting: Setting) {
  const uv = isPyproject(setting) ? toolsIn(setting)?.uv : parsed(setting, UvIndexes);
  return uv && uvIndex(uv);
}

/** UV_INDEX is a list, in which an index may be given a name: `name=URL`. */
function inVariable({ path, text }: Setting) {
  if (/no_index$/i.test(path)) return isOn(text) ? NO_INDEX : undefined;
  return text.split(/\s/)[0]!.replace(/^[\w-]+=/, "");
}

const addressesIn = (settings: Setting[], read: (file: Setting) => unknown) =>
  settings.flatMap((setting) => {
    const url = setting.level === "variable" ? inVariable(setting) : read(setting);
    return url && typeof url === "string" ? { ...setting, url } : [];
  });

export const poetryMirror = (context: ParseContext) =>
  addressesIn(settingsAt(context, "poetry"), (file) => parsed(file, PoetryConfig).plugins.pypi_mirror.url)[0]?.url;
export const pipenvMirror = (context: ParseContext) => settingsAt(context, "pipenv")[0]?.text;

/** The names that the nearest pyproject.toml ties to an index other than its main one. */
function tiedNames(pyproject: Setting | undefined) {
  const tools = pyproject && toolsIn(pyproject);
  if (!tools) return new Map<string, string>();
  const { uv, poetry } = tools;
  const urls = new Map([...uv.index, ...poetry.source].map(({ name, url }) => [name?.toLowerCase(), url]));
  const main = uvIndex(uv) ?? poetryIndex(poetry.source);
  const tables = [uv.sources, poetry.dependencies, ...[...poetry.group.values()].map((each) => each.dependencies)];
  return new Map(
    tables
      .flatMap((each) => [...each])
      .flatMap(([name, entries]) => {
        const entry = entries?.[0];
        const url = urls.get((entry?.index ?? entry?.source ?? "").toLowerCase());
        return url && url !== main ? [[normaliseName(name), url] as const] : [];
      }),
  );
}

export function configuredSource(context: ParseContext): (name: string) => DependencySource | undefined {
  const [uv, pdm] = [settingsAt(context, "uv"), settingsAt(context, "pdm")];
  // This is how pip is told to read no file.
  const isOff = /^(\/dev\/null|nul)$/i.test(context.env.PIP_CONFIG_FILE ?? "");
  const pip = settingsAt(context, "pip").filter(({ level }) => !isOff || level === "variable");
  const isPoetry = context.path.endsWith("pyproject.toml") && context.read("pyproject.toml")?.includes("[tool.poetry");
  const main =
    (isPoetry ? poetryMirror(context) : undefined) ??
    strictest(
      [
        ...addressesIn(uv, uvSetting),
        ...addressesIn(pip, pipIndex),
        ...addressesIn(pdm, (file) => parsed(file, PdmConfig).pypi.get("url")),
      ],
      PUBLIC_HOSTS,
    );
  const claiming = pdm
    .flatMap((file) => (file.level === "variable" ? [] : [...parsed(file, PdmConfig).pypi]))
    .flatMap(([name, index]) => (v.is(Claiming, index) ? { ...index, name } : []));
  const tied = tiedNames(uv.find(isPyproject));
  return (name) => {
    const url = tied.get(name) ?? pdmIndex(claiming, name);
    return url ? { ...registryAt(url), dedicated: true } : main ? registryAt(main) : undefined;
  };
}
