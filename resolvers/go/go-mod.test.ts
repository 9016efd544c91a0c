import { describe, expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { goMod, goWork } from "./go-mod.ts";
import { go } from "./index.ts";

const parse = (text, files, options) => goMod.parse(text, contextOf(files, { path: "go.mod", ...options }));
const listed = ({ dependencies }) => dependencies.map(({ name, version }) => `${name}@${version}`);

const SAMPLE = `module "acme.example/app" // the product
go 1.24
tool acme.example/lint/cmd/lint
require(
	acme.example/kite v1.2.0 // indirectly useful
	\`acme.example/rope/v2\` v2.0.1// indirect; for kite
	acme.example/lint v0.3.0 // indirect
)
exclude ()
retract [v1.0.0, v1.0.5]
`;

test("reads requirements with their lines, and counts a tool as direct", () => {
  expect(parse(SAMPLE).dependencies).toEqual([
    { name: "acme.example/kite", version: "v1.2.0", direct: true, line: 5 },
    { name: "acme.example/rope/v2", version: "v2.0.1", direct: false, line: 6 },
    { name: "acme.example/lint", version: "v0.3.0", direct: true, line: 7 },
  ]);
});

test.each([
  ["replace a.example/x => b.example/y v2.0.0", ["b.example/y@v2.0.0"]],
  ["replace a.example/x v0.9.0 => b.example/y v2.0.0", ["a.example/x@v1.0.0"]],
  ["replace (\na.example/x v1.0.0 => b.example/y v2.0.0\na.example/x => ./x\n)", ["b.example/y@v2.0.0"]],
  ["replace a.example/x => b.example/y v2.0.0\nreplace b.example/y => ./y", ["b.example/y@v2.0.0"]],
  ["replace a.example/x => ..\\x", []],
  ['replace a.example/x => "../my fork"', []],
  ["replace a.example/x => a.example/x main", ["a.example/x@null"]],
])("applies %j", (rest, expected) => expect(listed(parse(`require a.example/x v1.0.0\n${rest}`))).toEqual(expected));

test("an unknown directive is a warning", () => {
  expect(parse(`${SAMPLE}overlay x`).warnings).toMatchObject([{ line: 11 }]);
});

test.each([
  ["require (\na.example/x v1.0.0", /not closed.*truncated/],
  ["require (\na.example/x v1.0.0\nreplace (\n)", /block of line 1 is not closed/],
  ["require a.example/x", /needs a module path and a version/],
  ["module a\nrequ", /truncated/],
  ['module "a.exam', /string is not closed/],
  ["replace a.example/x => b.example/y", /a module with a version/],
  ["just some words", /no Go directive/],
])("refuses %j", (text, cause) => expect(() => parse(text)).toThrow(cause));

describe("go.work", () => {
  const WORK = "go 1.24\nuse (\n./api\n./cli\n./gone\n../outside\n)\nreplace a.example/x => b.example/x v3.0.0\n";
  const API =
    "module acme.example/api\nrequire a.example/x v1.0.0\nreplace a.example/x v1.0.0 => ./x\nreplace a.example/y => a.example/y v1.5.0";
  const CLI = "module acme.example/cli\nrequire acme.example/api v0.0.0\nrequire a.example/y v1.0.0";
  const context = contextOf({ "api/go.mod": API, "cli/go.mod": CLI, "../outside/go.mod": CLI }, { path: "go.work" });

  test("joins its modules, whose replacements are shared and yield to its own", () => {
    expect(goWork.parse(WORK, context)).toMatchObject({
      dependencies: [
        { name: "b.example/x", version: "v3.0.0", file: "api/go.mod", line: 2 },
        { name: "a.example/y", version: "v1.5.0", file: "cli/go.mod", line: 3 },
      ],
      includes: ["api/go.mod", "cli/go.mod"],
      warnings: [{ line: 5 }, { line: 6 }],
    });
  });

  test("holds for a module that is scanned alone, if it uses that module and is not turned off", () => {
    const files = { "../go.work": WORK, "../api/go.mod": API };
    const alone = ["acme.example/api@v0.0.0", "a.example/y@v1.0.0"];
    expect(listed(parse(CLI, files, { path: "cli/go.mod" }))).toEqual(["a.example/y@v1.5.0"]);
    expect(listed(parse(CLI, files, { path: "other/go.mod" }))).toEqual(alone);
    expect(listed(parse(CLI, files, { path: "cli/go.mod", env: { GOWORK: "off" } }))).toEqual(alone);
  });

  test("a module of a large workspace says that it has not read the others", () => {
    const { warnings } = parse(CLI, { "../go.work": WORK + "use ./more\n".repeat(50) }, { path: "cli/go.mod" });
    expect(warnings).toMatchObject([{ message: expect.stringContaining("scan go.work") }]);
  });

  testRobustness(goWork, WORK, context);
});

test.each([
  [{ GOPRIVATE: "*.corp.example, github.com/acme" }, {}, "git.corp.example/a/b", true],
  [{ GOPRIVATE: "github.com/acme/" }, {}, "github.com/acme/kite/v2", true],
  [{ GOPRIVATE: "github.com/acme" }, {}, "github.com/acmeco/kite", false],
  [{ GOPRIVATE: "github.com/acme", GONOPROXY: "none" }, {}, "github.com/acme/kite", true],
  [{ GONOPROXY: "github.com/*/secret-*" }, {}, "github.com/acme/secret-kite", true],
  [{}, { "~/.config/go/env": "GOFLAGS=-x\nGOPRIVATE=acme.example\n" }, "acme.example/kite", true],
  [{ GOPRIVATE: "b.example" }, { "~/.config/go/env": "GOPRIVATE=acme.example" }, "acme.example/kite", false],
  [{ GOENV: "/srv/goenv" }, { "/srv/goenv": "GONOSUMDB=acme.example" }, "acme.example/kite", true],
])("with %j and %j, %s is private: %p", (env, files, path, isPrivate) => {
  expect(!!go.defaultSource(contextOf(files, { env }))(path)).toBe(isPrivate);
});

testRobustness(goMod, `${SAMPLE}replace acme.example/kite => ../kite\n`);
