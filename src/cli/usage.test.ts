// Flags and config files, through the compiled binary.
import { describe, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { allowSlowTests, npmProject, scratch, upkeep } from "../../fixtures/cli.ts";
import { readArguments } from "./arguments.ts";
import { COMMAND_NAMES, loadCommand } from "./commands/index.ts";
import { helpFor } from "./help.ts";

allowSlowTests();
const project = npmProject(["thriving-a"]);

test.each([
  ["--fial-under 50", "unknown flag --fial-under; did you mean --fail-under?"],
  ["--fail-under", "--fail-under needs a value"],
  ["--fail-under --all", "--fail-under needs a value"],
  ["--fail-under 5O", 'takes a number from 0 to 100, not "5O"'],
  ["--fail-on archvied", 'did you mean "archived"?'],
  ["--fail-on none,archived", '"none" cannot stand beside a code'],
  ["--profile security", 'did you mean "security_first"?'],
  ["--format jsno", 'did you mean "json"?'],
  ["--scope al", 'did you mean "all"?'],
  ["--as-of 2024-02-30", "takes a date as YYYY-MM-DD"],
  ["--offline=false", "--offline takes no value"],
  ["--offline --refresh", "cannot be used together"],
  ["--format json --format table", "two reports would go to stdout"],
  ["--baseline nothing.json", "nothing.json: cannot be read"],
  ["list --fail-under 5", '"upkeep list" does not take --fail-under'],
  ["list --max-depth 2", '"upkeep list" does not take --max-depth'],
  ["--max-depth x tree", "--max-depth takes a whole number"],
  ["--since tree", "--since needs a git repository"],
  ["--since HEAD --staged", "--since and --staged cannot be used together"],
  ["why", "an argument is missing; usage: upkeep why NAME [TARGET...]"],
  ["init a b", 'unexpected argument "b"; usage: upkeep init [FOLDER]'],
  ["help lsit", 'unknown command "lsit"; did you mean "list"?'],
  ["lsit", 'did you mean "upkeep list"?'],
  ["-o json", "did you mean --format json?"],
  ["--json=yes", "unknown flag --json"],
  ["list --output deps.html", "deps.html: this command cannot write html"],
  ["-o report.PDF", "cannot write pdf"],
  ["cache purge", "choose from stats, clear, export, import"],
])("upkeep %s is exit 2", async (args, cause) => {
  expect(await upkeep(args.split(" "), { cwd: scratch(project) })).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(cause),
  });
});

test.each([
  ["--format json --output a", [{ format: "json", file: "a" }]],
  ["--output a --format json", [{ format: "json", file: "a" }]],
  [
    "--format sarif,json --output a --output b",
    [
      { format: "sarif", file: "a" },
      { format: "json", file: "b" },
    ],
  ],
  ["--format table --format json --output a", [{ format: "table" }, { format: "json", file: "a" }]],
  ["--format json --output a --format table", [{ format: "json", file: "a" }, { format: "table" }]],
  ["--json -o a -o=b.html", [{ format: "json", file: "a" }, { file: "b.html" }]],
  ["--output a.html --output -", [{ file: "a.html" }, {}]],
])("%s", async (args, outputs) => {
  expect((await readArguments(args.split(" "), await loadCommand("check"))).outputs).toEqual(outputs);
});

describe("upkeep.toml", () => {
  test.each([
    ['profile = "balanced"\n[gate]\nfail-undr = 5', 'line 3: unknown key "fail-undr"; did you mean "fail-under"?'],
    ["fail-under = 5", '"fail-under" belongs under [gate]'],
    ['[gate]\nfail-under = "5"', 'line 2: "gate.fail-under" must be of type number'],
    ['[gate]\nfail-on = ["yankd"]', 'did you mean "yanked"?'],
    ['\n[[ignore]]\npackage = "a"', 'line 2: "ignore.reason" is missing'],
    ["[weights]\nrecenzy = 1", 'line 2: unknown metric "recenzy"; did you mean "recency"?'],
    ["[sources]\nosvv = false", 'did you mean "osv"?'],
    ['[repositories]\nkite = "https://github.com/a/b"', "must start with an ecosystem"],
    ['plugins = ["./x.ts"]', '"plugins" cannot be set by a project'],
    ['gateway = "http://a.example"', '"gateway" cannot be set by a project'],
    ['[hosts."a.example"]\ntoken-env = "GITHUB_TOKEN"', '"hosts" cannot be set by a project'],
    ["version = 2", "config version 2 is newer"],
    ["a = = 1\n\nb = 1", "line 1: not valid TOML"],
  ])("%j is exit 2", async (config, cause) => {
    const { code, stderr } = await upkeep([], { cwd: scratch({ ...project, "upkeep.toml": config }) });
    expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
    expect(stderr).toStartWith("error: upkeep.toml: ");
  });

  test("the scanned folder's applies, as Windows saves it too, with its excluded paths", async () => {
    const config = Buffer.from('\uFEFFname = "shop"\r\nexclude = ["examples/**"]\r\n', "utf16le");
    const folder = scratch({ ...project, "upkeep.toml": config, "examples/a/yarn.lock": "{{{" });
    expect((await upkeep(["list", folder, "--format", "json"])).json()).toMatchObject({ project: "shop", errors: [] });
  });
});

