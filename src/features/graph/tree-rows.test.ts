import { expect, test } from "bun:test";
import { lockedPackages, longChain, purl } from "../../../fixtures/packages.ts";
import { pathsTo, treeRows } from "./tree-rows.ts";

const sketch = (...args: Parameters<typeof treeRows>) =>
  treeRows(...args).map(({ purl: id, depth, folded, unreached }) =>
    [`${depth}${id.slice(8, -6)}`, folded, unreached && "unreached"].filter(Boolean).join(" "),
  );

test("a package unfolds once, where it is nearest the top", () => {
  const packages = lockedPackages(["a", "b"], { a: ["x"], x: ["s"], b: ["s"], s: ["leaf"] });
  expect(sketch(packages)).toEqual(["1a", "2x", "3s repeat", "1b", "2s", "3leaf"]);
  expect(sketch(packages, 2)).toEqual(["1a", "2x depth", "1b", "2s depth"]);
});

test("a cycle is told from a repeat, and a leaf is never folded", () => {
  const packages = lockedPackages(["a", "b"], { a: ["x"], x: ["a", "leaf"], b: ["a", "leaf"] });
  expect(sketch(packages)).toEqual(["1a", "2x", "3a cycle", "3leaf", "1b", "2a repeat", "2leaf"]);
});

test("packages that no edge reaches get rows too, even in a cycle of their own", () => {
  const packages = lockedPackages(["a"], { child: [], top: ["child"], m: ["n"], n: ["m"] });
  const unreached = ["2top unreached", "3child unreached", "2m unreached", "3n unreached", "4m cycle unreached"];
  expect(sketch(packages)).toEqual(["1a", ...unreached]);
  expect(sketch(packages, 1)).toEqual(["1a"]);
});

test("the paths to a package are all of them, through cycles too, and nothing else", () => {
  const packages = lockedPackages(["a", "b", "c"], {
    a: ["x", "fine"],
    x: ["a", "bad"],
    b: ["bad"],
    bad: ["fine"],
    c: ["fine"],
  });
  const bad = packages.filter(({ name }) => name === "bad");
  expect(sketch(pathsTo(bad, packages))).toEqual(["1a", "2x", "3a cycle", "3bad", "1b", "2bad"]);
  expect(pathsTo([], packages)).toEqual([]);
});

test("a chain of 50,000 does not overflow the stack", () => {
  expect(treeRows(longChain(50_000)).at(-1)).toMatchObject({ purl: purl("p49999"), depth: 50_000 });
});
