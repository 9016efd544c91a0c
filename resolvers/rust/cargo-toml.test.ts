import { describe, expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { OutsideProject } from "../errors.ts";
import { cargoToml } from "./cargo-toml.ts";
import { rust } from "./index.ts";

const PACKAGE = '[package]\nname = "app"\n';
const parse = (text, files, options) => cargoToml.parse(text, contextOf(files, options));
const git = { kind: "git", url: "https://github.com/acme/kite" };
const registry = (url) => ({ kind: "registry", url });

test.each([
  ['[dependencies]\nkite = "1.2.3"', [{ name: "kite", version: null, constraint: "1.2.3", dev: false, line: 4 }]],
  ['[dependencies]\nkite = "= 1.2.3"\nrope = "=1.2"', [{ version: "1.2.3" }, { version: null }]],
  ['[dependencies.flyer]\npackage = "kite"\nversion = "1"', [{ name: "kite", line: 3 }]],
  ['[dependencies]\nconstructor = "1"', [{ name: "constructor" }]],
  ['[build-dependencies]\nkite = "1"\n[dev_dependencies]\nrope = "1"', [{ dev: false }, { dev: true }]],
  ["[target.'cfg(unix)'.dev-dependencies]\nkite = '1'", [{ name: "kite", dev: true, line: 4 }]],
  [`[dependencies]\nkite = { git = "${git.url}", version = "=1.0.0" }`, [{ version: null, source: git }]],
  ['[dependencies]\nkite = { path = "kite", version = "1" }', []],
  ['[dependencies]\nkite = { version = "1", registry = "acme" }', [{ source: registry("acme") }]],
  ['[dependencies]\nkite = { version = "1", registry = "crates-io" }', [{ source: undefined }]],
  [`[dependencies]\nkite = "1"\n[patch.crates-io]\nkite.git = "${git.url}"`, [{ source: git }]],
  ['[dependencies]\nkite = "1"\n[patch.crates-io]\nkite.path = "../kite"', []],
])("reads %j", (text, expected) => expect(parse(PACKAGE + text).dependencies).toMatchObject(expected));

const ROOT = `[workspace]
members = [".", "./crates/*/"]
exclude = ["crates/old"]
[workspace.dependencies]
flyer = { package = "kite", version = "=2.0.0" }
helper = { path = "tools/helper" }
`;

describe("workspaces", () => {
  const MEMBER = "[dev-dependencies]\nflyer.workspace = true\nhelper = { workspace = true }";

  test.each([
    ["above it", "", "../../Cargo.toml"],
    ["that it names", 'workspace = "../top"\n', "../top/Cargo.toml"],
  ])("a member inherits from the root %s", (_, pointer, path) => {
    const { dependencies } = parse(PACKAGE + pointer + MEMBER, { [path]: ROOT });
    expect(dependencies).toMatchObject([{ name: "kite", version: "2.0.0", dev: true }]);
  });

  test("without its root, an inherited name is listed as private, with a warning", () => {
    const unknown = { version: null, source: { kind: "registry", url: "an unknown workspace" } };
    expect(parse(PACKAGE + MEMBER)).toMatchObject({
      dependencies: [
        { name: "flyer", ...unknown },
        { name: "helper", ...unknown },
      ],
      warnings: [{ line: 4 }, { line: 5 }],
    });
  });

  test("a root outside the project is as good as absent", () => {
    const read = () => {
      throw new OutsideProject();
    };
    const text = `${PACKAGE}workspace = "../.."\n${MEMBER}`;
    expect(cargoToml.parse(text, { ...contextOf(), read }).warnings).toHaveLength(2);
  });

  test("the root lists its members, and leaves it to them what a lockfile's entries are for", () => {
    expect(parse(ROOT).members).toEqual(["crates/*", "tools/helper", "!crates/old"]);
    expect(parse(ROOT).dependencies[0].direct).toBeUndefined();
    expect(parse(ROOT, { "Cargo.lock": "" }).dependencies[0].direct).toBeFalse();
  });

  test("a fault in the root is reported there", () => {
    const broken = () => parse(PACKAGE + MEMBER, { "../Cargo.toml": "[workspace" });
    expect(broken).toThrow(expect.objectContaining({ place: expect.objectContaining({ file: "../Cargo.toml" }) }));
  });
});

test("a named registry's address comes from the environment, then the settings", () => {
  const text = `${PACKAGE}[dependencies]\nkite = { version = "1", registry = "my-own" }`;
  const files = { ".cargo/config.toml": '[registries.my-own]\nindex = "sparse+https://a.example/"' };
  const env = { CARGO_REGISTRIES_MY_OWN_INDEX: "https://b.example/" };
  expect(parse(text, files).dependencies[0].source).toMatchObject(registry("https://a.example/"));
  expect(parse(text, files, { env }).dependencies[0].source).toMatchObject(registry("https://b.example/"));
});

test.each([
  ['[source.a]\ndirectory = "vendor"', undefined],
  ['[source.a]\nreplace-with = "b"\n[source.b]\nregistry = "https://b.example"', registry("https://b.example")],
  ['[registries.a]\nindex = "https://a.example"', registry("https://a.example")],
  ["", registry("a")],
  ['[source.a]\nreplace-with = "crates-io"', undefined],
])("crates.io replaced with %j", (rest, source) => {
  const context = contextOf({ "~/.cargo/config": `[source.crates-io]\nreplace-with = "a"\n${rest}` });
  expect(rust.defaultSource(context)("kite")).toEqual(source);
});

test.each([
  ["1.9.0", "1.2", true],
  ["0.3.0", "0.2.1", false],
  ["1.3.0", "1.2.*", false],
  ["1.4.0", ">= 1.2, < 1.5", true],
  ["1.5.0", ">= 1.2, < 1.5", false],
  ["1.0.0-rc.2", "1.0.0-rc.1", true],
  ["1.0.0", "nonsense", false],
])("%s against %j", (version, requirement, fits) => expect(rust.satisfies(version, requirement)).toBe(fits));

test.each([
  ["# only a comment", /neither \[package\] nor/],
  [`${PACKAGE}[dependencies]\nkite = 1`, /dependencies\.kite/],
])("refuses %j", (text, cause) => expect(() => parse(text)).toThrow(cause));

testRobustness(cargoToml, `${PACKAGE + ROOT}[target.'cfg(unix)'.dependencies]\nflyer.workspace = true\nrope = "1"\n`);
