import { describe, expect, test } from "bun:test";
import { listed } from "../../fixtures/inventory.ts";

const FORK = "https://github.com/acme/kite";
const CRATES = 'source = "registry+https://github.com/rust-lang/crates.io-index"';
const PYPI = 'source = { registry = "https://pypi.org/simple" }';
const npmManifest = (entries, more = {}) => ({
  "package.json": { dependencies: Object.fromEntries(entries), ...more },
});
const lines = (entries, line) => entries.map(line).join("\n");
const npmLock = {
  "package-lock.json": {
    lockfileVersion: 3,
    packages: {
      "": { dependencies: { kite: "1.0.0" } },
      "node_modules/kite": { version: "1.0.0", dependencies: { reel: "^1" } },
      "node_modules/reel": { version: "1.0.0" },
    },
  },
};
const isGit = (asked) => asked.includes("://");
const python = ([name, asked]) => (isGit(asked) ? `${name} @ git+${asked}` : `${name}==${asked}`);
const pyproject = (entries) => ({
  "pyproject.toml": `[project]\nname = "shop"\ndependencies = ${JSON.stringify(entries.map(python))}`,
});
const pythonLock = (needs) =>
  `[[package]]\nname = "kite"\nversion = "1.0.0"\n${needs}\n[[package]]\nname = "reel"\nversion = "1.0.0"\n`;

/** In each lockfile kite 1.0.0 is direct, and needs reel 1.0.0. A manifest is made from names with a pin or an address. */
const PROJECTS = {
  npm: [npmLock, npmManifest],
  pnpm: [
    {
      "pnpm-lock.yaml":
        "lockfileVersion: '9.0'\nimporters:\n  .:\n    dependencies:\n      kite:\n        specifier: 1.0.0\n        version: 1.0.0\npackages:\n  kite@1.0.0:\n    resolution: {integrity: a}\n  reel@1.0.0:\n    resolution: {integrity: a}\nsnapshots:\n  kite@1.0.0:\n    dependencies:\n      reel: 1.0.0\n  reel@1.0.0: {}\n",
    },
    npmManifest,
  ],
  Cargo: [
    {
      "Cargo.lock": `[[package]]\nname = "kite"\nversion = "1.0.0"\n${CRATES}\ndependencies = ["reel"]\n[[package]]\nname = "reel"\nversion = "1.0.0"\n${CRATES}\n[[package]]\nname = "shop"\nversion = "0.1.0"\ndependencies = ["kite"]`,
    },
    (entries) => ({
      "Cargo.toml": `[package]\nname = "shop"\n[dependencies]\n${lines(entries, ([name, asked]) => `${name} = ${isGit(asked) ? `{ git = "${asked}" }` : `"=${asked}"`}`)}`,
    }),
  ],
  uv: [
    {
      "uv.lock": `version = 1\n[[package]]\nname = "kite"\nversion = "1.0.0"\n${PYPI}\ndependencies = [{ name = "reel" }]\n[[package]]\nname = "reel"\nversion = "1.0.0"\n${PYPI}\n[[package]]\nname = "shop"\nsource = { virtual = "." }\ndependencies = [{ name = "kite" }]`,
    },
    pyproject,
  ],
  Poetry: [
    { "poetry.lock": `${pythonLock('dependencies = { reel = "*" }')}[metadata]\nlock-version = "2.0"` },
    pyproject,
  ],
  PDM: [{ "pdm.lock": `[metadata]\nlock_version = "4.5.0"\n${pythonLock('dependencies = ["reel"]')}` }, pyproject],
  Pipenv: [
    { "Pipfile.lock": { _meta: {}, default: { kite: { version: "==1.0.0" }, reel: { version: "==1.0.0" } } } },
    (entries) => ({
      Pipfile: `[packages]\n${lines(entries, ([name, asked]) => `${name} = ${isGit(asked) ? `{ git = "${asked}" }` : `"==${asked}"`}`)}`,
    }),
  ],
  "Yarn 1": [
    {
      "yarn.lock":
        '# yarn lockfile v1\n\nkite@1.0.0:\n  version "1.0.0"\n  dependencies:\n    reel "^1"\n\nreel@^1:\n  version "1.0.0"\n',
    },
    npmManifest,
  ],
  "Yarn 4": [
    {
      "yarn.lock":
        '__metadata:\n  version: 8\n\n"kite@npm:1.0.0":\n  version: 1.0.0\n  resolution: "kite@npm:1.0.0"\n  dependencies:\n    reel: "npm:^1"\n\n"reel@npm:^1":\n  version: 1.0.0\n  resolution: "reel@npm:1.0.0"\n\n"shop@workspace:.":\n  version: 0.0.0-use.local\n  resolution: "shop@workspace:."\n  dependencies:\n    kite: "npm:1.0.0"\n',
    },
    (entries) => npmManifest(entries, { name: "shop" }),
  ],
  Bun: [
    {
      "bun.lock": {
        lockfileVersion: 1,
        workspaces: { "": { dependencies: { kite: "1.0.0" } } },
        packages: {
          kite: ["kite@1.0.0", "", { dependencies: { reel: "^1" } }, "a"],
          reel: ["reel@1.0.0", "", {}, "a"],
        },
      },
    },
    npmManifest,
  ],
  Mix: [
    {
      "mix.lock":
        '%{"kite": {:hex, :kite, "1.0.0", "a", [:mix], [{:reel, "~> 1.0", [hex: :reel]}], "hexpm", "b"},\n"reel": {:hex, :reel, "1.0.0", "a", [:mix], [], "hexpm", "b"}}',
    },
    (entries) => ({
      "mix.exs": `defmodule A do\n  defp deps, do: [${entries.map(([name, asked]) => `{:${name}, ${isGit(asked) ? "git: " : ""}"${asked}"}`)}]\nend`,
    }),
  ],
  "pip-compile": [
    { "requirements.txt": "kite==1.0.0\n    # via -r requirements.in\nreel==1.0.0\n    # via kite\n" },
    (entries) => ({ "requirements.in": lines(entries, python) }),
  ],
  Bundler: [
    {
      "Gemfile.lock":
        "GEM\n  remote: https://rubygems.org/\n  specs:\n    kite (1.0.0)\n      reel\n    reel (1.0.0)\n\nDEPENDENCIES\n  kite (= 1.0.0)\n",
    },
    (entries) => ({
      Gemfile: lines(entries, ([name, asked]) => `gem "${name}", ${isGit(asked) ? "git: " : ""}"${asked}"`),
    }),
  ],
  pub: [
    {
      "pubspec.lock": `packages:\n  kite:\n    dependency: "direct main"\n    source: hosted\n    version: "1.0.0"\n  reel:\n    dependency: transitive\n    source: hosted\n    version: "1.0.0"\nsdks:\n  dart: ">=3.0.0"\n`,
    },
    (entries) => ({
      "pubspec.yaml": `name: shop\ndependencies:\n${lines(entries, ([name, asked]) => `  ${name}: ${isGit(asked) ? `{ git: "${asked}" }` : asked}`)}`,
    }),
  ],
};

