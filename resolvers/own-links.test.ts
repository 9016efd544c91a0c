import { expect, test } from "bun:test";
import { ownRepository } from "./own-links.ts";

const [OURS, THEIRS, NAMESAKE] = ["acme/tools", "other/keygen", "other/kite-js"].map(
  (path) => `https://github.com/${path}`,
);
const pick = (links) =>
  ownRepository(
    Object.entries(links).map(([label, link]) => ({ label, link, foundBy: label })),
    "kite",
  )?.url;

test.each(["Source Code", "GitHub: repo", "Bug Reports", "Homepage", "Release notes", "Docs"])(
  "%s is the package's own, whatever it is called",
  (label) => expect(pick({ Inspiration: THEIRS, [label]: OURS })).toBe(OURS),
);

test.each(["Original JavaScript library", "Inspired by", "libkeygen source", "Upstream issues", "Specification"])(
  "%s is not",
  (label) => expect(pick({ [label]: THEIRS })).toBeUndefined(),
);

test("an unusual label counts for a repository of the package's name, unless it speaks of an original", () => {
  expect(pick({ "Come and help": NAMESAKE })).toBe(NAMESAKE);
  expect(pick({ "Fork me on GitHub": NAMESAKE })).toBe(NAMESAKE);
  expect(pick({ "Forked from": NAMESAKE })).toBeUndefined();
});

test("the source goes before the homepage", () => expect(pick({ Homepage: THEIRS, Source: OURS })).toBe(OURS));

test("a Pages site of the package's name leads to its repository, as a last resort", () => {
  const Homepage = "https://acme.github.io/kite.py/";
  expect(pick({ Homepage })).toBe("https://github.com/acme/kite.py");
  expect(pick({ Homepage, Changelog: OURS })).toBe(OURS);
  expect(pick({ Homepage: "https://acme.github.io/blog/" })).toBeUndefined();
});
