/** Bad usage or config. The message says what is wrong and what to do; the exit code is 2. */
export class UsageError extends Error {
  override name = "UsageError";
}

/** Edits that turn one word into another; swapping two neighbours is one. */
function distance(a: string, b: string) {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1]!, [i]];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(above[j]! + 1, row[j - 1]! + 1, replace, swapped ? rows[i - 2]![j - 2]! + 1 : Infinity);
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}

export function nearest(word: string, known: readonly string[]): string | undefined {
  const typed = word.toLowerCase().slice(0, 100);
  const [best] = known
    .map((candidate) => ({ candidate, edits: distance(typed, candidate.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  if (best && best.edits <= Math.max(1, Math.floor(typed.length / 3))) return best.candidate;
  return typed.length > 3 ? known.find((candidate) => candidate.toLowerCase().includes(typed)) : undefined;
}

/** `unknown profile "balnced"; did you mean "balanced"?` */
export function unknownWord(what: string, word: string, known: readonly string[]): string {
  const guess = nearest(word, known);
  const help = guess
    ? `did you mean "${guess}"?`
    : known.length
      ? `choose from ${known.join(", ")}`
      : "none is allowed here";
  return `unknown ${what} "${word}"; ${help}`;
}

/** `place` is where it was made: a flag, a variable, or a file and its line. */
export const mistake = (place: string, cause: string) => new UsageError(`${place}: ${cause}`);

export const idsOf = (parts: readonly { id: string }[]) => parts.map(({ id }) => id);

export function requireKnown(place: string, what: string, word: string, known: readonly string[]) {
  if (!known.includes(word)) throw mistake(place, unknownWord(what, word, known));
}
