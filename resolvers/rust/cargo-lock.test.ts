import { expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { cargoLock } from "./cargo-lock.ts";

const INDEX = "https://github.com/rust-lang/crates.io-index";
const PUBLIC = `registry+${INDEX}`;
const entry = (name, version, source, needs = [], more = "") =>
  `[[package]]\nname = "${name}"\nversion = "${version}"\n${source ? `source = "${source}"\n` : ""}dependencies = ${JSON.stringify(needs)}\n${more}\n`;
const parse = (text, files) => cargoLock.parse(text, contextOf(files));

const SAMPLE = [
  "version = 4\n",
  entry("app", "0.1.0", null, ["kite 2.0.0", "mast"]),
  entry("kite", "1.0.0", PUBLIC),
  entry("kite", "2.0.0", PUBLIC, ["rope"]),
  entry("mast", "0.3.0", "git+https://github.com/acme/mast?branch=next#0a1b2c", ["kite 1.0.0"]),
  entry("rope", "1.1.0+hemp", "sparse+https://crates.acme.example/index/"),
].join("");

test("reads versions, sources, edges and what the workspace asks for", () => {
  const { dependencies, localNames } = parse(SAMPLE);
  const byKey = new Map(dependencies.map((each) => [each.key, `${each.name}@${each.version}`]));
  expect(
    dependencies.map((d) => [byKey.get(d.key), d.direct, d.line, d.source, d.dependsOn.map((key) => byKey.get(key))]),
  ).toEqual([
    ["kite@1.0.0", false, 8, { kind: "registry", url: INDEX }, []],
    ["kite@2.0.0", true, 14, { kind: "registry", url: INDEX }, ["rope@1.1.0+hemp"]],
    ["mast@null", true, 20, { kind: "git", url: "https://github.com/acme/mast" }, ["kite@1.0.0"]],
    [
      "rope@1.1.0+hemp",
      false,
      26,
      { kind: "registry", url: "https://crates.acme.example/index/", dedicated: true },
      [],
    ],
  ]);
  expect(localNames).toEqual(["app"]);
});

test("the oldest layout has a [root], and [replace] redirects an edge", () => {
  const fork = "git+https://github.com/acme/kite";
  const text =
    `[root]\nname = "app"\nversion = "0.1.0"\ndependencies = ["kite 1.0.0 (${PUBLIC})"]\n` +
    entry("kite", "1.0.0", `${fork}#0a1b2c`) +
    entry("kite", "1.0.0", PUBLIC, [], `replace = "kite 1.0.0 (${fork})"`);
  expect(parse(text).dependencies).toMatchObject([{ name: "kite", direct: true, source: { kind: "git" } }]);
});

test("the project's replacement for crates.io is the source; the user's own is not", () => {
  const config = '[source.crates-io]\nreplace-with = "acme"\n[source.acme]\nregistry = "sparse+https://acme.example/"';
  expect(parse(SAMPLE, { "../.cargo/config.toml": config }).dependencies[0].source.url).toBe("https://acme.example/");
  expect(parse(SAMPLE, { "~/.cargo/config.toml": config }).dependencies[0].source.url).toBe(INDEX);
});

test("an entry that was edited out of the middle is a warning", () => {
  const text = entry("app", "0.1.0", null, ["kite", "rope"]) + entry("rope", "1.0.0", PUBLIC);
  expect(parse(text).warnings).toEqual([{ message: expect.stringContaining('no entry for "kite"'), line: 2 }]);
});

test("a short file that was trimmed by hand is read, with a warning", () => {
  expect(parse(entry("kite", "1.0.0", PUBLIC, ["rope"]))).toMatchObject({
    dependencies: [{ name: "kite", version: "1.0.0" }],
    warnings: [{ message: expect.stringContaining("truncated") }],
  });
});

const MANY = Array.from({ length: 30 }, (_, i) => entry(`kite${i}`, "1.0.0", PUBLIC, ["rope"])).join("");

test.each([
  ["a cut between entries", MANY, /"rope".*truncated/],
  ["a cut after the header", "version = 3\n", /truncated/],
  ["a newer version", "version = 5\n[[package]]\nid = 1", /version 5 is newer/],
])("refuses %s", (_, text, cause) => expect(() => parse(text)).toThrow(cause));

testRobustness(cargoLock, SAMPLE);
