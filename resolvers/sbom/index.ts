import * as v from "valibot";
import type { Dependency, Ecosystem, Format, ParsedFile } from "../contract.ts";
import { InputError } from "../errors.ts";
import { type ParsedPurl, parsePurl, sourceInPurl, withoutQualifiers } from "../purl.ts";
import { FORGE_HOSTS } from "../repository-url.ts";
import type { Pin, PinningFile } from "../runtimes/contract.ts";
import { parseJson } from "../syntax/json.ts";
import type { Document } from "../syntax/lines.ts";
import { type Bill, type Component, graphOf } from "./bill.ts";
import { readCycloneDx } from "./cyclonedx.ts";
import { downloadSource } from "./download.ts";
import { isGoToolchain, runtimesOf } from "./runtimes.ts";
import { readSpdx2, readSpdx3 } from "./spdx.ts";

const Fields = v.record(v.string(), v.unknown());
const IN_WORKFLOW = /github[ :_-]?(actions?|workflow)|\.github\/(workflows|actions)|^actions:/i;

/** `head` is the first and the last few kilobytes of a JSON file: tools that sort keys put the marker at the end. */
export const looksLikeSbom = (head: string): boolean =>
  /"bomFormat"\s*:\s*"CycloneDX"|"spdxVersion"\s*:\s*"SPDX-|"@context"\s*:[\s[]*"https:\\?\/\\?\/spdx\.org\\?\/rdf\\?\/3/.test(
    head,
  );

function readBill(document: Document<Record<string, unknown>>): Bill {
  const { data, lineOf } = document;
  if (data.bomFormat === "CycloneDX") return readCycloneDx(document);
  if ("spdxVersion" in data) return readSpdx2(document);
  if ("@graph" in data) return readSpdx3(document);
  // GitHub's export and in-toto attestations wrap the document.
  for (const key of ["sbom", "predicate"]) {
    const inner = data[key];
    if (v.is(Fields, inner)) return readBill({ data: inner, lineOf: (...path) => lineOf(key, ...path) });
  }
  throw new InputError('not a CycloneDX or SPDX document: it has no "bomFormat", "spdxVersion" or "@graph"', {
    line: 1,
  });
}

