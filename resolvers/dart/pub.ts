import * as v from "valibot";
import type { Http, PackageFacts, Registry } from "../contract.ts";
import { firstRepository } from "../repository-url.ts";
import { Flag, lenient, Text, Texts, timeOf } from "../syntax/validate.ts";
import { newestFitting, releaseOf } from "../versioning.ts";
import { versioning } from "./constraint.ts";
import { askedFor, Specs } from "./pubspec-yaml.ts";

const Pubspec = v.object({
  description: Text,
  repository: Text,
  issue_tracker: Text,
  homepage: Text,
  topics: Texts,
  funding: Texts,
});

const Package = v.object({
  isDiscontinued: Flag,
  replacedBy: Text,
  latest: v.object({ version: v.string(), pubspec: v.optional(Pubspec, {}) }),
  versions: v.array(
    v.object({
      version: v.string(),
      published: Text,
      retracted: Flag,
      pubspec: lenient(
        v.object({ dependencies: v.optional(v.unknown()), environment: lenient(v.object({ sdk: Text })) }),
      ),
    }),
  ),
});
type Package = v.InferOutput<typeof Package>;

export const packageUrl = (name: string) => `https://pub.dev/api/packages/${name}`;

async function readPackage(name: string, http: Http) {
  if (!/^\w[\w.-]*$/.test(name)) return null;
  return http.json(packageUrl(name), v.parser(Package), { headers: { accept: "application/vnd.pub.v2+json" } });
}

function toFacts({ isDiscontinued, replacedBy, latest, versions }: Package): PackageFacts {
  const { pubspec } = latest;
  return {
    repository: firstRepository([
      { link: pubspec.repository, foundBy: "pubspec repository field", declared: true },
      { link: pubspec.issue_tracker, foundBy: "pubspec issue tracker" },
      { link: pubspec.homepage, foundBy: "pubspec homepage" },
    ]),
    description: pubspec.description?.trim(),
    keywords: pubspec.topics,
    latest: latest.version,
    releases: versions.map(({ version, published, retracted }) =>
      releaseOf(version, timeOf(published), { yanked: retracted, prerelease: versioning.isPrerelease(version) }),
    ),
    deprecation: isDiscontinued
      ? { message: "Discontinued on pub.dev.", successor: replacedBy || undefined }
      : undefined,
    funding: pubspec.funding ?? [],
  };
}

const requirementsOf = ({ pubspec }: Package["versions"][number]) =>
  Object.entries(v.parse(lenient(Specs), pubspec?.dependencies) ?? {}).flatMap(([name, spec]) => {
    const asked = askedFor(spec);
    return asked && asked.source?.kind !== "git" ? [{ name, constraint: asked.constraint }] : [];
  });

export const pub: Registry = {
  id: "pub.dev",
  hosts: [
    { host: "pub.dev", probe: packageUrl("path"), concurrency: 10, example: { name: "path" }, sends: "package names" },
  ],
  async lookup({ name }, http) {
    const found = await readPackage(name, http);
    return found && toFacts(found);
  },
  async resolve({ name, constraint }, http) {
    const all = (await readPackage(name, http))?.versions ?? [];
    const usable = all.flatMap(({ version, retracted }) => (!retracted || version === constraint ? version : []));
    const newest = newestFitting(versioning, usable, constraint);
    const chosen = all.find(({ version }) => version === newest);
    return chosen ? { version: chosen.version, requires: requirementsOf(chosen) } : null;
  },
  published: async (name, http) =>
    (await readPackage(name, http))?.versions.map((each) => ({
      version: each.version,
      yanked: each.retracted,
      needs: requirementsOf(each),
      runtime: each.pubspec?.environment?.sdk,
    })) ?? null,
};
