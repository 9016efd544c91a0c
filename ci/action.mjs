// The step of action.yml that runs upkeep. Inputs come in the environment and leave as an array: no shell sees them.
import { spawnSync } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";
import { findBun, PACKAGE, runUpkeep } from "../bin/runtime.mjs";

const VALUES = ["fail-on", "fail-under", "scope", "profile", "baseline", "config"];
const SWITCHES = ["prod", "allow-incomplete"];

const { env } = process;
// Otherwise Windows would look for git in the scanned folder first.
env.NoDefaultCurrentDirectoryInExePath = "1";

const input = (/** @type {string} */ name) => (env[`INPUT_${name.toUpperCase().replaceAll("-", "_")}`] ?? "").trim();
const linesOf = (/** @type {string} */ name) =>
  input(name)
    .split("\n")
    .flatMap((line) => line.trim() || []);

/** Its output, or undefined if it failed. @param {string[]} args */
function git(...args) {
  const { status, stdout } = spawnSync("git", args, { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/** The commit that a pull request, or a group in the merge queue, is to be merged into. */
function baseOfEvent() {
  if (!["pull_request", "merge_group"].includes(env.GITHUB_EVENT_NAME)) return undefined;
  const event = JSON.parse(readFileSync(env.GITHUB_EVENT_PATH, "utf8"));
  if (event.merge_group) return event.merge_group.base_sha;
  // The usual checkout is a trial merge. Its first parent can be newer than the event's base, and what came
  // between is not this pull request's doing.
  if (git("rev-parse", "HEAD") !== env.GITHUB_SHA) return event.pull_request.base.sha;
  return /^parent (\w+)\nparent /m.exec(git("cat-file", "commit", "HEAD") ?? "")?.[1] ?? event.pull_request.base.sha;
}

/** Gets what the comparison needs and the checkout left out. If this fails, upkeep says what is missing. @param {string} base */
function fetchFor(base) {
  const isShallow = git("rev-parse", "--is-shallow-repository") === "true";
  if (git("cat-file", "-e", `${base}^{commit}`) === undefined)
    git("fetch", "--no-tags", ...(isShallow ? ["--depth=1"] : []), "origin", base);
  const isParent = git("cat-file", "commit", "HEAD")?.includes(`\nparent ${base}\n`);
  if (isShallow && !isParent && !git("merge-base", base, "HEAD"))
    git("fetch", "--no-tags", "--unshallow", "origin", base, git("rev-parse", "HEAD") ?? base);
  // A sparse checkout is a partial clone too. To count the changed lines, git fetches both states of each changed file.
  if (git("config", "remote.origin.promisor") === "true")
    git("diff", "--shortstat", "--no-ext-diff", "--no-textconv", git("merge-base", base, "HEAD") ?? base, "HEAD");
}

function sinceArguments() {
  const since = input("since");
  if (since !== "auto") return since && since !== "none" ? [`--since=${since}`] : [];
  const base = baseOfEvent();
  if (!base) return [];
  fetchFor(base);
  return [`--since=${base}`];
}

/** @param {string} name */
function isOn(name) {
  if (!/^(true|false|)$/i.test(input(name))) throw new Error(`the input ${name} must be true or false`);
  return /true/i.test(input(name));
}

function argumentsOf() {
  const reports = [...(input("sarif") ? ["--format=sarif", `--output=${input("sarif")}`] : []), ...linesOf("args")];
  return [
    "check",
    ...sinceArguments(),
    ...VALUES.filter(input).map((name) => `--${name}=${input(name)}`),
    ...SWITCHES.filter(isOn).map((name) => `--${name}`),
    // Named, so that the log keeps the table when files are written too.
    "--format=table",
    "--output=-",
    ...reports,
    "--",
    ...linesOf("targets"),
  ];
}

function installDependencies() {
  const { status } = spawnSync("npm", ["ci", "--omit=dev", "--ignore-scripts", "--loglevel=error"], {
    cwd: PACKAGE,
    stdio: "inherit",
    shell: process.platform === "win32",
  });
  if (status !== 0) throw new Error("npm could not install upkeep's own dependencies");
}

/** On Enterprise Server, GITHUB_TOKEN is the company's, and upkeep gives it to the company's server alone. */
function passToken() {
  const [token, ofJob] = [input("token"), env.JOB_TOKEN];
  delete env.JOB_TOKEN;
  if (!token) return;
  const isPublic = (env.GITHUB_SERVER_URL ?? "https://github.com") === "https://github.com";
  const isTheServers = isPublic || [ofJob, env.GITHUB_TOKEN, env.GH_TOKEN].some((own) => own?.trim() === token);
  env[isTheServers ? "GITHUB_TOKEN" : "GITHUB_COM_TOKEN"] = token;
}

async function run() {
  const [args, executable] = [argumentsOf(), input("executable")];
  if (!executable && !findBun()) installDependencies();
  passToken();
  if (!executable) return runUpkeep(args);
  const { status, error } = spawnSync(executable, args, { stdio: "inherit" });
  if (error) throw new Error(`the executable cannot be run: ${error.code}`);
  return status ?? 2;
}

process.exitCode = await run().catch((error) => {
  console.log(`::error title=upkeep::${error.message}`);
  return 2;
});
appendFileSync(env.GITHUB_OUTPUT, `exit-code=${process.exitCode}\n`);
