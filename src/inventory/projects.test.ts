import { describe, expect, test } from "bun:test";
import { listed } from "../../fixtures/inventory.ts";
import { changesSince } from "./changes.ts";

const needs = (name, more = {}) => ({ dependencies: { [name]: "^1" }, ...more });
const shop = { "package.json": needs("kite", { name: "shop" }) };
const rowsOf = async (files, options) => (await listed(files, options)).rows;
const crate = (name, rest = "") => `[package]\nname = "${name}"\nversion = "0.1.0"\n${rest}`;
const goMod = (name, rest = "") => `module example.com/${name}\ngo 1.22\n${rest}`;
const csproj = (items, sdk = "Microsoft.NET.Sdk") => `<Project Sdk="${sdk}"><ItemGroup>${items}</ItemGroup></Project>`;
const reference = (name) => `<PackageReference Include="${name}" Version="1.0.0" />`;
const pom = (name, rest) =>
  `<project><groupId>x</groupId><artifactId>${name}</artifactId><version>1</version>${rest}</project>`;
const pomNeeds = (group, name) =>
  `<dependencies><dependency><groupId>${group}</groupId><artifactId>${name}</artifactId></dependency></dependencies>`;

describe("a folder's name", () => {
  test.each([
    ["examples/a", "sample"],
    ["Samples", "sample"],
    ["src/__fixtures__/a", "sample"],
    ["src/test/resources/a", "sample"],
    ["create-shop/template-vue", "sample"],
    ["demo", "sample"],
    ["docs", "dev"],
    ["tests/tools", "dev"],
    ["src/Shop.UnitTests", "dev"],
    ["fuzz", "dev"],
    ["packages/template-engine", "runtime"],
    ["packages/sample-rate", "runtime"],
    ["counterexamples", "runtime"],
    ["data", "runtime"],
    ["contests", "runtime"],
  ])("%s is %s", async (folder, role) => {
    expect(await rowsOf({ ...shop, [`${folder}/package.json`]: needs("reel") })).toEqual([
      "kite runtime",
      `reel ${role}`,
    ]);
  });

  test("makes no sample of the target, of a tree with nothing else, or of an application called demo", async () => {
    const example = { "examples/a/package.json": needs("reel") };
    expect(await rowsOf({ ...shop, ...example }, { target: "examples" })).toEqual(["reel runtime"]);
    expect(await rowsOf({ ...shop, ...example }, { target: "examples/a/package.json" })).toEqual(["reel runtime"]);
    expect(await rowsOf({ "package.json": { workspaces: ["examples/*"] }, ...example })).toEqual(["reel runtime"]);
    expect(await rowsOf({ "web/package.json": {}, "demo/package.json": needs("reel") })).toEqual(["reel runtime"]);
  });

  test("gives a runtime pin its role", async () => {
    const { runtimes } = await listed({
      ...shop,
      ".nvmrc": "22",
      "examples/a/.nvmrc": "12",
      "examples/b/.nvmrc": "22",
    });
    expect(runtimes.map(({ version, role }) => `${version} ${role}`)).toEqual(["22 runtime", "12 sample"]);
  });
});

describe("a folder that a shipped project depends on is no sample", () => {
  const template = { "templates/package.json": needs("reel", { name: "parts" }) };
  test.each(
    Object.entries({
      "npm, by name": { "package.json": needs("parts", { workspaces: ["templates"] }), ...template },
      "npm, by path": { "package.json": { dependencies: { parts: "file:templates" } }, ...template },
      Cargo: {
        "Cargo.toml": crate("shop", '[dependencies]\nparts = { path = "templates" }'),
        "templates/Cargo.toml": crate("parts", '[dependencies]\nreel = "1"'),
      },
      Go: {
        "go.mod": goMod("shop", "require example.com/parts v0.0.0\nreplace example.com/parts => ./templates"),
        "templates/go.mod": goMod("parts", "require example.com/reel v1.0.0"),
      },
      "go.work": {
        "go.work": "go 1.22\nuse ./app\nuse ./templates",
        "app/go.mod": goMod("shop", "require example.com/parts v0.0.0"),
        "templates/go.mod": goMod("parts", "require example.com/reel v1.0.0"),
      },
      pip: {
        "requirements.txt": "-e ./templates",
        "templates/pyproject.toml": '[project]\nname = "parts"\ndependencies = ["reel"]',
      },
      "an included file": { "requirements.txt": "-r templates/requirements.txt", "templates/requirements.txt": "reel" },
      MSBuild: {
        "Shop.csproj": csproj('<ProjectReference Include="Templates\\Parts.csproj" />'),
        "Templates/Parts.csproj": csproj(reference("reel")),
      },
      Maven: {
        "pom.xml": pom("top", "<modules><module>app</module><module>templates</module></modules>"),
        "app/pom.xml": pom("app", pomNeeds("x", "parts")),
        "templates/pom.xml": pom("parts", pomNeeds("y", "reel")),
      },
      Gradle: {
        "settings.gradle": "include ':app', ':templates'",
        "app/build.gradle": "dependencies { implementation project(':templates') }",
        "templates/build.gradle": "dependencies { api 'y:reel:1' }",
      },
      pub: {
        "pubspec.yaml": "name: shop\ndependencies:\n  parts:\n    path: templates\n",
        "templates/pubspec.yaml": "name: parts\ndependencies:\n  reel: ^1.0.0\n",
      },
    }),
  )("%s", async (_, files) => expect(await rowsOf(files)).toEqual([expect.stringMatching(/reel\S* runtime$/)]));

  test("unless only tests do, or the name is a coincidence", async () => {
    expect(await rowsOf({ "package.json": { devDependencies: { parts: "file:templates" } }, ...template })).toEqual([
      "reel sample",
    ]);
    expect(await rowsOf({ "package.json": needs("parts"), ...template })).toEqual(["parts runtime", "reel sample"]);
  });

  test("and an example that includes what ships takes nothing from it", async () => {
    const files = { "requirements.txt": "kite", "examples/requirements.txt": "-r ../requirements.txt\nreel" };
    expect(await rowsOf(files)).toEqual(["kite runtime", "reel sample"]);
  });
});

