import { describe, expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { packageLock } from "./package-lock.ts";

const text = (lock) => `${JSON.stringify(lock, null, 1)}\n`;
const read = (lock) => packageLock.parse(text(lock), contextOf());

const modern = {
  lockfileVersion: 3,
  packages: {
    "": { dependencies: { kite: "^2", old: "npm:reel@1" }, devDependencies: { fork: "github:acme/fork" } },
    "apps/web": { dependencies: { string: "^1" } },
    "node_modules/web": { resolved: "apps/web", link: true },
    "node_modules/kite": { version: "2.0.0", dependencies: { string: "^2" }, deprecated: "Use glider" },
    "node_modules/kite/node_modules/string": { version: "2.0.0" },
    "node_modules/string": { version: "1.0.0", resolved: "https://npm.acme.example/string/-/string-1.0.0.tgz" },
    "node_modules/old": { name: "reel", version: "1.0.0" },
    "node_modules/fork": { version: "0.1.0", resolved: "git+ssh://git@github.com/acme/fork.git#abc", dev: true },
    "node_modules/local": { version: "1.0.0", resolved: "file:vendor/local.tgz" },
  },
};

describe("package-lock.json", () => {
  test("version 3: aliases, nesting, workspaces, sources and lines", () => {
    const { dependencies, members } = read(modern);
    expect(dependencies.map((d) => [d.name, d.version, d.direct, d.dev, d.source?.kind])).toEqual([
      ["kite", "2.0.0", true, false, undefined],
      ["string", "2.0.0", false, false, undefined],
      ["string", "1.0.0", true, false, "registry"],
      ["reel", "1.0.0", true, false, undefined],
      ["fork", null, true, true, "git"],
    ]);
    expect(dependencies[0]).toMatchObject({
      line: 22,
      dependsOn: ["node_modules/kite/node_modules/string"],
      recorded: { versionDeprecation: "Use glider" },
    });
    expect(members).toEqual(["apps/web"]);
  });

  test("a name resolves to the nearest node_modules above, and to no folder that only looks like one", () => {
    const version = "1.0.0";
    const { dependencies } = read({
      lockfileVersion: 3,
      packages: {
        "node_modules/@a/kite": { version },
        "node_modules/@a/kite/node_modules/reel": {
          version,
          dependencies: { "@a/tail": "*", absent: "*" },
          peerDependencies: { string: "*" },
        },
        "node_modules/@a/kite/node_modules/@a/tail": { version },
        "node_modules/@a/tail": { version },
        "node_modules/string": { version },
        "/node_modules/string": { version },
        "node_modules/@a/kite/not_node_modules/string": { version },
      },
    });
    expect(dependencies[1].dependsOn).toEqual(["node_modules/@a/kite/node_modules/@a/tail", "node_modules/string"]);
  });

  test("version 1: the tree gives edges, and cannot tell what is direct", () => {
    const { dependencies } = read({
      lockfileVersion: 1,
      dependencies: {
        kite: { version: "2.0.0", requires: { string: "^2" }, dependencies: { string: { version: "2.0.0" } } },
        old: { version: "npm:reel@1.0.0", dev: true },
        app: { version: "file:app" },
      },
    });
    expect(dependencies.map((d) => [d.name, d.version, d.direct, d.dev, d.dependsOn])).toEqual([
      ["kite", "2.0.0", undefined, false, ["node_modules/kite/node_modules/string"]],
      ["string", "2.0.0", undefined, false, []],
      ["reel", "1.0.0", undefined, true, []],
    ]);
  });

  test.each([
    [text({ lockfileVersion: 4, packages: {} }), "lockfileVersion 4 is newer"],
    [text({ dependencies: { ["a/".repeat(300)]: {} } }), "nested too deep"],
    [text({ name: "app" }), "not an npm lockfile"],
    [text({ packages: { "node_modules/a": { version: 1 } } }), '"packages.node_modules/a.version" is not valid'],
    [text(modern).slice(0, 200), "truncated"],
  ])("refuses bad file %#", (input, cause) => {
    expect(() => packageLock.parse(input, contextOf())).toThrow(cause);
  });

  testRobustness(packageLock, text(modern));
});

test("an old package's list of dependencies, and a lockfile with nothing to lock, are read", () => {
  const found = (lock) => packageLock.parse(JSON.stringify(lock), contextOf()).dependencies;
  const packages = { "node_modules/kite": { version: "0.1.0", dependencies: ["reel"] } };
  expect(found({ lockfileVersion: 3, packages })).toMatchObject([{ name: "kite", version: "0.1.0" }]);
  expect(found({ lockfileVersion: 3, requires: true })).toEqual([]);
});
