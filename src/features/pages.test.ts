// The pages of explain, why, tree, trend and fund.
import { expect, test } from "bun:test";
import { commits, history, NOW, repository, thriving } from "../../fixtures/evidence.ts";
import { fakeHttp } from "../../fixtures/fake-http.ts";
import { lockedPackages, longChain } from "../../fixtures/packages.ts";
import { packageOf, resultOf } from "../../fixtures/result.ts";
import { metrics } from "../../metrics/index.ts";
import { profiles } from "../../metrics/profiles.ts";
import type { Layout } from "../reports/text.ts";
import { treeRows } from "./graph/tree-rows.ts";
import { createDependents } from "../judge/dependents.ts";
import { costsOf, explanationOf } from "./explain/explanation.ts";
import { rankFunding } from "./fund/funding.ts";
import type { ListedPackage } from "../model/result.ts";
import { judge } from "../judge/verdict.ts";
import { planPeriods, trendOf } from "./trend/trend.ts";
import { explanationPage } from "./explain/page.ts";
import { fundingPage } from "./fund/page.ts";
import { layoutOf } from "../reports/page.ts";
import { table } from "../reports/table.ts";
import { treePage } from "./graph/tree-page.ts";
import { trendPage } from "./trend/page.ts";
import { whyPage } from "./graph/why-page.ts";

const scoring = { profile: profiles[0]!, metrics };
const HOSTILE = `\x1b[2J\u202e\n::error::宽${"x".repeat(150)}`;
const hostile = (n: number) =>
  packageOf(`${n}${HOSTILE}`, {
    ...judge(thriving(), scoring),
    status: "needs-support",
    reason: HOSTILE,
    description: HOSTILE,
    successor: HOSTILE,
    findings: [{ code: "vulnerable", message: HOSTILE }],
    gaps: [{ source: "npm", reason: `${HOSTILE}!` }],
    funding: ["javascript:alert(1)", `https://pay.example/${HOSTILE}`],
  });
const resultFor = (count: number) => resultOf(Array.from({ length: count }, (_, n) => hostile(n)));
const explained = (count: number, layout: Layout) =>
  explanationPage(explanationOf(resultFor(count), [], metrics), { now: Date.UTC(2027, 0), all: false }, layout);

function treeOf(listed: ListedPackage[], layout: Layout) {
  const result = resultOf(listed.map((pkg) => packageOf(pkg.name, pkg)));
  return treePage({ ...result, rows: treeRows(listed), failures: [], pythonVersion: null }, layout);
}

function trendWith(periods: number, layout: Layout) {
  const facts = repository({ history: history(commits({ from: 200, to: 2000 })) });
  const past = { subject: { ecosystem: "git", name: "widget" }, samples: [{ facts, until: NOW }] };
  const trend = trendOf(past, planPeriods(NOW, "monthly", periods), scoring);
  return trendPage({ ...resultOf([]), ...trend, interval: "monthly", package: hostile(0) }, layout);
}

const chain = lockedPackages([HOSTILE], { [HOSTILE]: ["b"] });
const PAGES: Record<string, (layout: Layout) => string> = {
  explain: (layout) => explained(1, layout),
  "explain of 4": (layout) => explained(4, layout),
  "explain of 9": (layout) => explained(9, layout),
  why: (layout) => whyPage([{ ...chain[1]!, ...createDependents(chain).of(chain[1]!) }], chain, false, layout),
  tree: (layout) => treeOf([...chain, ...longChain(300)], layout),
  fund: (layout) => fundingPage(rankFunding(resultFor(5), 1), false, layout),
  "trend of 2": (layout) => trendWith(2, layout),
  "trend of 120": (layout) => trendWith(120, layout),
};

test.each(Object.keys(PAGES))("%s fits its width, and hostile text stays text", (name) => {
  for (const width of [60, 80, 140]) {
    const text = PAGES[name]!(layoutOf({ width, colour: false }));
    // Breaking up a CI runner's command adds a space.
    expect(
      text
        .replaceAll(": :", "::")
        .split("\n")
        .filter((line) => Bun.stringWidth(line) > width),
    ).toEqual([]);
    for (const active of ["\x1b", "\u202e", "\n::", "javascript:a"]) expect(text).not.toContain(active);
    expect(PAGES[name]!(layoutOf({ width, colour: true }))).toContain("\x1b[1m");
  }
});

test("explain gives every metric a line of evidence, and the whole of it for what costs most or with --all", () => {
  const pkg = packageOf("widget", judge(thriving(), scoring));
  const explanation = explanationOf(resultOf([pkg]), [], metrics);
  const shown = (width: number, all: boolean) =>
    explanationPage(explanation, { now: NOW, all }, layoutOf({ width, colour: false }));
  const dearest = costsOf(pkg.metrics)
    .slice(0, 3)
    .map(({ id }) => id);
  const measured = pkg.metrics.filter(({ score }) => score !== null);
  expect(shown(80, false).split("\n").length).toBeLessThanOrEqual(50);
  for (const { id, evidence } of measured) {
    expect(shown(80, false)).toContain(` ${id} `);
    expect(shown(80, false).replace(/\s+/g, " ")).toContain(
      dearest.includes(id) ? evidence : evidence.slice(0, 30).trim(),
    );
    expect(shown(80, true).replace(/\s+/g, " ")).toContain(evidence);
  }
});

test.each([
  ["stable", true],
  ["needs-support", false],
] as const)("a low score beside %s is put in its place: %p", async (status, noted) => {
  const result = resultOf([
    packageOf("quiet", { ...judge(thriving(), scoring), status, score: 15, funding: ["https://pay.example/q"] }),
  ]);
  const screen = { width: 80, colour: false };
  const layout = layoutOf(screen);
  const pages = [
    await table.render(result, { ...screen, all: true, http: fakeHttp({}) }),
    explanationPage(explanationOf(result, [], metrics), { now: NOW, all: false }, layout),
    treePage({ ...result, rows: treeRows(result.packages), failures: [], pythonVersion: null }, layout),
    fundingPage(rankFunding(result, 0), false, layout),
  ];
  for (const text of pages) expect(text.includes("scores low because it is quiet")).toBe(noted);
});

test("a tree's branches join each row to its parent", () => {
  const listed = lockedPackages(["a"], { a: ["b", "d"], b: ["a", "c"], d: ["b"] });
  expect(
    treeOf(listed, layoutOf({ width: 80, colour: false }))
      .split("\n")
      .slice(2, 8),
  ).toEqual([
    "healthy        90 a@1.0.0",
    "healthy        90 ├─ b@1.0.0",
    "healthy        90 │  ├─ a@1.0.0 (cycle)",
    "healthy        90 │  └─ c@1.0.0",
    "healthy        90 └─ d@1.0.0",
    "healthy        90    └─ b@1.0.0 (*)",
  ]);
});

test("costs are the points lost of 100, among the metrics that were measured", () => {
  const measured = ([id, score, weight]: readonly [string, number | null, number]) => ({
    id,
    score,
    weight,
    evidence: "",
  });
  const list = [
    ["a", 0, 1],
    ["b", 5, 3],
    ["c", null, 9],
    ["d", 10, 1],
  ] as const;
  expect(costsOf(list.map(measured))).toEqual([
    { id: "b", points: 30 },
    { id: "a", points: 20 },
  ]);
});
