import { expect, test } from "bun:test";
import { contextOf } from "../../fixtures/format-checks.ts";
import { tooLarge } from "../../src/files/file-tree.ts";
import { msbuildProject } from "../csharp/msbuild.ts";
import { OutsideProject } from "../errors.ts";
import { gradleBuild } from "../java/gradle-build.ts";
import { pom } from "../java/pom.ts";

const outsideProject = () => new OutsideProject();
const refusing = (fault) => ({
  ...contextOf(),
  read(path) {
    if (path.startsWith("../")) throw fault();
  },
});
const child = (path) => `<project><parent><artifactId>p</artifactId>${path}</parent></project>`;

test.each([
  ["../more.gradle", gradleBuild, "apply from: '../more.gradle'"],
  ["../more.props", msbuildProject, '<Project><Import Project="../more.props"/></Project>'],
  ["../base/pom.xml", pom, child("<relativePath>../base</relativePath>")],
])("a refusal of %s is told", (path, format, text) => {
  expect(format.parse(text, refusing(outsideProject)).warnings).toEqual([{ message: expect.stringContaining(path) }]);
  expect(() => format.parse(text, refusing(tooLarge))).toThrow("larger than");
});

test("the parent that Maven only tries is no warning", () => {
  expect(pom.parse(child(""), refusing(outsideProject)).warnings).toBeEmpty();
});
