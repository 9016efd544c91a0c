import { expect, test } from "bun:test";
import schema from "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { archivedPackage, HOSTILE_TEXTS, hostileResult, resultOf, variedResult } from "../../fixtures/result.ts";
import { sarif } from "./sarif.ts";

const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);

function runOf(result, context = {}) {
  const log = JSON.parse(sarif.render(result, context));
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}
const fingerprints = (...packages) =>
  runOf(resultOf(packages)).results.map((one) => one.partialFingerprints.primaryLocationLineHash);

test("the schema refuses a wrong log", () => {
  expect(validate({ version: "2.1.0", runs: [{ tool: {} }] })).toBe(false);
});

test("a violation is an error at its line; excused findings are suppressed; runtimes count", () => {
  const { results, tool, properties } = runOf(variedResult());
  expect(results.map((one) => [one.properties.purl, one.level, one.suppressions[0]?.justification])).toEqual([
    ["pkg:npm/old@1.0.0", "error", undefined],
    ["pkg:npm/excused@1.0.0", "note", "ignored until 2026-09-01: replaced next quarter"],
    ["pkg:npm/accepted@1.0.0", "note", "in the baseline"],
    ["pkg:npm/leaf@1.0.0", "warning", undefined],
    ["pkg:generic/nodejs@18", "warning", undefined],
  ]);
  expect(results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: "apps/my%20shop/package-lock.json" },
    region: { startLine: 42 },
  });
  expect(results[0].relatedLocations).toHaveLength(1);
  expect(results[0].message.text).toEndWith("Successor: new.");
  expect(results[3].message.text).toEndWith("Pulled in by web.");
  for (const { ruleId, ruleIndex } of results) expect(tool.driver.rules[ruleIndex].id).toBe(ruleId);
  expect(properties).toMatchObject({ outcome: "failed", credits: ["Advisories from OSV."] });
});

test("a run that could not see everything did not succeed, and says why", () => {
  const [{ executionSuccessful, toolExecutionNotifications }] = runOf(variedResult()).invocations;
  expect(executionSuccessful).toBe(false);
  expect(toolExecutionNotifications.filter(({ level }) => level === "error").map((one) => one.message.text)).toEqual([
    "Cargo.lock could not be read: the file ends early",
    "unreached@1.0.0 could not be checked: the registry timed out",
  ]);
  expect(runOf(resultOf([archivedPackage("a")])).invocations[0].executionSuccessful).toBe(true);
  expect(runOf(resultOf([])).results).toEqual([]);
});

test("only a run that fails for seeing too little is unsuccessful, since GitHub refuses those", () => {
  const succeeds = (outcome, allowIncomplete) =>
    runOf(resultOf([], { gate: { outcome, violations: [], unchecked: ["pkg:npm/a"] } }), { allowIncomplete })
      .invocations[0].executionSuccessful;
  expect([succeeds("incomplete", false), succeeds("incomplete", true), succeeds("failed", false)]).toEqual([
    false,
    true,
    true,
  ]);
});

test("a bump or a move keeps a fingerprint, and no two findings share one", () => {
  const [before] = fingerprints(archivedPackage("@a/b"));
  const moved = archivedPackage("@a/b", { version: "2.0.0", locations: [{ file: "yarn.lock", line: 900 }] });
  expect(fingerprints(moved)).toEqual([before]);
  const deprecated = archivedPackage("@a/b", { version: "3.0.0", findings: [{ code: "deprecated", message: "." }] });
  expect(new Set(fingerprints(archivedPackage("@a/b"), moved, deprecated, archivedPackage("@a/c"))).size).toBe(4);
});

test("a package from the command line still has a location", () => {
  const [{ locations }] = runOf(resultOf([archivedPackage("a", { locations: [] })])).results;
  expect(locations[0].physicalLocation.artifactLocation.uri).toBe("command-line");
});

test.each(HOSTILE_TEXTS)("outside text makes no link or placeholder: %j", (text) => {
  for (const { message } of runOf(hostileResult(text)).results) expect(message.text).not.toMatch(/\]\(|(?<!\{)\{0/);
});
