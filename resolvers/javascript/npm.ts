import { defaultUrl } from "registry-url";
import * as v from "valibot";
import type { Need, PackageFacts, Published, Registry, Requirement, Resolved } from "../contract.ts";
import { firstRepository } from "../repository-url.ts";
import { Flag, lenient, Text, Texts, timeOf } from "../syntax/validate.ts";
import { releaseOf } from "../versioning.ts";
import { aliasTarget, readSpecifier } from "./specifier.ts";
import { oneOrMore, stringOr, table } from "../syntax/table.ts";
import { keeping } from "../syntax/thin-json.ts";
import { versioning } from "./versions.ts";

export const NPM_HOST = new URL(defaultUrl).host;

const Links = lenient(oneOrMore(stringOr("url", { url: v.string(), directory: Text })));

const Manifest = v.object({
  description: Text,
  keywords: Texts,
  repository: Links,
  bugs: Links,
  homepage: Text,
  funding: Links,
  license: lenient(stringOr("type", { type: v.string() })),
  deprecated: lenient(v.union([v.string(), v.boolean()])),
  maintainers: lenient(v.array(v.object({ name: v.string() }))),
});

/** Versions stay unread but for the latest: a packument can hold thousands. */
const Packument = v.object({
  ...Manifest.entries,
  name: v.string(),
  readme: Text,
  "dist-tags": lenient(v.object({ latest: v.optional(v.string()) })),
  versions: v.optional(v.record(v.string(), v.unknown()), {}),
  time: v.optional(v.record(v.string(), Text), {}),
});

const Mark = v.fallback(v.pick(Manifest, ["deprecated"]), {});

