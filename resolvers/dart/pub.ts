import * as v from "valibot";
import type { Http, PackageFacts, Registry, Release } from "../contract.ts";
import { firstRepository } from "../repository-url.ts";
import { lenient, timeOf } from "../syntax/validate.ts";
import { compareVersions, isPrerelease, satisfies } from "./constraint.ts";
import { askedFor, Specs } from "./pubspec-yaml.ts";

const text = lenient(v.string());
const texts = lenient(v.array(v.string()));
const Pubspec = v.object({
  description: text,
  repository: text,
  issue_tracker: text,
  homepage: text,
  topics: texts,
  funding: texts,
});

const Package = v.object({
  isDiscontinued: lenient(v.boolean()),
  replacedBy: text,
  latest: v.object({ version: v.string(), pubspec: v.optional(Pubspec, {}) }),
  versions: v.array(
    v.object({
      version: v.string(),
      published: text,
      retracted: lenient(v.boolean()),
      pubspec: lenient(v.object({ dependencies: v.optional(v.unknown()) })),
    }),
  ),
});
type Package = v.InferOutput<typeof Package>;

export const packageUrl = (name: string) => `https://pub.dev/api/packages/${name}`;

async function readPackage(name: string, http: Http) {
  if (!/^\w[\w.-]*$/.test(name)) return null;
  return http.json(packageUrl(name), v.parser(Package), { headers: { accept: "application/vnd.pub.v2+json" } });
}

function toFacts({
  isDiscontinued,
  replacedBy,
  latest: { version: latest, pubspec },
  versions,
}: Package): PackageFacts {
  return {
    repository: firstRepository([
      { link: pubspec.repository, foundBy: "pubspec repository field", declared: true },
      { link: pubspec.issue_tracker, foundBy: "pubspec issue tracker" },
      { link: pubspec.homepage, foundBy: "pubspec homepage" },
    ]),
    description: pubspec.description?.trim(),
    keywords: pubspec.topics,
    latest,
    releases: versions.map(({ version, published, retracted }): Release => ({
      version,
      at: timeOf(published),
      ...(retracted && { yanked: true }),
      ...(isPrerelease(version) && { prerelease: true }),
    })),
    deprecation: isDiscontinued
      ? { message: "Discontinued on pub.dev.", successor: replacedBy || undefined }
      : undefined,
    funding: pubspec.funding ?? [],
  };
}

export const pub: Registry = {
  id: "pub.dev",
  hosts: [{ host: "pub.dev", probe: packageUrl("path"), concurrency: 10, sends: "package names" }],
  async lookup({ name }, http) {
    const found = await readPackage(name, http);
    return found && toFacts(found);
  },
  async resolve({ name, constraint = "any" }, http) {
    const fitting = ((await readPackage(name, http))?.versions ?? [])
      .filter(({ version, retracted }) => version === constraint || (!retracted && satisfies(version, constraint)))
      .sort((a, b) => compareVersions(b.version, a.version) ?? 0);
    const chosen = fitting.find(({ version }) => !isPrerelease(version)) ?? fitting[0];
    if (!chosen) return null;
    const specs = v.parse(lenient(Specs), chosen.pubspec?.dependencies) ?? {};
    const requires = Object.entries(specs).flatMap(([needed, spec]) => {
      const asked = askedFor(spec);
      return asked && asked.source?.kind !== "git" ? [{ name: needed, constraint: asked.constraint }] : [];
    });
    return { version: chosen.version, requires };
  },
};
