import { describe, expect, test } from "bun:test";
import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { allowSlowTests, npmProject, scratch } from "../../fixtures/cli.ts";
import { createRepository } from "../../fixtures/git-repository.ts";
import { ecosystems } from "../../resolvers/index.ts";
import { MAX_FILE_BYTES } from "../files/file-tree.ts";
import { takeInventory } from "./inventory.ts";
import { parseTarget } from "./targets.ts";

allowSlowTests();

const take = (base, { target = ".", ...options } = {}) =>
  takeInventory([parseTarget(join(base, target), ecosystems)], { ecosystems, base, ...options });
const inventoryOf = (files, options) => take(scratch(files), options);
const names = ({ packages }) => packages.map(({ name }) => name);
const uses = ({ packages }) =>
  packages.map(({ name, version, direct, dev }) =>
    [name, version, direct && "direct", dev && "dev"].filter(Boolean).join(" "),
  );
const manifest = (dependencies, more = {}) => JSON.stringify({ dependencies, ...more }, null, 1);
const needing = (name) => manifest({ [name]: "1.0.0" });

describe("the walker", () => {
  test("enters packages/ and skips installed, vendored and ignored trees", async () => {
    const inventory = await inventoryOf({
      ".gitignore": "out/\n*.tmp/\n",
      "apps/.gitignore": "!out/\n/old\n",
      "packages/a/package.json": needing("in-packages"),
      "apps/out/package.json": needing("unignored"),
      "deps/package.json": needing("own-deps"),
      "out/package.json": needing("no"),
      "apps/old/package.json": needing("no"),
      "node_modules/a/package.json": needing("no"),
      "vendor/a/package.json": needing("no"),
      "any-name/pyvenv.cfg": "",
      "any-name/lib/package.json": needing("no"),
      "web/mix.exs": "defmodule A do\nend\n",
      "web/deps/a/package.json": needing("no"),
    });
    expect(names(inventory)).toEqual(["in-packages", "own-deps", "unignored"]);
  });

  test("a repository's .gitignore holds in a subfolder, unless it ignores that very folder", async () => {
    const files = {
      ".git/HEAD": "",
      ".gitignore": "tmp\n",
      "a/tmp/package.json": needing("in-tmp"),
      "a/package.json": needing("kept"),
    };
    expect(names(await inventoryOf(files, { target: "a" }))).toEqual(["kept"]);
    expect(names(await inventoryOf(files, { target: "a/tmp" }))).toEqual(["in-tmp"]);
  });

  test("an ignore rule does not hide a file that git tracks", async () => {
    const tracked = { "out/package.json": needing("tracked"), "out/gone/package.json": needing("no") };
    using repository = createRepository([{ files: { ...tracked, "out/vendor/package.json": needing("no") } }]);
    repository.write({ ".gitignore": "out\n", "out/new/package.json": needing("no"), "out/gone/package.json": null });
    const inventory = await take(repository.folder);
    expect([names(inventory), inventory.errors]).toEqual([["tracked"], []]);
  });

  test("link loops end, and neither a link nor an include brings in a file from outside", async () => {
    const outer = scratch({
      "secret.txt": "secret-name==1\n",
      "app/a/requirements.txt": "-r ../../secret.txt\n",
      "app/package.json": needing("kept"),
    });
    symlinkSync(".", join(outer, "app/loop"));
    symlinkSync("../secret.txt", join(outer, "app/requirements.txt"));
    symlinkSync("Gemfile.lock", join(outer, "app/Gemfile.lock"));
    const inventory = await take(join(outer, "app"));
    expect(names(inventory)).toEqual(["kept"]);
    expect(inventory.errors.map(({ message }) => message).join()).toMatch(
      /form a loop.*outside the project.*outside the project/,
    );
    expect(JSON.stringify(inventory)).not.toContain("secret-name");
  });

  test("names match in any letter case, and an SBOM under any name", async () => {
    const sbom = JSON.stringify({
      bomFormat: "CycloneDX",
      specVersion: "1.6",
      components: [{ type: "library", name: "b", purl: "pkg:cargo/from-sbom@1.0.0" }],
    });
    expect(
      names(await inventoryOf({ "Requirements.TXT": "kite==1\n", "out/scan-7.json": sbom, "data.json": "{" })),
    ).toEqual(["kite", "from-sbom"]);
  });
});

