import { expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { gradleBuild } from "./gradle-build.ts";
import { gradleSources } from "./gradle-repositories.ts";

const around = {
  "../settings.gradle": "include ':lib'",
  "../gradle.properties": "group=org.own\nfromProperties = 5",
  "../build.gradle": "apply from: \"$rootDir/gradle/more.gradle\"\next { inherited = '6' }",
  "../gradle/more.gradle": "ext.deps = [one: 'x:a:7', many: ['x:a:1', 'x:b:2']]",
  "../gradle/libs.versions.toml": '[versions]\nv = "9"\n[libraries]\nsome-lib = "x:a:8"\n[bundles]\nall = ["some-lib"]',
  "../buildSrc/src/main/kotlin/Versions.kt": 'object Versions { const val a = "3" }',
};

function list(path: string, text: string) {
  const { dependencies, warnings = [] } = gradleBuild.parse(text, contextOf(around, { path }));
  return [
    ...dependencies.map(({ name, version, dev }) => `${name}@${version}${dev ? " dev" : ""}`),
    ...warnings.map(({ line }) => `warning ${line}`),
  ].join(", ");
}

testRobustness(
  gradleBuild,
  `def v = '1'\next { m = [a: "x:b:$v"] }\ndependencies {\n  api "x:a:\${v}", m.a\n  testApi(group: 'x', name: 'c') { version { strictly '2' } }\n}\n`,
);

test.each([
  ["api 'x:a:1:sources@jar',\n 'x:b:1.+'", "x:a@1, x:b@null"],
  ["testImplementation group: 'x',\n name: 'a', version: inherited", "x:a@6 dev"],
  ['api "x:a:$fromProperties"; api "x:b:${rootProject.ext.inherited}"', "x:a@5, x:b@6"],
  ["def v = '2'\napi 'x:a:' + v", "x:a@2"],
  ["api deps.one\napi rootProject.ext.deps['many']", "x:a@7, x:a@1, x:b@2"],
  ["api libs.some.lib\napi(libs.bundles.all)", "x:a@8, x:a@8"],
  ['api "x:a:${libs.versions.v.get()}"', "x:a@9"],
  ["api platform('x:bom:1')\napi('x:a') { exclude 'y:b'\n version { strictly '2' } }", "x:bom@1, x:a@2"],
  ["if (a) { api 'x:a:1' } else { api 'x:b:1' }\nif (b) api 'x:c:1'", "x:a@1, x:b@1, x:c@1"],
  [
    "api project(':lib')\napi projects.lib\napi files('a.jar')\napi 'org.own:lib:1'\napi project(':a').sourceSets.test.output",
    "",
  ],
  ["constraints { api 'x:a:1' }\n// api 'x:b:1'", ""],
  ['api "x:a:${pick()}"\napi computed()', "x:a@null, warning 1, warning 2"],
  ["['a'].each { name -> api \"x:$name:1\" }", "warning 1"],
  ["def pattern = ~/['(]/\napi 'x:a:1'", "x:a@1"],
])("Groovy: %s", (body, expected) => expect(list("app/build.gradle", `dependencies { ${body}\n}`)).toBe(expected));

test.each([
  ['dependencies { api("x", "a", "1"); "kapt"("x:b:2"); add("testApi", "x:c:3") }', "x:a@1, x:b@2 dev, x:c@3 dev"],
  ['val v: String = "1"\nval w by extra("2")\ndependencies { api("x:a:$v"); api("x:b:$w") }', "x:a@1, x:b@2"],
  ['val fromProperties: String by project\ndependencies { api("x:a:$fromProperties") }', "x:a@5"],
  [
    'extra["v"] = "1"\next { set("w", "2") }\ndependencies { api("x:a:${property("v")}"); api("x:b:$w") }',
    "x:a@1, x:b@2",
  ],
  ['dependencies { api("x:a:${Versions.a}"); api(kotlin("test", "2")) }', "x:a@3, org.jetbrains.kotlin:kotlin-test@2"],
  [
    'kotlin { sourceSets { commonTest.dependencies { api("x:a:1") }\nval jvmMain by getting { dependencies { api("x:b:1") } } } }',
    "x:a@1 dev, x:b@1",
  ],
  ['dependencyManagement { dependencies { dependency("x:a:1") } }', ""],
  ['var v = "1"\nif (a) { v = "2" }\ndependencies { api("x:a:$v") }', "x:a@null, warning 3"],
  ['val v = "1"\nnode { v = "2" }\ndependencies { api("x:a:$v") }', "x:a@1"],
])("Kotlin: %s", (text, expected) => expect(list("app/build.gradle.kts", text)).toBe(expected));

test("a truncated script is refused", () =>
  expect(() => list("build.gradle", "dependencies { api 'x:a:1'")).toThrow("truncated"));

const IN_HOUSE = "https://repo.example/m";
test.each([
  ["repositories { mavenCentral() }", [undefined, undefined, undefined]],
  [`def u = '${IN_HOUSE}'\nrepositories { maven { url u } }`, [IN_HOUSE, IN_HOUSE, IN_HOUSE]],
  [`repositories { mavenCentral()\nmaven { url = uri("${IN_HOUSE}") } }`, [IN_HOUSE, undefined, undefined]],
  [
    `repositories { mavenCentral()\nmaven { url '${IN_HOUSE}'\ncontent { includeGroupByRegex 'com\\\\.partner.*' } } }`,
    [undefined, IN_HOUSE, undefined],
  ],
  [`publishing { repositories { maven { url '${IN_HOUSE}' } } }`, [undefined, undefined, undefined]],
  ['repositories { maven { url "$rootDir/libs" } }', [undefined, undefined, undefined]],
])("sources: %s", (text, expected) => {
  const sourceOf = gradleSources(contextOf({ "build.gradle": `group = 'com.acme'\n${text}` }));
  expect(["com.acme.auth:a", "com.partner.x:b", "org.other:c"].map((name) => sourceOf(name)?.url)).toEqual(expected);
});

test.each([
  ["def v = findProperty('v') ?: '2'\ndependencies { api \"x:a:$v\" }", "x:a@2"],
  ["def v = findProperty('fromProperties') ?: '2'\ndependencies { api \"x:a:$v\" }", "x:a@5"],
  ["ext.v = rootProject.hasProperty('v') ? rootProject.ext.v : '2'\ndependencies { api \"x:a:$v\" }", "x:a@2"],
  ["def v = hasProperty('inherited') ? inherited : '2'\ndependencies { api \"x:a:$v\" }", "x:a@6"],
  ["def v = hasProperty('old') ? '1' : '2'\ndependencies { api \"x:a:$v\" }", "x:a@null, warning 2"],
  ["dependencies.add('testApi', 'x:a:1')\ndependencies { api ':flat:1' }", "x:a@1 dev"],
  ["def a = b.split /'/\ndef c = /d\n'/\ndef e = f /2 // it's half\ndependencies { api 'x:a:1' }", "x:a@1"],
])("whole scripts: %s", (text, expected) => expect(list("app/build.gradle", text)).toBe(expected));
