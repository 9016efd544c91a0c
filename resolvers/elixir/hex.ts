import * as v from "valibot";
import type { Deprecation, Http, PackageFacts, Registry } from "../contract.ts";
import { table } from "../syntax/table.ts";
import { ownRepository } from "../own-links.ts";
import { Flag, lenient, Text, Texts, timeOf } from "../syntax/validate.ts";
import { newestFitting, releaseOf } from "../versioning.ts";
import { versioning } from "./requirement.ts";

const Package = v.object({
  meta: v.object({
    description: Text,
    licenses: Texts,
    links: v.fallback(v.record(v.string(), Text), {}),
  }),
  /** Newest first. */
  releases: v.array(v.object({ version: v.string(), inserted_at: Text })),
  retirements: v.nullish(v.record(v.string(), v.object({ reason: Text, message: Text })), {}),
  latest_stable_version: Text,
  owners: lenient(v.array(v.object({ username: v.string() }))),
  downloads: lenient(v.object({ recent: v.number() })),
});
type Package = v.InferOutput<typeof Package>;

const Release = v.object({
  requirements: table(v.object({ requirement: Text, optional: Flag })),
});

const FUNDING_LABEL = /sponsor|fund|donat/i;

const packageUrl = (name: string) => `https://hex.pm/api/packages/${encodeURIComponent(name)}`;
const packageOf = (name: string, http: Http) => http.json(packageUrl(name), v.parser(Package));

/** Only versions are retired. The latest one speaks for the package, unless it was merely withdrawn as faulty. */
function deprecationOf({ releases, retirements }: Package, latest = ""): Deprecation | undefined {
  if (!Object.hasOwn(retirements, latest)) return undefined;
  const { reason = "other", message } = retirements[latest]!;
  const spares = releases.flatMap(({ version }) => (Object.hasOwn(retirements, version) ? [] : version));
  if (spares.length && (reason === "invalid" || reason === "security")) return undefined;
  return { message: message || `Retired on Hex (${reason}).`, spares };
}

function toFacts(found: Package, name: string): PackageFacts {
  const { meta, releases, retirements, downloads } = found;
  const latest = found.latest_stable_version ?? releases[0]?.version;
  const links = Object.entries(meta.links).map(([label, link]) => ({ label, link, foundBy: "Hex links" }));
  const funding = links.filter(({ label }) => FUNDING_LABEL.test(label));
  const others = links.filter(({ label }) => !FUNDING_LABEL.test(label));
  return {
    repository: ownRepository(others, name),
    description: meta.description,
    latest,
    releases: releases.map(({ version, inserted_at }) => {
      const yanked = Object.hasOwn(retirements, version);
      return releaseOf(version, timeOf(inserted_at), { yanked, prerelease: versioning.isPrerelease(version) });
    }),
    deprecation: deprecationOf(found, latest),
    license: meta.licenses?.join(" OR ") || undefined,
    maintainers: found.owners?.map(({ username }) => username),
    funding: funding.flatMap(({ link }) => link ?? []),
    downloads: downloads && { count: downloads.recent, period: "quarter" },
  };
}

async function needsOf(name: string, version: string, http: Http) {
  const release = await http.json(`${packageUrl(name)}/releases/${encodeURIComponent(version)}`, v.parser(Release));
  const needs = [...(release?.requirements ?? [])].map(([needed, { requirement, optional }]) => ({
    name: needed,
    constraint: requirement,
    ...(optional && { when: [] }),
  }));
  return release && { version, needs };
}

export const hex: Registry = {
  id: "hex",
  hosts: [
    {
      host: "hex.pm",
      probe: packageUrl("jason"),
      concurrency: 8,
      rate: { requests: 100, seconds: 60 },
      example: { name: "jason" },
      sends: "package names",
    },
  ],
  async lookup({ name }, http) {
    const found = await packageOf(name, http);
    return found && toFacts(found, name);
  },
  async resolve({ name, constraint }, http) {
    const versions = (await packageOf(name, http))?.releases.map(({ version }) => version) ?? [];
    const version = newestFitting(versioning, versions, constraint);
    const release = version ? await needsOf(name, version, http) : null;
    return release && { version: release.version, requires: release.needs.filter((need) => !need.when) };
  },
  needsOf,
};
