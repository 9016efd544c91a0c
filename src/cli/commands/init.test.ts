import { expect, test } from "bun:test";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { allowSlowTests, npmProject, scratch, upkeep } from "../../../fixtures/cli.ts";
import { startStandin } from "../../../fixtures/standin/server.ts";
import { PROJECT } from "../../../scripts/compile.ts";
import { SNIPPETS } from "../../features/setup/snippets.ts";

allowSlowTests();

test("writes a config with the converted settings, which the next scan obeys", async () => {
  const settings = '[tool.oss-sustain-guard]\nexclude = ["Archived-A"]\nverbose = true\n';
  const cwd = scratch({ ...npmProject(["archived-a", "archived-b"]), "pyproject.toml": settings });
  const { code, stdout } = await upkeep(["init"], { cwd });
  expect(code).toBe(0);
  expect(stdout).toContain("verbose is left out");
  for (const { text } of Object.values(SNIPPETS)) expect(stdout).toContain(text);

  const standin = startStandin();
  const scan = await upkeep(["--format", "json"], { cwd, gateway: standin.url }).finally(standin.stop);
  expect(scan.json().gate.violations).toMatchObject([{ purl: "pkg:npm/archived-b@0.0.1" }]);
});

test("names the proxy that all packages come through, and keeps the company's own names private", async () => {
  const entries = ["kite", "@acme/ui"].map((name) => [
    `node_modules/${name}`,
    { version: "1.0.0", resolved: `https://npm.acme.example/all/${name}/-/x-1.0.0.tgz` },
  ]);
  const cwd = scratch({
    "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages: Object.fromEntries(entries) }),
  });
  const { stdout } = await upkeep(["init"], { cwd });
  expect(stdout.replaceAll("\n", " ")).toContain("Before the first scan, list your own packages under `private`");
  const { packages } = (await upkeep(["list", "--format", "json"], { cwd })).json();
  expect(packages.map(({ name, origin }) => `${name} ${origin}`)).toEqual(["@acme/ui private", "kite registry"]);
});

test("overwrites only with --force, and never through a link", async () => {
  const cwd = scratch({ "theirs.toml": "theirs" });
  symlinkSync("theirs.toml", join(cwd, "upkeep.toml"));
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  expect(await upkeep(["init"], { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining("--force") });
  expect(read("upkeep.toml")).toBe("theirs");
  expect((await upkeep(["init", cwd, "--force"])).code).toBe(0);
  expect([read("theirs.toml"), read("upkeep.toml")]).toEqual(["theirs", expect.stringContaining("[gate]")]);
});

test("a faulty config to convert is named with its line, and nothing is written", async () => {
  const cwd = scratch({ ".oss-sustain-guard.toml": '[tool.oss-sustain-guard]\nexclude = "flask"\n' });
  const { code, stderr } = await upkeep(["init"], { cwd });
  expect([code, existsSync(join(cwd, "upkeep.toml"))]).toEqual([2, false]);
  expect(stderr).toContain(".oss-sustain-guard.toml: line 2");
});

test.each(Object.values(SNIPPETS))("the docs show the snippet for $title", ({ text }) => {
  const pages = ["hooks", "ci"].map((page) => readFileSync(join(PROJECT, "docs/guides", `${page}.md`), "utf8"));
  expect(pages.join()).toContain(`\n${text}\n\`\`\``);
});
