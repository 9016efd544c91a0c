import { IS_A_MIRROR } from "./moves.ts";
import { type Block, blocksOf, plain, writeBlock } from "./markup.ts";
import { OLD_README, STATUS_HEADING } from "./outline.ts";
import { re } from "./pattern.ts";
import { SEEKING, SIGNS } from "./phrases.ts";
import { ANY_STATUS_WORD } from "./status-word.ts";

/** Kept beside the words that the rules need, so that a new rule can be tried on facts that are already cached. */
const WORTH_KEEPING = re`${ANY_STATUS_WORD}|\b(?:maint[ae]|successor|in favou?r of|no new|active(?:ly)? develop|fixes only|adoption|
  historical|(?:last|final) (?:version|release)|mirror|subtree|sub-?split|synced from|lifecycle-|(?:original|upstream) readme)`;

/** Outside the opening and sections on status, a word is not enough. What is dropped here, no warm scan reads again. */
const ENDS = SIGNS.flatMap(({ kind, words }) => (kind === "hint" ? [] : words));
const STATEMENTS = [...ENDS, SEEKING, IS_A_MIRROR, OLD_README];

const OPENING_BLOCKS = 4;
const OPENING_CHARACTERS = 300;
const BLOCK_CHARACTERS = 700;
const CONTEXT_CHARACTERS = 300;
const MAX_CHARACTERS = 4000;

/** Cuts between sentences where it can: half a sentence may say something else. */
function clip(text: string, limit: number) {
  if (text.length <= limit) return text;
  const end = text.lastIndexOf(". ", limit);
  return end > 0 ? text.slice(0, end + 1) : `${text.slice(0, limit)}…`;
}

/** The title, the opening, and each passage on the project's status with its headings and the lines around it. */
export function excerptReadme(text: string): string {
  const blocks = blocksOf(text);
  const limits = new Map<Block, number>();
  const keep = (block: Block | undefined, limit: number) => {
    if (block) limits.set(block, Math.max(limit, limits.get(block) ?? 0));
  };
  let headings: Block[] = [];
  let headingCount = 0;
  let opening = 0;
  for (const [index, block] of blocks.entries()) {
    const { level } = block;
    if (level) headings = [...headings.filter((above) => above.level! < level), block];
    // The first two headings mark where the opening ends.
    if (level ? ++headingCount <= 2 : index < OPENING_BLOCKS && opening < OPENING_CHARACTERS) {
      for (const kept of [block, ...headings]) keep(kept, CONTEXT_CHARACTERS);
      opening += block.text.length;
    }
    const found = block.text.search(WORTH_KEEPING);
    if (found < 0) continue;
    const section = !level && headingCount > 1 && index > OPENING_BLOCKS ? headings.at(-1)! : undefined;
    const isInBody = section && section.level! > 1 && !STATUS_HEADING.test(plain(section.text));
    if (isInBody && STATEMENTS.every((statement) => plain(block.text).search(statement) < 0)) continue;
    keep(block, Math.max(found, block.text.search(ANY_STATUS_WORD)) + BLOCK_CHARACTERS);
    for (const heading of headings) keep(heading, CONTEXT_CHARACTERS);
    // What stands just above may show that "it" is another project.
    const above = blocks[index - 1];
    if (above && !above.level && !block.level && !block.item) keep(above, CONTEXT_CHARACTERS);
    // A successor is often named a little further on.
    for (const next of blocks.slice(index + 1, index + (headingCount <= 2 ? 4 : 2))) {
      if (next.level && headingCount > 2) break;
      keep(next, CONTEXT_CHARACTERS);
    }
  }
  let excerpt = "";
  for (const block of blocks) {
    const limit = limits.get(block);
    if (!limit) continue;
    const line = writeBlock({ ...block, text: clip(block.text, limit) });
    if (excerpt.length + line.length > MAX_CHARACTERS) break;
    excerpt += `${line}\n\n`;
  }
  return excerpt.trimEnd();
}
