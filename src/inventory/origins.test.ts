// What stays on the machine and what must not be held back, judged by the requests of whole scans.
import { describe, expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../../fixtures/cli.ts";
import { requestsOf } from "../../fixtures/requests.ts";
import { drawTree } from "../features/graph/tree.ts";
import { userFiles } from "../files/user-files.ts";

const OWN = "https://art.corp.example/own";
const ALL = "https://art.corp.example/all";
const WHOLE_HOST = 'mirrors = ["art.corp.example"]';

const manifest = (...names) =>
  JSON.stringify({ dependencies: Object.fromEntries(names.map((name) => [name, "1.0.0"])) });
const npmLock = (resolved: Record<string, string | undefined>) =>
  JSON.stringify({
    lockfileVersion: 3,
    packages: Object.fromEntries(
      Object.entries(resolved).map(([name, at]) => [
        `node_modules/${name}`,
        { version: "1.0.0", resolved: at && `${at}/${name}/-/x-1.0.0.tgz` },
      ]),
    ),
  });
const gradle = (script) => ({
  "build.gradle": `${script}\ndependencies { api "com.acme.pay:secret:1"; api "org.other:kite:1" }`,
});
const sbt = (settings) => ({
  "build.sbt": `organization := "com.acme"\n${settings}\nlibraryDependencies ++= Seq("com.acme" % "secret" % "1", "org.other" % "kite" % "1")`,
});
const pom = (more = "") => ({
  "pom.xml": `<project><groupId>com.acme</groupId><artifactId>shop</artifactId><version>1</version>${more}<dependencies>
    <dependency><groupId>com.acme</groupId><artifactId>secret</artifactId><version>1</version></dependency>
    <dependency><groupId>org.other</groupId><artifactId>kite</artifactId><version>1</version></dependency></dependencies></project>`,
});
const csproj = (properties = "") =>
  `<Project><PropertyGroup>${properties}</PropertyGroup><ItemGroup><PackageReference Include="acme.secret;kite" Version="1.0.0"/></ItemGroup></Project>`;
const feeds = (rest = "") =>
  `<configuration><packageSources><clear/><add key="all" value="${ALL}"/><add key="own" value="${OWN}"/></packageSources>${rest}</configuration>`;
const cycloneDx = (component) => ({
  "bom.cdx.json": JSON.stringify({
    bomFormat: "CycloneDX",
    components: [{ purl: "pkg:npm/secret@1.0.0", ...component }, { purl: "pkg:npm/kite@1.0.0" }],
  }),
});
const spdx = (downloadLocation) => ({
  "bom.spdx.json": JSON.stringify({
    spdxVersion: "SPDX-2.3",
    packages: ["secret", "kite"].map((name, i) => ({
      SPDXID: name,
      downloadLocation: i ? "NOASSERTION" : downloadLocation,
      externalRefs: [{ referenceType: "purl", referenceLocator: `pkg:npm/${name}@1.0.0` }],
    })),
  }),
});
const filtered = (filter) => gradle(`repositories { mavenCentral()\nmaven { url '${OWN}'\ncontent { ${filter} } } }`);

/** Which of the two names reached any host. */
async function sentOf(files, more = {}) {
  const { outcome, hostsTold } = await requestsOf({ files, ...more });
  expect(outcome.result.errors).toEqual([]);
  return ["secret", "kite"].filter((name) => hostsTold(name).length);
}

describe("a name that is routed to another repository on a mirror's host", () => {
  const npmrc = `registry=${ALL}\n@acme:registry=${OWN}`;
  const ROUTED = {
    npm: { ".npmrc": npmrc, "package.json": manifest("@acme/secret", "kite") },
    "npm's lockfile": { ".npmrc": npmrc, "package-lock.json": npmLock({ "@acme/secret": OWN, kite: ALL }) },
    uv: {
      "pyproject.toml": `[project]\ndependencies = ["secret", "kite"]\n[tool.uv.sources]\nsecret = { index = "own" }
        [[tool.uv.index]]\nname = "own"\nurl = "${OWN}/simple"\nexplicit = true\n[[tool.uv.index]]\nurl = "${ALL}"\ndefault = true`,
    },
    "Poetry's lockfile": {
      "pyproject.toml": `[tool.poetry.dependencies]\nkite = "1"\nsecret = { version = "1", source = "own" }
        [[tool.poetry.source]]\nname = "all"\nurl = "${ALL}"\n[[tool.poetry.source]]\nname = "own"\nurl = "${OWN}"\npriority = "explicit"`,
      "poetry.lock": `[[package]]\nname = "secret"\nversion = "1"\nsource = { type = "legacy", url = "${OWN}" }
        [[package]]\nname = "kite"\nversion = "1"\nsource = { type = "legacy", url = "${ALL}" }\n[metadata]\nlock-version = "2.0"`,
    },
    PDM: {
      "requirements.txt": "secret\nkite",
      "pdm.toml": `[pypi]\nurl = "${ALL}"\n[pypi.own]\nurl = "${OWN}"\ninclude_packages = ["sec*"]`,
    },
    Pipenv: {
      Pipfile: `[[source]]\nname = "all"\nurl = "${ALL}"\n[[source]]\nname = "own"\nurl = "${OWN}"
        [packages]\nkite = "*"\nsecret = { version = "*", index = "own" }`,
    },
    Cargo: {
      "Cargo.toml":
        '[package]\nname = "shop"\n[dependencies]\nkite = "1"\nsecret = { version = "1", registry = "own" }',
      ".cargo/config.toml": `[registries.own]\nindex = "sparse+${OWN}/index/"`,
    },
    Gemfile: { Gemfile: `source "${ALL}"\ngem "kite"\nsource "${OWN}" do\n  gem "secret"\nend` },
    "Gemfile.lock": {
      "Gemfile.lock": `GEM\n  remote: ${ALL}/\n  specs:\n    kite (1.0)\n\nGEM\n  remote: ${OWN}/\n  specs:\n    secret (1.0)\n\nDEPENDENCIES\n  kite\n  secret!\n`,
    },
    Gradle: gradle(
      `repositories { maven { url '${ALL}' }\nmaven { url '${OWN}'\ncontent { includeGroup 'com.acme.pay' } } }`,
    ),
    NuGet: {
      "a.csproj": csproj(),
      "nuget.config": feeds(
        '<packageSourceMapping><packageSource key="all"><package pattern="*"/></packageSource><packageSource key="own"><package pattern="Acme.*"/></packageSource></packageSourceMapping>',
      ),
    },
  };
  test.each(Object.entries(ROUTED))("stays private in %s, until that repository is named", async (_, files) => {
    expect(await sentOf(files, { config: WHOLE_HOST })).toEqual(["kite"]);
    expect(await sentOf(files, { config: `mirrors = ["art.corp.example", "${OWN}"]` })).toEqual(["secret", "kite"]);
  });

  test("is not one that is routed to the main registry", async () => {
    const files = { ...ROUTED.npm, ".npmrc": `registry=${ALL}\n@acme:registry=${ALL}/` };
    expect(await sentOf(files, { config: WHOLE_HOST })).toEqual(["secret", "kite"]);
  });
});

test.each([
  ["an anchored expression", filtered(String.raw`includeGroupByRegex(/^com\.acme(\..+)?$/)`)],
  ["an expression with choices", filtered(String.raw`includeGroupByRegex "(com|org)\\.(acme|partner).*"`)],
  ["an expression that starts with anything", filtered('includeGroupByRegex ".*acme.*"')],
  ["an expression that repeats", filtered(String.raw`includeGroupByRegex(/com\.acme(\.[a-z]+)*/)`)],
  ["a group and its subgroups", filtered('includeGroupAndSubgroups "com.acme"')],
  ["one version of a module", filtered('includeVersion("com.acme.pay", "secret", "1")')],
  [
    "a group in a constant",
    gradle(
      `def g = "com.acme.pay"\nrepositories { mavenCentral()\nmaven { url '${OWN}'\ncontent { includeGroup g } } }`,
    ),
  ],
  [
    "a group kept from Central",
    gradle(`repositories { mavenCentral { content { excludeGroupByRegex "com.acme.*" } }\nmaven { url '${OWN}' } }`),
  ],
  [
    "a computed address beside Central",
    gradle('group = "com.acme"\nrepositories { mavenCentral()\nmaven { url System.getenv("REPO") } }'),
  ],
  [
    "a computed address with a password from a file",
    gradle(
      'group = "com.acme"\nrepositories { maven { url "$nexusRoot/m"\ncredentials { password = file("p").text } }\nmavenCentral() }',
    ),
  ],
  ["a computed resolver", sbt('resolvers += "own" at sys.env("REPO")')],
  [
    "a profile that may be active",
    {
      ...pom(),
      "~/.m2/settings.xml": `<settings><profiles><profile><activation><property><name>!x</name></property></activation><repositories>
        <repository><id>own</id><url>${OWN}</url></repository></repositories></profile></profiles></settings>`,
    },
  ],
  ["a purl's download address", cycloneDx({ purl: `pkg:npm/secret@1.0.0?download_url=${OWN}/x.tgz` })],
  ["a purl's local path", cycloneDx({ purl: "pkg:npm/secret@1.0.0?download_url=file:../secret" })],
  [
    "CycloneDX's distribution",
    cycloneDx({ externalReferences: [{ type: "distribution", url: `${OWN}/secret/-/secret-1.0.0.tgz` }] }),
  ],
  ["SPDX's download location", spdx(`${OWN}/secret/-/secret-1.0.0.tgz`)],
  ["a package file with no version", spdx(`${OWN}/secret.tgz`)],
  ["a Cargo index", spdx(`sparse+${OWN}/index/`)],
  ["a Cargo index in git", spdx("registry+https://github.com/acme/index")],
  ["a registry on a forge's host", spdx("https://gitlab.com/api/v4/projects/7/packages/npm/secret/-/secret-1.0.0.tgz")],
  [
    "one tool's file beside another's",
    {
      "package.json": manifest("@acme/secret", "kite"),
      ".npmrc": "@acme:registry=https://registry.yarnpkg.com",
      ".yarnrc": `"@acme:registry" "${OWN}"`,
    },
  ],
  ["a sub-project's list", { "a/package.json": manifest("kite", "secret"), "b/upkeep.toml": 'private = ["sec*"]' }],
  [
    "a sub-project's *",
    { "a/package.json": manifest("kite"), "b/package.json": manifest("secret"), "b/upkeep.toml": 'private = ["*"]' },
  ],
  [
    "a member's list, under the lockfile above it",
    {
      "package-lock.json": npmLock({ secret: undefined, kite: undefined }),
      "b/upkeep.toml": 'private = ["pkg:npm/secret"]',
    },
  ],
])("one name is kept back by %s", async (_, files) => expect(await sentOf(files)).toEqual(["kite"]));

test.each([
  [
    "a repository to publish to",
    gradle(
      `group = "com.acme"\nrepositories { mavenCentral() }\npublishing { repositories { maven { url "$releases" } } }`,
    ),
  ],
  ["a repository of plugins", gradle(`buildscript { repositories { maven { url '${OWN}' } } }`)],
  [
    "a folder of the build",
    gradle(
      'repositories { maven { url "${rootProject.projectDir}/libs" }\nmaven { url layout.buildDirectory.dir("m2") } }',
    ),
  ],
  [
    "an init script's own class path",
    { ...gradle(""), "~/.gradle/init.gradle": `initscript { repositories { maven { url '${OWN}' } } }` },
  ],
  ["sbt's publishTo", sbt(`publishTo := Some("releases" at "${OWN}")`)],
  [
    "Maven's other repositories",
    pom(
      `<distributionManagement><repository><url>${OWN}</url></repository></distributionManagement><pluginRepositories><pluginRepository><url>${OWN}</url></pluginRepository></pluginRepositories>`,
    ),
  ],
  [
    "Maven's own block on http",
    {
      ...pom(),
      "/etc/maven/settings.xml":
        "<settings><mirrors><mirror><mirrorOf>external:http:*</mirrorOf><url>http://0.0.0.0/</url></mirror></mirrors></settings>",
    },
  ],
  ["options that only look like -s", { ...pom(), ".mvn/maven.config": "-B --show-version -Dx=-s\n-ntp" }],
  [
    "an unset variable in a token's line",
    { "package.json": manifest("secret", "kite"), ".npmrc": "//registry.yarnpkg.com/:_authToken=${NPM_TOKEN}" },
  ],
  [
    "the project's choice of the public registry",
    {
      "package.json": manifest("secret", "kite"),
      ".npmrc": "registry=https://registry.yarnpkg.com",
      "~/.yarnrc": `registry "${ALL}"`,
    },
  ],
  [
    "a further source beside nuget.org",
    { "a.csproj": csproj(`<RestoreAdditionalProjectSources>${OWN}</RestoreAdditionalProjectSources>`) },
  ],
  ["a home page in an SBOM", spdx("https://secret.example/download")],
  ["a release on a forge in an SBOM", spdx("https://github.com/acme/secret/archive/v1.0.0.tar.gz")],
])("nothing is kept back by %s", async (_, files) => expect(await sentOf(files)).toEqual(["secret", "kite"]));

test("a file that a variable has moved away is not read", async () => {
  const files = {
    "package.json": manifest("kite"),
    "requirements.txt": "secret",
    "~/.npmrc": `registry=${ALL}`,
    "/etc/pip.conf": `[global]\nindex-url=${ALL}`,
  };
  expect(await sentOf(files, { env: { npm_config_userconfig: "/srv/none", PIP_CONFIG_FILE: "/dev/null" } })).toEqual([
    "secret",
    "kite",
  ]);
});

describe("a project that is wholly private", () => {
  const lock = JSON.stringify({
    version: 1,
    dependencies: {
      "net8.0": {
        kite: { type: "Transitive", resolved: "1.0.0" },
        "acme.secret": { type: "Direct", resolved: "1.0.0" },
      },
    },
  });
  test.each([
    ["a computed address", gradle('repositories { maven { url "${artifactoryUrl}/libs" } }')],
    ["an unset variable", { "package.json": manifest("secret", "kite"), ".npmrc": "registry=${REGISTRY}" }],
    ["no index", { "requirements.txt": "--no-index\nsecret\nkite" }],
    [
      "settings outside the project",
      { ...pom(), ".mvn/maven.config": "-s ../outside.xml", "/outside.xml": "<settings/>" },
    ],
    [
      "settings at an absolute path",
      { ...pom(), ".mvn/maven.config": "-s /outside.xml", "/outside.xml": "<settings/>" },
    ],
    ["sbt's own resolvers", sbt(`externalResolvers := Seq("all" at "${ALL}")`)],
    ["RestoreSources", { "a.csproj": csproj(`<RestoreSources>$(RestoreSources);${ALL}</RestoreSources>`) }],
    [
      "RestoreSources beside a lockfile",
      { "a.csproj": csproj("<RestoreSources>$(Feed)</RestoreSources>"), "packages.lock.json": lock },
    ],
    ["a local feed", { "a.csproj": csproj("<RestoreSources>/srv/feed</RestoreSources>") }],
    [
      "RestoreConfigFile",
      {
        "src/a.csproj": csproj(),
        "Directory.Build.props":
          "<Project><PropertyGroup><RestoreConfigFile>$(MSBuildThisFileDirectory)ci/feeds.config</RestoreConfigFile></PropertyGroup></Project>",
        "ci/feeds.config": feeds(),
      },
    ],
  ])("for %s is incomplete, and the cure that it gives works", async (_, files) => {
    const { outcome, requests } = await requestsOf({ files });
    expect([outcome.result.gate.outcome, requests]).toEqual(["incomplete", []]);
    const [config] = /^mirrors = .*/m.exec(outcome.result.notes.join());
    expect(await sentOf(files, { config })).toEqual(["secret", "kite"]);
    expect((await requestsOf({ files, config: 'private = ["*"]' })).outcome.result.gate.outcome).toBe("passed");
  });

  test("passes where GOPRIVATE names its modules", async () => {
    const files = { "go.mod": "module shop\nrequire acme.example/secret v1.0.0" };
    const { outcome, requests } = await requestsOf({ files, env: { GOPRIVATE: "acme.example" } });
    expect([outcome.result.gate.outcome, requests]).toEqual(["passed", []]);
  });
});

describe("the working folder's knowledge", () => {
  const KNOWING = [
    { "package-lock.json": npmLock({ secret: OWN, kite: undefined }) },
    { "package.json": "{}", "b/upkeep.toml": 'private = ["secret"]' },
    { ".git/HEAD": "", "b/package.json": manifest("secret"), "b/.npmrc": `registry=${OWN}` },
  ];
  test.each(KNOWING)("holds for a named package: %j", async (files) => {
    expect(await sentOf(files, { targets: ["npm:secret@2.0.0", "npm:kite"] })).toEqual(["kite"]);
  });

  test.each(KNOWING)("holds for what a named package needs: %j", async (files) => {
    const kite = {
      name: "kite",
      "dist-tags": { latest: "1.0.0" },
      versions: { "1.0.0": { dependencies: { secret: "*", reel: "*" } } },
    };
    const answer = (url) =>
      Promise.resolve(url.endsWith("/kite") ? Response.json(kite) : new Response(null, { status: 404 }));
    const { hostsTold } = await requestsOf({ files, targets: ["npm:kite"], answer }, (session) =>
      drawTree(session, 3, "3.13"),
    );
    expect([hostsTold("secret").length, hostsTold("reel").length]).toEqual([0, 1]);
  });

  test("holds for a Composer package", async () => {
    const files = {
      "composer.json": JSON.stringify({ repositories: [{ type: "composer", url: OWN, only: ["acme/*"] }] }),
    };
    expect(await sentOf(files, { targets: ["composer:acme/secret", "composer:other/kite"] })).toEqual(["kite"]);
  });
});

test("a sub-project's list that cannot be read is an error, and keeps that folder's names back", async () => {
  const files = {
    "a/package.json": manifest("kite"),
    "b/package.json": manifest("secret"),
    "b/upkeep.toml": "private = [",
  };
  const { outcome, hostsTold } = await requestsOf({ files });
  expect(outcome.result.errors).toMatchObject([{ file: expect.stringContaining("b/upkeep.toml") }]);
  expect([hostsTold("secret").length, hostsTold("kite").length > 0]).toEqual([0, true]);
});

test("with --config, a list in the scanned folder keeps names back but cannot make them pass", async () => {
  const files = { "package.json": manifest("secret"), "upkeep.toml": 'private = ["*"]' };
  const { outcome, requests } = await requestsOf({ files, flags: { config: "ci.toml" } });
  expect([outcome.result.gate.outcome, requests]).toEqual(["incomplete", []]);
});

test("a build cannot take a password from the user's Gradle properties", async () => {
  const files = {
    ...gradle('repositories { maven { url "https://${password}.example/" } }'),
    "~/.gradle/gradle.properties": "password=hunter2",
  };
  expect(JSON.stringify((await requestsOf({ files })).outcome.result)).not.toContain("hunter2");
});

test("a link in the project does not lead a variable's file out of it", () => {
  const [top, home] = [scratch(), scratch({ elsewhere: "text" })];
  symlinkSync(join(home, "elsewhere"), join(top, "pip.conf"));
  expect(() => userFiles({ home }, join(top, "pip.conf"), top)).toThrow("outside");
});
