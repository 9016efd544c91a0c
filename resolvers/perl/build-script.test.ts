import { expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { buildScript } from "./build-script.ts";
import { distIni } from "./dist-ini.ts";

/** `*` marks dev, and `?` what is only recommended. */
const namesIn = ({ dependencies }) =>
  dependencies.map(({ name, dev, direct }) => `${name}${dev ? "*" : ""}${direct === false ? "?" : ""}`).join(" ");

const CASES = [
  [
    "WriteMakefile(NAME => 'Own', PREREQ_PM => {'A::B' => '1', C => 0, strict => 0}, 'TEST_REQUIRES' => {D => 1});",
    "A::B C D*",
  ],
  ["WriteMakefile(PREREQ_PM => {($^O eq 'x' ? (A => 1) : ()), B => 0});", "A B"],
  ["my %p = (A => 0);\n$p{'B'} = 1 if $x;\nWriteMakefile(PREREQ_PM => \\%p);", "A B"],
  ["$args{PREREQ_PM}{A} = 1;\n$args{TEST_REQUIRES} = {B => 0};\n$args{PREREQ_PM} = \\%FallbackPrereqs;", "A B*"],
  ["Module::Build->new(requires => {perl => 5, A => 0}, recommends => {B => 0}, conflicts => {C => 0});", "A B?"],
  ["%m = (prereqs => {test => {requires => {A => 0}}});\nW(TEST_REQUIRES => {%{$m{prereqs}{test}{requires}}});", "A*"],
  ["name 'Own';\nrequires 'A' => 0;\ntest_requires('B', 1, 'C', 2);", "A B* C*"],
  ["print(<<A, <<'B C');\nit's (\nA\n}\nB C\n$x =~ s{'}{(}; split /\"/, m#[)]#;\nW(PREREQ_PM => {A => 0});", "A"],
  ["W(PREREQ_PM => {A => 0,\n map { $_ => 0 } @more},\n TEST_REQUIRES => others());", "A", [2, 3]],
  ["W(PREREQ_PM => {A => 0", "", [1]],
];

test.each(CASES.map(([text, names, warned = []]) => [text, names, warned]))("%j", (text, names, warned) => {
  const parsed = buildScript.parse(text);
  expect([namesIn(parsed), parsed.warnings.map(({ line }) => line)]).toEqual([names, warned]);
});

const DIST = `name = Own-Dist
[AutoPrereqs]
skip = ^Win32
[Prereqs]
perl = 5.010
A::B = 1.0 ; why
[Prereqs / TestRecommends]
C = 0
[Prereqs / Ours]
-phase = develop
D = 0
[Prereqs / RuntimeConflicts]
E = 0
`;

test("dist.ini gives its Prereqs, and warns of what is worked out unless that is committed too", () => {
  const parsed = distIni.parse(DIST, contextOf());
  expect([namesIn(parsed), parsed.localNames, parsed.warnings.map(({ line }) => line)]).toEqual([
    "A::B C*? D*",
    ["Own::Dist"],
    [2],
  ]);
  expect(distIni.parse(DIST, contextOf({ cpanfile: "" })).warnings).toEqual([]);
  expect(() => distIni.parse("[Prereqs", contextOf())).toThrow("expected a [section]");
});

testRobustness(
  buildScript,
  CASES.slice(0, 8)
    .map(([text]) => text)
    .join("\n"),
);
testRobustness(distIni, DIST);
