// Measures the compiled binary against the loopback stand-in, beside floors measured in the same run.
// usage: bun scripts/bench.ts [core] [hook] [scale]
import { cpus } from "node:os";
import { join } from "node:path";
import { binary, environmentOf, removeScratch, scratch, writeFiles } from "../fixtures/cli.ts";
import { createRepository } from "../fixtures/git-repository.ts";
import { syntheticProject } from "../fixtures/standin/lockfile.ts";
import { type Standin, startStandin } from "../fixtures/standin/server.ts";
import { measure, type Measured, repeated } from "./bench/measure.ts";
import { compile } from "./compile.ts";

const COLUMNS = [
  "Run",
  "Wall time",
  "Peak memory",
  "Registry requests",
  "Other requests",
  "GraphQL points",
  "GitHub server time",
  "GitHub in flight",
];
const printRow = (cells: (string | number)[]) => console.log(`| ${cells.join(" | ")} |`);

const upkeep = await binary();
const timed = startStandin({ latencyMs: 50, timed: true, points: 1e6 });
/** Counts the same, but does not wait: for runs whose wall time would be hours of the model's making. */
const untimed = startStandin({ points: 1e6 });

async function row(name: string, standin: Standin, run: () => Promise<Measured>, runs = 1) {
  standin.reset();
  const { seconds, peakMiB } = await run();
  const { npm, github } = standin.stats();
  const each = (count: number) => Math.round(count / runs);
  const time = seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
  const served = [
    each(npm.requests),
    each(standin.requests() - npm.requests),
    each(github.points),
    `${each(github.serverMs / 1000)} s`,
  ];
  printRow([name, time, `${Math.round(peakMiB)} MiB`, ...served, github.peakConcurrency]);
  return seconds;
}

async function floor(name: string) {
  const file = join(scratch(), name);
  await compile(file, { entry: `scripts/bench/${name}.ts` });
  return file;
}

function launcher(cwd: string, standin: Standin, options: { home?: string; token?: null } = {}) {
  const env = environmentOf({ gateway: standin.url, ...options });
  return (...command: string[]) => measure(command, { cwd, env });
}

async function core() {
  const cwd = scratch(syntheticProject(1000));
  const [start, parse, requests] = [
    await floor("floor-start"),
    await floor("floor-parse"),
    await floor("floor-requests"),
  ];
  const run = launcher(cwd, timed);
  // The stand-in makes up its data on first use, which would count against whoever came first.
  await run(requests);
  await row("Floor: the least requests", timed, () => run(requests));
  await row("**Cold**", timed, () => run(upkeep));
  await row("Floor: parse the lockfile", timed, () => repeated(21, () => run(parse)));
  await row("**Warm**", timed, () => repeated(21, () => run(upkeep)), 21);
  await row("Warm, JSON", timed, () => repeated(21, () => run(upkeep, "--format", "json")), 21);
  await row("Floor: a one-line program", timed, () => repeated(101, () => run(start)));
  await row("**`--version`**", timed, () => repeated(101, () => run(upkeep, "--version")));
  await row("Cold, `--depth deep`", timed, () => launcher(cwd, timed)(upkeep, "--depth", "deep"));
  await row("Cold, no token", timed, () => launcher(cwd, timed, { token: null })(upkeep));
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
  const { stage, run } = hookRepository(0);
  await row("Hook, no dependency file staged", timed, () => repeated(21, () => run(upkeep, "--staged")), 21);
  await row(
    "**Hook, one package added**",
    timed,
    () => repeated(11, (i) => (stage(`steady-new-${i}`), run(upkeep, "--staged"))),
    11,
  );
  await row("**Hook, that package cached**", timed, () => repeated(21, () => run(upkeep, "--staged")), 21);

  // Each run follows one with the single project, so that both meet the same load on the machine.
  const crowded = hookRepository(40);
  crowded.stage("steady-new-10");
  await crowded.run(upkeep, "--staged");
  const alone: Measured[] = [];
  const paired = async () => (alone.push(await run(upkeep, "--staged")), crowded.run(upkeep, "--staged"));
  const seconds = await row("**The same, with 40 untouched projects**", timed, () => repeated(21, paired), 42);
  const ratio = seconds / (await repeated(21, (i) => Promise.resolve(alone[i]!))).seconds;
  printRow(["Its ratio to one project", ratio.toFixed(2), ...COLUMNS.slice(2).map(() => "")]);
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
  for (const count of [1000, 10_000]) {
    const run = launcher(scratch(syntheticProject(count)), untimed);
    await row(`${count} packages, cold, server not waiting`, untimed, () => run(upkeep));
    await row(`${count} packages, warm`, untimed, () => repeated(5, () => run(upkeep)), 5);
  }
  for (const lockfiles of [20, 200]) {
    const run = launcher(monorepo(lockfiles), untimed);
    await row(`\`list\`, ${lockfiles} lockfiles among ${lockfiles},000 files`, untimed, () =>
      repeated(5, () => run(upkeep, "list")),
    );
  }
}

console.log(`${cpus().length} cores (${cpus()[0]?.model}), Bun ${Bun.version}\n`);
printRow(COLUMNS);
printRow(COLUMNS.map(() => "---"));
const chosen = process.argv.slice(2);
try {
  for (const [name, part] of Object.entries({ core, hook, scale }))
    if (!chosen.length || chosen.includes(name)) await part();
} finally {
  await Promise.all([timed.stop(), untimed.stop()]);
  removeScratch();
}
