import * as v from "valibot";
import type { Deprecation, Http, PackageFacts, PackageQuery, Registry } from "../contract.ts";
import { inParts, LookupError } from "../errors.ts";
import { firstRepository } from "../repository-url.ts";
import { Flag, lenient, Text, Texts, timeOf } from "../syntax/validate.ts";
import { elementsAt, parseXml, textAt } from "../syntax/xml.ts";
import { releaseOf } from "../versioning.ts";
import { compareVersions, isPackageId, pinnedVersion, rangeOf, satisfies, versioning } from "./versions.ts";

const HOST = "api.nuget.org";
/** As the service index gives them. Only this registration has SemVer 2 versions. */
export const REGISTRATIONS = `https://${HOST}/v3/registration5-gz-semver2/`;
export const CONTENT = `https://${HOST}/v3-flatcontainer/`;
/** How far back to look for a stable version, at 64 versions a page. */
const MAX_PAGES = 4;

const Entry = v.object({
  id: Text,
  version: v.pipe(
    v.string(),
    v.transform((version) => version.split("+")[0]!),
  ),
  published: Text,
  listed: Flag,
  description: Text,
  tags: Texts,
  projectUrl: Text,
  licenseExpression: Text,
  deprecation: lenient(
    v.object({
      message: Text,
      reasons: Texts,
      alternatePackage: lenient(v.object({ id: v.string() })),
    }),
  ),
  dependencyGroups: lenient(
    v.array(
      v.object({
        targetFramework: Text,
        dependencies: lenient(v.array(v.object({ id: v.string(), range: Text }))),
      }),
    ),
  ),
});
type Entry = v.InferOutput<typeof Entry>;
const Leaves = v.array(
  v.pipe(
    v.object({ catalogEntry: Entry }),
    v.transform(({ catalogEntry }) => catalogEntry),
  ),
);
const Page = v.object({ "@id": v.string(), lower: v.string(), upper: v.string(), items: v.optional(Leaves) });
type Page = v.InferOutput<typeof Page>;

const segment = (text: string) => encodeURIComponent(text.toLowerCase());
const isListed = ({ listed, published }: Entry) => listed !== false && !published?.startsWith("1900");
const isStable = (entry: Entry) => isListed(entry) && !versioning.isPrerelease(entry.version);
const loaded = (pages: Page[]) => pages.flatMap(({ items }) => items ?? []);

/** Oldest first. From 128 versions on, a page holds only its bounds until it is loaded. */
async function fetchPages(name: string, http: Http): Promise<Page[]> {
  if (!isPackageId(name)) return [];
  return (
    (await http.json(`${REGISTRATIONS}${segment(name)}/index.json`, v.parser(v.object({ items: v.array(Page) }))))
      ?.items ?? []
  );
}

async function load(page: Page, http: Http): Promise<Entry[]> {
  if (page.items) return page.items;
  const reply =
    page["@id"].startsWith(`https://${HOST}/`) && (await http.json(page["@id"], v.parser(v.object({ items: Leaves }))));
  if (!reply) throw new LookupError("failed", `${HOST} names a page of versions that it does not have`);
  return (page.items = reply.items);
}

async function findLatest(pages: Page[], http: Http): Promise<Entry | undefined> {
  for (const page of pages.slice(-MAX_PAGES).toReversed()) if ((await load(page, http)).some(isStable)) break;
  const entries = loaded(pages);
  return entries.findLast(isStable) ?? entries.findLast(isListed) ?? entries.at(-1);
}

function deprecationOf({ deprecation }: Entry, name: string, spares: string[]): Deprecation | undefined {
  if (!deprecation) return undefined;
  const { message, reasons, alternatePackage } = deprecation;
  const successor = alternatePackage?.id.toLowerCase() === name.toLowerCase() ? undefined : alternatePackage?.id;
  return {
    message: message || `Deprecated on NuGet${reasons?.length ? ` (${reasons.join(", ")})` : ""}.`,
    ...(successor && { successor }),
    spares,
  };
}

function readNuspec(text: string) {
  const [metadata] = elementsAt(parseXml(text, "package"), "metadata");
  const attributes = elementsAt(metadata, "repository")[0]?.attributes;
  return {
    url: attributes?.get("url"),
    isGit: attributes?.get("type")?.toLowerCase() === "git",
    projectUrl: textAt(metadata, "projectUrl"),
  };
}

