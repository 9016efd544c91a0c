import { expect, test } from "bun:test";
import fc from "fast-check";
import { decodeText } from "../files/decode.ts";
import { mentions, patternOf } from "./name-search.ts";

test.each([
  ['"node_modules/Left_Pad": {', "left-pad", true],
  ["<artifactId>kite-core</artifactId>", "org.acme:kite-core", true],
  ['"node_modules/left-padding": {', "left-pad", false],
  ["left and pad", "left-pad", false],
])("%s, for %s: %p", (text, name, found) => {
  for (const encoding of ["utf8", "utf16le"]) expect(mentions(Buffer.from(text, encoding), [name])).toBe(found);
});

test("a name is found after its longest word has stood alone many times", () => {
  const common = "node_modules ".repeat(500);
  expect([common, `${common}node-x`].map((text) => mentions(Buffer.from(text), ["node-x"]))).toEqual([false, true]);
});

test("it finds whatever a search of the whole text finds", () => {
  const word = fc.constantFrom("a", "Kite", "KITE", "core", "x9", "longestword");
  const gap = fc.constantFrom("-", "_", "./", " ", "\r\n", "\r\r\n\r\n", "é€", "😀", "", " ".repeat(90));
  const joined = (most) =>
    fc.array(fc.tuple(word, gap), { minLength: 1, maxLength: most }).map((parts) => parts.flat().join(""));
  const seen = new Set();
  const property = fc.property(joined(30), fc.array(joined(3), { minLength: 1, maxLength: 10 }), (text, names) => {
    const bytes = Buffer.from(text);
    const isThere = patternOf(names).test(decodeText(bytes));
    seen.add(isThere);
    return !isThere || mentions(bytes, names);
  });
  fc.assert(property, { numRuns: 2000, seed: 1 });
  expect(seen.size).toBe(2);
});
