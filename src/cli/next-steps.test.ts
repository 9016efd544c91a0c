// The commands that end a report, pasted into a real shell.
import { afterAll, beforeEach, expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { allowSlowTests, binary, environmentOf, npmProject, scratch, upkeep, writeFiles } from "../../fixtures/cli.ts";
import { syntheticProject } from "../../fixtures/standin/lockfile.ts";
import { startStandin } from "../../fixtures/standin/server.ts";

allowSlowTests();
const standin = startStandin();
afterAll(() => standin.stop());
beforeEach(() => standin.reset());

const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
const commandsIn = (text) => [...text.matchAll(/^ {2}[A-Z][\w ]+: +(upkeep.*)$/gm)].map(([, command]) => command);

async function shellIn(files) {
  const [cwd, home] = [scratch(files), scratch()];
  const PATH = `${dirname(await binary())}:${process.env.PATH}`;
  async function run(line, env = {}) {
    const options = { cwd, env: environmentOf({ gateway: standin.url, home, env: { PATH, ...env } }), stderr: "pipe" };
    const child = Bun.spawn(["sh", "-c", `exec 2>&1; ${line}`], options);
    const [text, code] = await Promise.all([child.stdout.text(), child.exited]);
    return { text, code, commands: commandsIn(text) };
  }
  return { cwd, run };
}
const COMMIT = "git init -q -b main && git add -A && git -c user.name=a -c user.email=a@b.example commit -qm one";

test("they keep the targets and the policy, and lead to a pass", async () => {
  const { run } = await shellIn({
    ...within("my app's", npmProject(["thriving-a"], { transitive: ["archived-b"] })),
    "my app's/upkeep.toml": 'profile = "security_first"',
    "old.json": '{"baselineVersion": 1, "violations": []}',
  });
  const scan = `upkeep "my app's" --scope all --baseline old.json --timeout 60`;
  const { code, commands } = await run(scan);
  expect([code, ...commands]).toEqual([
    1,
    `upkeep plan 'my app'\\''s' --scope all`,
    `upkeep explain javascript:archived-b@0.0.1 --config 'my app'\\''s/upkeep.toml'`,
    `upkeep baseline 'my app'\\''s' --scope all --output=old.json`,
  ]);
  for (const command of commands) expect(await run(command)).toMatchObject({ code: 0 });
  expect((await run(scan)).code).toBe(0);
});

test.each(["archived-a$(touch ran)", "archived-a`touch ran`;touch ran", "-archived-a", "archived-a\\';touch ran;'"])(
  "the name %s runs nothing",
  async (name) => {
    const { cwd, run } = await shellIn(npmProject([name, "thriving-b"]));
    const explain = (await run("upkeep")).commands.find((command) => command.includes("explain"));
    const { code, text } = await run(explain);
    expect([code, existsSync(join(cwd, "ran"))]).toEqual([0, false]);
    expect(text).toContain(name.includes("'") ? "thriving-b" : name);
  },
);

test("a private package of another folder is never named for a look-up", async () => {
  const { run } = await shellIn(within("app", { ...npmProject(["hush"]), "upkeep.toml": 'private = ["hush"]' }));
  expect((await run("upkeep app")).commands).toEqual(["upkeep check app --all"]);
});

test("malware is never offered a baseline", async () => {
  const { run } = await shellIn(npmProject(["malware-a"]));
  expect((await run("upkeep")).commands).toEqual(["upkeep plan", "upkeep explain malware-a"]);
});

test("the hook's refusal shows an ignore that lets the commit through", async () => {
  const { cwd, run } = await shellIn(npmProject(["thriving-a"]));
  await run(COMMIT);
  writeFiles(cwd, npmProject(["thriving-a", "archived-b"]));
  const { code, text, commands } = await run("git add -A && upkeep --staged");
  expect([code, ...commands]).toEqual([1, "upkeep plan", "upkeep explain archived-b@0.0.1"]);
  writeFiles(cwd, { "upkeep.toml": text.slice(text.indexOf("[[ignore]]")) });
  const passed = await run("git add -A && upkeep --staged");
  expect([passed.code, passed.commands]).toEqual([0, []]);
  expect(passed.text.match(/loosens the policy/g)).toHaveLength(1);
});

test("the lines for a mirror can be pasted, and the next scan is whole", async () => {
  const { cwd, run } = await shellIn({
    "package.json": npmProject(["thriving-a", "thriving-b", "thriving-c", "@acme/ui"])["package.json"],
    ".npmrc": "registry=https://npm.acme.example/all/",
  });
  const { code, text, commands } = await run("upkeep --prod");
  expect([code, ...commands]).toEqual([3, "upkeep sends --prod", "upkeep --prod"]);
  writeFiles(cwd, { "upkeep.toml": text.match(/^ +(mirrors|private) = .*$/gm).join("\n") });
  for (const command of commands) expect((await run(command)).code).toBe(0);
  expect(standin.log().join()).not.toContain("acme");
});

test("with no facts in the cache, the way on is a scan without --offline", async () => {
  const { run } = await shellIn(npmProject(["thriving-a"]));
  expect((await run("upkeep --offline --fail-under 10")).commands).toEqual(["upkeep --fail-under 10"]);
});

test("a large project takes under 80 lines of 80 columns, and the Action's summary has the same ending", async () => {
  const { cwd, run } = await shellIn(syntheticProject(400, { including: ["archived-a"] }));
  const { text, commands } = await run("upkeep --scope all");
  const lines = text.split("\n");
  expect([lines.length < 80, lines.filter((line) => Bun.stringWidth(line) > 80), commands.length]).toEqual([
    true,
    [],
    3,
  ]);
  await run("upkeep --scope all", { GITHUB_ACTIONS: "true", GITHUB_STEP_SUMMARY: "summary" });
  for (const command of commands) expect(readFileSync(join(cwd, "summary"), "utf8")).toContain(`\n${command}\n`);
});

test("paths for a forge start at the checkout's root, and those of the JSON at the working folder", async () => {
  const { cwd, run } = await shellIn(within("app", npmProject(["archived-a"])));
  const scan = "cd app && upkeep -o ../a.sarif -o ../a.json --format gitlab -o ../gl";
  const pathsAfter = async (line, env) => {
    const { text } = await run(line, { GITHUB_ACTIONS: "true", ...env });
    const read = (file) => JSON.parse(readFileSync(join(cwd, file), "utf8"));
    return [
      read("a.sarif").runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri,
      read("gl")[0].location.path,
      /^::error file=(.*?),/m.exec(text)[1],
      read("a.json").packages[0].locations[0].file,
    ];
  };
  const expected = [...Array(3).fill("app/package-lock.json"), "package-lock.json"];
  expect(await pathsAfter(scan, { GITHUB_WORKSPACE: cwd })).toEqual(expected);
  expect(await pathsAfter(`git init -q && ${scan}`)).toEqual(expected);
  const { stdout } = await upkeep([join(cwd, "app"), "--format", "gitlab"], { gateway: standin.url });
  expect(JSON.parse(stdout)[0].location.path).toBe("app/package-lock.json");
});
