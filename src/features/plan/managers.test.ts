import { expect, test } from "bun:test";
import { planOf } from "../../../fixtures/planning.ts";
import { commandLine, MANAGERS } from "./managers.ts";

const V = "1.0.0";
const old = { [V]: {} };
const dropping = (range) => ({ kit: { [V]: { old: range }, "1.1.0": {} }, old });

function cargo(dependencies, locked) {
  const source = 'source = "registry+https://github.com/rust-lang/crates.io-index"';
  const entries = Object.entries(locked).map(
    ([name, needs]) =>
      `[[package]]\nname = "${name}"\nversion = "${V}"\n${name === "app" ? "" : source}\ndependencies = ${JSON.stringify(needs)}\n`,
  );
  return {
    "Cargo.toml": `[package]\nname = "app"\n[dependencies]\n${dependencies}\n`,
    "Cargo.lock": `version = 3\n${entries.join("")}`,
  };
}
function poetry(dependencies, locked) {
  const entries = Object.entries(locked).map(
    ([name, needs]) =>
      `[[package]]\nname = "${name}"\nversion = "${V}"\n[package.dependencies]\n${needs.map((need) => `${need} = "*"\n`).join("")}`,
  );
  const lock = `${entries.join("")}[metadata]\nlock-version = "2.0"\npython-versions = "^3.9"\n`;
  return { "pyproject.toml": `[tool.poetry.dependencies]\n${dependencies}\n`, "poetry.lock": lock };
}
const hosted = (name, dependency) =>
  `  ${name}:\n    dependency: "${dependency}"\n    description: {name: ${name}, url: "https://pub.dev"}\n    source: hosted\n    version: "${V}"\n`;
const uvEntry = (name, need) =>
  `[[package]]\nname = "${name}"\nversion = "${V}"\nsource = { ${name === "app" ? 'virtual = "."' : 'registry = "https://pypi.org/simple"'} }\ndependencies = [${need ? `{ name = "${need}" }` : ""}]\n`;
const packagist = (name, require) => ({
  name,
  version: V,
  require,
  "notification-url": "https://packagist.org/downloads/",
});

test.each([
  ["cargo update kit", cargo('kit = "1"', { app: ["kit"], kit: ["old"], old: [] }), dropping("^1")],
  ["cargo add kit@1.1.0", cargo('kit = "=1.0.0"', { app: ["kit"], kit: ["old"], old: [] }), dropping("^1")],
  [
    "edit kit 1.1.0",
    cargo('k = { package = "kit", version = "=1.0.0" }', { app: ["kit"], kit: ["old"], old: [] }),
    dropping("^1"),
  ],
  ["poetry update --lock kit", poetry('kit = "^1"', { kit: ["old"], old: [] }), dropping(">=1")],
  ['poetry add "kit@^1.1.0"', poetry('kit = "1.0.0"', { kit: ["old"], old: [] }), dropping(">=1")],
  [
    "pip-compile --upgrade-package kit",
    {
      "requirements.in": "kit\n",
      "requirements.txt": "kit==1.0.0\n    # via -r requirements.in\nold==1.0.0\n    # via kit\n",
    },
    dropping(">=1"),
  ],
  [
    "edit kit 1.1.0",
    {
      "package.json": { dependencies: { kit: "^1.0.0" } },
      "yarn.lock":
        '# yarn lockfile v1\n\nkit@^1.0.0:\n  version "1.0.0"\n  dependencies:\n    old "^1.0.0"\n\nold@^1.0.0:\n  version "1.0.0"\n',
    },
    dropping("^1.0.0"),
  ],
  [
    "composer update a/kit",
    {
      "composer.json": { require: { "a/kit": "^1.0" } },
      "composer.lock": {
        packages: [packagist("a/kit", { "a/old": "^1" }), packagist("a/old", {})],
        "packages-dev": [],
      },
    },
    { "a/kit": { [V]: { "a/old": "^1" }, "1.1.0": {} }, "a/old": old },
  ],
  [
    "dart pub upgrade kit",
    {
      "pubspec.yaml": "name: app\ndependencies:\n  kit: ^1.0.0\n",
      "pubspec.lock": `packages:\n${hosted("kit", "direct main")}${hosted("old", "transitive")}sdks:\n  dart: ">=3.0.0"\n`,
    },
    dropping("^1.0.0"),
  ],
  [
    "mix deps.unlock kit && mix deps.get && mix deps.unlock --unused",
    {
      "mix.exs":
        'defmodule A do\n  def project, do: [deps: deps()]\n  defp deps do\n    [{:kit, "~> 1.0"}]\n  end\nend\n',
      "mix.lock":
        '%{\n"kit": {:hex, :kit, "1.0.0", "a", [:mix], [{:old, "~> 1.0", [hex: :old, repo: "hexpm", optional: false]}], "hexpm", "a"},\n"old": {:hex, :old, "1.0.0", "a", [:mix], [], "hexpm", "a"},\n}\n',
    },
    dropping("~> 1.0"),
  ],
  [
    "dotnet add package kit --version 1.1.0",
    {
      "a.csproj": '<Project><ItemGroup><PackageReference Include="kit" Version="1.0.0" /></ItemGroup></Project>',
      "packages.lock.json": {
        version: 1,
        dependencies: {
          "net8.0": {
            kit: { type: "Direct", resolved: V, dependencies: { old: V } },
            old: { type: "Transitive", resolved: V },
          },
        },
      },
    },
    dropping("[1.0.0, )"),
  ],
  [
    "pnpm update kit --depth Infinity",
    {
      "package.json": { dependencies: { kit: "^1.0.0" } },
      "pnpm-lock.yaml":
        "lockfileVersion: '9.0'\nimporters:\n  .:\n    dependencies:\n      kit: {specifier: ^1.0.0, version: 1.0.0}\npackages:\n  kit@1.0.0: {resolution: {integrity: a}}\n  old@1.0.0: {resolution: {integrity: a}}\nsnapshots:\n  kit@1.0.0: {dependencies: {old: 1.0.0}}\n  old@1.0.0: {}\n",
    },
    dropping("^1.0.0"),
  ],
  [
    'uv add "kit>=1.1.0,<2"',
    {
      "pyproject.toml": '[project]\nname = "app"\ndependencies = ["kit<1.1"]\n',
      "uv.lock": `version = 1\n${uvEntry("app", "kit")}${uvEntry("kit", "old")}${uvEntry("old")}`,
    },
    dropping(">=1"),
  ],
  [
    "edit a:kit 1.1.0",
    {
      "build.gradle": 'dependencies {\n  implementation "a:kit:1.0.0"\n}\n',
      "gradle.lockfile": "a:kit:1.0.0=runtimeClasspath\na:old:1.0.0=runtimeClasspath\nempty=\n",
    },
    { "a:kit": { [V]: { "a:old": V }, "1.1.0": {} }, "a:old": old },
  ],
])("%s", async (command, files, table) => {
  expect((await planOf(files, table)).brief).toEqual([`${command}: old@1.0.0`]);
});