describe("lockfile and manifest", () => {
  const entry = (name, range, version, needs = "") =>
    `${name}@${range}:\n  version "${version}"\n${needs && `  dependencies:\n    ${needs}\n`}\n`;
  const workspace = {
    "yarn.lock": `# yarn lockfile v1\n\n${entry("kite", "^1", "1.2.0", 'reel "^1"')}${entry("lint", "^3", "3.0.0", 'glue "^1"')}${entry("glue", "^1", "1.0.0")}${entry("reel", "^1", "1.0.0")}${entry("reel", "^2", "2.0.0")}`,
    "package.json": manifest({ kite: "^1" }, { devDependencies: { lint: "^3" }, workspaces: ["packages/*"] }),
    "packages/ui/package.json": manifest({ reel: "^2", core: "1.0.0" }, { name: "ui" }),
    "packages/core/package.json": manifest({}, { name: "core" }),
    "examples/a/package.json": needing("apart"),
  };
  const married = ["glue 1.0.0 dev", "kite 1.2.0 direct", "lint 3.0.0 direct dev", "reel 1.0.0", "reel 2.0.0 direct"];

  test("the lockfile gives versions, and its workspace's manifests say what is direct and dev", async () => {
    const inventory = await inventoryOf(workspace);
    expect(uses(inventory)).toEqual(["apart 1.0.0 direct dev", ...married]);
    expect(inventory.packages[2]).toMatchObject({
      dependsOn: ["pkg:npm/reel@1.0.0"],
      locations: [{ file: "yarn.lock", line: 3 }],
    });
  });

  test("a lockfile named alone is still read with them", async () => {
    expect(uses(await inventoryOf(workspace, { target: "yarn.lock" }))).toEqual(married);
  });

  test("a Gemfile named alone brings the gemspec that it asks for", async () => {
    const files = {
      Gemfile: 'gemspec\ngem "rake"\n',
      "kite.gemspec": 'Gem::Specification.new do |s|\n  s.add_dependency "reel"\nend\n',
    };
    expect(names(await inventoryOf(files, { target: "Gemfile" }))).toEqual(["rake", "reel"]);
  });

  test("without a manifest, the edges decide, and a warning calls that a guess", async () => {
    const inventory = await inventoryOf({ "yarn.lock": workspace["yarn.lock"] });
    expect(uses(inventory)).toEqual([
      "glue 1.0.0",
      "kite 1.2.0 direct",
      "lint 3.0.0 direct",
      "reel 1.0.0",
      "reel 2.0.0 direct",
    ]);
    expect(inventory.warnings).toMatchObject([{ file: "yarn.lock", message: expect.stringContaining("a guess") }]);
  });

  test("an entry that the lockfile lacks is kept, with a warning", async () => {
    const inventory = await inventoryOf({
      ...npmProject(["kite"]),
      "package.json": manifest({ kite: "^0", added: "^2" }),
    });
    expect(uses(inventory)).toEqual(["added direct", "kite 0.0.1 direct"]);
    expect(inventory.warnings).toMatchObject([
      { file: "package.json", message: expect.stringContaining("out of date: added") },
    ]);
  });

  test("one package in two projects is one row, direct if either says so", async () => {
    const { packages } = await inventoryOf({
      "a/package-lock.json": npmProject(["top"], { transitive: ["kite"] })["package-lock.json"],
      "b/package-lock.json": npmProject([], { dev: ["kite"] })["package-lock.json"],
    });
    expect(packages[0]).toMatchObject({
      name: "kite",
      direct: true,
      dev: false,
      locations: [{ file: "a/package-lock.json" }, { file: "b/package-lock.json" }],
    });
  });

  test("bun.lockb says how to convert it, unless a readable lockfile is beside it", async () => {
    expect((await inventoryOf({ "bun.lockb": "\0\0" })).errors[0].message).toContain("bun install");
    expect((await inventoryOf({ "bun.lockb": "\0\0", ...npmProject(["kite"]) })).errors).toBeEmpty();
  });
});

