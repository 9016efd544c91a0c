import * as v from "valibot";
import type { Http, Need, PackageFacts, Registry, Release, Requirement } from "../contract.ts";
import { reachable } from "../lock-graph.ts";
import { inParts } from "../errors.ts";
import { table } from "../syntax/table.ts";
import { ownRepository } from "../own-links.ts";
import { Flag, lenient, Text, timeOf } from "../syntax/validate.ts";
import { newestFitting, releaseOf } from "../versioning.ts";
import { fullVersion, markerHolds } from "./markers.ts";
import { keeping } from "../syntax/thin-json.ts";
import { normaliseName, parseRequirement, pinnedVersion } from "./requirement.ts";
import { isPrerelease, isRange, satisfies, versioning } from "./versions.ts";

const File = v.object({
  upload_time_iso_8601: Text,
  upload_time: Text,
  yanked: Flag,
  requires_python: Text,
});
type File = v.InferOutput<typeof File>;

const Project = v.object({
  info: v.object({
    version: v.string(),
    summary: Text,
    description: Text,
    keywords: Text,
    home_page: Text,
    download_url: Text,
    project_urls: v.fallback(table(Text), () => new Map()),
    license: Text,
    license_expression: Text,
    classifiers: v.fallback(v.array(v.string()), []),
    requires_dist: v.fallback(v.array(v.string()), []),
  }),
  releases: table(v.array(File)),
  ownership: lenient(v.object({ roles: v.array(v.object({ user: v.string() })), organization: Text })),
});
type Project = v.InferOutput<typeof Project>;

const Listing = v.object({
  name: v.string(),
  "project-status": lenient(v.object({ status: v.string(), reason: Text })),
});

const segment = (name: string) => encodeURIComponent(normaliseName(name));

function fetchProject(name: string, http: Http, version?: string) {
  const path = version ? `${segment(name)}/${encodeURIComponent(version)}` : segment(name);
  return http.json(
    `https://pypi.org/pypi/${path}/json`,
    v.parser(Project),
    keeping({ releases: Object.keys(File.entries) }),
  );
}

/** Only the Simple API tells whether a project is archived, deprecated or quarantined. */
async function fetchStatus(name: string, http: Http): Promise<Pick<PackageFacts, "deprecation" | "takenDown">> {
  const options = keeping({ files: [] }, { headers: { accept: "application/vnd.pypi.simple.v1+json" } });
  const listing = await http.json(`https://pypi.org/simple/${segment(name)}/`, v.parser(Listing), options);
  const { status, reason } = listing?.["project-status"] ?? {};
  const why = reason ? `: ${reason}` : "";
  if (status === "quarantined") return { takenDown: `PyPI put it in quarantine${why}` };
  if (status !== "archived" && status !== "deprecated") return {};
  return { deprecation: { message: `Marked as ${status} on PyPI${why || "."}` } };
}

const FUNDING = /fund|sponsor|donat|tidelift/i;

function linksOf({ project_urls, home_page, download_url }: Project["info"], name: string) {
  const links = [...project_urls, ["homepage", home_page] as const, ["download", download_url] as const].map(
    ([label, link]) => ({ label, link, foundBy: `PyPI ${label.slice(0, 32)} link` }),
  );
  return {
    repository: ownRepository(
      links.filter(({ label }) => !FUNDING.test(label)),
      name,
    ),
    funding: links.flatMap(({ label, link }) =>
      link && (FUNDING.test(label) || link.includes("github.com/sponsors/")) ? link : [],
    ),
  };
}

/** The old `license` field may hold the licence's whole text. */
function licenseOf({ license_expression, license, classifiers }: Project["info"]) {
  const short = license && license.length <= 60 && license !== "UNKNOWN" ? license.trim() : undefined;
  const classifier = classifiers
    .findLast((each) => each.startsWith("License :: "))
    ?.split(" :: ")
    .at(-1);
  return license_expression || short || classifier;
}

function toRelease([version, files]: [string, File[]]): Release {
  // Wheels may be added years later, so the first file dates a release.
  const [first] = files.flatMap((file) => file.upload_time_iso_8601 ?? file.upload_time ?? []).toSorted();
  const yanked = files.length > 0 && files.every((file) => file.yanked);
  return releaseOf(version, timeOf(first), { yanked, prerelease: isPrerelease(version) });
}

const INACTIVE = "Development Status :: 7 - Inactive";

function toFacts({ info, releases, ownership }: Project, name: string): PackageFacts {
  const keywords = info.keywords?.split(info.keywords.includes(",") ? "," : " ") ?? [];
  const users = ownership?.roles.map(({ user }) => user) ?? [];
  return {
    ...linksOf(info, name),
    description: info.summary || undefined,
    readme: info.description,
    keywords: [
      ...keywords.map((word) => word.trim()).filter(Boolean),
      ...info.classifiers.filter((each) => each === INACTIVE),
    ],
    latest: info.version,
    releases: releases.size ? [...releases].map(toRelease) : undefined,
    license: licenseOf(info),
    // An organisation's members are not listed, so its list of people may be far too short.
    maintainers: users.length && !ownership?.organization ? [...new Set(users)] : undefined,
  };
}

