import { expect, test } from "bun:test";
import { factsOf } from "../../../fixtures/assessment.ts";
import { readResquiConfig, select } from "./selection.ts";

const IRI = "https://w3id.org/everse/i/indicators/";
const config = (...entries: string[][]) =>
  readResquiConfig(
    JSON.stringify({ comment: "x", indicators: entries.map(([name, id]) => ({ name, plugin: "P", "@id": id })) }),
  );
const idsOf = (indicators) => indicators.map(({ id }) => id);

test("resqui's names and ids become the catalogue's, in order and once each", () => {
  const chosen = config(
    ["has_no_security_leak", "missing"],
    ["has_license", `${IRI}license`],
    ["has_ci_tests", `${IRI}software_has_ci-tests`],
    ["software_has_license", `${IRI}software_has_license`],
    ["some_new_name", `${IRI}citation`],
    ["has_package"],
  );
  expect(idsOf(chosen).join(" ")).toBe(
    "no_leaked_credentials software_has_license has_ci-tests software_has_citation has_published_package",
  );
});

test("a check that upkeep lacks keeps its row, and cannot run", () => {
  const [foreign, typo] = config(["complexity", `${IRI}cyclomatic_complexity_ok`], ["has_releasse", "missing"]);
  expect([foreign!.id, foreign!.check(factsOf()).outcome]).toEqual(["cyclomatic_complexity_ok", null]);
  expect(typo!.check(factsOf()).evidence).toContain('did you mean "has_releases"?');
});

test("a faulty file names the place", () => {
  expect(() => readResquiConfig('{"indicators": [{}]}')).toThrow('"indicators.0.name" is missing');
  expect(() => readResquiConfig('{"indicators": []}')).toThrow("it lists no indicator");
});

test("--fail-on", () => {
  const configured = config(["has_license"]);
  expect([...select(configured, ["all"]).required]).toEqual(["software_has_license"]);
  expect(idsOf(select(configured, ["citation"]).indicators)).toEqual(["software_has_license", "software_has_citation"]);
  expect(select(undefined, ["none"]).required.size).toBe(0);
  expect(() => select(undefined, ["licence"])).toThrow('did you mean "software_has_license"?');
  expect(() => select(undefined, ["none", "all"])).toThrow("cannot stand beside");
});