describe("origins", () => {
  const from = (host, name) => [
    `node_modules/${name}`,
    { version: "1.0.0", resolved: `https://${host}/${name}/-/${name}-1.0.0.tgz` },
  ];
  const packages = Object.fromEntries([
    from("u:secret@npm.acme.example", "a"),
    from("npm.acme.example", "b"),
    from("registry.yarnpkg.com", "c"),
  ]);
  const files = { "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages }) };
  const origins = (inventory) =>
    inventory.packages.map(({ origin, registry }) => [origin, registry?.id].join(" ").trim());

  test("an unknown host is private, and one that serves most packages is pointed out", async () => {
    const inventory = await inventoryOf(files);
    expect(origins(inventory)).toEqual(["private", "private", "registry npm"]);
    expect(inventory.notes).toEqual([expect.stringContaining('mirrors = ["npm.acme.example"]')]);
  });

  test("a declared mirror is public, and a host that only begins like it is not", async () => {
    expect(origins(await inventoryOf(files, { mirrors: ["https://NPM.acme.example/"] }))).toEqual(
      Array(3).fill("registry npm"),
    );
    expect(origins(await inventoryOf(files, { mirrors: ["npm.acme"] }))[0]).toBe("private");
  });

  test("names that the config calls private stay so behind a mirror", async () => {
    const options = {
      mirrors: ["npm.acme.example"],
      privateNames: [{ glob: "A*" }, { ecosystem: "python", glob: "*" }],
    };
    expect(origins(await inventoryOf(files, options))).toEqual(["private", "registry npm", "registry npm"]);
  });

  test("private in one file is private in all", async () => {
    expect(origins(await inventoryOf({ ...files, "app/package.json": needing("a") }))[0]).toBe("private");
  });

  test("a manifest that names no source does not give away another version of a private package", async () => {
    const inventory = await inventoryOf({ ...files, "app/package.json": manifest({ a: "^2", c: "^2" }) });
    expect(origins(inventory)).toEqual(["private", "private", "registry npm"]);
  });

  test("a mirror on a host with no dot is pointed out too", async () => {
    const lock = JSON.stringify({ lockfileVersion: 3, packages: Object.fromEntries([from("nexus:8081", "a")]) });
    expect((await inventoryOf({ "package-lock.json": lock })).notes).toEqual([expect.stringContaining("nexus:8081")]);
  });

  test("settings name the registry of entries that record none", async () => {
    const project = {
      ".npmrc": "@acme:registry=https://npm.acme.example/\n",
      "package.json": manifest({ "@acme/a": "1", b: "1", c: "acme/c#main" }),
    };
    const inventory = await inventoryOf(project);
    expect(origins(inventory)).toEqual(["private", "registry npm", "git"]);
    expect(inventory.packages[2].repository.url).toBe("https://github.com/acme/c");
  });
});

describe("damaged files", () => {
  test("JSON of millions of tiny values is refused before it is parsed", async () => {
    const { errors } = await inventoryOf({ "package-lock.json": `[${"[],".repeat(3_000_000)}0]` });
    expect(errors.map(({ message }) => message)).toEqual(["more than the limit of 5 million values"]);
  });

  test.each([
    ["", "line 1: the file is empty"],
    ['{\n<<<<<<< HEAD\n"a": 1\n=======\n>>>>>>> b\n}', "line 2: an unresolved merge conflict"],
    ['{\n  "packages": {,}\n}', "line 2, column 16: not valid JSON"],
    ["version https://git-lfs.github.com/spec/v1\n", "git lfs pull"],
    ["PK\u0003\u0004\0\0", "not a text file"],
  ])("%j is named, and the other files are still read", async (text, cause) => {
    const inventory = await inventoryOf({ "a/package-lock.json": text, "b/package.json": needing("kept") });
    expect(inventory.errors).toMatchObject([{ file: "a/package-lock.json", message: expect.stringContaining(cause) }]);
    expect(names(inventory)).toEqual(["kept"]);
  });

  test("one over the size limit is refused unread", async () => {
    const folder = scratch({ "yarn.lock": "" });
    truncateSync(join(folder, "yarn.lock"), MAX_FILE_BYTES + 1);
    expect((await take(folder)).errors[0].message).toBe("larger than the limit of 100 MiB");
  });

  test.each(["utf16le", "utf16be"])("%s reads the same with no byte-order mark", async (encoding) => {
    const bytes = Buffer.from("kite==1.0\r\n", "utf16le");
    expect(uses(await inventoryOf({ "requirements.txt": encoding === "utf16be" ? bytes.swap16() : bytes }))).toEqual([
      "kite 1.0 direct",
    ]);
  });
});
