// Ways in which real builds name their dependencies.
import { expect, test } from "bun:test";
import { contextOf } from "../../fixtures/format-checks.ts";
import { gradleBuild } from "./gradle-build.ts";
import { sbt } from "./sbt.ts";

function read(format, path, text, files = {}) {
  const { dependencies, warnings } = format.parse(text, contextOf(files, { path }));
  return [...dependencies.map(({ name, version }) => `${name}@${version}`), ...warnings.map(({ message }) => message)];
}

test("sbt: any helper is read, a module lends its revision, and the last Scala version is the default", () => {
  const helper = 'object Libs {\nval core = "x" %% "core" % "1.2"\nval laws = "x" %% "laws" % core.revision\n}';
  const build = 'crossScalaVersions := Seq("3.3.0", "2.13.1")';
  expect(read(sbt, "build.sbt", build, { "project/Libs.scala": helper })).toEqual([
    "x:core_2.13@1.2",
    "x:laws_2.13@1.2",
  ]);
});

test("Gradle: Compose's own names are libraries, and an annotation is none", () => {
  const build = "dependencies {\n@OptIn(A::class)\nimplementation(compose.uiTest)\n}";
  expect(read(gradleBuild, "build.gradle.kts", build)).toEqual(["org.jetbrains.compose.ui:ui-test@null"]);
});

test("Gradle: an alias keeps words that elsewhere only lead to a value", () => {
  const catalog = '[libraries]\ntest-junit = "x:plain:1"\ntest-ext-junit = "x:ext:1"\nauto-value = "x:value:1"';
  const build = "dependencies {\napi(libs.test.ext.junit)\napi(libs.auto.value.get())\n}";
  expect(read(gradleBuild, "build.gradle.kts", build, { "gradle/libs.versions.toml": catalog })).toEqual([
    "x:ext@1",
    "x:value@1",
  ]);
});
