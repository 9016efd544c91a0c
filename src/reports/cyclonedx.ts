// CycloneDX 1.6: the inventory and its graph, with our results as properties.
import { originQualifier, PRIVATE_REGISTRY, withoutQualifiers, withoutVersion } from "../../resolvers/purl.ts";
import type { Finding, Location, PackageResult, Result, RuntimeResult } from "../model/result.ts";
import { clip } from "./alerts.ts";
import { excuseOf, violationsByPurl } from "./common.ts";
import type { Report } from "./contract.ts";
import { outcomeOf } from "./ending.ts";
import { toJson } from "./json.ts";

type Value = string | number | boolean | null | undefined;

const ROOT = "project";
/** The schema's limit. */
const LONGEST_VERSION = 1024;

/** A list gives the property once for each item; what is unknown gives none. */
const propertiesOf = (values: Record<string, Value | Value[]>) =>
  Object.entries(values).flatMap(([name, all]) =>
    [all].flat().flatMap((value) => (value == null ? [] : [{ name: `upkeep:${name}`, value: String(value) }])),
  );

/** A bare purl would name a public package, which may be anyone's. */
function qualifiedPurl({ purl, origin, ecosystem, repository }: PackageResult): string {
  if (origin === "registry" || ecosystem === "git" || (origin === "git" && purl.startsWith("pkg:github"))) return purl;
  // Beside a version, readers take vcs_url for a mere link. The component still has its version.
  if (origin === "git" && repository) return withoutVersion(purl) + originQualifier("git", repository.url);
  return withoutQualifiers(purl) + originQualifier("registry", PRIVATE_REGISTRY);
}

/** The schema takes only what RFC 3987 allows, which is less than a browser does. */
function referencesOf(url: string | undefined) {
  const href = URL.parse(url ?? "")?.href.replace(/[[\]{}|^`\\]|%(?![\da-f]{2})/gi, encodeURIComponent);
  return href?.startsWith("http") ? [{ type: "vcs", url: href }] : undefined;
}

const evidenceOf = (locations: Location[]) =>
  locations.length ? { occurrences: locations.map(({ file, line }) => ({ location: file, line })) } : undefined;

const findingProperties = (findings: Finding[]) =>
  findings.flatMap((finding) =>
    propertiesOf({ [`finding:${finding.code}`]: finding.message, [`excused:${finding.code}`]: excuseOf(finding) }),
  );

function componentOf(pkg: PackageResult) {
  const { status, score, confidence, reason, successor, direct, dev, origin, libyears } = pkg;
  return {
    type: "library",
    "bom-ref": pkg.purl,
    name: pkg.name,
    version: pkg.version?.slice(0, LONGEST_VERSION),
    description: pkg.description ?? undefined,
    scope: dev ? "excluded" : "required",
    purl: qualifiedPurl(pkg),
    externalReferences: referencesOf(pkg.repository?.url),
    evidence: evidenceOf(pkg.locations),
    properties: [
      ...propertiesOf({ status, score, confidence, reason, successor, direct, dev, origin, libyears }),
      ...propertiesOf({ "latest-version": pkg.latestVersion, "end-of-life": pkg.lifecycle?.endsOn }),
      ...Object.entries(pkg.groups).flatMap(([group, value]) => propertiesOf({ [`group:${group}`]: value })),
      ...findingProperties(pkg.findings),
      ...propertiesOf({ gap: pkg.gaps.map((gap) => `${gap.source}: ${gap.reason}`) }),
    ],
  };
}

function platformOf({ purl, product, version, state, message, endsOn, locations, findings }: RuntimeResult) {
  return {
    type: "platform",
    "bom-ref": purl,
    name: product,
    version: version.slice(0, LONGEST_VERSION),
    purl,
    evidence: evidenceOf(locations),
    properties: [...propertiesOf({ state, reason: message, "end-of-life": endsOn }), ...findingProperties(findings)],
  };
}

function dependenciesOf({ packages, runtimes }: Result) {
  // With --since or --prod, an edge can lead to a package that the result leaves out.
  const present = new Set(packages.map(({ purl }) => purl));
  const roots = [...packages.filter(({ direct }) => direct), ...runtimes];
  return [
    { ref: ROOT, dependsOn: roots.map(({ purl }) => purl) },
    ...packages.map(({ purl, dependsOn }) => ({ ref: purl, dependsOn: dependsOn.filter((to) => present.has(to)) })),
  ];
}

function metadataOf(result: Result) {
  const { tool, asOf, project, profile, gate, errors, warnings, notes, credits } = result;
  const problems = (list: Result["errors"]) => list.map(({ file, message }) => `${file}: ${message}`);
  return {
    timestamp: asOf,
    // A scan knows our own report by this, so it stays at the top.
    tools: { components: [{ type: "application", name: tool.name, version: tool.version }] },
    component: { type: "application", "bom-ref": ROOT, name: project },
    properties: propertiesOf({
      profile,
      outcome: gate.outcome,
      gate: clip(outcomeOf(result)),
      error: problems(errors),
      warning: problems(warnings),
      note: notes,
      credit: credits,
    }),
  };
}

export const cyclonedx: Report = {
  id: "cyclonedx",
  render(result) {
    const failing = violationsByPurl(result);
    const unchecked = new Set(result.gate.unchecked);
    const components = [...result.packages.map(componentOf), ...result.runtimes.map(platformOf)];
    for (const { "bom-ref": purl, properties } of components) {
      properties.push(...propertiesOf({ violation: failing.get(purl), unchecked: unchecked.has(purl) || undefined }));
    }
    const content = { metadata: metadataOf(result), components, dependencies: dependenciesOf(result) };
    return toJson({
      $schema: "http://cyclonedx.org/schema/bom-1.6.schema.json",
      bomFormat: "CycloneDX",
      specVersion: "1.6",
      // From the content, so that one result always gives the same bytes.
      serialNumber: `urn:uuid:${Bun.randomUUIDv5(JSON.stringify(content), "url")}`,
      version: 1,
      ...content,
    });
  },
};
