import { expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { cpanfile } from "./cpanfile.ts";
import { configuredMirror } from "./mirrors.ts";

const parse = (text, files) => cpanfile.parse(text, contextOf(files));
const SAMPLE = `requires 'perl', '5.020';
requires Kite::Tail => 0.25; # don't
requires("Spar", "== 1.2") if $^O =~ /win'/;
on test => sub {
  requires q{Probe};
};
on('runtime', sub { suggests 'Extra' });
feature 'git', 'From git' => sub {
  requires 'Fork', git => 'https://github.com/acme/fork.git', ref => 'main';
};
author_requires 'Tidy';
conflicts 'Old';
requires $_ for @more;

=pod

requires 'Prose

=cut
`;

test("reads phases, options and quoting, and warns of computed names", () => {
  const { dependencies, warnings } = parse(SAMPLE);
  expect(dependencies).toMatchObject([
    { name: "Kite::Tail", version: null, constraint: "0.25", dev: false, line: 2 },
    { name: "Spar", version: "1.2" },
    { name: "Probe", dev: true },
    { name: "Extra", dev: false, direct: false },
    { name: "Fork", source: { kind: "git", url: "https://github.com/acme/fork.git" } },
    { name: "Tidy", dev: true },
  ]);
  expect(warnings).toMatchObject([{ line: 13 }]);
});

test.each(["requires 'Ki", "on test => sub {", "requires"])("%j is truncated", (text) => {
  expect(() => parse(text)).toThrow("truncated");
});

test("a mirror of one's own makes names private", () => {
  const sourceWith = (url) => configuredMirror(contextOf({ cpanfile: `mirror '${url}';` }));
  expect(sourceWith("https://pan.corp.example")).toBe("https://pan.corp.example");
  expect(sourceWith("https://cpan.metacpan.org/")).toBeUndefined();
});

testRobustness(cpanfile, SAMPLE);

test.each([
  "requires $_ for qw(Kite Tail::Fin);",
  "requires 'Kite', ($] > 5.02 ? 2 : 1);\nif ($] < 5.01) { requires 'Tail::Fin' }",
  "warn <<END;\nit's\nEND\nrequires 'Kite';\n$x =~ s/'//g;\nrequires 'Tail::Fin';",
])("finds both modules in %j", (text) =>
  expect(cpanfile.parse(text, contextOf()).dependencies.map(({ name }) => name)).toEqual(["Kite", "Tail::Fin"]),
);
