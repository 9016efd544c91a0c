import * as v from "valibot";
import type { Http, PackageFacts, Registry } from "../contract.ts";
import { firstRepository } from "../repository-url.ts";
import { Flag, lenient, Text, Texts, timeOf } from "../syntax/validate.ts";
import { newestFitting, releaseOf } from "../versioning.ts";
import { isPackageName, isVirtual, versioning } from "./constraint.ts";
import { abandonment, Package, repositoryIn } from "./package.ts";

const Version = v.object({
  ...Package.entries,
  description: Text,
  keywords: Texts,
  license: Texts,
  funding: lenient(v.array(v.object({ url: Text }))),
  time: Text,
  "published-time": Text,
  "default-branch": Flag,
});
type Version = v.InferOutput<typeof Version>;

const Metadata = v.object({
  packages: v.record(v.string(), v.array(v.record(v.string(), v.unknown()))),
  minified: v.optional(v.string()),
});

const Overview = v.object({
  package: v.object({
    description: Text,
    repository: Text,
    abandoned: Package.entries.abandoned,
    maintainers: lenient(v.array(v.object({ name: v.string() }))),
  }),
});

/** Newest first. In a minified list each entry holds only what differs from the one before. */
function expand(data: unknown): Version[] {
  const { packages, minified } = v.parse(Metadata, data);
  let fields: Record<string, unknown> = {};
  return (Object.values(packages)[0] ?? []).map((changes) => {
    const merged = Object.entries({ ...(minified && fields), ...changes });
    fields = Object.fromEntries(merged.filter(([, value]) => value !== "__unset"));
    return v.parse(Version, fields);
  });
}

const pathOf = (name: string) => name.toLowerCase().split("/").map(encodeURIComponent).join("/");
const isWellFormed = (name: string) => /^\w[^/]*\/\w[^/]*$/.test(name);
const versionsOf = (name: string, http: Http, list: "" | "~dev" = "") =>
  http.json(`https://repo.packagist.org/p2/${pathOf(name)}${list}.json`, expand);

const isStable = ({ version }: Version) => !versioning.isPrerelease(version);

const requirementsOf = ({ version, require: required }: Version) =>
  Object.entries(required)
    .filter(([name]) => isPackageName(name) && !isVirtual(name))
    .map(([name, range]) => ({ name, constraint: range === "self.version" ? version : range }));

const describe = (version: Version): PackageFacts => ({
  repository: repositoryIn(version),
  description: version.description,
  keywords: version.keywords,
  deprecation: abandonment(version.abandoned),
  license: version.license?.join(" OR ") || undefined,
  funding: version.funding?.flatMap(({ url }) => url ?? []) ?? [],
});

// The author's `time` comes first: Packagist publishes all the old tags of a new package on one day.
const toRelease = (tag: Version) =>
  releaseOf(tag.version, timeOf(tag.time ?? tag["published-time"]), { prerelease: !isStable(tag) });

function overviewFacts(data: unknown): PackageFacts {
  const { description, repository, abandoned, maintainers } = v.parse(Overview, data).package;
  return {
    repository: firstRepository([{ link: repository, foundBy: "Packagist repository", declared: true }]),
    description,
    releases: [],
    deprecation: abandonment(abandoned),
    maintainers: maintainers?.map(({ name }) => name),
  };
}

export const packagist: Registry = {
  id: "packagist",
  hosts: [
    {
      host: "repo.packagist.org",
      probe: "https://repo.packagist.org/p2/psr/log.json",
      concurrency: 20,
      example: { name: "psr/log" },
      sends: "package names",
    },
    {
      host: "packagist.org",
      concurrency: 10,
      example: { address: "https://packagist.org/packages/psr/log.json" },
      sends: "names of packages that have no version",
    },
  ],
  async lookup({ name }, http) {
    if (!isWellFormed(name)) return null;
    const tags = await versionsOf(name, http);
    if (tags?.[0]) {
      return { ...describe(tags[0]), latest: (tags.find(isStable) ?? tags[0]).version, releases: tags.map(toRelease) };
    }
    const branches = await versionsOf(name, http, "~dev");
    const branch = branches?.find((each) => each["default-branch"]) ?? branches?.[0];
    if (branch) return { ...describe(branch), releases: [] };
    // Listed, but with neither tags nor branches: only the slower API still knows its repository.
    return tags || branches ? http.json(`https://packagist.org/packages/${pathOf(name)}.json`, overviewFacts) : null;
  },
  async resolve({ name, constraint = "*" }, http) {
    const tags = (isWellFormed(name) && (await versionsOf(name, http))) || [];
    const versions = tags.map(({ version }) => version);
    const wanted = versions.includes(constraint) ? constraint : newestFitting(versioning, versions, constraint);
    const chosen = tags.find(({ version }) => version === wanted);
    return chosen ? { version: chosen.version, requires: requirementsOf(chosen) } : null;
  },
  async published(name, http) {
    const tags = isWellFormed(name) ? await versionsOf(name, http) : null;
    return tags?.map((tag) => ({ version: tag.version, needs: requirementsOf(tag), runtime: tag.require.php })) ?? null;
  },
};
