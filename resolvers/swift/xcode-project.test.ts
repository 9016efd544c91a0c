import { expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { xcodeProject } from "./xcode-project.ts";

const SAMPLE = `// !$*UTF8*$!
{
	objects = {
		A1 /* XCRemoteSwiftPackageReference "kite" */ = {
			isa = XCRemoteSwiftPackageReference;
			repositoryURL = "https://github.com/acme/kite.git";
			requirement = {
				kind = upToNextMajorVersion;
				minimumVersion = 1.0.0;
			};
		};
		A2 = {
			isa = XCRemoteSwiftPackageReference;
			requirement = { kind = exactVersion; version = "2.1.0-rc.1"; };
			repositoryURL = "git@github.com:acme/reel";
		};
	};
}
`;
const parse = (text) => xcodeProject.parse(text, contextOf());

testRobustness(xcodeProject, SAMPLE);

test("reads each remote package, and a version only where it is exact", () => {
  expect(parse(SAMPLE).dependencies).toMatchObject([
    { name: "github.com/acme/kite", version: null, line: 5 },
    { name: "github.com/acme/reel", version: "2.1.0-rc.1", line: 13 },
  ]);
});

test("a truncated project is refused", () => {
  expect(() => parse(SAMPLE.slice(0, SAMPLE.indexOf("A2")))).toThrow("truncated");
});
