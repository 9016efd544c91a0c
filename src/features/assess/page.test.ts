import { expect, test } from "bun:test";
import { layoutOf } from "../../reports/page.ts";
import { sampleAssessment } from "../../../fixtures/assessment.ts";
import { checklist } from "./page.ts";

const render = (assessment, width = 80) => checklist(assessment, layoutOf({ width, colour: false }));

test.each([40, 80, 140])("it fits %i columns", (width) => {
  const lines = render(sampleAssessment({}, {}, ["all"]), width).split("\n");
  expect(lines.filter((line) => line.length > width)).toEqual([]);
});

test("at 80 columns every check shows its id", () => {
  const assessment = sampleAssessment({}, {}, ["all"]);
  for (const { id } of assessment.checks) expect(render(assessment)).toContain(` ${id}\n`);
});

test("with a ref, what a service says is marked as today's", () => {
  expect(render(sampleAssessment())).not.toContain("As of today");
  expect(render(sampleAssessment({ ref: "v1" }))).toContain("Last archived on 2025-06-01. (As of today, not of v1.)");
});

test("the gate names what is required and unmet", () => {
  expect(render(sampleAssessment({}, {}, ["license", "has_no_linting_issues"]), 200)).toEndWith(
    "Gate failed. Required (*) and not met: software_has_license; could not be checked: has_no_linting_issues.\n",
  );
});

test("a file's name stays text", () => {
  const binaries = { value: { found: ["\x1b[2Ja\n::error::b.exe"], unread: [] } };
  expect(render(sampleAssessment({}, { binaries }))).toContain("1 compiled file: a ::error::b.exe.");
});
