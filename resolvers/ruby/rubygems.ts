import * as v from "valibot";
import type { Http, PackageFacts, Registry, Release } from "../contract.ts";
import { inParts } from "../errors.ts";
import { firstRepository } from "../repository-url.ts";
import { Flag, lenient, Text, Texts, timeOf } from "../syntax/validate.ts";
import { newestFitting, releaseOf } from "../versioning.ts";
import { compareVersions, versioning } from "./version.ts";

const API = "https://rubygems.org/api";

const Gem = v.object({
  version: v.string(),
  info: Text,
  downloads: lenient(v.number()),
  licenses: Texts,
  source_code_uri: Text,
  bug_tracker_uri: Text,
  homepage_uri: Text,
  changelog_uri: Text,
  funding_uri: Text,
  dependencies: lenient(v.object({ runtime: v.array(v.object({ name: v.string(), requirements: v.string() })) })),
});
const Versions = v.array(v.object({ number: v.string(), created_at: Text, prerelease: Flag }));

/** The list has a row for each platform. A version dates from its first. */
function toReleases(data: unknown): Release[] {
  return [...Map.groupBy(v.parse(Versions, data), ({ number }) => number)].map(([version, rows]) => {
    const [first] = rows.flatMap((row) => timeOf(row.created_at) ?? []).sort((a, b) => a - b);
    return releaseOf(version, first, { prerelease: rows[0]!.prerelease });
  });
}

const releasesOf = (name: string, http: Http) =>
  http.json(`${API}/v1/versions/${encodeURIComponent(name)}.json`, toReleases);

/** RubyGems leaves yanked versions out of its list. A Gemfile may spell 1.0.0 as 1.0, an SBOM as 1.0.0-java. */
function withLocked(releases: Release[], locked: string[]) {
  const all = [...releases];
  for (const version of locked.filter((each) => !releases.some((release) => release.version === each))) {
    const at = all.findIndex((release) => compareVersions(release.version, version.split("-")[0]!) === 0);
    if (at < 0) all.push({ version, yanked: true });
    else if (!locked.includes(all[at]!.version)) all[at] = { ...all[at], version };
  }
  return all;
}

export const rubygems: Registry = {
  id: "rubygems",
  hosts: [
    {
      host: "rubygems.org",
      probe: `${API}/v1/gems/rake.json`,
      concurrency: 8,
      rate: { requests: 10, seconds: 1 },
      example: { name: "rake" },
      sends: "package names",
    },
  ],
  usesVersions: true,
  async lookup({ name, versions }, http) {
    const gem = await http.json(`${API}/v1/gems/${encodeURIComponent(name)}.json`, v.parser(Gem));
    if (!gem) return null;
    const { part, whole } = inParts();
    const releases = await part(releasesOf(name, http), "package");
    return whole<PackageFacts>({
      repository: firstRepository([
        { link: gem.source_code_uri, foundBy: "RubyGems source_code_uri", declared: true },
        { link: gem.bug_tracker_uri, foundBy: "RubyGems bug_tracker_uri" },
        { link: gem.homepage_uri, foundBy: "RubyGems homepage_uri" },
        { link: gem.changelog_uri, foundBy: "RubyGems changelog_uri" },
      ]),
      description: gem.info?.trim().slice(0, 500),
      latest: gem.version,
      releases: releases ? withLocked(releases, versions) : undefined,
      license: gem.licenses?.join(" OR ") || undefined,
      funding: gem.funding_uri ? [gem.funding_uri] : [],
      downloads: gem.downloads === undefined ? undefined : { count: gem.downloads, period: "total" },
    });
  },
  async resolve({ name, constraint }, http) {
    const versions = (await releasesOf(name, http))?.map(({ version }) => version) ?? [];
    const version = newestFitting(versioning, versions, constraint);
    if (!version) return null;
    const path = `${encodeURIComponent(name)}/versions/${encodeURIComponent(version)}`;
    const gem = await http.json(`${API}/v2/rubygems/${path}.json`, v.parser(Gem));
    const requires = gem?.dependencies?.runtime.map((each) => ({ name: each.name, constraint: each.requirements }));
    return gem && { version, requires: requires ?? [] };
  },
};
