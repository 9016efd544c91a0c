import { expect, test } from "bun:test";
import { commits, history, NOW, repository } from "../../../fixtures/evidence.ts";
import { packageOf, resultOf } from "../../../fixtures/result.ts";
import { metrics } from "../../../metrics/index.ts";
import { profiles } from "../../../metrics/profiles.ts";
import { layoutOf } from "../../reports/page.ts";
import { trendPage } from "./page.ts";
import { planPeriods, trendOf } from "./trend.ts";

function pageOf(daysSilent, all, width = 80) {
  const facts = repository({ history: history(commits({ from: daysSilent, to: 2500 })) });
  const past = { subject: { ecosystem: "git", name: "widget" }, samples: [{ facts, until: NOW }] };
  const trend = trendOf(past, planPeriods(NOW, "quarterly", 8), { profile: profiles[0], metrics });
  const report = { ...resultOf([]), ...trend, interval: "quarterly", package: packageOf("widget") };
  return trendPage(report, layoutOf({ width, colour: false }), all);
}

test("by default it tells in words what moved, and has no table", () => {
  const text = pageOf(400, false);
  expect(text).toMatch(/^Work +No person has committed in the last 4 quarters/m);
  expect(text).toMatch(/^- Regularity lost \d+ points\. People committed/m);
  expect(text).not.toContain("UP TO");
});

test("--all adds the tables and their key, at any width", () => {
  expect(pageOf(1, true)).toMatch(/^UP TO +SCORE +EVIDENCE.*^COMMITS +by people/ms);
  expect(Math.max(...pageOf(1, true, 50).split("\n").map(Bun.stringWidth))).toBeLessThanOrEqual(50);
});

test("a dead project gets one sentence in place of the tables", () => {
  const text = pageOf(1200, true);
  expect(text).toContain("No person has committed in the last 8 quarters.");
  expect(text).not.toMatch(/UP TO|--all/);
});
