import { expect, test } from "bun:test";
import { ecosystems } from "../../resolvers/index.ts";
import { toPosix } from "../files/file-tree.ts";
import { indexFormats } from "./formats.ts";
import { takeInventory } from "./inventory.ts";
import { parseTarget, withoutSecrets } from "./targets.ts";

const purlOf = async (word) => (await takeInventory([parseTarget(word, ecosystems)], { ecosystems })).packages[0].purl;

test.each([
  ["npm:@acme/kite@1.0.0", "pkg:npm/%40acme/kite@1.0.0"],
  ["PyPI:Kite_Line.py", "pkg:pypi/kite-line-py"],
  ["kotlin:org.acme:kite:2.0", "pkg:maven/org.acme/kite@2.0"],
  ["nuget:Acme.Kite@1.0", "pkg:nuget/Acme.Kite@1.0"],
  ["go:example.org/kite/v2@v2.0.1", "pkg:golang/example.org/kite/v2@v2.0.1"],
  ["cargo:kite@latest", "pkg:cargo/kite"],
  ["ruby:kite", "pkg:gem/kite"],
  ["php:acme/kite", "pkg:composer/acme/kite"],
  ["swift:github.com/acme/kite@1.0.0", "pkg:swift/github.com/acme/kite@1.0.0"],
  ["dart:kite", "pkg:pub/kite"],
  ["elixir:kite", "pkg:hex/kite"],
  ["haskell:kite", "pkg:hackage/kite"],
  ["perl:Kite::Line", "pkg:cpan/Kite::Line"],
  ["r:kite", "pkg:cran/kite"],
  ["https://github.com/acme/kite/issues", "pkg:github/acme/kite"],
  ["git@github.com:acme/kite.git", "pkg:github/acme/kite"],
])("%s, and its purl, name one package", async (word, purl) => {
  expect([await purlOf(word), await purlOf(purl)]).toEqual([purl, purl]);
});

test("a repository keeps its name as typed, less any password", () => {
  expect(parseTarget("https://ada:secret@git.acme.example/kite", ecosystems).pkg).toMatchObject({
    ecosystem: "git",
    name: "https://git.acme.example/kite",
  });
});

test.each([
  ["HTTPS://ada:secret@github.com/acme/kite", "HTTPS://github.com/acme/kite"],
  ["ssh://ada:secret@github.com/acme/kite", "ssh://github.com/acme/kite"],
  ["https://ada:sec/ret@github.com/acme/kite", "https://github.com/acme/kite"],
  ["https://github.com/acme/kite?token=secret", "https://github.com/acme/kite"],
  ["ada:secret@github.com/acme/kite", "github.com/acme/kite"],
  ["ssh://git@github.com/acme/kite", "ssh://git@github.com/acme/kite"],
  ["https://git.acme.example:8443/acme/kite@v1", "https://git.acme.example:8443/acme/kite@v1"],
  ["pkg:npm/kite?repository_url=https://npm.acme.example", "pkg:npm/kite?repository_url=https://npm.acme.example"],
])("%s is shown as %s", (typed, shown) => {
  expect(withoutSecrets(typed)).toBe(shown);
});

test.each([
  ["nmp:kite", 'did you mean "npm"?'],
  ["lsit", 'did you mean "upkeep list"?'],
  ["lodash", "as in npm:lodash"],
  ["no/such/yarn.lock", "no such file or folder"],
  ["C:\\no\\such", "no such file or folder"],
  ["npm:../../admin", "is not a javascript package name"],
  ["pkg:deb/debian/curl", 'unknown purl type "deb"'],
  ["https://github.com/sponsors/ada", "is not the address of a repository"],
  ["git:no-such-folder", "there is no such folder"],
])("%s is refused", (word, cause) => {
  expect(() => parseTarget(word, ecosystems, ["list"])).toThrow(cause);
});

test("a Windows path finds its reader", () => {
  const path = "C:\\shop\\requirements\\dev.txt";
  expect(indexFormats(ecosystems).readerOf(toPosix(path, "\\"), path).ecosystem.id).toBe("python");
});
