import { expect, test } from "bun:test";
import fc from "fast-check";
import { evidence } from "../../fixtures/evidence.ts";
import type { Metric } from "../../metrics/contract.ts";
import { scoreOf } from "./score.ts";

const metric = (id: string, measure: () => unknown, more = {}) =>
  ({ id, title: id, summary: id, group: "activity", measure, ...more }) as Metric;
const giving = (score: number | null) => () => ({ score, evidence: "Seen." });
const run = (metrics: Metric[], weights = {}) =>
  scoreOf(evidence(), { metrics, profile: { id: "p", summary: "", weights } });

test("the score weighs what is known, and confidence says how much that is", () => {
  const metrics = [
    metric("a", giving(10)),
    metric("b", giving(2), { group: "security" }),
    metric("c", giving(null)),
    metric("off", giving(0)),
  ];
  expect(run(metrics, { a: 3, off: 0 })).toMatchObject({
    score: 80,
    confidence: 0.8,
    groups: { activity: 100, maintainers: null, community: null, maturity: null, security: 20 },
  });
});

test("a metric that the profile does not name has its own weight, whatever it is called", () => {
  expect(run([metric("constructor", giving(5), { weight: 4 })]).metrics[0]!.weight).toBe(4);
});

test("with every weight off there is no score", () => {
  expect(run([metric("a", giving(5))], { a: 0 })).toMatchObject({ score: null, confidence: 0 });
});

test.each<[string, () => unknown]>([
  ["throws", () => JSON.parse("{")],
  ["returns nothing", () => undefined],
  ["returns NaN", giving(NaN)],
  ["returns 11", giving(11)],
  ["returns text", () => ({ score: "5", evidence: "" })],
  ["gives no evidence", () => ({ score: 5 })],
  ["rejects later", () => Promise.reject(new Error("late"))],
])("a metric that %s is unknown", (_, measure) => {
  const { score, metrics } = run([metric("good", giving(7)), metric("bad", measure)]);
  expect(score).toBe(70);
  expect(metrics[1]).toMatchObject({ score: null, evidence: expect.stringContaining("The metric") });
});

test("rows that packages share are those that each would get alone", () => {
  const answer = fc.record({ score: fc.constantFrom(null, 0, 5), evidence: fc.constantFrom("One.", "Other.") });
  const metrics = ["a", "b"].map((id) => metric(id, ({ extra }) => extra[id]));
  const scoring = () => ({ metrics, profile: { id: "p", summary: "", weights: { a: 3 } } });
  fc.assert(
    fc.property(fc.array(fc.record({ a: answer, b: answer })), (answers) => {
      const [all, shared] = [answers.map((extra) => ({ ...evidence(), extra })), scoring()];
      expect(all.map((each) => scoreOf(each, shared))).toEqual(all.map((each) => scoreOf(each, scoring())));
    }),
    { seed: 1, numRuns: 50 },
  );
});
