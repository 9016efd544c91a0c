// Tests what the statuses say of abandoned, quiet and active libraries. See docs/development/scoring.md.
import type { Thread } from "../metrics/contract.ts";
import { metrics } from "../metrics/index.ts";
import { profiles } from "../metrics/profiles.ts";
import { readListing } from "../src/evidence/forges/community-files.ts";
import { judge } from "../src/judge/verdict.ts";
import { type Status, STATUSES } from "../src/model/codes.ts";
import { readRows } from "./backtest/histories.ts";
import { table } from "./backtest/report.ts";
import { evidenceFor } from "./backtest/sampling.ts";

const REASSURING: Status[] = ["healthy", "stable"];
const TARGETS: { label: string; statuses: Status[]; least: number; most: number }[] = [
  { label: "unmaintained", statuses: REASSURING, least: 0, most: 0.35 },
  { label: "quiet-fine", statuses: REASSURING, least: 0.65, most: 1 },
  { label: "active", statuses: ["needs-support", "retired", "unknown"], least: 0, most: 0.12 },
];

function statusOf(row: ReturnType<typeof readRows>[number]) {
  const evidence = evidenceFor(row, "whole");
  // The histories hold no files, and nearly every library has these two. Which licence is not known.
  Object.assign(evidence.repository!, { license: "other", files: readListing(["README.md", "LICENSE"]).files });
  const open = row.pulls.flatMap(({ at, role }): Thread[] =>
    role === "other" ? [{ openedAt: at, author: null }] : [],
  );
  evidence.waiting = { pulls: { recent: [], open } };
  return judge(evidence, { profile: profiles[0]!, metrics }).status;
}

function main([folder]: string[]): number {
  if (!folder) {
    console.error("Usage: bun scripts/quiet-check.ts FOLDER (which holds histories.jsonl.gz and cases.csv)");
    return 2;
  }
  const byLabel = Map.groupBy(readRows(folder), ({ labels }) => labels[0]);
  const results = TARGETS.map(({ label, statuses, least, most }) => {
    const found = (byLabel.get(label) ?? []).map(statusOf);
    const countOf = (...wanted: Status[]) => found.filter((status) => wanted.includes(status)).length;
    const share = countOf(...statuses) / found.length;
    const isMet = share >= least && share <= most;
    const outcome = `${Math.round(100 * share)}% ${statuses.join(" or ")}${isMet ? "" : ": missed"}`;
    return { isMet, cells: [label, ...STATUSES.map((status) => countOf(status)), outcome] };
  });
  console.log(
    table(
      ["Label", ...STATUSES, "Share"],
      results.map(({ cells }) => cells),
    ),
  );
  return results.every(({ isMet }) => isMet) ? 0 : 1;
}

process.exitCode = main(process.argv.slice(2));
