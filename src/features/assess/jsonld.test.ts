import { expect, test } from "bun:test";
import { readStrictly, sampleAssessment } from "../../../fixtures/assessment.ts";
import { toJsonLd } from "./jsonld.ts";

const [SCHEMA, RSQA] = ["http://schema.org/", "https://w3id.org/everse/rsqa#"];
const terms = (names: string, define: (name: string) => unknown) =>
  Object.fromEntries(names.split(" ").map((name) => [name, define(name)]));
const link = (iri: string) => ({ "@id": iri, "@type": "@id" });

/** Like EVERSE's, it has no default vocabulary, lacks `url` and `softwareVersion`, and takes `process` for a link. */
const CONTEXT = {
  "@context": {
    schema: SCHEMA,
    ...terms("name description dateCreated", (name) => SCHEMA + name),
    ...terms("SoftwareQualityAssessment CheckResult", (name) => RSQA + name),
    ...terms("assessedSoftware checkingSoftware assessesIndicator", (name) => link(RSQA + name)),
    checks: link(`${RSQA}hasCheckResult`),
    output: `${RSQA}checkOutput`,
    evidence: `${RSQA}checkEvidence`,
    license: link(`${SCHEMA}license`),
    status: link(`${SCHEMA}actionStatus`),
    process: link(`${SCHEMA}actionProcess`),
  },
};

test("a strict processor loses nothing", async () => {
  const { lost, valuesOf } = await readStrictly(toJsonLd(sampleAssessment()), CONTEXT);
  expect(lost).toEqual([]);
  expect(valuesOf(`${RSQA}hasCheckResult`)).toHaveLength(34);
  expect(valuesOf(`${SCHEMA}actionProcess`)).toHaveLength(34);
  expect(valuesOf(`${RSQA}assessesIndicator`)).toContain("https://w3id.org/everse/i/indicators/has_ci-tests");
  expect(valuesOf(`${SCHEMA}softwareVersion`)).toContain("v1.2.0");
  expect(valuesOf(`${SCHEMA}identifier`)).toEqual(["https://doi.org/10.5281/zenodo.1"]);
  expect(valuesOf(`${SCHEMA}dateCreated`)).toEqual(["2025-06-01T00:00:00Z"]);
});

test("without the terms that the report defines, it would", async () => {
  const bare = JSON.stringify(JSON.parse(toJsonLd(sampleAssessment())), (key, value) =>
    key === "@context" && typeof value === "object" ? undefined : value,
  );
  await expect(readStrictly(bare, CONTEXT)).rejects.toThrow("Safe mode");
});

test("a check that could not run has failed, and is not false", () => {
  const { checks } = JSON.parse(toJsonLd(sampleAssessment()));
  expect(new Set(checks.map(({ output, status }) => `${output} ${status["@id"]}`))).toEqual(
    new Set([
      "true schema:CompletedActionStatus",
      "false schema:CompletedActionStatus",
      "unknown schema:FailedActionStatus",
    ]),
  );
});