/** These lockfiles do not say what is direct, so nothing in them contradicts a manifest on that. */
const SILENT_ON_DIRECT = ["Poetry", "PDM", "Pipenv", "Yarn 1", "Mix"];

describe.each(Object.entries(PROJECTS))("a stale lockfile of %s", (tool, [lock, manifest]) => {
  const asking = (entries) => listed({ ...lock, ...manifest(Object.entries(entries)) });

  test("is not stale while the manifest agrees", async () => {
    expect(await asking({ kite: "1.0.0" })).toMatchObject({
      rows: ["kite@1.0.0 runtime", "<reel@1.0.0 runtime"],
      said: [],
    });
  });

  test.each([
    [
      "a transitive package made direct",
      { kite: "1.0.0", reel: "1.0.0" },
      "reel",
      ["kite@1.0.0 runtime", "reel@1.0.0 runtime"],
    ],
    ["a changed pin", { kite: "0.9.0" }, "kite", ["kite@0.9.0 runtime", "<kite@1.0.0 runtime", "<reel@1.0.0 runtime"]],
    ["a switch to git", { kite: FORK }, "kite", ["kite runtime git", "<kite@1.0.0 runtime", "<reel@1.0.0 runtime"]],
  ])("does not hide %s", async (_what, entries, name, rows) => {
    const isMismatch = name === "kite" || !SILENT_ON_DIRECT.includes(tool);
    expect(await asking(entries)).toMatchObject({ rows, said: isMismatch ? [expect.stringContaining(name)] : [] });
  });
});

