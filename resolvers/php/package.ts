// One version of a package, as composer.lock, Packagist and an inline repository all describe it.
import * as v from "valibot";
import type { DependencySource, Deprecation } from "../contract.ts";
import { firstRepository } from "../repository-url.ts";
import { lenient, Text } from "../syntax/validate.ts";

export const Requirements = v.optional(v.record(v.string(), v.string()), {});
const Location = lenient(v.object({ type: Text, url: v.string() }));

export const Package = v.object({
  name: v.string(),
  // Composer keeps the number that an inline repository gave as a version.
  version: v.pipe(v.union([v.string(), v.number()]), v.transform(String)),
  source: Location,
  dist: Location,
  homepage: Text,
  support: lenient(v.object({ source: Text, issues: Text })),
  abandoned: lenient(v.union([v.boolean(), v.string()])),
  require: v.fallback(Requirements, {}),
});
export type Package = v.InferOutput<typeof Package>;

export function abandonment(abandoned: Package["abandoned"]): Deprecation | undefined {
  if (abandoned === undefined || abandoned === false) return undefined;
  if (abandoned === true || !abandoned) return { message: "Marked as abandoned." };
  return { message: `Marked as abandoned in favour of ${abandoned}.`, successor: abandoned };
}

export const repositoryIn = ({ source, support, homepage }: Package) =>
  firstRepository([
    { link: source?.url, foundBy: "Packagist source", declared: source?.type === "git" },
    { link: support?.source, foundBy: "Packagist support.source" },
    { link: support?.issues, foundBy: "Packagist support.issues" },
    { link: homepage, foundBy: "Packagist homepage" },
  ]);

/** Where a package comes from when no registry is known to have listed it. */
export function unlistedSource({ source, dist }: Package): DependencySource {
  if (source?.type === "git") return { kind: "git", url: source.url };
  const url = (dist ?? source)?.url;
  return url ? { kind: "archive", url } : { kind: "registry", url: "unnamed Composer repository" };
}
