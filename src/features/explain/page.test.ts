import { expect, test } from "bun:test";
import { NOW, thriving } from "../../../fixtures/evidence.ts";
import { packageOf, resultOf } from "../../../fixtures/result.ts";
import { metrics } from "../../../metrics/index.ts";
import { profiles } from "../../../metrics/profiles.ts";
import { YEAR } from "../../../metrics/scale.ts";
import { judge } from "../../judge/verdict.ts";
import { layoutOf } from "../../reports/page.ts";
import { explanationOf } from "./explanation.ts";
import { explanationPage } from "./page.ts";

test("a score that is kinder than its evidence says why, even in the short page", () => {
  const evidence = thriving();
  const open = Array(4).fill({ openedAt: NOW - YEAR, updatedAt: NOW - YEAR, author: null });
  evidence.repository.issues = { ...evidence.repository.issues, open };
  const pkg = packageOf("widget", judge(evidence, { profile: profiles[0], metrics }));
  // With no costs, no metric is shown whole for that reason.
  const explanation = explanationOf(resultOf([pkg]), [], metrics);
  explanation.packages[0].costs = [];
  const text = explanationPage(explanation, { now: NOW, all: false }, layoutOf({ width: 80, colour: false }));
  expect(text.replace(/\s+/g, " ")).toMatch(/8\.0 ×1 4 of 4 sampled .* since so small a backlog counts as 4 of 10\./);
});