describe("through a workspace's lockfile", () => {
  const entry = (name, need) =>
    `${name}@^1:\n  version "1.0.0"\n${need ? `  dependencies:\n    ${need} "^1"\n` : ""}\n`;
  const workspace = {
    "package.json": needs("kite", { workspaces: ["examples/*"] }),
    "examples/a/package.json": { dependencies: { glue: "^1", reel: "^1" } },
    "yarn.lock": `# yarn lockfile v1\n\n${entry("glue")}${entry("kite", "glue")}${entry("reel", "spool")}${entry("spool")}`,
  };
  const shipped = ["<glue@1.0.0 runtime", "kite@1.0.0 runtime"];

  test("a sample's packages are samples, and make nothing direct for what ships", async () => {
    expect(await rowsOf(workspace)).toEqual([...shipped, "reel@1.0.0 sample", "<spool@1.0.0 sample"]);
  });

  test("an excluded member's are left out", async () => {
    expect(await rowsOf(workspace, { config: { exclude: ["examples/a/"] } })).toEqual(shipped);
  });

  test("the config's role holds", async () => {
    const config = { roles: { runtime: ["examples/a/"] } };
    expect(await rowsOf(workspace, { config })).toContain("<spool@1.0.0 runtime");
  });

  test("a catalog leaves the role to the modules that use it", async () => {
    const files = {
      "Cargo.toml": '[workspace]\nmembers = ["app", "examples/a"]\n[workspace.dependencies]\nreel = "1"',
      "app/Cargo.toml": crate("app"),
      "examples/a/Cargo.toml": crate("a", "[dependencies]\nreel.workspace = true"),
    };
    expect(await rowsOf(files)).toEqual(["reel sample"]);
  });
});

describe("[roles]", () => {
  const files = { ...shop, "old/package.json": needs("reel"), "old/live/package.json": needs("spool") };
  const config = { roles: { sample: ["old/"], runtime: ["old/live/"] } };

  test("the nearest folder wins, and the target is never a sample", async () => {
    expect(await rowsOf(files, { config })).toEqual(["kite runtime", "reel sample", "spool runtime"]);
    expect(await rowsOf(files, { config, target: "old" })).toEqual(["reel runtime", "spool runtime"]);
  });

  test("a pattern that matches nothing is pointed out, by a scan of the whole", async () => {
    const idle = { exclude: ["old/live", "exmaples/"], roles: { dev: ["old/", "gone/"] } };
    const { notes } = await listed(files, { config: idle });
    expect(notes).toEqual([expect.stringContaining('"exmaples/" matches nothing'), expect.stringContaining('"gone/"')]);
    expect((await listed(files, { config: idle, target: "old" })).notes).toBeEmpty();
  });
});

test("broken samples share one warning, and a broken test project is an error", async () => {
  const broken = Object.fromEntries(
    ["fixtures/a", "tests/syntax/json", "tests"].map((at) => [`${at}/package.json`, "{"]),
  );
  const { errors, warnings } = await listed({ ...shop, ...broken });
  expect(errors.map(({ file }) => file)).toEqual(["tests/package.json"]);
  expect(warnings).toMatchObject([
    { file: "fixtures/a/package.json", message: expect.stringContaining("tests/syntax/json") },
  ]);
});

