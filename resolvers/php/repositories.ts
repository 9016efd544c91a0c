// Which of a project's `repositories` a package would come from, as far as that can be told without asking them.
import * as v from "valibot";
import type { DependencySource, ParseContext } from "../contract.ts";
import { settingsAt } from "../registry-settings/read.ts";
import { unlessFaulty } from "../errors.ts";
import { parseJson } from "../syntax/json.ts";
import { Flag, lenient } from "../syntax/validate.ts";
import { inFile } from "../syntax/nearby.ts";
import { hostOf } from "../repository-url.ts";
import { Package, unlistedSource } from "./package.ts";

const Repository = v.object({
  type: v.optional(v.string()),
  url: v.optional(v.string(), ""),
  only: v.optional(v.array(v.string())),
  exclude: v.optional(v.array(v.string())),
  package: lenient(v.union([Package, v.array(Package)])),
  packagist: Flag,
  "packagist.org": Flag,
});
type Repository = v.InferOutput<typeof Repository>;

/** A list, or a map in which `false` turns a repository off. */
export const Repositories = v.pipe(
  v.optional(v.record(v.string(), v.union([v.boolean(), Repository])), {}),
  v.transform((entries) =>
    Object.entries(entries).map(([key, entry]) =>
      typeof entry === "boolean" ? v.parse(Repository, key.startsWith("packagist") ? { packagist: entry } : {}) : entry,
    ),
  ),
);

/** Public repositories that serve only some vendors. */
const VENDORS = new Map([
  ["packages.drupal.org", ["drupal/*"]],
  ["wpackagist.org", ["wpackagist-*"]],
  ["repo.wp-packages.org", ["wp-plugin/*", "wp-theme/*"]],
  ["repo.wp-composer.com", ["wp-plugin/*", "wp-theme/*"]],
  ["wp-languages.github.io", ["koodimonni-*"]],
  ["connect.advancedcustomfields.com", ["wpengine/*"]],
  ["composer.deliciousbrains.com", ["deliciousbrains-plugin/*"]],
  ["composer.gravity.io", ["gravity/*"]],
  ["my.yoast.com", ["yoast/wordpress-seo-*", "yoast/wpseo-*"]],
  ["repo.magento.com", ["magento/*"]],
  ["mirror.mage-os.org", ["magento/*"]],
  ["repo.mage-os.org", ["mage-os/*"]],
  ["packages.shopware.com", ["store.shopware.com/*"]],
  ["asset-packagist.org", ["npm-asset/*", "bower-asset/*"]],
  ["composer.typo3.org", ["typo3-ter/*"]],
  ["nova.laravel.com", ["laravel/nova"]],
  ["spark.laravel.com", ["laravel/spark*"]],
  ["composer.fluxui.dev", ["livewire/flux-pro"]],
]);

/** Drupal publishes its core on Packagist, and only modules and themes in its own repository. */
const ON_PACKAGIST = new Map([["packages.drupal.org", ["drupal/core", "drupal/core-*", "drupal/coder"]]]);

const isPackagist = (url: string) => /^(repo\.)?packagist\.org$/.test(hostOf(url));
const lastSegment = (path: string) => (path.split(/[/:]/).findLast(Boolean) ?? "").replace(/\.git$/, "").toLowerCase();

/** In Composer's patterns `*` also matches a slash. */
const matchesAny = (name: string, patterns: string[]) =>
  patterns.some((pattern) => new Bun.Glob(pattern.toLowerCase().replaceAll("/", ":")).match(name.replace("/", ":")));

function mayServe(
  { url, only = VENDORS.get(hostOf(url)), exclude = ON_PACKAGIST.get(hostOf(url)) ?? [] }: Repository,
  name: string,
) {
  return (!only || matchesAny(name, only)) && !matchesAny(name, exclude);
}

/** Whether a `path` repository holds the package. A folder that we may not read is judged by its name. */
function holds(pattern: string, name: string, context: ParseContext) {
  const folder = pattern.replace(/\*\/?$/, () => lastSegment(name));
  const text = unlessFaulty(() => context.read(`${folder}/composer.json`));
  const stated = text ? unlessFaulty(() => parseJson(text, v.object({ name: v.string() })).data.name) : undefined;
  return stated === undefined ? lastSegment(pattern) === lastSegment(name) : stated.toLowerCase() === name;
}

const Settings = v.object({ repositories: Repositories });

export const userRepositories = (context: ParseContext): Repository[] =>
  settingsAt(context, "composer").flatMap(({ path, text }) =>
    inFile(path, () => parseJson(text, Settings).data.repositories),
  );

/** Undefined means Packagist. */
export function sourceAmong(
  repositories: Repository[],
  name: string,
  context: ParseContext,
): DependencySource | "local" | undefined {
  const candidates = repositories.filter((repository) => mayServe(repository, name));
  for (const { type, url, package: inline = [] } of candidates) {
    const described = [inline].flat().find((each) => each.name.toLowerCase() === name);
    if (described) return unlistedSource(described);
    if (type === "path" && holds(url, name, context)) return "local";
    // Only a clone would tell which package a repository holds, but they nearly always share a name.
    if (/^(vcs|git|github|gitlab|bitbucket)$/.test(type ?? "") && lastSegment(url) === lastSegment(name)) {
      return { kind: "git", url };
    }
  }
  const registry = candidates.find(({ type }) => type === "composer");
  if (registry) return isPackagist(registry.url) ? undefined : { kind: "registry", url: registry.url };
  const turnedOff = repositories.some((each) => each.packagist === false || each["packagist.org"] === false);
  return turnedOff ? { kind: "registry", url: "unnamed Composer repository" } : undefined;
}

/** For a name that comes with no composer.json of its own: one on the command line, or in an SBOM. */
export function configuredSource(context: ParseContext) {
  if (context.path.endsWith("composer.json")) return () => undefined;
  const own = inFile("composer.json", () => parseJson(context.read("composer.json") ?? "{}", Settings));
  const repositories = [...own.data.repositories, ...userRepositories(context)];
  return (name: string) => {
    const source = sourceAmong(repositories, name, context);
    return source === "local" ? undefined : source;
  };
}
