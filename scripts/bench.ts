// Measures the compiled binary against the loopback stand-in, beside floors measured in the same run.
// usage: bun scripts/bench.ts [core] [hook] [large] [scale]
import { cpus } from "node:os";
import { join } from "node:path";
import {
  binary,
  environmentOf,
  installedPackage,
  npmProject,
  removeScratch,
  type RunOptions,
  scratch,
  writeFiles,
} from "../fixtures/cli.ts";
import { createRepository } from "../fixtures/git-repository.ts";
import { pnpmLockfile, syntheticProject } from "../fixtures/standin/lockfile.ts";
import { type Standin, startStandin } from "../fixtures/standin/server.ts";
import { grouped } from "../metrics/words.ts";
import { openDatabase } from "../src/net/sqlite-store.ts";
import { inTurns, measure, type Measured } from "./bench/measure.ts";
import { compile } from "./compile.ts";

const COLUMNS = ["Run", "Wall time", "To the floor", "CPU time", "Peak memory", "Requests", "GitHub"];
const printRow = (cells: (string | number)[]) => console.log(`| ${cells.join(" | ")} |`);

const upkeep = await binary();
const timed = startStandin({ latencyMs: 50, timed: true, points: 1e6 });
/** Counts the same, but does not wait: for runs whose wall time would be hours of the model's making. */
const untimed = startStandin({ points: 1e6 });

