import { expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { gradleBuild } from "./gradle-build.ts";
import { pom } from "./pom.ts";
import { sbtPlugins } from "./sbt.ts";
import { versionCatalog } from "./version-catalog.ts";

const BOOT = "org.springframework.boot";
const at = (artifact, version) =>
  `<groupId>${BOOT}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>`;
const bill = `<dependencyManagement><dependencies>\n<dependency>${at("spring-boot-dependencies", "${v}")}<scope>import</scope></dependency></dependencies></dependencyManagement>`;
const AROUND = {
  "gradle.properties": "v=2.5.0",
  "settings.gradle": `pluginManagement { plugins { id '${BOOT}' version '2.5.0' } }`,
};

test.each(
  [
    [pom, "pom.xml", `<project>\n<parent>${at("spring-boot-starter-parent", "2.5.0")}</parent></project>`],
    [pom, "pom.xml", `<project><properties><v>2.5.0</v></properties>${bill}</project>`],
    [gradleBuild, "build.gradle", `plugins {\n  id '${BOOT}' version '2.5.0' apply false\n  id 'java' }`],
    [gradleBuild, "build.gradle.kts", `plugins {\n  id("${BOOT}").version("2.5.0") }`],
    [gradleBuild, "build.gradle.kts", `plugins {\n  id("${BOOT}") version "2.5.0" }`],
    [gradleBuild, "build.gradle", `plugins {\n  id '${BOOT}' }`],
    [
      gradleBuild,
      "build.gradle",
      `buildscript { dependencies {\n  classpath "${BOOT}:spring-boot-gradle-plugin:$v" } }`,
    ],
    [
      gradleBuild,
      "build.gradle",
      `dependencyManagement { imports {\n  mavenBom '${BOOT}:spring-boot-dependencies:' + v } }`,
    ],
    [
      gradleBuild,
      "build.gradle",
      `dependencies {\n  api platform(group: '${BOOT}', name: 'spring-boot-dependencies', version: v) }`,
    ],
    [
      versionCatalog,
      "libs.versions.toml",
      `[plugins]\nboot = { id = "${BOOT}", version.ref = "v" }\n[versions]\nv = "2.5.0"`,
    ],
  ].map(([format, path, text]) => [text, format, path]),
)("%j sets the framework's version", (text, format, path) => {
  expect(format.parse(text, contextOf(AROUND, { path })).runtimes).toEqual([
    { product: "spring-boot", version: "2.5.0", line: 2 },
  ]);
});

test("another parent, or a version that is not known, sets none", () => {
  expect(
    pom.parse(`<project><parent>${at("acme-parent", "2.5.0")}</parent>${bill}</project>`, contextOf()).runtimes,
  ).toEqual([]);
});

const PLUGINS = 'val v = "1.0"\naddSbtPlugin("x" % "sbt-a" % v)\nlibraryDependencies += "x" %% "b" % "2"\n';

test.each([
  ["1.9.0", "x:sbt-a_2.12_1.0"],
  ["2.0.0", "x:sbt-a_sbt2_3"],
])("a plugin of sbt %s is published as %s", (version, name) => {
  const context = contextOf({ "build.properties": `sbt.version=${version}` }, { path: "project/plugins.sbt" });
  expect(sbtPlugins.parse(PLUGINS, context)).toMatchObject({
    dependencies: [{ name, version: "1.0", dev: true, line: 2 }, { dev: true }],
    warnings: [],
  });
});

testRobustness(sbtPlugins, PLUGINS);