describe("a package that the manifest no longer asks for", () => {
  test.each(["npm", "pnpm", "Yarn 4", "Bun", "Cargo", "uv", "Bundler", "pub"])("is not direct in %s", async (tool) => {
    const [lock, manifest] = PROJECTS[tool];
    const { rows, said } = await listed({ ...lock, ...manifest([["reel", "1.0.0"]]) });
    expect(rows).toEqual(["<kite@1.0.0 runtime", "reel@1.0.0 runtime"]);
    expect(said).toContainEqual(expect.stringContaining("does not ask for: kite"));
  });

  const pnpm = PROJECTS.pnpm[0]["pnpm-lock.yaml"];
  test.each(
    Object.entries({
      "a member that is not on disk": { "pnpm-lock.yaml": pnpm.replace("  .:", "  app:"), ...npmManifest([]) },
      "pnpm's settings": { "pnpm-lock.yaml": pnpm.replace("dependencies:", "configDependencies:"), ...npmManifest([]) },
      "Deno code": {
        "deno.lock": { version: "4", specifiers: { "npm:kite@1": "1.0.0" }, npm: { "kite@1.0.0": { integrity: "a" } } },
        ...npmManifest([]),
      },
      "a build's extras": {
        ...PROJECTS.uv[0],
        "pyproject.toml": '[project]\nname = "shop"\ndynamic = ["optional-dependencies"]',
      },
      "a gemspec that is not on disk": { ...PROJECTS.Bundler[0], Gemfile: "gemspec" },
    }),
  )("stays direct if it may be for %s", async (_, files) => {
    expect(await listed(files)).toMatchObject({
      rows: expect.arrayContaining([expect.stringMatching(/^kite/)]),
      said: [],
    });
  });
});

test.each([
  ["Cargo", { "Cargo.toml": '[package]\nname = "shop"\n[dependencies]\nkite = { version = "1", registry = "own" }' }],
  ["Bundler", { Gemfile: 'gem "kite", source: "https://gems.acme.example"' }],
])("a stale lockfile of %s does not hide a move to a private registry", async (tool, manifest) => {
  const { packages, said } = await listed({ ...PROJECTS[tool][0], ...manifest });
  expect(packages.filter(({ direct }) => direct)).toMatchObject([{ name: "kite", origin: "private" }]);
  expect(said).toContainEqual(expect.stringContaining("another version or source of: kite"));
});

describe("with a git source in the lockfile", () => {
  const lock = {
    lockfileVersion: 3,
    packages: { "node_modules/kite": { version: "1.0.0", resolved: `git+${FORK}.git#abc` } },
  };
  const asking = (asked) => listed({ "package-lock.json": lock, ...npmManifest([["kite", asked]]) });

  test.each([
    ["github:ACME/kite#main", []],
    ["github:other/kite", ["git"]],
    ["^1", ["registry"]],
  ])("%s", async (asked, added) => {
    const { packages, said } = await asking(asked);
    expect(
      packages.filter(({ locations }) => locations[0].file === "package.json").map(({ origin }) => origin),
    ).toEqual(added);
    expect(said).toHaveLength(added.length);
  });
});

test("a range that has moved on warns, and adds no row", async () => {
  const { rows, said } = await listed({ ...npmLock, ...npmManifest([["kite", "^2"]]) });
  expect([rows[0], rows.length, said]).toEqual([
    "kite@1.0.0 runtime",
    2,
    [expect.stringContaining("outside the range")],
  ]);
});

test("a package that has moved from dev to runtime takes its needs along", async () => {
  const packages = Object.entries(npmLock["package-lock.json"].packages).map(([key, entry]) => [
    key,
    { ...entry, dev: true },
  ]);
  const lock = { lockfileVersion: 3, packages: Object.fromEntries(packages) };
  const { rows } = await listed({ "package-lock.json": lock, ...npmManifest([["kite", "^1"]]) });
  expect(rows).toEqual(["kite@1.0.0 runtime", "<reel@1.0.0 runtime"]);
});

