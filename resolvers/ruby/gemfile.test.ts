import { expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { gemfile } from "./gemfile.ts";

const parse = (text, files) => gemfile.parse(text, contextOf(files));
const SAMPLE = `source "https://rubygems.org"
git_source(:github) { |repo| "https://github.com/#{repo}.git" }
gem "kite", "1.2.0" # don't
gem("tail", "~> 2.0",
  ">= 2.1", :group => [:test, :production])
group :development, :test do
  if ENV["CI"] then gem "probe" end
  gem "spar", github: "acme/spar" unless RUBY_VERSION =~ /^2'/
  platforms(:mri) { gem 'gauge', require: false }
end
source "https://gems.corp.example" do
  gem "secret"
end
path("engines") { gem "mine" }
parts.each { |name| gem "kite-#{name}" }
`;

test("reads groups, sources and conditions", () => {
  const { dependencies, warnings, links } = parse(SAMPLE);
  expect(dependencies.map(({ name, version, dev, line, source }) => [name, version, dev, line, source?.url])).toEqual([
    ["kite", "1.2.0", false, 3, undefined],
    ["tail", null, false, 4, undefined],
    ["probe", null, true, 7, undefined],
    ["spar", null, true, 8, "https://github.com/acme/spar"],
    ["gauge", null, true, 9, undefined],
    ["secret", null, false, 12, "https://gems.corp.example"],
  ]);
  expect([links.map(({ name }) => name), warnings.map(({ line }) => line)]).toEqual([["mine"], [15]]);
});

test.each([
  "=begin\ngem 'no'\n=end\ngem 'kite'\n__END__\ngem 'no",
  "warn(<<~TEXT)\n  don't gem 'no' do\nTEXT\ngem 'kite'",
  "source ENV['SERVER'] || 'https://rubygems.org'\ngem 'kite', *where_is('x')",
  "def place(x)\n  return x if x\n  y = if x then 1 else 2 end\nend\nwhile false do 1 end; gem %q<kite>.freeze",
  "source = 'a'\npath = File.join('a', 'b')\ngem :kite, \\\n  require: false",
  "def next? = false\ndef self.a(b) = b\ndef c=(d)\nend\ngem 'kite', path: nil",
  "list <<'item'\nlist.grep(/ it's/)\ngem 'kite'",
  "case RUBY_VERSION\nwhen /\\A(3)/, %r{^4\\.}\n  gem 'kite'\nend",
  "v = ENV['V'] ? 'a' : 'b'\ngem 'kite', \"~> #{v}\", 'require': 'x'",
])("finds the one public gem in %j", (text) => {
  expect(parse(text).dependencies).toMatchObject([{ name: "kite", version: null, source: undefined, dev: false }]);
});

test("any gem may come from a private server that is named for all", () => {
  expect(parse('source "https://#{key}@corp.example"\ngem "kite"').dependencies[0].source.url).toEndWith(
    "corp.example",
  );
});

test("a git source of the file's own making keeps the name from RubyGems", () => {
  expect(parse("git_source(:corp) { |name| url(name) }\ngem 'kite', corp: 'kite'").dependencies[0].source.kind).toBe(
    "git",
  );
});

test("follows eval_gemfile once, and warns of what it cannot", () => {
  const files = { "more/test.rb": "gem 'probe'\neval_gemfile 'test.rb'" };
  expect(parse("group :test do\neval_gemfile 'more/test.rb'\nend\neval_gemfile other", files)).toMatchObject({
    dependencies: [{ name: "probe", dev: true, file: "more/test.rb", line: 1 }],
    warnings: [{ line: 4 }],
    includes: ["more/test.rb"],
  });
});

test.each(["group :test do\n gem 'a'", "gem 'a", "gem('a'", "%w[a b"])("%j is truncated", (text) => {
  expect(() => parse(text)).toThrow("truncated");
});

testRobustness(gemfile, SAMPLE);

test.each([
  ['V = "1.0".freeze\ngem "a", V\ngem "b", "#{V}.1"', "a@1.0 b@1.0.1"],
  ['v = "1.0"\nv = "2.0" if new\ngem "a", v', "a@null"],
  ['v = "1.0"\nv += ".1"\ngem "a", v', "a@null"],
  ['v = "1.0" if old\ngem "a", v', "a@null"],
  ['%w[a b].each do |name|\n gem "x-#{name}", "1.0"\n gem "c"\nend', "x-a@1.0 x-b@1.0 c@null"],
  ['["a", "b"].each { |name| gem name }', "a@null b@null"],
  ['eval_gemfile File.expand_path("more.rb", __dir__)', "more@null"],
  ['eval File.read(File.expand_path("../more.rb", __FILE__)), binding', "more@null"],
  ['instance_eval File.read("#{__dir__}/more.rb")', "more@null"],
  ['gemspec\neval_gemfile "local.rb" if File.exist?("local.rb")', ""],
])("reads %j without a warning", (text, expected) => {
  const { dependencies, warnings } = parse(text, { "more.rb": 'gem "more"' });
  expect([dependencies.map(({ name, version }) => `${name}@${version}`).join(" "), warnings]).toEqual([expected, []]);
});

test("a path on one side of a condition does not make a gem the project's own", () => {
  expect(parse("if local\n gem 'kite', path: '..'\nelse\n gem 'kite'\nend").links).toBeEmpty();
});
