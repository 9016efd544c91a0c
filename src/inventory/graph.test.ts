// One name from several origins.
import { afterAll, describe, expect, test } from "bun:test";
import { allowSlowTests, npmProject, scratch, upkeep } from "../../fixtures/cli.ts";
import { startStandin } from "../../fixtures/standin/server.ts";
import { ecosystems } from "../../resolvers/index.ts";
import { changesSince } from "./changes.ts";
import { takeInventory } from "./inventory.ts";
import { findInProject } from "./subjects.ts";
import { parseTarget } from "./targets.ts";

allowSlowTests();

const inventoryOf = (files) => takeInventory([{ kind: "folder", path: scratch(files) }], { ecosystems });
const rowsOf = async (files) => (await inventoryOf(files)).packages.map(({ origin, purl }) => `${origin} ${purl}`);
const asking = (range, name = "kite") => JSON.stringify({ dependencies: { [name]: range } });
const manifests = (ranges, name = "kite") =>
  Object.fromEntries(ranges.map((range, i) => [`app${i}/package.json`, asking(range, name)]));
const lockOf = (packages) => JSON.stringify({ lockfileVersion: 3, packages });
const lockedAt = (host) =>
  lockOf({ "node_modules/kite": { version: "1.0.0", resolved: `https://${host}/kite/-/kite-1.0.0.tgz` } });
const fork = (path, name = "kite") =>
  `pkg:npm/${name}?vcs_url=git%2Bhttps%3A%2F%2Fgithub.com%2F${encodeURIComponent(path)}`;

test.each([
  [
    ["^1", "github:acme/kite"],
    ["registry pkg:npm/kite", `git ${fork("acme/kite")}`],
  ],
  [
    ["github:acme/kite", "^1"],
    ["registry pkg:npm/kite", `git ${fork("acme/kite")}`],
  ],
  [
    ["zed/kite", "acme/kite"],
    [`git ${fork("acme/kite")}`, `git ${fork("zed/kite")}`],
  ],
  [["github:Acme/kite#main", "git+ssh://git@github.com/acme/kite.git"], ["git pkg:npm/kite"]],
  [
    ["1.0.0", "acme/kite"],
    ["git pkg:npm/kite", "registry pkg:npm/kite@1.0.0"],
  ],
])("%j gives %j", async (ranges, rows) => expect(await rowsOf(manifests(ranges))).toEqual(rows));

test("JSR's package is not npm's", async () => {
  const { packages } = await inventoryOf(manifests(["jsr:1.0.0", "1.0.0"], "@std/path"));
  expect(packages.map(({ purl, registry }) => [purl, registry.id])).toEqual([
    ["pkg:npm/%40std/path@1.0.0", "npm"],
    ["pkg:npm/%40std/path@1.0.0?repository_url=https%3A%2F%2Fjsr.io", "jsr"],
  ]);
});

test.each([
  "git+https://me:secret@github.com/acme/kite.git",
  "git+https://github.com/acme/kite.git?token=secret",
  "git+https://first.last:secret/more@git.acme.example/acme/kite.git",
  "git+https://me:secret@nodot/kite.git",
])("the credentials in %s reach no row", async (address) => {
  const { packages } = await inventoryOf(manifests(["^1", address]));
  expect(packages.map(({ origin }) => origin)).toEqual(["registry", "git"]);
  expect(JSON.stringify(packages)).not.toContain("secret");
});

test("a Swift package is one row, whether or not a file spells out its repository", async () => {
  const pin = { identity: "kite", location: "https://github.com/Acme/kite.git", state: { version: "1.0.0" } };
  const components = [{ purl: "pkg:swift/github.com/acme/kite@1.0.0" }];
  const files = {
    "a.cdx.json": JSON.stringify({ bomFormat: "CycloneDX", specVersion: "1.6", components }),
    "b/Package.resolved": JSON.stringify({ version: 2, pins: [pin] }),
  };
  expect(await rowsOf(files)).toEqual([expect.stringMatching(/^git [^?]+$/)]);
});

test("a Python lockfile keeps a fork apart from the release of the same number", async () => {
  const entry = '[[package]]\nname = "kite"\nversion = "1.0"\n';
  const source = '[package.source]\ntype = "git"\nurl = "https://github.com/acme/kite"\n';
  expect(await rowsOf({ "poetry.lock": `${entry}${source}${entry}[metadata]\n` })).toEqual([
    "git pkg:pypi/kite",
    "registry pkg:pypi/kite@1.0",
  ]);
});

