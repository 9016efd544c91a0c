import * as v from "valibot";
import { newerFormat } from "../errors.ts";
import type { Document } from "../syntax/lines.ts";
import { lenient, Text, validate } from "../syntax/validate.ts";
import { oneOrMore } from "../syntax/table.ts";
import type { Bill, Edge } from "./bill.ts";

const listOf = <S extends v.GenericSchema>(item: S) => v.nullish(v.array(item), []);

const kindOf = (purpose: string | undefined) =>
  purpose?.toLowerCase().replace(/^operating.?system$/, "operating-system");

/** Some tools "describe" every package. Of several, the roots are those that stand at the top of the graph. */
function rootsAmong(described: string[], edges: Edge[]) {
  const ids = [...new Set(described)];
  const [needing, needed] = [new Set(edges.map(({ from }) => from)), new Set(edges.map(({ to }) => to))];
  return ids.length === 1 ? ids : ids.filter((id) => needing.has(id) && !needed.has(id));
}

const Version2 = v.object({
  spdxVersion: v.string(),
  documentDescribes: listOf(v.string()),
  packages: listOf(
    v.object({
      SPDXID: Text,
      name: Text,
      primaryPackagePurpose: Text,
      sourceInfo: Text,
      versionInfo: Text,
      downloadLocation: Text,
      externalRefs: listOf(v.object({ referenceType: Text, referenceLocator: Text })),
    }),
  ),
  relationships: listOf(v.object({ spdxElementId: Text, relationshipType: Text, relatedSpdxElement: Text })),
});

export function readSpdx2(document: Document<unknown>): Bill {
  const { data, lineOf } = validate(Version2, document);
  const version = data.spdxVersion.replace("SPDX-", "");
  if (Number.parseFloat(version) > 2.3)
    throw newerFormat("SPDX JSON", version, "2.3, and 3.0 as JSON-LD", { line: lineOf("spdxVersion") });
  const described = [...data.documentDescribes];
  const edges: Edge[] = [];
  for (const {
    spdxElementId: subject,
    relationshipType: type = "",
    relatedSpdxElement: object,
  } of data.relationships) {
    if (!subject || !object) continue;
    if (type === "DESCRIBES" || type === "DESCRIBED_BY") described.push(type === "DESCRIBES" ? object : subject);
    else if (/^(DEPENDS_ON|STATIC_LINK|DYNAMIC_LINK|HAS_PREREQUISITE)$/.test(type))
      edges.push({ from: subject, to: object });
    else if (/(DEPENDENCY_OF|TOOL_OF|PREREQUISITE_FOR)$/.test(type))
      edges.push({ from: object, to: subject, dev: /^(DEV|TEST|BUILD)_/.test(type) });
  }
  const components = data.packages.map(
    ({ SPDXID, name, versionInfo, downloadLocation, externalRefs, ...rest }, index) => ({
      id: SPDXID ?? `packages.${index}`,
      purl: externalRefs.find(({ referenceType }) => referenceType?.endsWith("purl"))?.referenceLocator,
      name,
      kind: kindOf(rest.primaryPackagePurpose),
      remarks: rest.sourceInfo,
      version: versionInfo,
      downloads: downloadLocation ? [downloadLocation] : [],
      line: lineOf("packages", index),
    }),
  );
  return { components, roots: rootsAmong(described, edges), edges };
}

const ids = v.fallback(oneOrMore(v.string()), []);
const Version3 = v.object({
  "@graph": v.array(
    v.object({
      type: Text,
      spdxId: Text,
      name: Text,
      software_primaryPurpose: Text,
      software_sourceInfo: Text,
      specVersion: Text,
      rootElement: ids,
      software_packageUrl: Text,
      software_packageVersion: Text,
      software_downloadLocation: Text,
      externalIdentifier: lenient(v.array(v.object({ externalIdentifierType: Text, identifier: Text }))),
      relationshipType: Text,
      scope: Text,
      from: Text,
      to: ids,
    }),
  ),
});

export function readSpdx3(document: Document<unknown>): Bill {
  const {
    data: { "@graph": elements },
    lineOf,
  } = validate(Version3, document);
  const newer = elements.findIndex(({ specVersion = "" }) => Number.parseFloat(specVersion) > 3);
  if (newer >= 0)
    throw newerFormat("SPDX", elements[newer]!.specVersion!, "3.0", { line: lineOf("@graph", newer, "specVersion") });
  const edges = elements.flatMap(({ relationshipType = "", scope = "", from, to }) => {
    if (
      !from ||
      !/^(dependsOn|usesTool|has(Optional|Provided)Dependency|has(Static|Dynamic)Link|hasPrerequisite)$/.test(
        relationshipType,
      )
    )
      return [];
    return to.map((id) => ({
      from,
      to: id,
      dev: relationshipType === "usesTool" || /^(development|test|build)$/.test(scope),
    }));
  });
  const components = elements.flatMap((element, index) => {
    if (element.type !== "software_Package") return [];
    const identifier = element.externalIdentifier?.find(
      ({ externalIdentifierType }) => externalIdentifierType === "packageUrl",
    );
    const purl = element.software_packageUrl ?? identifier?.identifier;
    return [
      {
        id: element.spdxId ?? `@graph.${index}`,
        name: element.name,
        kind: kindOf(element.software_primaryPurpose),
        remarks: element.software_sourceInfo,
        purl,
        version: element.software_packageVersion,
        downloads: element.software_downloadLocation ? [element.software_downloadLocation] : [],
        line: lineOf("@graph", index),
      },
    ];
  });
  // A document's root is often the Sbom element, whose own root is the package.
  const collections = new Set(elements.filter(({ rootElement }) => rootElement.length).map(({ spdxId }) => spdxId));
  const described = elements
    .flatMap(({ rootElement, relationshipType, to }) => (relationshipType === "describes" ? to : rootElement))
    .filter((id) => !collections.has(id));
  return { components, roots: rootsAmong(described, edges), edges };
}
