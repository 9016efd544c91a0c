// In GitHub Actions, a scan also gives annotations, the job summary and step outputs.
import { appendFileSync } from "node:fs";
import { systemCause } from "../files/disk-tree.ts";
import type { Result } from "../model/result.ts";
import { annotationsOf, outputsOf } from "../reports/actions.ts";
import { renderMarkdown } from "../reports/markdown.ts";
import { log } from "./terminal.ts";

export function reportToActions(result: Result, env = process.env) {
  if (env.GITHUB_ACTIONS !== "true") return;
  // The runner reads both streams, and stdout may be carrying JSON.
  process.stderr.write(annotationsOf(result));
  for (const [variable, render] of [
    ["GITHUB_STEP_SUMMARY", renderMarkdown],
    ["GITHUB_OUTPUT", outputsOf],
  ] as const) {
    try {
      if (env[variable]) appendFileSync(env[variable], render(result));
    } catch (error) {
      log.warn(`the file that ${variable} names cannot be written: ${systemCause(error)}`);
    }
  }
}
