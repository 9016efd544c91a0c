import { expect, test } from "bun:test";
import { ecosystems } from "../../resolvers/index.ts";
import { mergeSightings } from "./graph.ts";
import { adviseOnMirrors } from "./mirror-advice.ts";
import { createOriginRule } from "./origin.ts";

const PROXY = "art.acme.example/api/npm/all";
const through = (address, names, file = "lock") =>
  names.map((name) => ({ name, file, url: `https://${address}/${name}/-/x-1.0.0.tgz` }));
const fromPublic = (names, file = "lock") => names.map((name) => ({ name, file }));
const many = (count) => Array.from({ length: count }, (_, i) => `kite${i}`);

function advise(entries, { id = "javascript", privateNames = [] } = {}) {
  const ecosystem = ecosystems.find((each) => each.id === id);
  const provenanceOf = createOriginRule([], privateNames);
  const packages = mergeSightings([
    entries.map(({ name, url, file }) => ({
      ecosystem,
      dependency: { name, version: "1.0.0" },
      provenance: provenanceOf(ecosystem, name, url && { kind: "registry", url }),
      location: { file, line: 1 },
    })),
  ]);
  return { ...adviseOnMirrors(packages), unchecked: packages.filter(({ mirrorAdvice }) => mirrorAdvice).length };
}

test.each([
  ["everything", through(PROXY, ["kite"]), 1],
  ["all of one file", [...through(PROXY, many(3)), ...fromPublic(["a", "b", "c", "d"], "other")], 3],
  ["most of a large file", [...through(PROXY, many(10)), ...fromPublic(["a"])], 10],
  ["most of a small file", [...through(PROXY, many(2)), ...fromPublic(["a"])], 0],
  [
    "one company's scope",
    [
      ...through(
        PROXY,
        many(12).map((name) => `@own/${name}`),
      ),
      ...fromPublic(["a"]),
    ],
    0,
  ],
  ["a few packages", [...through(PROXY, many(10)), ...fromPublic(many(30).slice(10))], 0],
])("an unnamed registry that serves %s", (_, entries, unchecked) => {
  expect(advise(entries).unchecked).toBe(unchecked);
});

test("what the config calls private is a lasting fact", () => {
  expect(advise(through(PROXY, many(3)), { privateNames: [{ glob: "*" }] })).toEqual({ notes: [], unchecked: 0 });
});

test("the lines name the proxy alone, and the company's own names", () => {
  const entries = [
    ...through(PROXY, ["@types/node", "acme-log"]),
    ...through("art.acme.example/api/npm/own", ["@acme/ui"]),
  ];
  const { mirrorAdvice, notes } = advise(entries);
  expect(mirrorAdvice).toEqual({ mirrors: [PROXY], private: ["javascript:@acme/*", "javascript:acme-log"] });
  expect(notes[0]).toContain(`mirrors = ["${PROXY}"]`);
});

test.each([
  ["https://user:secret@pypi.acme.example/simple/", "pypi.acme.example/simple"],
  ["https://dl.acme.example/k3J9x0aQ7mZ2pL5vB8/team/simple", "dl.acme.example"],
  ["https://acme.example/pypi/packages/ab/cd/kite-1.0.tar.gz", "acme.example/pypi"],
])("the line for %s holds no secret and no download", (url, mirror) => {
  expect(advise([{ name: "kite", url, file: "lock" }], { id: "python" }).mirrorAdvice.mirrors).toEqual([mirror]);
});
