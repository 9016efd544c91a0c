import { expect, test } from "bun:test";
import fc from "fast-check";
import { createThinner } from "./thin-json.ts";

function thinned(text, keep, chunkSize) {
  const [thinner, bytes] = [createThinner(keep), Buffer.from(text)];
  for (let at = 0; at < bytes.length; at += chunkSize) thinner.add(bytes.subarray(at, at + chunkSize));
  return thinner.text();
}

const tricky = fc.string({ unit: fc.constantFrom(...'"\\{}[]:, aé€', "😀", '"versions":') });
const value = fc.oneof(tricky, fc.jsonValue({ maxDepth: 3 }), fc.dictionary(tricky, tricky));
const item = fc.record({ kept: value, dropped: value }, { requiredKeys: [] });

test("only the unwanted fields go, wherever the chunks end", () => {
  const reply = fc.record({ before: value, versions: fc.dictionary(tricky, item), files: fc.array(fc.array(item)) });
  fc.assert(
    fc.property(reply, fc.integer({ min: 1, max: 40 }), fc.nat(2), (whole, chunkSize, indent) => {
      const text = JSON.stringify({ ...whole, other: { versions: { a: { dropped: 1 } } } }, null, indent);
      const expected = JSON.parse(text);
      for (const each of [...Object.values(expected.versions), ...expected.files.flat()]) delete each.dropped;
      const kept = JSON.parse(thinned(text, { versions: ["kept"], files: ["kept"] }, chunkSize));
      expect(kept).toEqual(expected);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("a reply that is cut off anywhere is still no JSON", () => {
  const text = JSON.stringify({ versions: { 1: { kept: "é", dropped: [{}] }, 2: {} }, time: {} });
  for (let end = 0; end < text.length; end++)
    expect(() => JSON.parse(thinned(text.slice(0, end), { versions: ["kept"] }, 7))).toThrow();
});