const inUnits = (seconds: number) => (seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`);

function servedBy(standin: Standin) {
  const { npm, github } = standin.stats();
  const cost = `${github.points} points, ${Math.round(github.serverMs / 1000)} s, ${github.peakConcurrency} at once`;
  return [standin.requests() && `${npm.requests} + ${standin.requests() - npm.requests}`, github.requests ? cost : ""];
}

/** Prints a row for each kind of run. The first is the floor of the others. */
async function compare(standin: Standin, rounds: number, kinds: Record<string, () => Promise<Measured>>) {
  const served: (string | number)[][] = [];
  const runs = Object.values(kinds).map((run, i) => () => {
    standin.reset();
    return run().finally(() => (served[i] = servedBy(standin)));
  });
  const all = await inTurns(rounds, runs);
  for (const [i, name] of Object.keys(kinds).entries()) {
    const { seconds, cpuSeconds, peakMiB } = all[i]!;
    const [title, ratio] = i ? [name, `${(seconds / all[0]!.seconds).toFixed(1)}×`] : [`_Floor: ${name}_`, ""];
    printRow([title, inUnits(seconds), ratio, inUnits(cpuSeconds), `${Math.round(peakMiB)} MiB`, ...served[i]!]);
  }
}

/** A cache of its own, and the way to make the next scan judge anew, as the first of an hour or after a change does. */
function ownCache() {
  const env = { UPKEEP_CACHE_DIR: scratch() };
  function forgetVerdicts() {
    using db = openDatabase(env.UPKEEP_CACHE_DIR);
    db.run("DELETE FROM derived");
  }
  return { env, forgetVerdicts };
}

async function floor(name: string) {
  const file = join(scratch(), name);
  await compile(file, { entry: `scripts/bench/floor-${name}.ts` });
  return file;
}

function launcher(cwd: string, standin: Standin, options: RunOptions = {}) {
  const env = environmentOf({ gateway: standin.url, ...options });
  return (...command: string[]) => measure(command, { cwd, env });
}

async function core() {
  const cwd = scratch(syntheticProject(1000));
  const [start, parse, requests] = [await floor("start"), await floor("parse"), await floor("requests")];
  const { env, forgetVerdicts } = ownCache();
  const run = launcher(cwd, timed, { env });
  // The stand-in makes up its data on first use, which would count against whoever came first.
  await run(requests);
  await compare(timed, 1, {
    "the least requests": () => run(requests),
    "**Cold**": () => run(upkeep),
    "Cold, `--depth deep`": () => launcher(cwd, timed)(upkeep, "--depth", "deep"),
    "Cold, no token": () => launcher(cwd, timed, { token: null })(upkeep),
  });
  await compare(timed, 21, {
    "parse the lockfile": () => run(parse),
    "**Warm**": () => run(upkeep),
    "Warm, JSON": () => run(upkeep, "--format", "json"),
    "Warm, judged anew": () => (forgetVerdicts(), run(upkeep)),
    "`list`": () => run(upkeep, "list"),
  });
  await compare(timed, 101, { "a one-line program": () => run(start), "`--version`": () => run(upkeep, "--version") });
}

/** A project of 1,000 packages, with others of that size below it. No two lockfiles are the same file to git. */
function hookRepository(others: number) {
  const files = syntheticProject(1000);
  const below = Array.from({ length: others }, (_, i) =>
    Object.entries(files).map(
      ([file, text]) => [`apps/${i}/${file}`, text.replaceAll("sample-1000", `app-${i}`)] as const,
    ),
  );
  const repository = createRepository([{ files: { ...files, ...Object.fromEntries(below.flat()) } }], scratch());
  function stage(name: string) {
    const adding = (text: string) => text.replace('"dependencies": {', `"dependencies": { "${name}": "0.0.1",`);
    const lock = adding(files["package-lock.json"]).replace(
      '"packages": {',
      `"packages": { "node_modules/${name}": { "version": "0.0.1" },`,
    );
    repository.write({ "package.json": adding(files["package.json"]), "package-lock.json": lock });
    repository.git(["add", "--all"]);
  }
  return { stage, run: launcher(repository.folder, timed) };
}

async function hook() {
  const [idle, alone, crowded] = [hookRepository(0), hookRepository(0), hookRepository(40)];
  const hookIn =
    ({ run }: typeof alone) =>
    () =>
      run(upkeep, "--staged");
  let added = 0;
  await compare(timed, 15, {
    "a hook with nothing staged": hookIn(idle),
    "**Hook, one package added**": () => (alone.stage(`steady-new-${++added}`), hookIn(alone)()),
    "**Hook, that package cached**": hookIn(alone),
  });
  const npmBin = join(installedPackage(), "bin", "upkeep.mjs");
  const throughNpm = () => alone.run("node", npmBin, "--staged");
  crowded.stage(`steady-new-${added}`);
  // The first runs fill the cache, and compile the installed package.
  await Promise.all([hookIn(crowded)(), throughNpm()]);
  await compare(timed, 21, {
    "that cached hook": hookIn(alone),
    "With 40 untouched projects": hookIn(crowded),
    "Started through npm or pre-commit": throughNpm,
  });
}

async function large() {
  const run = launcher(scratch(npmProject([1, 2, 3, 4, 5, 6].map((i) => `thriving-huge-${i}`))), untimed);
  const requests = await floor("requests");
  await run(requests);
  await compare(untimed, 1, { "parse six 40 MB replies": () => run(requests), "Scan those six": () => run(upkeep) });
  function listing(count: number, resolution?: (hash: string) => string) {
    const runHere = launcher(scratch({ "pnpm-lock.yaml": pnpmLockfile(count, resolution) }), untimed);
    return () => runHere(upkeep, "list");
  }
  const prettier = (hash: string) => `\n      {\n        integrity: ${hash},\n      }`;
  await compare(untimed, 5, {
    "`list`, pnpm lockfile of 15,000": listing(15_000),
    "With quoted keys": listing(15_000, (hash) => ` {'integrity': ${hash}}`),
    "As Prettier writes it": listing(15_000, prettier),
    "The same, of 30,000": listing(30_000, prettier),
  });
}

function monorepo(lockfiles: number) {
  const folder = scratch();
  for (let i = 0; i < lockfiles; i++) {
    const others = Array.from({ length: 1000 }, (_, n): [string, string] => [
      `src/${n % 20}/${n}.${n % 50 ? "ts" : "json"}`,
      "{}",
    ]);
    writeFiles(join(folder, "apps", String(i)), {
      ...syntheticProject(300, { seed: String(i % 10) }),
      ...Object.fromEntries(others),
    });
  }
  return folder;
}

async function scale() {
  const projects = [1000, 10_000].map((count) => {
    const { env, forgetVerdicts } = ownCache();
    return { count, forgetVerdicts, run: launcher(scratch(syntheticProject(count)), untimed, { env }) };
  });
  const scans = (cache: string, { anew = false } = {}) =>
    Object.fromEntries(
      projects.map(({ count, forgetVerdicts, run }) => [
        `${grouped(count)} packages, ${cache}`,
        () => (anew && forgetVerdicts(), run(upkeep)),
      ]),
    );
  await compare(untimed, 1, scans("cold"));
  await compare(untimed, 5, scans("warm"));
  await compare(untimed, 5, scans("judged anew", { anew: true }));
  const [few, many] = [20, 200].map((lockfiles) => launcher(monorepo(lockfiles), untimed));
  await compare(untimed, 5, {
    "`list`, 20 lockfiles in 20,000 files": () => few!(upkeep, "list"),
    "200 in 200,000": () => many!(upkeep, "list"),
  });
}

console.log(`${cpus().length} cores (${cpus()[0]?.model}), Bun ${Bun.version}\n`);
printRow(COLUMNS);
printRow(COLUMNS.map(() => "---"));
const chosen = process.argv.slice(2);
try {
  for (const [name, part] of Object.entries({ core, hook, large, scale }))
    if (!chosen.length || chosen.includes(name)) await part();
} finally {
  await Promise.all([timed.stop(), untimed.stop()]);
  removeScratch();
}