test.each(
  Object.entries({
    "npm's overrides": { ...npmLock, ...npmManifest([["kite", "2.0.0"]], { overrides: { kite: "1.0.0" } }) },
    "a resolution by path": {
      ...npmLock,
      ...npmManifest([["kite", "2.0.0"]], { resolutions: { "**/kite": "1.0.0" } }),
    },
    "an override by an alias": {
      ...PROJECTS.pnpm[0],
      ...npmManifest([["old", "^3"]]),
      "pnpm-workspace.yaml": "overrides:\n  old@>2: npm:kite@1.0.0\n",
    },
    "a patch": { ...npmLock, ...npmManifest([["kite", "patch:kite@npm%3A1.0.0#./fix.patch"]]) },
    "a tag": { ...npmLock, ...npmManifest([["kite", "latest"]]) },
    "uv's overrides": {
      ...PROJECTS.uv[0],
      "pyproject.toml": '[project]\ndependencies = ["kite==2"]\n[tool.uv]\noverride-dependencies = ["kite==1.0.0"]',
    },
    "both sides of a condition": {
      ...PROJECTS.Bundler[0],
      Gemfile: `if ENV["EDGE"]\ngem "kite", git: "${FORK}"\nelse\ngem "kite"\nend`,
    },
    "a computed registry": {
      ...PROJECTS.Bundler[0],
      Gemfile: 'gem "kite", source: ENV["GEMS"] || "https://rubygems.org"',
    },
    "an index that is asked before PyPI": {
      ...PROJECTS.uv[0],
      "pyproject.toml":
        '[project]\nname = "shop"\ndependencies = ["kite"]\n[[tool.uv.index]]\nurl = "https://pypi.acme.example/simple"',
    },
    "a source that Poetry asks before PyPI": {
      ...PROJECTS.Poetry[0],
      "pyproject.toml":
        '[project]\ndependencies = ["kite"]\n[[tool.poetry.source]]\nname = "own"\nurl = "https://pypi.acme.example/simple"',
    },
    "computed options": {
      "mix.exs": 'defmodule A do\n  defp deps, do: [{:kite, "~> 1.0", options()}]\nend',
      "mix.lock": `%{"kite": {:git, "${FORK}.git", "abc", []}}`,
    },
    "a version that Gradle raised": {
      "build.gradle": "dependencies { api 'x:kite:1.0' }",
      "gradle.lockfile": "x:kite:1.2=runtimeClasspath\nempty=\n",
    },
  }),
)("%s is no mismatch", async (_, files) => {
  const { rows, said } = await listed(files);
  expect([rows.filter((row) => row[0] !== "<"), said]).toEqual([[expect.stringContaining("kite")], []]);
});

describe("a lockfile away from its manifest", () => {
  test("learns from the project above, when it is named alone too", async () => {
    const files = {
      "shop.cabal": "name: shop\nlibrary\n  build-depends: kite, spool\n",
      "ci/cabal.project.freeze": "constraints: any.kite ==1.0, any.reel ==1.0\n",
    };
    const rows = ["kite@1.0 runtime", "<reel@1.0 runtime"];
    expect(await listed(files, { target: "ci/cabal.project.freeze" })).toMatchObject({ rows, said: [] });
  });

  test("in a Flutter application holds what its plugins need", async () => {
    const pins = { version: 2, pins: [{ location: FORK, state: { version: "1.0.0" } }] };
    const files = {
      "pubspec.yaml": "name: shop",
      "ios/Runner.xcworkspace/xcshareddata/swiftpm/Package.resolved": pins,
    };
    expect(await listed(files)).toMatchObject({ rows: ["<github.com/acme/kite@1.0.0 runtime git"], said: [] });
  });

  test("learns from a Kotlin build which npm packages it asks for", async () => {
    const entry = (name, need) =>
      `${name}@1.0.0:\n  version "1.0.0"\n${need ? `  dependencies:\n    ${need} "1.0.0"\n` : ""}\n`;
    const files = {
      "web/build.gradle.kts": 'dependencies { implementation(npm("kite", "1.0.0")) }',
      "kotlin-js-store/yarn.lock": `# yarn lockfile v1\n\n${entry("karma")}${entry("kite", "reel")}${entry("reel")}`,
    };
    const rows = ["karma@1.0.0 tooling", "kite@1.0.0 runtime", "<reel@1.0.0 runtime"];
    expect(await listed(files)).toMatchObject({ rows, said: [] });
  });
});