/** Some tools write the range that a manifest asks for, or a word for "unknown". */
const exact = (version: string | null | undefined) =>
  version && !/[\s^~<>=*,|$[(]|^(unknown|noassertion|none|latest)$/i.test(version) ? version : null;

function skippedWarning(reasons: string[]): ParsedFile["warnings"] {
  if (!reasons.length) return [];
  const counts = [...Map.groupBy(reasons, (reason) => reason)].map(([reason, all]) => `${all.length} ${reason}`);
  return [{ message: `skipped ${reasons.length} component${reasons.length === 1 ? "" : "s"}: ${counts.join(", ")}` }];
}

/** Whether a component is the project itself, or one of its modules. */
function ownTest({ components, roots, edges }: Bill) {
  const described = new Set(roots);
  const ownPurls = new Set(components.map(({ id, purl }) => described.has(id) && purl && withoutQualifiers(purl)));
  // Some scanners put a node for each file, with the project that the file defines as its only child.
  const outgoing = Map.groupBy(edges, ({ from }) => from);
  const fileAbove = new Map(
    components.flatMap(({ id, purl, name = "" }) =>
      !purl && !described.has(id) && outgoing.get(id)?.length === 1 ? [[outgoing.get(id)![0]!.to, name] as const] : [],
    ),
  );
  return ({ id, purl, version }: Component) => {
    if (described.has(id) || (purl && ownPurls.has(withoutQualifiers(purl)))) return true;
    const file = outgoing.has(id) ? fileAbove.get(id) : undefined;
    return file !== undefined && (file.endsWith("pom.xml") || !exact(parsePurl(purl ?? "")?.version ?? version));
  };
}

/** Purls put a Go module's path in lower case, and some tools move its end to the sub-path. The name has it whole. */
function nameOf({ type, name }: ParsedPurl, { name: whole = "" }: Component) {
  const isWhole =
    type === "golang" && /^[\w.~/-]+$/.test(whole) && `${whole}/`.toLowerCase().startsWith(`${name}/`.toLowerCase());
  return isWhole ? whole : name;
}

/** A forge's purl names a repository. Tools give actions the same type, and say elsewhere what they are. */
function asOurs(purl: ParsedPurl | undefined, { id, name, remarks }: Component): ParsedPurl | undefined {
  if (!purl || (purl.type !== "githubactions" && !FORGE_HOSTS.has(purl.type))) return purl;
  if (purl.type === "gitlab" || purl.type === "bitbucket")
    return { ...purl, type: "github", name: `${FORGE_HOSTS.get(purl.type)}/${purl.name}` };
  const isAction =
    purl.type === "githubactions" ||
    [id, name, remarks].some((text) => IN_WORKFLOW.test(text?.replaceAll(purl.name, "") ?? ""));
  // GitHub writes `4.*.*` for the tag v4.
  const version = purl.version?.replace(/(\.\*)+$/, "") ?? null;
  return {
    ...purl,
    type: isAction ? "githubactions" : "github",
    name: purl.name.split("/").slice(0, 2).join("/"),
    version,
  };
}

function toParsedFile(bill: Bill, ecosystems: Ecosystem[]): PinningFile {
  const isOwn = ownTest(bill);
  const skipped: string[] = [];
  const runtimes: Pin[] = [];
  const packages = bill.components.flatMap((component) => {
    if (isOwn(component)) return [];
    const purl = asOurs(component.purl ? parsePurl(component.purl) : undefined, component);
    const pinned = runtimesOf(component, purl);
    runtimes.push(...pinned.map((runtime) => ({ ...runtime, line: component.line ?? 1 })));
    if (pinned.length) return [];
    const ecosystem = ecosystems.find(({ purlType }) => purlType === purl?.type);
    if (!purl) skipped.push(component.purl ? "with a malformed purl" : "with no purl");
    else if (!ecosystem) skipped.push(`of type ${purl.type}`);
    else if (isGoToolchain(purl)) skipped.push("for the Go toolchain");
    else {
      const download = downloadSource(component, purl);
      if (download !== "local") return [{ component, purl, ecosystem, download }];
      skipped.push("from a local path");
    }
    return [];
  });

  const ids = new Set(packages.map(({ component }) => component.id));
  const placeOf = graphOf(
    { ...bill, roots: [...bill.roots, ...bill.components.filter(isOwn).map(({ id }) => id)] },
    (id) => ids.has(id),
  );
  const dependencies = packages.map(({ component, purl, ecosystem, download }): Dependency => {
    const { direct, dev, dependsOn } = placeOf(component.id);
    const name = nameOf(purl, component);
    const source = sourceInPurl(purl) ?? download;
    const repository = source?.kind !== "git" && (purl.qualifiers.vcs_url ?? component.repository);
    return {
      ecosystem: ecosystem.id,
      name: ecosystem.normaliseName?.(name) ?? name,
      version: exact(purl.version ?? component.version),
      source,
      recorded: repository ? { repository } : undefined,
      direct,
      ...(purl.type === "githubactions" && { role: "tooling" }),
      dev: component.dev ?? dev,
      line: component.line,
      key: component.id,
      dependsOn,
    };
  });
  return { dependencies, runtimes, warnings: skippedWarning(skipped) };
}

export function sbomFormat(ecosystems: Ecosystem[]): Format {
  return {
    id: "sbom",
    files: ["*.cdx.json", "*.spdx.json"],
    locks: [],
    limits:
      "CycloneDX up to 1.7 and SPDX up to 3.0, as JSON under any file name. Components without a purl, or of a type that upkeep does not know, are counted in a warning. Without a dependency graph every component counts as direct.",
    parse: (text) => toParsedFile(readBill(parseJson(text, Fields)), ecosystems),
  };
}
