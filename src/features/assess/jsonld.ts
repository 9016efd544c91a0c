// An assessment in the shape of EVERSE's Research Software Quality Assessment, version 0.0.1.
import { purlOf } from "../../../resolvers/purl.ts";
import type { Assessment } from "./assessment.ts";
import { evidenceOf } from "./page.ts";
import { toJson } from "../../reports/json.ts";

export const EVERSE_CONTEXT = "https://w3id.org/everse/rsqa/0.0.1/";

/**
 * EVERSE's context leaves out terms that its own example uses, and takes the prose of `process` for an address, so a
 * strict processor would drop them. They are defined on the nodes that use them, which leaves the top context the
 * plain string that readers without a processor expect.
 */
const SOFTWARE_TERMS = { softwareVersion: "schema:softwareVersion", url: "schema:url" };
const CHECK_TERMS = { softwareVersion: "schema:softwareVersion", process: "schema:actionProcess" };

export function toJsonLd(assessment: Assessment): string {
  const { software, tool, asOf, checks, notes } = assessment;
  const { name, url, commit, doi } = software;
  const version = software.version ?? software.ref;
  const checkingSoftware = {
    "@type": "schema:SoftwareApplication",
    "@id": purlOf("generic", tool.name, tool.version),
    name: tool.name,
    softwareVersion: tool.version,
  };
  return toJson({
    "@context": EVERSE_CONTEXT,
    "@type": "SoftwareQualityAssessment",
    name: `Quality assessment of ${name}${version ? ` ${version}` : ""}`,
    description: [`Made by ${tool.name}${commit ? ` from commit ${commit}` : ""}.`, ...notes].join(" "),
    dateCreated: asOf.replace(/\.\d+Z$/, "Z"),
    license: { "@id": "https://creativecommons.org/publicdomain/zero/1.0/" },
    assessedSoftware: {
      "@context": SOFTWARE_TERMS,
      "@type": "schema:SoftwareApplication",
      name,
      softwareVersion: version ?? undefined,
      url,
      "schema:identifier": doi ? { "@id": `https://doi.org/${doi}` } : undefined,
    },
    checks: checks.map((check) => ({
      "@context": CHECK_TERMS,
      "@type": "CheckResult",
      assessesIndicator: { "@id": check.iri },
      checkingSoftware,
      process: check.process,
      status: { "@id": check.outcome === null ? "schema:FailedActionStatus" : "schema:CompletedActionStatus" },
      output: String(check.outcome ?? "unknown"),
      evidence: evidenceOf(check, assessment),
    })),
  });
}
