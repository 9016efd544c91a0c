// Whether a file mentions a package, however it spells the name. It may say yes wrongly, but never no.
import { decodeText } from "../files/decode.ts";

/** Maven's files give the group apart, and Scala's no suffix. */
const wordsOf = (name: string): string[] =>
  name.replace(/^[^:]+:(?!:)|_\d[\d.]*$|\.gradle\.plugin$/g, "").match(/[a-z\d]+/gi) ?? [];

export function patternOf(names: Iterable<string>) {
  const spellings = [...names].map((name) => wordsOf(name).join("[^a-z0-9]{1,2}"));
  return new RegExp(`\\b(?:${spellings.join("|")})(?![a-z0-9])`, "i");
}

/** With more names, or a word as common as "node", one search of the whole text is quicker. */
const [FEW_NAMES, FEW_PLACES] = [8, 100];
/** Two characters between words, of up to four bytes each. */
const LONGEST_GAP = 8;

let scratch = new Uint32Array();

/** Letters in lower case and digits as they are. The next call overwrites it. */
function lowered(bytes: Uint8Array) {
  const size = (bytes.length + 3) >> 2;
  if (scratch.length < size) scratch = new Uint32Array(size);
  const [words, view] = [scratch, Buffer.from(scratch.buffer, 0, bytes.length)];
  view.set(bytes);
  for (let i = 0; i < size; i++) words[i]! |= 0x20202020;
  return view;
}

/** Decoding every lockfile of a large repository costs more than the search, so only what is near a name's longest word is. */
export function mentions(bytes: Uint8Array, names: string[]): boolean {
  const [pattern, spelled] = [patternOf(names), names.map(wordsOf)];
  const isIn = (part: Uint8Array) => pattern.test(decodeText(part));
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const mayBeUtf16 = file.includes(0);
  if (mayBeUtf16 || names.length > FEW_NAMES || spelled.some(({ length }) => !length)) return isIn(bytes);
  const text = lowered(bytes);
  let places = 0;
  for (const words of spelled) {
    const longest = words.reduce((a, b) => (b.length > a.length ? b : a)).toLowerCase();
    const reach = words.join("").length + words.length * LONGEST_GAP;
    for (let at = text.indexOf(longest); at >= 0; at = text.indexOf(longest, at + 1)) {
      if (++places > FEW_PLACES) return isIn(bytes);
      if (isIn(file.subarray(Math.max(0, at - reach), at + reach))) return true;
    }
  }
  return false;
}