/** As pip does: a yanked release only if it is pinned, and a pre-release only if it is asked for or nothing else fits. */
function pickVersion(releases: Project["releases"], constraint: string, python: string) {
  const pinned = pinnedVersion(constraint) !== null;
  const installable = ({ yanked, requires_python: range }: File) =>
    (pinned || !yanked) && (!range || !isRange(range) || satisfies(fullVersion(python), range));
  const usable = [...releases].flatMap(([version, files]) => (files.some(installable) ? version : []));
  const wantsPrerelease = constraint.split(",").some((clause) => isPrerelease(clause.replace(/^\s*[=<>~]+/, "")));
  return newestFitting(
    wantsPrerelease ? { ...versioning, isPrerelease: () => false } : versioning,
    usable,
    constraint || "*",
  );
}

function requirementsOf(wanted: Requirement, lines: string[], python: string): Requirement[] {
  const parsed = lines.flatMap((line) => parseRequirement(line) ?? []);
  const applying = new Set<(typeof parsed)[number]>();
  const extras = new Set(["", ...(wanted.extras ?? []).map(normaliseName)]);
  for (const extra of extras) {
    for (const line of parsed.filter(({ marker }) => !marker || markerHolds(marker, python, extra))) {
      // An extra may ask for the package's own other extras. An address is not PyPI's package of the same name.
      if (line.name === normaliseName(wanted.name)) for (const other of line.extras) extras.add(other);
      else if (!line.address) applying.add(line);
    }
  }
  return [...Map.groupBy(applying, ({ name }) => name)].map(([name, group]) => ({
    name,
    constraint:
      group
        .map(({ range }) => range)
        .filter(Boolean)
        .join(",") || undefined,
    extras: [...new Set(group.flatMap((line) => line.extras))],
  }));
}

/** A lockfile may serve every platform, so a requirement whose marker does not hold here stays, as conditional. */
function needsIn(name: string, lines: string[], python: string) {
  const parsed = lines.flatMap((line) => parseRequirement(line) ?? []);
  const extrasIn = (marker = "") =>
    [...marker.matchAll(/extra\s*==\s*["']([^"']+)/g)].map(([, extra]) => normaliseName(extra!));
  const own = parsed.filter((line) => line.name === normaliseName(name));
  const includers = (extra: string) =>
    own.filter(({ extras }) => extras.includes(extra)).flatMap(({ marker }) => extrasIn(marker));
  const needs = parsed
    .filter((line) => !own.includes(line))
    .map(({ name: needed, range, extras, marker }): Need => {
      const gates = extrasIn(marker);
      const conditional = !!marker && !["", ...gates].some((extra) => markerHolds(marker, python, extra));
      const when = gates.length ? [...reachable(gates, includers)] : undefined;
      return { name: needed, constraint: range || undefined, extras, when, conditional };
    });
  return { needs, extras: [...new Set(needs.flatMap(({ when }) => when ?? []))] };
}

export const pypi: Registry = {
  id: "pypi",
  hosts: [
    {
      host: "pypi.org",
      probe: "https://pypi.org/pypi/six/json",
      concurrency: 10,
      example: { name: "six" },
      sends: "package names",
    },
  ],
  async lookup({ name }, http) {
    const { part, whole } = inParts();
    const [project, status] = await Promise.all([
      part(fetchProject(name, http), "package"),
      part(fetchStatus(name, http), "package"),
    ]);
    if (project) return whole({ ...toFacts(project, name), ...status });
    // A quarantined project is gone from the JSON API.
    return status?.takenDown || (project === undefined && status?.deprecation) ? whole(status) : whole(null);
  },
  async resolve(wanted, http, { pythonVersion }) {
    const project = await fetchProject(wanted.name, http);
    const version = project && pickVersion(project.releases, wanted.constraint ?? "", pythonVersion);
    if (!version) return null;
    const release = version === project.info.version ? project : await fetchProject(wanted.name, http, version);
    return release && { version, requires: requirementsOf(wanted, release.info.requires_dist, pythonVersion) };
  },
  async published(name, http) {
    const project = await fetchProject(name, http);
    const releases = [...(project?.releases ?? [])].map(([version, files]) => ({
      version,
      yanked: files.every((file) => file.yanked),
      runtime: files.map((file) => file.requires_python).find((range) => range && isRange(range)),
    }));
    return project && releases;
  },
  async needsOf(name, version, http, { pythonVersion }) {
    const release = await fetchProject(name, http, version);
    return release && { version, ...needsIn(name, release.info.requires_dist, pythonVersion) };
  },
};
