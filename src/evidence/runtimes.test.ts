import { expect, test } from "bun:test";
import { outage, sharingOneCache } from "../../fixtures/collecting.ts";
import { collectRuntimes } from "./runtimes.ts";
import { createSources } from "./sources/index.ts";

const cycle = (name, eolFrom) => ({ name, releaseDate: "2020-01-01", isEol: false, eolFrom });
const routes = {
  "https://endoflife.date/api/v1/products/nodejs": {
    result: { name: "nodejs", releases: [cycle("24", "2030-01-01"), cycle("16", "2023-09-11")] },
  },
};
const runs = () => sharingOneCache({ sources: createSources({ products: {} }) });

async function statesOf({ options }, versions = ["16"], product = "nodejs") {
  const collected = await collectRuntimes(
    versions.map((version) => ({ product, version, locations: [] })),
    options,
  );
  return collected.map(({ lifecycle, open }) => [lifecycle.state, ...Object.keys(open)].join(", open: "));
}

test("each version is judged by its own cycle, from one request", async () => {
  const run = runs()(routes);
  expect([await statesOf(run, ["16.20.0", "24", "99"]), run.urls().length]).toEqual([["red", "green", "unknown"], 1]);
});

test("--as-of judges by that day", async () => {
  expect(await statesOf(runs()(routes, { asOf: Date.UTC(2022, 0, 1) }))).toEqual(["green"]);
});

test("a product that is not listed, or a source that is switched off, leaves nothing open", async () => {
  expect(await statesOf(runs()(routes), ["1"], "unheard-of")).toEqual(["unknown"]);
  const off = runs()(routes, { sources: [] });
  expect([await statesOf(off), off.urls()]).toEqual([["unknown"], []]);
});

test("a failed look-up stays open, says why, and is not cached", async () => {
  const newRun = runs();
  const [{ lifecycle, open }] = await collectRuntimes(
    [{ product: "nodejs", version: "16", locations: [] }],
    newRun(outage).options,
  );
  expect(lifecycle).toMatchObject({ state: "unknown", message: "Not checked: endoflife.date answered HTTP 503." });
  expect(open.lifecycle.kind).toBe("failed");
  expect(await statesOf(newRun(routes))).toEqual(["red"]);
});

test.each([
  [{ hoursLater: 29 * 24 }, "green"],
  [{ hoursLater: 31 * 24 }, "unknown, open: lifecycle"],
  [{ hoursLater: 400 * 24, offline: true }, "green"],
])("with cached cycles and no answer, %j gives %s", async (later, expected) => {
  const newRun = runs();
  await statesOf(newRun(routes), ["24"]);
  expect(await statesOf(newRun(outage, later), ["24"])).toEqual([expected]);
});
