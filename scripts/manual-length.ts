// Counts the words that a user reads, page by page.
import { MOST_WORDS, textOf, userPages, writtenWords } from "./docs/manual.ts";

let total = 0;
for (const path of userPages()) {
  const words = writtenWords(textOf(path));
  total += words;
  console.log(`${String(words).padStart(6)} ${path}`);
}
console.log(`${String(total).padStart(6)} in all; the limit is ${MOST_WORDS}`);