async function lookup({ name, versions }: PackageQuery, http: Http): Promise<PackageFacts | null> {
  const pages = await fetchPages(name, http);
  const latest = await findLatest(pages, http);
  if (!latest) return null;
  const holdsLocked = ({ lower, upper }: Page) => versions.some((version) => satisfies(version, `[${lower},${upper}]`));
  const { part, whole } = inParts();
  const [nuspec] = await Promise.all([
    part(
      http.text(`${CONTENT}${segment(name)}/${segment(latest.version)}/${segment(name)}.nuspec`, readNuspec),
      "package",
    ),
    part(Promise.all(pages.filter(holdsLocked).map((page) => load(page, http))), "package"),
  ]);
  const entries = loaded(pages);
  const releases = entries.map((entry) => {
    // A file may spell 1.0.0 as 1.0 or 1.0.0.0.
    const version = versions.find((locked) => compareVersions(locked, entry.version) === 0) ?? entry.version;
    const at = entry.published?.startsWith("1900") ? undefined : timeOf(entry.published);
    return releaseOf(version, at, { yanked: !isListed(entry), prerelease: versioning.isPrerelease(entry.version) });
  });
  // A preview that came out after the deprecated release, and is not deprecated, shows that the package goes on.
  const goesOn = entries.some(
    (entry) =>
      isListed(entry) &&
      !entry.deprecation &&
      compareVersions(entry.version, latest.version) > 0 &&
      (entry.published ?? "") > (latest.published ?? ""),
  );
  const spares = releases.flatMap(({ version }, i) => (entries[i]!.deprecation ? [] : version));
  return whole<PackageFacts>({
    name: latest.id?.toLowerCase() === name.toLowerCase() ? latest.id : undefined,
    repository: firstRepository([
      { link: nuspec?.url, foundBy: "nuspec repository", declared: nuspec?.isGit },
      { link: latest.projectUrl || nuspec?.projectUrl, foundBy: "NuGet project URL" },
    ]),
    description: latest.description,
    keywords: latest.tags?.filter(Boolean),
    latest: releases[entries.indexOf(latest)]!.version,
    releases,
    ...(pages.some(({ items }) => !items) && { partialReleases: true }),
    deprecation: goesOn ? undefined : deprecationOf(latest, name, spares),
    license: latest.licenseExpression || undefined,
  });
}

/** How well a dependency group suits a project on the newest .NET. */
function rankOf(framework = "") {
  const [, family = "", version = "0", platform] = /^\.?([a-z]*)([\d.]+)?(-)?/.exec(framework.toLowerCase())!;
  const isModern = family === "netcoreapp" || (family === "net" && version.includes("."));
  return (
    (platform ? 0 : isModern ? 3000 : family === "netstandard" ? 2000 : framework ? 0 : 1000) +
    Number.parseFloat(version)
  );
}

/** Unlike most package managers, NuGet takes the lowest version that fits. */
async function pick(pages: Page[], constraint: string | undefined, http: Http) {
  if (!constraint) return findLatest(pages, http);
  const { low, high } = rangeOf(constraint);
  const floats = low.includes("*");
  const fits = ({ version }: Entry) =>
    satisfies(version, constraint) && (constraint.includes("-") || !versioning.isPrerelease(version));
  const floor = low.replaceAll("*", "0") || "0";
  const candidates = pages.filter(
    ({ lower, upper }) => compareVersions(upper, floor) >= 0 && (!high || compareVersions(lower, high) <= 0),
  );
  for (const page of floats ? candidates.toReversed() : candidates) {
    const entries = await load(page, http);
    const found = floats ? entries.findLast((entry) => fits(entry) && isListed(entry)) : entries.find(fits);
    if (found) return found;
  }
  return undefined;
}

export const nuget: Registry = {
  id: "nuget",
  hosts: [
    {
      host: HOST,
      probe: `https://${HOST}/v3/index.json`,
      concurrency: 16,
      example: { name: "Newtonsoft.Json" },
      sends: "package names",
    },
  ],
  usesVersions: true,
  respells: true,
  lookup,
  async resolve({ name, constraint }, http) {
    const exact = pinnedVersion(constraint);
    const entry = await pick(await fetchPages(name, http), exact ? `[${exact}]` : constraint, http);
    if (!entry) return null;
    const group = entry.dependencyGroups?.toSorted((a, b) => rankOf(b.targetFramework) - rankOf(a.targetFramework))[0];
    return {
      version: entry.version,
      requires: (group?.dependencies ?? []).map(({ id, range }) => ({ name: id, constraint: range })),
    };
  },
  async published(name, http) {
    const pages = await Promise.all((await fetchPages(name, http)).map((page) => load(page, http)));
    return pages.flat().map((entry) => ({
      version: entry.version,
      deprecated: !isListed(entry) || !!entry.deprecation,
      // Which group applies depends on the project's frameworks.
      needs: (entry.dependencyGroups ?? []).flatMap(({ dependencies = [] }) =>
        dependencies.map(({ id, range }) => ({ name: id, constraint: range, conditional: true })),
      ),
    }));
  },
};