test("a file that a config names, and that is missing, is blamed on that line", async () => {
  const cwd = scratch({ ...project, "upkeep.toml": '[gate]\nbaseline = "gone.json"' });
  expect((await upkeep([], { cwd })).stderr).toMatch(/^error: upkeep.toml: line 2: .*gone.json: cannot be read/);
  expect((await upkeep(["list"], { cwd })).code).toBe(0);
  const home = scratch({ ".config/upkeep/config.toml": '\nplugins = ["gone.ts"]' });
  expect((await upkeep(["list"], { cwd, home })).stderr).toStartWith(
    `error: ${home}/.config/upkeep/config.toml: line 2: plugin ${home}/.config/upkeep/gone.ts: cannot be read`,
  );
});

test.each([
  'ignore = ["request"]',
  '[ignore]\nrequest = "old"',
  '[[ignore]]\npackage = "a"',
  '[[ignores]]\npackage = "a"',
  '[gate]\nignore = ["a"]',
])("%j shows an ignore that works when pasted", async (config) => {
  const { stderr } = await upkeep(["list"], { cwd: scratch({ ...project, "upkeep.toml": config }) });
  const example = stderr.slice(stderr.indexOf("\n"));
  expect(example).toContain("[[ignore]]\n");
  const cwd = scratch({ ...project, "upkeep.toml": example });
  expect((await upkeep(["--offline"], { cwd })).code).toBe(3);
});

test("scan, audit and version lead to the right thing, unless a folder has the name", async () => {
  const cwd = scratch(project);
  const inner = (word) => scratch({ [`${word}/package.json`]: project["package.json"] });
  for (const word of ["scan", "audit"])
    expect((await upkeep([word, "--offline", "--json"], { cwd })).json().summary.packages).toBe(1);
  expect((await upkeep(["version"], { cwd })).stdout).toMatch(/^upkeep \d/);
  expect((await upkeep(["help", "scan"], { cwd })).stdout).toContain("Usage: upkeep check");
  for (const word of ["scan", "audit", "version"])
    expect((await upkeep([word, "--offline", "--json"], { cwd: inner(word) })).json().project).toBe(word);
});

test("--output says what it wrote, and a named format goes to any file", async () => {
  const cwd = scratch(project);
  const { code, stderr } = await upkeep("list --format json -o a.html -o b.txt".split(" "), { cwd });
  expect([code, stderr]).toEqual([0, "Wrote the json report to a.html.\nWrote the table report to b.txt.\n"]);
  expect((await Bun.file(join(cwd, "a.html")).json()).summary.packages).toBe(1);
});

test("nothing to scan is exit 2, unless it is allowed", async () => {
  expect(await upkeep([])).toMatchObject({ code: 2, stderr: expect.stringContaining("nothing to scan") });
  expect((await upkeep(["--allow-empty"])).code).toBe(0);
});

test("a .env or bunfig.toml in the scanned folder has no effect", async () => {
  const cwd = scratch({
    ...project,
    ".env": "FORCE_COLOR=1\nUPKEEP_CACHE_DIR=./stolen\n",
    "bunfig.toml": 'preload = ["./evil.ts"]\n',
    "evil.ts": 'await Bun.write("ran", "")',
  });
  const { code, stdout } = await upkeep(["--offline"], { cwd });
  expect([code, stdout.includes("\x1b"), existsSync(join(cwd, "ran")), existsSync(join(cwd, "stolen"))]).toEqual([
    3,
    false,
    false,
    false,
  ]);
});

test("--version and --help go to stdout", async () => {
  expect(await upkeep(["--version"])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^upkeep \d+\.\d+\.\d+\n$/),
  });
  expect(await upkeep(["list", "-h"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Usage: upkeep list"),
  });
});

test.each([undefined, ...COMMAND_NAMES])("the help of %s has examples and fits 80 columns", async (name) => {
  const help = await helpFor(name);
  expect(help).toContain("Examples:\n  ");
  expect(help.split("\n").filter((line) => line.length > 80)).toEqual([]);
});

test("the demo shows every status, says what it is, and asks nobody", async () => {
  const { code, json } = await upkeep(["demo", "--format", "json"]);
  const { summary, notes, packages, runtimes, gate } = json();
  expect([code, gate.outcome, runtimes[0].state]).toEqual([0, "failed", "red"]);
  expect(Object.values(summary.byStatus)).not.toContain(0);
  expect(notes).toEqual([expect.stringContaining("fictional")]);
  expect(packages.flatMap(({ gaps }) => gaps.map(({ source }) => source))).toEqual(["privacy"]);
});
