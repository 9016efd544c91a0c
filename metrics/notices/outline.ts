// Where each block of a README stands, which decides what its words can be about.
import { type Block, plain, squash } from "./markup.ts";
import type { Setting } from "./subjects.ts";

const STATUS_HEADING_WORD =
  "status|state|notice|note|warning|important|attention|announcement|deprecat(?:ed|ion)|archiv(?:ed|al)|(?:un)?maintained|maintenance|" +
  "maintainers?|about|overview|introduction|description|disclaimer|support|contributing|read|readme|update|discontinued|abandoned|" +
  "life|eol|future|news|moved|goodbye|farewell|sunset(?:ting)?";
const HEADING_PADDING =
  "project|repo|repository|library|package|current|development|archive|please|an?|the|this|me|of|for|and|end|no|not|longer|actively|" +
  "looking|wanted|new|first|(?:[a-z]{3,9} )?(?:\\d+\\W+){0,2}20\\d\\d(?:-\\d+){0,2}";
/** A heading made of such words alone, in any order, is on the project as a whole. */
export const STATUS_HEADING = new RegExp(
  `^(?=.*\\b(?:${STATUS_HEADING_WORD})\\b)\\W*(?:(?:${STATUS_HEADING_WORD}|${HEADING_PADDING})\\b\\W*){1,8}$`,
  "i",
);
/** Sections on other projects, parts or past versions. */
const FOREIGN_HEADING =
  /\b(?:change ?log|changes|release notes|history|related|similar|see also|other|prior art|credits?|acknowledg\w+|thanks|comparison|^alternatives|why not|vs|migrating from|^windows|packages|crates|(?<!go |es )modules|plugins|projects|libraries|examples?|^upgrading|homebrew|debian|ubuntu|arch linux|bower|conda)\b|^\w+ \d{1,2}(?:\.[\dx]+)?$|^v?\d+\.[\dx]|^(?:version |v)\d/i;
const NAMES_A_THING = /^[`[]|^\S*[@/_.(-]\w\S*(?: \(.*\))?$/;
/** An item that opens with a link or a name describes that. */
const ENTRY = /^[`[]|^(?!(?:note|notice|warning|important)\b)\S+(?::| [-–—]) /i;

const ANNOUNCING = /^\W*(?:notice|warning|important|attention|announcement)\W*$/i;
/** As an early heading, these are about the project unless a part of it is named next. */
const OF_A_WHOLE =
  /^\W*(?:(?:project|repo|repository) \w+|deprecated|archived|unmaintained|discontinued|abandoned|no(?:t| longer) (?:actively )?maintained|deprecation notice)\W*$/i;
/** A notice of deprecation that names one of these is about it, and not about the whole. */
export const A_PART =
  /\b(?:support(?:ing)? for|drop\w*|options?|methods?|functions?|class(?:es)?|parameters?|endpoints?|APIs?|branch|images?|(?:python|node|php|ruby|go|rust|rails) \d+|following|below|versions?|v\d|\d\.x)\b/i;

const isEarly = (blocks: Block[], index: number) => blocks.slice(0, index).filter(({ level }) => level).length <= 1;
const introducesProse = (next?: Block) => !!next && !next.level && !next.item && !next.text.endsWith(":");
const mayListParts = (heading: Block, next: Block) =>
  /^\W*[Dd]eprecated/.test(heading.text) && (next.text.includes("`") || A_PART.test(next.text));

/** A long heading straight under the title is part of it, and opens no section. */
const isSlogan = ({ text }: Block, blocks: Block[], title?: Block) =>
  title && blocks[blocks.indexOf(title) + 1]?.text === text && /^(?:an?|the) (?:\S+ ){2}/i.test(text);

interface Placed {
  /** Absent where the block is about something else. */
  place?: Setting["place"];
  /** A bare word such as "Deprecated" would be about the whole project here. */
  takesLabels: boolean;
}

function placeUnder(headings: Block[], names: Set<string>): Placed["place"] {
  if (!headings.length) return "top";
  const others = headings.filter(({ text }) => !names.has(squash(plain(text))));
  // The project's own name under a banner is its real title.
  if (!others.length && headings[0]!.level === 1) return "top";
  if (others.some(({ text }) => FOREIGN_HEADING.test(plain(text)) || NAMES_A_THING.test(text))) return undefined;
  return others.every(({ text }) => STATUS_HEADING.test(plain(text))) ? "status" : "body";
}

/** The first heading, unless it only opens a section. */
export function titleOf(blocks: Block[], names: Set<string>): Block | undefined {
  const index = blocks.findIndex(({ level }) => level);
  const first = blocks[index];
  return first && (first.level === 1 || index < 2 || names.has(squash(plain(first.text)))) ? first : undefined;
}

export function placeOf(blocks: Block[], index: number, names: Set<string>): Placed {
  const block = blocks[index]!;
  const title = titleOf(blocks, names);
  const headings: Block[] = [];
  let depth = block.level ?? Infinity;
  for (const above of blocks.slice(0, index).reverse()) {
    if (!above.level || above.level >= depth) continue;
    depth = above.level;
    if (above !== title && !isSlogan(above, blocks, title)) headings.unshift(above);
  }
  const place = block.item && ENTRY.test(block.text) ? undefined : placeUnder(headings, names);
  if (place !== "top") {
    const heading = headings.at(-1);
    const isAnnounced = place === "status" && blocks[index - 1] === heading && ANNOUNCING.test(heading!.text);
    return { place, takesLabels: !block.item && (isAnnounced || /status\W*$/i.test(heading?.text ?? "")) };
  }
  if (!block.level || block === title) return { place, takesLabels: !block.item };
  // A heading before any prose is a banner. Later, "Deprecated" may head a list of old options.
  const next = blocks[index + 1];
  const isBanner =
    /^\W*(?:project )?status\W+\w/i.test(block.text) ||
    (isEarly(blocks, index) && /^\W*deprecated(?: in favou?r of|\W+(?:please )?use) /i.test(block.text)) ||
    (OF_A_WHOLE.test(block.text) && isEarly(blocks, index) && introducesProse(next) && !mayListParts(block, next!)) ||
    blocks.slice(0, index).every((above) => above === title || !plain(above.text)) ||
    /^(?:please )?(?:use|switch to|migrate to) \S+ instead/i.test(next?.text ?? "");
  return { place: isBanner ? "top" : "status", takesLabels: isBanner };
}