const expandShorthand = (link?: string) => link?.replace(/^(?=[\w-]+\/[\w.-]+(#.*)?$)/, "github:");

function toFacts(data: unknown): PackageFacts | null {
  const packument = v.parse(Packument, data);
  const versions = Object.keys(packument.versions);
  const latest = packument["dist-tags"]?.latest ?? versions.at(-1);
  if (!latest || !versions.length) return null;
  const manifest = v.parse(Manifest, packument.versions[latest] ?? {});
  const { description = packument.description, license = packument.license, deprecated } = manifest;

  // `time` keeps the versions that were unpublished, which is npm's only form of yanking.
  const released = new Set([...versions, ...Object.keys(packument.time).filter((key) => /^\d/.test(key))]);
  const releases = [...released].map((version) => {
    const yanked = !Object.hasOwn(packument.versions, version);
    return releaseOf(version, timeOf(packument.time[version]), {
      yanked,
      prerelease: versioning.isPrerelease(version),
    });
  });
  const repository = firstRepository(
    [manifest, packument].flatMap(({ repository: [source] = [], bugs: [tracker] = [], homepage }) => [
      {
        link: expandShorthand(source?.url),
        directory: source?.directory,
        foundBy: "npm repository field",
        declared: true,
      },
      { link: tracker?.url, foundBy: "npm bugs field" },
      { link: homepage, foundBy: "npm homepage" },
    ]),
  );
  const message = deprecated === true ? "Deprecated on npm." : deprecated;
  const isSpared = (version: string) => !v.parse(Mark, packument.versions[version]).deprecated;
  return {
    repository,
    description,
    keywords: manifest.keywords,
    readme: packument.readme,
    latest,
    releases,
    deprecation: message ? { message, spares: versions.filter(isSpared) } : undefined,
    takenDown: description === "security holding package" ? "npm replaced it with a security placeholder" : undefined,
    license: license?.type,
    maintainers: (packument.maintainers ?? manifest.maintainers)?.map(({ name }) => name),
    funding: manifest.funding?.map(({ url }) => url) ?? [],
  };
}

const Installable = v.object({ name: v.string(), "dist-tags": table(v.string()), versions: table(v.unknown()) });
const Ranges = lenient(table(Text));
const Needs = v.object({
  dependencies: Ranges,
  optionalDependencies: Ranges,
  peerDependencies: Ranges,
  peerDependenciesMeta: lenient(table(v.object({ optional: Flag }))),
});

/** Of a published version, or of an entry in package-lock.json. A constraint may be a tag or an address. */
export function needsIn(manifest: unknown): Need[] {
  const { dependencies = [], optionalDependencies = [], peerDependencies = [], ...rest } = v.parse(Needs, manifest);
  const own = new Map([...dependencies, ...optionalDependencies]);
  return [...new Map([...peerDependencies, ...own])].map(([alias, specifier = ""]) => {
    const [name, range] = specifier.startsWith("npm:") ? aliasTarget(alias, specifier.slice(4)) : [alias, specifier];
    const isOptional = rest.peerDependenciesMeta?.get(alias)?.optional;
    const sharing = own.has(alias) ? {} : { peer: true, ...(isOptional && { when: [] }) };
    return { name, constraint: range || undefined, ...(alias !== name && { alias }), ...sharing };
  });
}

/** What npm would install with a version: peers too, unless they are optional. */
function requirementsOf(manifest: unknown): Requirement[] {
  return needsIn(manifest).flatMap(({ name, constraint, when }) => {
    // A git or path dependency is not the registry's package of the same name.
    const found = readSpecifier(name, constraint ?? "");
    return !found || found.source || when ? [] : { name, constraint };
  });
}

const Bundled = lenient(v.union([v.boolean(), v.array(v.string())]));
const Traits = v.object({
  deprecated: Manifest.entries.deprecated,
  engines: lenient(v.object({ node: Text })),
  bundleDependencies: Bundled,
  bundledDependencies: Bundled,
  _hasShrinkwrap: Flag,
});

function toPublished(data: unknown): Published[] {
  const { "dist-tags": tags, versions } = v.parse(Installable, data);
  return [...versions].map(([version, manifest]) => {
    const { deprecated, engines, ...packing } = v.parse(Traits, manifest);
    return {
      version,
      // Some packages have thousands of nightly builds.
      needs: versioning.isPrerelease(version) ? undefined : needsIn(manifest),
      runtime: engines?.node,
      latest: version === tags.get("latest") || undefined,
      deprecated: !!deprecated || undefined,
      bundles: Object.values(packing).some((each) => each === true || (each && each.length)) || undefined,
    };
  });
}

/** As npm does, this prefers the `latest` tag to a higher version that fits too. */
function pickVersion(data: unknown, constraint = "latest"): Resolved | null {
  const { "dist-tags": tags, versions } = v.parse(Installable, data);
  const latest = tags.get("latest");
  const fitting = [...versions.keys()].filter((each) => versioning.satisfies(each, constraint));
  const version =
    tags.get(constraint) ?? fitting.find((each) => each === latest) ?? fitting.sort(versioning.compareVersions).at(-1);
  return version && versions.has(version) ? { version, requires: requirementsOf(versions.get(version)) } : null;
}

/** Asks for the short form of a packument, which has the requirements but no links or dates. */
const ABBREVIATED = keeping(
  { versions: Object.keys({ ...Needs.entries, ...Traits.entries }) },
  { headers: { accept: "application/vnd.npm.install-v1+json, application/json;q=0.8" } },
);
const FULL = keeping({ versions: Object.keys(Manifest.entries) });

export const packumentUrl = (name: string) => defaultUrl + encodeURIComponent(name).replace(/^%40/, "@");

export const npm: Registry = {
  id: "npm",
  hosts: [
    {
      host: NPM_HOST,
      probe: `https://${NPM_HOST}/semver/latest`,
      concurrency: 16,
      example: { name: "semver" },
      sends: "package names",
    },
  ],
  lookup: ({ name }, http) => http.json(packumentUrl(name), toFacts, FULL),
  resolve: ({ name, constraint }, http) =>
    http.json(packumentUrl(name), (data) => pickVersion(data, constraint), ABBREVIATED),
  published: (name, http) => http.json(packumentUrl(name), toPublished, ABBREVIATED),
};
