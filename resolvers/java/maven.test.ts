import { expect, test } from "bun:test";
import { testFaults } from "../../fixtures/client-checks.ts";
import { fakeHttp } from "../../fixtures/fake-http.ts";
import type { Http } from "../contract.ts";
import { GOOGLE } from "./maven-poms.ts";
import { maven } from "./maven.ts";
import { CENTRAL } from "./other-hosts.ts";

function published(name: string, body: string, { version = "1.0", base = CENTRAL } = {}) {
  const [group = "", artifact] = name.split(":");
  const folder = `${base}/${group.replaceAll(".", "/")}/${artifact}`;
  return {
    [`${folder}/maven-metadata.xml`]: `<metadata><versioning><release>${version}</release><versions><version>${version}</version><version>99-rc1</version></versions><lastUpdated>20240102030405</lastUpdated></versioning></metadata>`,
    [`${folder}/${version}/${artifact}-${version}.pom`]: `<project><groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>${body}</project>`,
  };
}
const scm = (url: string) => `<scm><url>${url}</url></scm>`;
const parent = (version: string) =>
  `<parent><groupId>x</groupId><artifactId>top</artifactId><version>${version}</version></parent>`;
const ask = (http: Http, name = "x:a") => maven.lookup({ name, versions: [] }, http);
const REPOSITORY = "https://github.com/o/a";
const family = {
  ...published("x:a", parent("1.0")),
  ...published("x:b", parent("1.0")),
  ...published("x:top", scm(REPOSITORY)),
};

testFaults(family, ask);

test("AndroidX is read at its mirror on GitHub", async () => {
  const { http } = fakeHttp(published("x:a", scm("https://android.googlesource.com/platform/frameworks/support")));
  expect((await ask(http))?.repository?.url).toBe("https://github.com/androidx/androidx");
});

test("a good reply", async () => {
  expect(await ask(fakeHttp(family).http)).toEqual({
    latest: "1.0",
    releases: [
      { version: "1.0", at: Date.UTC(2024, 0, 2, 3, 4, 5) },
      { version: "99-rc1", prerelease: true },
    ],
    partialReleases: true,
    repository: { url: REPOSITORY, foundBy: "parent POM scm" },
  });
});

test("a shared parent is fetched once", async () => {
  const { http, requests } = fakeHttp(family);
  await ask(http);
  await ask(http, "x:b");
  expect(requests.filter(({ url }) => url.includes("/top/"))).toHaveLength(1);
});

test.each([
  ["an organisation's parent", parent("7"), scm("https://github.com/o/parent"), undefined],
  ["its template", parent("7"), scm("https://github.com/o/${project.artifactId}"), REPOSITORY],
  [
    "a parent's property",
    parent("7") + scm("https://github.com/${owner}/a"),
    "<properties><owner>o</owner></properties>",
    REPOSITORY,
  ],
  [
    "Apache's own host",
    scm("https://gitbox.apache.org/repos/asf?p=commons-a.git"),
    "",
    "https://github.com/apache/commons-a",
  ],
  ["Subversion", "<scm><connection>scm:svn:https://svn.example.org/a/trunk</connection></scm>", "", undefined],
  ["a POM that is not well-formed", `<name>a <b></name>${scm(REPOSITORY)}`, "", REPOSITORY],
])("repository: %s", async (_, own, inherited, expected) => {
  const { http } = fakeHttp({ ...published("x:a", own), ...published("x:top", inherited, { version: "7" }) });
  expect((await ask(http))?.repository?.url).toBe(expected);
});

test("a relocation names the successor, whose repository serves", async () => {
  const moved = "<distributionManagement><relocation><groupId>y</groupId></relocation></distributionManagement>";
  const { http } = fakeHttp({ ...published("x:a", moved), ...published("y:a", scm(REPOSITORY)) });
  expect(await ask(http)).toMatchObject({ deprecation: { successor: "y:a" }, repository: { url: REPOSITORY } });
});

test("Android's libraries are asked of Google alone", async () => {
  const { http, requests } = fakeHttp(published("androidx.a:a", "", { base: GOOGLE }));
  expect((await ask(http, "androidx.a:a"))?.latest).toBe("1.0");
  expect(requests).toHaveLength(2);
});

test.each(["x:..", "x/y:a", "a"])("%s is no artifact", async (name) => {
  const { http, requests } = fakeHttp({});
  expect([await ask(http, name), requests]).toEqual([null, []]);
});

test("resolve gives runtime requirements, with versions from a bill of materials", async () => {
  const entry = (artifact: string, rest = "") =>
    `<dependency><groupId>x</groupId><artifactId>${artifact}</artifactId>${rest}</dependency>`;
  const manages = (entries: string) =>
    `<dependencyManagement><dependencies>${entries}</dependencies></dependencyManagement>`;
  const needs = `<dependencies>${entry("b")}${entry("c", "<scope>test</scope>")}${entry("d", "<optional>true</optional>")}</dependencies>`;
  const { http } = fakeHttp({
    ...published("x:a", manages(entry("bom", "<version>1.0</version><scope>import</scope>")) + needs),
    ...published("x:bom", manages(entry("b", "<version>4</version>"))),
  });
  expect(await maven.resolve!({ name: "x:a", constraint: "[1,2)" }, http, { pythonVersion: "" })).toEqual({
    version: "1.0",
    requires: [{ name: "x:b", constraint: "4" }],
  });
});
