// Runs upkeep with the pinned Bun, compiled or from its source. Plain JavaScript, because it is Node that starts it.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { FLAGS } from "./build-flags.mjs";

export const PACKAGE = join(dirname(fileURLToPath(import.meta.url)), "..");

/** Until Bun's install script has run, its `bun.exe` is a short shell script that prints an error. */
const LEAST_BYTES = 2 ** 20;

/** @param {string} name @param {string} from */
function folderOf(name, from) {
  try {
    return dirname(createRequire(join(from, "package.json")).resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}

function runtimePackage() {
  const system = process.platform === "win32" ? "windows" : process.platform;
  // Only Node on glibc reports a version of it. Without this setting the report would resolve host names.
  process.report.excludeNetwork = true;
  const isMusl = system === "linux" && !process.report.getReport().header.glibcVersionRuntime;
  return `@oven/bun-${system}-${process.arch === "arm64" ? "aarch64" : process.arch}${isMusl ? "-musl" : ""}`;
}

/** Bun's install script moves the binary out of its platform's package, but that script is often not allowed to run. */
export function findBun() {
  const bun = folderOf("bun", PACKAGE);
  if (!bun) return undefined;
  const isBinary = (/** @type {string} */ file) => (statSync(file, { throwIfNoEntry: false })?.size ?? 0) > LEAST_BYTES;
  const moved = join(bun, "bin", "bun.exe");
  if (isBinary(moved)) return moved;
  const folder = folderOf(runtimePackage(), bun);
  const packed = folder && join(folder, "bin", process.platform === "win32" ? "bun.exe" : "bun");
  return packed && isBinary(packed) ? packed : undefined;
}

/** The working folder is the scanned project, whose .env, bunfig.toml and tsconfig.json must have no say. */
const SOURCE = [
  "--no-env-file",
  "--no-install",
  `--config=${join(PACKAGE, "bin", "bunfig.toml")}`,
  join(PACKAGE, "src", "cli", "main.ts"),
];

const BUILT = join(PACKAGE, "dist", `${process.platform}-${process.arch}`);
const BINARY = join(BUILT, process.platform === "win32" ? "upkeep.exe" : "upkeep");

/**
 * An installed package compiles itself on its first run, since install scripts are often not allowed. npm replaces
 * the whole folder on an upgrade. A clone's source may change, and a CI job is over before the build has paid off.
 * @param {string} bun
 */
function compileOnce(bun) {
  const failed = join(BUILT, "failed");
  if (process.env.CI || existsSync(join(PACKAGE, "scripts")) || existsSync(failed)) return;
  try {
    mkdirSync(BUILT, { recursive: true });
    // Other runs may be starting too, and must never see half a file.
    const draft = join(mkdtempSync(join(BUILT, "draft-")), basename(BINARY));
    spawnSync(bun, ["build", "src/cli/main.ts", ...FLAGS, "--outfile", draft], { cwd: PACKAGE, stdio: "ignore" });
    if (spawnSync(draft, ["--help"], { stdio: "ignore" }).status === 0) renameSync(draft, BINARY);
    else writeFileSync(failed, "upkeep could not be compiled here, and runs from source. Delete this to try again.\n");
    rmSync(dirname(draft), { recursive: true });
  } catch {
    // The folder is read-only, so the source runs.
  }
}

/** @returns {string[] | undefined} */
function findCommand() {
  if (existsSync(BINARY)) return [BINARY];
  const bun = findBun();
  if (bun) compileOnce(bun);
  // Bun drops the first "--" after the script's name.
  return existsSync(BINARY) ? [BINARY] : bun && [bun, ...SOURCE, "--"];
}

/**
 * Resolves to the exit code. Not being able to start is 2, since 1 means a broken policy.
 * @param {string[]} args @param {string} [cwd] @returns {Promise<number>}
 */
export function runUpkeep(args, cwd) {
  return new Promise((resolve) => {
    const fail = (/** @type {string} */ cause) => {
      console.error(`error: upkeep cannot start: ${cause}`);
      resolve(2);
    };
    const [program, ...leading] = findCommand() ?? [];
    if (!program) return fail(`its runtime, ${runtimePackage()}, is missing; install again with optional dependencies`);
    const child = spawn(program, [...leading, ...args], { cwd, stdio: "inherit" });
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
    child.on("error", (error) => fail(error.message));
    child.on("exit", (code, signal) => resolve(code ?? 128 + constants.signals[signal]));
  });
}
