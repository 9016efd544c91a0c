// Which feed a package comes from, by the NuGet.config files that apply to a folder and by MSBuild's properties.
import { posix } from "node:path";
import type { DependencySource, ParseContext } from "../contract.ts";
import { fileNamedBy, isAmong, registryAt, type Setting, settingsAt } from "../registry-settings/read.ts";
import { inFile } from "../syntax/nearby.ts";
import { elementsAt, parseXml, type XmlElement } from "../syntax/xml.ts";
import { evaluateProject, settingOf } from "./msbuild-evaluate.ts";

/** nuget.org, and the open feeds from which .NET's own repositories restore its packages. */
export const PUBLIC_HOSTS = ["api.nuget.org", "www.nuget.org", "nuget.org", "pkgs.dev.azure.com/dnceng/public"];

const BUILT_IN =
  '<configuration><packageSources><add key="nuget.org" value="https://api.nuget.org/v3/index.json"/></packageSources></configuration>';

/** The restore properties of the parsed project, or of the one beside a lockfile. */
function restoreProperties(context: ParseContext) {
  const own = posix.basename(context.path);
  const name = [own, ...context.namesBeside()].find((each) => /\.(cs|fs|vb)proj$/i.test(each)) ?? own;
  const text = /proj$/i.test(name) ? context.read(name) : undefined;
  const project = { ...context, path: posix.join(posix.dirname(context.path), name) };
  const { expand } = inFile(name, () => evaluateProject(text?.trim() || "<Project/>", project));
  return (property: string) =>
    expand(`$(${property})`)
      .split(";")
      .map((each) => each.trim())
      // A property that adds to itself starts out empty.
      .filter((each) => each && each.toLowerCase() !== `$(${property.toLowerCase()})`);
}

/** A section's entries by key, across all files, after `<clear />` and `<remove />`. */
function sectionOf(configurations: XmlElement[], section: string, entries = new Map<string, XmlElement>()) {
  const sections = configurations.flatMap((each) => elementsAt(each, section));
  for (const element of sections.flatMap(({ children }) => children)) {
    const key = settingOf(element, "key")?.toLowerCase() ?? "";
    if (element.name === "clear") entries.clear();
    else if (element.name === "remove") entries.delete(key);
    else entries.set(key, element);
  }
  return entries;
}

export function nugetSources(context: ParseContext): (name: string) => DependencySource | undefined {
  const listed = restoreProperties(context);
  const [named] = listed("RestoreConfigFile");
  const inProject: Setting = { id: "msbuild", level: "project", path: context.path, text: "" };
  const only = named === undefined ? undefined : fileNamedBy(inProject, named, context);
  if (named && !only) return () => registryAt(named);
  // Later ones win.
  const configurations = [
    { path: "", text: BUILT_IN },
    ...(only ? [only] : settingsAt(context, "nuget").toReversed()),
  ].map(({ path, text }) => inFile(path, () => parseXml(text, "configuration")));
  const disabled = sectionOf(configurations, "disabledPackageSources");
  const feeds = new Map<string, string>();
  for (const [key, element] of sectionOf(configurations, "packageSources")) {
    const isOff = disabled.has(key) && settingOf(disabled.get(key)!, "value")?.toLowerCase() === "true";
    if (!isOff) feeds.set(key, settingOf(element, "value") ?? key);
  }
  const mapped = [...sectionOf(configurations, "packageSourceMapping")].flatMap(([key, source]) =>
    elementsAt(source, "package").map((each) => ({
      pattern: settingOf(each, "pattern")?.toLowerCase(),
      url: feeds.get(key) ?? key,
    })),
  );
  const replacing = [
    ...listed("RestoreSources"),
    ...settingsAt(context, "msbuild").flatMap(({ text }) => text.split(";")),
  ];
  const unmapped = [...(replacing.length ? replacing : feeds.values()), ...listed("RestoreAdditionalProjectSources")];
  const sourceOf = (urls: string[]) =>
    urls.length && !urls.some((url) => isAmong(PUBLIC_HOSTS, url)) ? registryAt(urls[0]!) : undefined;
  const byPattern = Map.groupBy(mapped, ({ pattern }) => pattern);
  const urlsOf = (pattern = "") => byPattern.get(pattern)?.map(({ url }) => url);

  return (name) => {
    // The exact name wins, and then the longest prefix. No id is longer than 100 characters.
    const id = name.toLowerCase().slice(0, 100);
    const patterns = [id, ...Array.from({ length: id.length + 1 }, (_, cut) => `${id.slice(0, id.length - cut)}*`)];
    const pattern = patterns.find((each) => byPattern.has(each));
    const source = sourceOf(urlsOf(pattern) ?? unmapped);
    return source && pattern && !urlsOf("*")?.includes(source.url) ? { ...source, dedicated: true } : source;
  };
}
