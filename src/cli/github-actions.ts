// In GitHub Actions, a scan also gives annotations, the job summary and step outputs.
import { appendFileSync } from "node:fs";
import { systemCause } from "../files/disk-tree.ts";
import type { Result } from "../model/result.ts";
import { annotationsOf, outputsOf } from "../reports/actions.ts";
import type { NextStep } from "../reports/ending.ts";
import { renderMarkdown } from "../reports/markdown.ts";
import { fromCheckoutRoot } from "./report.ts";
import { log, stderr } from "./terminal.ts";

export function reportToActions(result: Result, next: NextStep[], env = process.env) {
  if (env.GITHUB_ACTIONS !== "true") return;
  // The runner reads both streams, and stdout may be carrying JSON.
  stderr().write(annotationsOf(fromCheckoutRoot(result, env)));
  for (const [variable, render] of [
    ["GITHUB_STEP_SUMMARY", () => renderMarkdown(result, { next })],
    ["GITHUB_OUTPUT", () => outputsOf(result)],
  ] as const) {
    try {
      if (env[variable]) appendFileSync(env[variable], render());
    } catch (error) {
      log.warn(`the file that ${variable} names cannot be written: ${systemCause(error)}`);
    }
  }
}
