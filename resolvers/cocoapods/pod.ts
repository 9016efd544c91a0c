// What the Podfile and its lockfile have in common.
import type { DependencySource, ParseContext } from "../contract.ts";
import { isAmong, registryAt, settingsAt } from "../registry-settings/read.ts";

/** The trunk under its names, and well-known read-only mirrors of it. */
export const PUBLIC_SPECS = [
  "trunk",
  "master",
  "cdn.cocoapods.org",
  "github.com/cocoapods/specs",
  "cdn.jsdelivr.net/cocoa",
  "gitee.com/mirrors/cocoapods-specs",
  "mirrors.tuna.tsinghua.edu.cn/git/cocoapods/specs",
  "mirrors.bfsu.edu.cn/git/cocoapods/specs",
];

/** A subspec, `Name/Part`, is released with its pod. */
export const rootOf = (name: string) => name.split("/", 1)[0]!;

/** A spec repository on a public code host holds its owner's pods, and is no mirror of the trunk. */
export function specRepository(url: string): DependencySource {
  const source = registryAt(url.replace(/^[\w.-]+@([\w.-]+):\/?/, "ssh://$1/"));
  const isOwn =
    isAmong(["github.com", "gitlab.com", "bitbucket.org"], source.url) && !isAmong(PUBLIC_SPECS, source.url);
  return isOwn ? { ...source, declaredPrivate: true } : source;
}

/** From a pod's `:path`, `:git`, `:podspec` or `:http`. Undefined for a pod of a spec repository. */
export function externalSource(option: (key: string) => string | undefined): DependencySource | "local" | undefined {
  const [git, file] = [option("git"), option("podspec") ?? option("http") ?? option("svn") ?? option("hg")];
  if ((option("path") ?? option("local")) !== undefined || /^(file:|[./~])/.test(git ?? "")) return "local";
  if (git !== undefined) return { kind: "git", url: git };
  if (file === undefined) return undefined;
  return /^(?!file:)\w+:\/\//.test(file) ? { kind: "archive", url: file } : "local";
}

/** A pod comes from the first source that has it, so with a private one among them any name may be private. */
export function privateSpecs(context: ParseContext): string | undefined {
  const [podfile] = settingsAt(context, "cocoapods");
  const sources = [...(podfile?.text ?? "").matchAll(/^[ \t]*source[ \t(]+(?![=\s])(?:["']([^"'#\n]+)["'])?/gm)];
  return sources
    .map(([, url]) => specRepository(url ?? "computed source").url)
    .find((url) => !isAmong(PUBLIC_SPECS, url));
}
