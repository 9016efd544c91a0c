import { expect, test } from "bun:test";
import { metrics } from "../../../metrics/index.ts";
import { profiles } from "../../../metrics/profiles.ts";
import { layoutOf } from "../../reports/page.ts";
import { catalogueOf, catalogueTable } from "./page.ts";

const added = { ...metrics[0]!, id: "own-metric", weight: 3 };
const catalogue = catalogueOf(
  [...metrics, added],
  [...profiles, { id: "ours", summary: "", weights: { "own-metric": 0 } }],
  "ours",
);

test("a metric that a profile does not name has its own weight", () => {
  expect(catalogue.metrics.at(-1)!.weights).toMatchObject({ balanced: 3, ours: 0 });
});

test.each([60, 80, 140])("the table fits %i columns", (width) => {
  const table = catalogueTable(catalogue, layoutOf({ width, colour: false }));
  expect(table.split("\n").filter((line) => line.length > width)).toEqual([]);
  expect(table).toMatch(/own-metric +3 +3 +3 +3 +0/);
  expect(table).toContain("[5] ours (in use)");
  expect(table).toContain("no_leaked_credentials");
});
