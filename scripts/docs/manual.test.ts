import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { PROJECT } from "../compile.ts";
import { allPages, filesMatching, MOST_WORDS, outlineOf, textOf, userPages, writtenWords } from "./manual.ts";

/** A page's relative links, as addresses from the top of the project. */
const linksOf = (page, text = textOf(page)) =>
  outlineOf(text)
    .links.filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => (link.startsWith("#") ? page + link : posix.join(posix.dirname(page), link)));

function resolves(address) {
  const [path, anchor] = address.split("#");
  return existsSync(join(PROJECT, path)) && (anchor === undefined || outlineOf(textOf(path)).anchors.has(anchor));
}

test.each([...allPages(), "fixtures/cases/README.md"])("every relative link in %s resolves", (page) => {
  expect(linksOf(page).filter((address) => !resolves(address))).toEqual([]);
});

test("a missing page, picture or heading is caught, and code is no link", () => {
  const text = "[a](ci.md#gitlab-ci) [b](ci.md#nowhere) [c](gone.md) ![d](gone.png) [e](#nowhere) `[f](code.md)`";
  expect(linksOf("docs/guides/hooks.md", text).map(resolves)).toEqual([true, false, false, false, false]);
  expect([...outlineOf("# What to do: `plan`\n## A\n## A").anchors]).toEqual(["what-to-do-plan", "a", "a-1"]);
});

test("every page can be reached from the README", () => {
  const reached = new Set(["README.md"]);
  for (const page of reached)
    for (const [path] of linksOf(page).map((address) => address.split("#")))
      if (path.endsWith(".md")) reached.add(path);
  expect(allPages().filter((page) => !reached.has(page))).toEqual([]);
});

test("every docs address in the source resolves", () => {
  const folders = "{src,metrics,resolvers,scripts,bin,ci,schemas,examples,.github,.ci}/**/*";
  const files = [...filesMatching(folders), ...filesMatching("*.{yml,yaml,sh,toml}"), "package.json"];
  // Tests make up projects that have a docs folder, so there only our own subfolders count.
  const anyPage = /\bdocs\/[\w/-]+\.(?:md|png)(?:#[\w-]+)?/g;
  const ownPage = /\bdocs\/(?:guides|reference|development)\/[\w-]+\.md(?:#[\w-]+)?/g;
  const found = files
    .filter((file) => file !== "scripts/docs/manual.test.ts")
    .flatMap((file) =>
      (textOf(file).match(file.endsWith(".test.ts") ? ownPage : anyPage) ?? []).map((to) => [file, to]),
    );
  expect(found).toContainEqual(["scripts/docs.ts", "docs/reference/metrics.md"]);
  expect(found.filter(([, address]) => !resolves(address))).toEqual([]);
});

test("every path of ours that the pages name exists", () => {
  const paths = allPages().flatMap(
    (page) =>
      textOf(page).match(/(?<=[` ])(?:src|metrics|resolvers|scripts|fixtures)\/[a-z/.-]+(?:\.ts|\/)(?=[` ])/g) ?? [],
  );
  expect(paths).toContain("src/floors.test.ts");
  expect(paths.filter((path) => !resolves(path))).toEqual([]);
});

test("what a user reads is short enough to finish", () => {
  expect(writtenWords("| a | `b` |\n| --- |\n<!-- generated: x -->\nc\n<!-- end of generated -->\nd")).toBe(3);
  expect(userPages().reduce((sum, page) => sum + writtenWords(textOf(page)), 0)).toBeLessThan(MOST_WORDS);
});