test("Go: edges come from the proxy, and a module rises only to the least version that is asked for", async () => {
  const [kit, middle, gone] = ["kit", "middle", "old"].map((name) => `github.com/a/${name}`);
  const files = {
    "go.mod": `module app\ngo 1.22\nrequire ${kit} v1.0.0\nrequire ${middle} v1.0.0 // indirect\nrequire ${gone} v1.0.0 // indirect\n`,
  };
  const needs = { [gone]: "v1.0.0" };
  const table = {
    [kit]: { "v1.0.0": { [middle]: "v1.0.0" }, "v1.1.0": { [middle]: "v1.1.0" } },
    [middle]: { "v1.0.0": needs, "v1.1.0": needs, "v1.2.0": {} },
    [gone]: { "v1.0.0": {} },
  };
  expect((await planOf(files, table)).brief).toEqual([`go get ${middle}@v1.2.0 && go mod tidy: old@v1.0.0`]);
});

test("Bundler: a withdrawn version is left for a sound one, with the parent that pins it", async () => {
  const specs = "    base (1.0.0)\n    kit (1.0.0)\n      base (= 1.0.0)\n";
  const files = {
    Gemfile: 'source "https://rubygems.org"\ngem "kit", "~> 1.0"\n',
    "Gemfile.lock": `GEM\n  remote: https://rubygems.org/\n  specs:\n${specs}\nPLATFORMS\n  ruby\n\nDEPENDENCIES\n  kit (~> 1.0)\n`,
  };
  const table = { kit: { [V]: { base: "= 1.0.0" }, "1.1.0": { base: "= 1.1.0" } }, base: { "1.1.0": {} } };
  const instead = ({ url }) => (url.includes("base/versions/1.0.0") ? new Response("", { status: 404 }) : undefined);
  expect((await planOf(files, table, { instead })).brief).toEqual([
    "bundle lock --conservative --update kit base: base@1.0.0",
  ]);
});

test("Cargo: a crate outside the updated one's tree moves first", async () => {
  const table = { kit: { [V]: { old: "^1" }, "1.1.0": { base: "^1.1" } }, base: { [V]: {}, "1.1.0": {} }, old };
  const files = cargo('kit = "1"\nbase = "1"', { app: ["base", "kit"], base: [], kit: ["old"], old: [] });
  expect((await planOf(files, table)).brief).toEqual(["cargo update base:", "cargo update kit: old@1.0.0"]);
});

test("Cargo: a feature that may be on holds its crate", async () => {
  const optional = { old: { req: "^1", optional: true }, $features: { extra: ["dep:old"] } };
  const files = cargo('kit = "1"', { app: ["kit"], kit: ["old"], old: [] });
  expect((await planOf(files, { kit: { [V]: optional, "1.1.0": optional }, old })).steps).toEqual([]);
});

test.each([
  ["another parent's range", { kit: { [V]: { old: "" }, "1.1.0": {} }, other: { [V]: { kit: "<1.1" } } }],
  [
    "a need on another platform",
    { kit: { [V]: { old: "" }, "1.1.0": { old: '; os_name == "nt"' } }, other: { [V]: { kit: "" } } },
  ],
  [
    "the project's oldest Python",
    { kit: { [V]: { old: "" }, "1.1.0": { $requires_python: ">=3.12" } }, other: { [V]: { kit: "" } } },
  ],
])("PyPI: %s keeps the package", async (_, table) => {
  const files = poetry('kit = "^1"\nother = "^1"', { kit: ["old"], old: [], other: ["kit"] });
  const { steps, remaining, unchecked } = await planOf(files, { ...table, old });
  expect([steps, remaining.length, unchecked]).toEqual([[], 1, []]);
});

test.each(["--global", "a b", "a;b", "$(id)", "`id`", 'a"b', "%PATH%", "../a", "file:a", "a.tgz", "a\nb"])(
  "%j stands in no command",
  (text) => {
    const words = { name: "kit", from: V, to: V, dev: false, atTop: false, exact: false };
    const { add } = MANAGERS["package-lock"];
    expect(commandLine(add, words)).toBe("npm install kit@1.0.0");
    for (const bad of [{ name: text }, { to: text }]) expect(commandLine(add, { ...words, ...bad })).toBeNull();
    expect(commandLine(MANAGERS["composer-lock"].refresh, words, [text])).toBeNull();
  },
);
