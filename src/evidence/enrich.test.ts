import { expect, test } from "bun:test";
import { dependency, outage, plainSource, sharingOneCache } from "../../fixtures/collecting.ts";
import { LookupError, PartialAnswer } from "../../resolvers/errors.ts";
import { createEnricher } from "./enrich.ts";

const advisory = (id) => ({ id, kind: "vulnerability" });
const listing = (id) => () => ({ advisories: [advisory(id)] });
const openIn = ({ trail }) => Object.keys(trail.open);

function enrich(sources, { options }, names = ["a"]) {
  const ask = createEnricher(sources, Promise.resolve(), options);
  return Promise.all(names.map((name) => ask(dependency(name))));
}

test("advisories add up, extras stay apart, and of the rest the first source's stands", async () => {
  const run = sharingOneCache()({
    "https://one.example/a": { advisories: [advisory("A")], releasedAt: 1, extra: "x" },
    "https://two.example/a": { advisories: [advisory("B")], releasedAt: 2, extra: "y" },
  });
  const [{ found, trail }] = await enrich([plainSource("one", { credit: "From one." }), plainSource("two")], run);
  expect(found).toEqual({ advisories: [advisory("A"), advisory("B")], releasedAt: 1, extra: { one: "x", two: "y" } });
  expect(trail).toMatchObject({ sources: [{ id: "one" }, { id: "two" }], credits: ["From one."], gaps: [] });
});

test("a source that fails leaves open what it provides, and the others still answer", async () => {
  const run = sharingOneCache()({ "https://one.example/a": outage, "https://two.example/a": listing("B") });
  const [answer] = await enrich([plainSource("one", { provides: () => ["lifecycle"] }), plainSource("two")], run);
  expect([openIn(answer), answer.found.advisories]).toEqual([["lifecycle"], [advisory("B")]]);
  expect(answer.trail.gaps).toEqual([{ source: "one", reason: "one.example answered HTTP 503" }]);
});

test("a source whose key throws has failed", async () => {
  const key = () => JSON.parse("{");
  expect((await enrich([plainSource("one", { key })], sharingOneCache()({}))).map(openIn)).toEqual([["advisories"]]);
});

test("subjects with one key are asked once, and those with none not at all", async () => {
  const run = sharingOneCache()(listing("A"));
  const source = plainSource("one", { key: ({ name }) => (name === "c" ? undefined : "same") });
  const answers = await enrich([source], run, ["a", "b", "c"]);
  expect(answers.map(({ found }) => found.advisories?.length)).toEqual([1, 1, undefined]);
  expect(run.urls()).toEqual(["https://one.example/a"]);
});

test("of one batch, only the whole answers are cached", async () => {
  const newRun = sharingOneCache();
  const failure = new LookupError("failed", "no record");
  const fetch = () => Promise.resolve([{}, failure, new PartialAnswer(listing("C")(), failure)]);
  const first = await enrich([plainSource("one", { batchSize: 3, fetch })], newRun({}), ["a", "b", "c"]);
  expect(first.map(openIn)).toEqual([[], ["advisories"], ["advisories"]]);
  expect(first[2].found.advisories).toEqual([advisory("C")]);

  const second = newRun(listing("A"));
  await enrich([plainSource("one")], second, ["a", "b", "c"]);
  expect(second.urls()).toEqual(["https://one.example/b", "https://one.example/c"]);
});

test.each([
  [undefined, 23, "old"],
  [undefined, 25, "new"],
  [3600, 2, "new"],
  [0, 0, "new"],
])("with a lifetime of %p seconds, the answer after %d hours is the %s one", async (maxAgeSeconds, hoursLater, id) => {
  const [newRun, sources] = [sharingOneCache(), [plainSource("one", { maxAgeSeconds })]];
  await enrich(sources, newRun(listing("old")));
  const [{ found }] = await enrich(sources, newRun(listing("new"), { hoursLater }));
  expect(found.advisories).toEqual([advisory(id)]);
});

test("in an outage an earlier answer decides for 30 days, and is marked as stale", async () => {
  const [newRun, sources] = [sharingOneCache(), [plainSource("one")]];
  await enrich(sources, newRun(listing("A")));
  const [stale] = await enrich(sources, newRun(outage, { hoursLater: 29 * 24 }));
  expect([openIn(stale), stale.found.advisories, stale.trail.sources[0].stale]).toEqual([[], [advisory("A")], true]);
  const [tooOld] = await enrich(sources, newRun(outage, { hoursLater: 31 * 24 }));
  expect([openIn(tooOld), tooOld.found.advisories]).toEqual([["advisories"], undefined]);
});
