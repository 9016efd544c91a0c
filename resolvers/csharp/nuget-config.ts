// Which feed a package comes from, by the NuGet.config files that apply to a folder.
import type { DependencySource, ParseContext } from "../contract.ts";
import { homeFiles, inFile, nearestFirst } from "../syntax/nearby.ts";
import { elementsAt, parseXml, type XmlElement } from "../syntax/xml.ts";
import { settingOf } from "./msbuild-evaluate.ts";

/** nuget.org, and the open feeds from which .NET's own repositories restore its packages. */
export const PUBLIC_HOSTS = ["api.nuget.org", "www.nuget.org", "nuget.org", "pkgs.dev.azure.com/dnceng/public"];

const SPELLINGS = ["nuget.config", "NuGet.config", "NuGet.Config", "Nuget.config", "Nuget.Config"];
const USER_FILES = [".config/NuGet/NuGet.Config", ".nuget/NuGet/NuGet.Config", "AppData/Roaming/NuGet/NuGet.Config"];

const isPublic = (url: string) =>
  PUBLIC_HOSTS.some((host) => `${url.toLowerCase()}/`.replace(/^https?:\/\//, "").startsWith(`${host}/`));

/** The user's own, then the project's from the top down: later ones win. */
function configurationsOf(context: ParseContext): XmlElement[] {
  return [...homeFiles(context, USER_FILES), ...nearestFirst(context, SPELLINGS).toReversed()]
    .filter(({ text }) => text.trim())
    .map(({ path, text }) => inFile(path, () => parseXml(text, "configuration")));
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
  const builtIn = parseXml(
    '<configuration><packageSources><add key="nuget.org" value="https://api.nuget.org/v3/index.json"/></packageSources></configuration>',
    "configuration",
  );
  const configurations = [builtIn, ...configurationsOf(context)];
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
  const sourceOf = (urls: string[]) =>
    urls.length && !urls.some(isPublic) ? ({ kind: "registry", url: urls[0]! } as const) : undefined;
  const byPattern = Map.groupBy(mapped, ({ pattern }) => pattern);

  return (name) => {
    // The exact name wins, and then the longest prefix. No id is longer than 100 characters.
    const id = name.toLowerCase().slice(0, 100);
    const patterns = [id, ...Array.from({ length: id.length + 1 }, (_, cut) => `${id.slice(0, id.length - cut)}*`)];
    const pattern = patterns.find((each) => byPattern.has(each));
    return sourceOf(pattern ? byPattern.get(pattern)!.map(({ url }) => url) : [...feeds.values()]);
  };
}