test("a package that moves from a sample into the project is new", async () => {
  const before = await listed({ ...shop, "examples/package.json": needs("reel"), "examples/.nvmrc": "12" });
  const after = await listed({ ...shop, "app/package.json": needs("reel"), ".nvmrc": "12" });
  expect(changesSince(before, after)).toMatchObject({ packages: [{ name: "reel" }], runtimes: [{ version: "12" }] });
  expect(changesSince(after, before)).toMatchObject({ packages: [], runtimes: [] });
});

describe("its own packages", () => {
  test.each(
    Object.entries({
      npm: { "package.json": { name: "shop", private: true }, "examples/package.json": needs("shop") },
      NuGet: { "src/Shop.csproj": csproj(""), "app/App.csproj": csproj(reference("shop")) },
      Maven: { "pom.xml": pom("shop", ""), "it/pom.xml": pom("it", pomNeeds("x", "shop")) },
      Gradle: {
        "settings.gradle": "include ':core'",
        "build.gradle": "group = 'x'",
        "it/pom.xml": pom("it", pomNeeds("x", "core-jvm")),
      },
      conda: { "pyproject.toml": '[project]\nname = "shop"', "docs/environment.yml": "dependencies:\n  - shop" },
      Perl: { "lib/Shop/Cart.pm": "1;", "examples/cpanfile": "requires 'Shop::Cart';" },
      Composer: { "composer.json": { provide: { "a/b": "1" } }, "lib/composer.json": { require: { "a/b": "^1" } } },
    }),
  )("are no dependencies in %s", async (_, files) => expect(await rowsOf(files)).toBeEmpty());

  test("a name that is never published, or only a test's, hides nothing from what ships", async () => {
    const others = { "a/package.json": { name: "kite", private: true }, "e2e/package.json": { name: "kite" } };
    expect(await rowsOf({ ...shop, ...others })).toEqual(["kite runtime"]);
  });

  test("a copy that a third package needs stays, as transitive", async () => {
    const lock = (plugin) =>
      `# yarn lockfile v1\n\nplugin@^1:\n  version "1.0.0"\n${plugin}\nshop@^1:\n  version "1.0.0"\n`;
    const files = {
      "package.json": { name: "shop" },
      "app/package.json": { dependencies: { plugin: "^1", shop: "^1" } },
    };
    expect(await rowsOf({ ...files, "app/yarn.lock": lock("") })).toEqual(["plugin@1.0.0 runtime"]);
    expect(await rowsOf({ ...files, "app/yarn.lock": lock('  dependencies:\n    shop "^1"\n') })).toContain(
      "<shop@1.0.0 runtime",
    );
  });
});

describe("one row", () => {
  const pin = (version) => ({ dependencies: { kite: version } });

  test("a range joins the version that fits it", async () => {
    const { packages } = await listed({ ...shop, "a/package.json": pin("1.5.0"), "b/package.json": pin("2.0.0") });
    expect(packages.map(({ version, locations }) => [version, locations.length])).toEqual([
      ["1.5.0", 2],
      ["2.0.0", 1],
    ]);
  });

  test("a version that only a sample has is marked, and the project's own place comes first", async () => {
    expect((await listed({ ...shop, "examples/package.json": pin("1.0.0") })).packages).toMatchObject([
      {
        role: "runtime",
        hasSampleVersion: true,
        locations: [{ file: "package.json" }, { file: "examples/package.json" }],
      },
    ]);
  });
});

test.each(
  Object.entries({
    "a test SDK": { "Checks.csproj": csproj(reference("reel"), "MSTest.Sdk/3.6.0") },
    "an extra of stubs": { "pyproject.toml": '[project.optional-dependencies]\nhints = ["types-reel"]' },
    "a module of tool directives": {
      "go.mod": goMod("t", "tool example.com/reel/cmd\nrequire example.com/reel v1.0.0 // indirect"),
    },
  }),
)("%s is dev", async (_, files) => expect(await rowsOf(files)).toEqual([expect.stringMatching(/reel\S* dev$/)]));

test("a module that has tools and code ships", async () => {
  const text = goMod("t", "tool example.com/reel\nrequire example.com/reel v1.0.0\nrequire example.com/kite v1.0.0");
  expect(await rowsOf({ "go.mod": text })).toContain("example.com/kite@v1.0.0 runtime");
});

test("kinds that are not read are named in one line, but for samples", async () => {
  const files = {
    ...shop,
    "vcpkg.json": "{}",
    "a/vcpkg.json": "{}",
    "a/rebar.config": "",
    "examples/conanfile.txt": "",
  };
  expect((await listed(files)).notes).toEqual([
    "Not checked: upkeep does not read vcpkg.json and 1 more (vcpkg), a/rebar.config (rebar).",
  ]);
});