test("an edge leads to the origin that its own file means", async () => {
  const using = (parent, path) =>
    lockOf({
      [`node_modules/${parent}`]: { version: "1.0.0", dependencies: { kite: "*" } },
      "node_modules/kite": { version: "1.0.0", resolved: `git+https://github.com/${path}.git#abc` },
    });
  const { packages } = await inventoryOf({
    "a/package-lock.json": using("a", "acme/kite"),
    "b/package-lock.json": using("b", "zed/kite"),
  });
  expect(packages.map(({ dependsOn }) => dependsOn)).toEqual([[fork("acme/kite")], [fork("zed/kite")], [], []]);
});

describe("beside a private package", () => {
  const own = { "own/package-lock.json": lockedAt("npm.acme.example") };

  test("one that a lockfile records as public has its own row", async () => {
    expect(await rowsOf({ ...own, "package-lock.json": lockedAt("registry.yarnpkg.com") })).toEqual([
      "registry pkg:npm/kite@1.0.0",
      "private pkg:npm/kite@1.0.0?repository_url=https%3A%2F%2Fprivate.invalid",
    ]);
  });

  test.each([
    ["a manifest", manifests(["1.0.0"])],
    ["a lockfile that records no source", npmProject(["kite"], { version: "1.0.0" })],
    ["another private registry", { "package-lock.json": lockedAt("npm.other.example") }],
  ])("%s adds no row", async (_, files) => {
    expect(await rowsOf({ ...own, ...files })).toEqual(["private pkg:npm/kite@1.0.0"]);
  });

  test("a pinned manifest does not give away a name that is private with no version", async () => {
    const files = { "own/.npmrc": "registry=https://npm.acme.example", "own/package.json": asking("^1") };
    expect(await rowsOf({ ...files, ...manifests(["1.0.0"]) })).toEqual(["private pkg:npm/kite@1.0.0"]);
  });
});

test.each([
  [["^1"], ["^1", "acme/kite"], ["git"]],
  [["acme/kite"], ["^1", "acme/kite"], ["registry"]],
  [["^1", "acme/kite"], ["Acme/kite"], []],
  [["acme/kite"], ["zed/kite"], ["git"]],
  [["1.0.0"], ["jsr:1.0.0"], ["registry"]],
])("from %j to %j, the new origins are %j", async (before, after, origins) => {
  const { packages, versionOnly } = changesSince(
    await inventoryOf(manifests(before)),
    await inventoryOf(manifests(after)),
  );
  expect([packages.map(({ origin }) => origin), versionOnly.size]).toEqual([origins, 0]);
});

test("a qualified purl names one origin, in the project or without one", async () => {
  const { packages } = await inventoryOf(manifests(["^1", "acme/kite"]));
  const found = (word) => findInProject(word, packages, ecosystems).exact.map(({ origin }) => origin);
  expect([found("kite"), found(fork("acme/kite"))]).toEqual([["registry", "git"], ["git"]]);
  const alone = await takeInventory([parseTarget(fork("acme/kite"), ecosystems)], { ecosystems });
  expect(alone.packages).toMatchObject([{ origin: "git", repository: { url: "https://github.com/acme/kite" } }]);
});

describe("through the binary", () => {
  const standin = startStandin();
  afterAll(() => standin.stop());
  const run = (cwd, ...args) => upkeep(args, { cwd, gateway: standin.url });

  test("a sound fork does not hide the registry's deprecated package", async () => {
    const cwd = scratch(manifests(["^1.0.0", "acme/thriving-fork"], "deprecated-a"));
    const { code, json } = await run(cwd, "--format", "json");
    expect([code, json().gate.violations]).toEqual([1, [{ purl: "pkg:npm/deprecated-a", code: "deprecated" }]]);
    expect((await run(cwd, "--all")).stdout).toContain("deprecated-a from github.com/acme/thriving-fork");
    const { components } = (await run(cwd, "--format", "cyclonedx")).json();
    const purls = ["pkg:npm/deprecated-a", fork("acme/thriving-fork", "deprecated-a")];
    expect(components.map((each) => [each["bom-ref"], each.purl])).toEqual(purls.map((purl) => [purl, purl]));
  });

  test("a baseline outlasts the coming of a second origin", async () => {
    const alone = scratch(manifests(["acme/archived-fork"], "thriving-a"));
    const both = scratch(manifests(["acme/archived-fork", "^1"], "thriving-a"));
    const accepted = (await run(alone, "baseline", "--output", "-")).stdout;
    expect((await run(both, "baseline", "--output", "-")).stdout).toBe(accepted);
    const file = `${scratch({ "baseline.json": accepted })}/baseline.json`;
    expect([(await run(both)).code, (await run(both, "--baseline", file)).code]).toEqual([1, 0]);
  });
});
