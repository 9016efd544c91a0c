// Measures the compiled binary's peak memory and time for `upkeep fleet` over many large reports.
//   bun scripts/bench-fleet.ts [REPORTS=500] [PACKAGES=1000]
// It needs about 3.3 GB of temporary space, which it frees. It exits 1 if a run fails or passes 500 MB.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { binary, removeScratch, scratch, upkeep } from "../fixtures/cli.ts";
import { syntheticProject } from "../fixtures/standin/lockfile.ts";
import { startStandin } from "../fixtures/standin/server.ts";
import type { Result } from "../src/model/result.ts";

const [reports = 500, packages = 1000] = process.argv.slice(2).map(Number);
const LIMIT_MB = 500;

/** A real scan of a synthetic project, so that the reports have their true size and mix of verdicts. */
async function scanOne(): Promise<Result> {
  const standin = startStandin();
  const scan = await upkeep(["--format", "json"], { cwd: scratch(syntheticProject(packages)), gateway: standin.url });
  await standin.stop();
  return scan.json() as Result;
}

/** Half of each project's packages are common to all, a quarter to ten projects, and a quarter are its own. */
function writeReports(folder: string, scanned: Result) {
  let bytes = 0;
  mkdirSync(folder);
  for (let n = 0; n < reports; n++) {
    const suffixes = ["", "", `-team${Math.floor(n / 10)}`, `-own${n}`];
    const renamed = scanned.packages.map((pkg, i) => ({ ...pkg, name: pkg.name + suffixes[i % 4] }));
    const text = JSON.stringify({ ...scanned, project: `project-${n}`, packages: renamed }, null, 2);
    writeFileSync(join(folder, `project-${n}.json`), text);
    bytes += text.length;
  }
  console.log(
    `${reports} reports of ${scanned.packages.length} packages, ${(bytes / reports / 1e6).toFixed(1)} MB each`,
  );
}

async function measure(cwd: string, args: string[]) {
  const started = performance.now();
  const child = Bun.spawn([await binary(), "fleet", "reports", ...args], { cwd, stdout: "ignore" });
  const code = await child.exited;
  const megabytes = child.resourceUsage()!.maxRSS / 1e6;
  const seconds = (performance.now() - started) / 1000;
  console.log(
    `${args.join(" ").padEnd(40)}${megabytes.toFixed(0).padStart(5)} MB ${seconds.toFixed(1).padStart(6)} s  exit ${code}`,
  );
  if (code !== 0 || megabytes > LIMIT_MB) process.exitCode = 1;
}

async function benchmark() {
  const folder = scratch();
  // Linux starts a child's peak at its parent's, so the reports are made in another process and this one stays small.
  const writer = [process.execPath, import.meta.path, reports, packages, join(folder, "reports")];
  await Bun.$`${writer}`;
  for (const format of ["table", "json", "html"]) await measure(folder, ["--format", format]);
  await measure(folder, ["--format", "json", "--previous", "reports"]);
}

try {
  const [, , target] = process.argv.slice(2);
  if (target) writeReports(target, await scanOne());
  else await benchmark();
} finally {
  removeScratch();
}
