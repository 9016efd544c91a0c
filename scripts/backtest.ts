// Tests whether the score, computed at a past date, predicts which projects stopped. See docs/development/scoring.md.
import { readCases } from "./backtest/histories.ts";
import { backtest } from "./backtest/report.ts";

function main([folder]: string[]): number {
  if (!folder) {
    console.error("Usage: bun scripts/backtest.ts FOLDER (which holds histories.jsonl.gz and cases.csv)");
    return 2;
  }
  let cases;
  try {
    cases = readCases(folder);
  } catch (error) {
    console.error(`Cannot read the histories in ${folder}: ${(error as Error).message}`);
    return 2;
  }
  const { report, misses } = backtest(cases);
  console.log(report);
  for (const miss of misses) console.error(`Missed: ${miss}`);
  return misses.length ? 1 : 0;
}

process.exitCode = main(process.argv.slice(2));
