// Where each block of a README stands, which decides what its words can be about.
import { type Block, plain, squash } from "./markup.ts";
import { PART } from "./names.ts";
import { re } from "./pattern.ts";
import { ENDED, REDIRECT } from "./phrases.ts";
import { ANY_STATUS_WORD } from "./status-word.ts";

export interface Place {
  /** `top`: a description or a README's opening. `status`: a section on the project as a whole. `body`: any other. */
  zone: "top" | "status" | "body";
  /** A bare word such as "Deprecated" would be about the whole project here. */
  takesLabels: boolean;
  /** The title or the first paragraph, where a phrase without a subject describes the project. */
  isOpening: boolean;
}

const ANNOUNCING = /\b(?:status|state|notice|warning|important|attention|announcement|caution)\b/i;
const STATUS_WORD = re`${ANNOUNCING}|${ENDED}|note|deprecation|archival|maint(?:ained|enance|ainers?)|about|overview|introduction|
  description|disclaimer|support|contributing|read|readme|update|future|news|moved|goodbye|farewell|rip|message|word|author|sunsetting`;
/** A heading made of such words alone, in any order, is on the project as a whole. */
export const STATUS_HEADING = re`^(?=.*\b${STATUS_WORD}\b)\W*(?:(?:${STATUS_WORD}|project|repo|repository|library|package|current|
  development|archive|please|an?|the|this|me|of|for|from|on|and|is|not?|longer|actively|looking|wanted|new|first|
  (?:[a-z]{3,9} )?(?:\d+\W+){0,2}20\d\d(?:-\d+){0,2})\b\W*){1,8}$`;
/** Before any prose, a heading with one of these is an announcement, however it is worded. */
const SPEAKS_UP = re`!|${ANNOUNCING}|\b(?:${ENDED}|moved|moving|maintain\w*)\b`;
/** Where one of these is named, "this package" means someone else's build. */
export const REPACKAGED =
  /\b(?:homebrew|debian|ubuntu|arch linux|aur|ppa|snap|flatpak|chocolatey|bower|conda|distro)\b/i;
/** Sections on other projects, on past versions, or on a part that the heading names. */
const FOREIGN_HEADING = re`\b(?:change ?log|changes|release notes|history|related|similar|see also|other|prior art|credits?|
  acknowledg\w+|thanks|comparison|^alternatives|why not|vs|migrating from|^windows|packages|crates|(?<!go |es )modules|plugins|projects|
  libraries|examples?|^upgrading)\b|${REPACKAGED}|^\w+ \d\d?(?:\.[\dx]+)?$|^v?\d+\.[\dx]|^(?:version |v)\d|^[\x60[]|^\S*[@/_.(-]\w\S*(?: \(.*\))?$`;
const QUESTIONS = /\b(?:faqs?|questions|troubleshooting|myths|misconceptions)\b/i;
/** An item that opens with a link or a name describes that. */
const ENTRY = /^[`[]|^(?!(?:note|notice|warning|important|status)\b)\S+(?::| [-–—]) /i;
/** What follows is the text of the project that this one was forked from. */
export const OLD_README =
  /^\W*(?:the )?(?:original|upstream)(?: \S+)? readme\b|\boriginal readme\S* (?:is )?(?:below|follows)/i;
/** A heading such as "Deprecated" over one of these is about it, and not about the whole. */
export const A_PART = re`^[\x60¤]|\b(?:${PART}|support(?:ing)? for|drop\w*|installing|APIs?|images?|following|below|
  (?:python|node|php|ruby|go|rust|rails) \d+)\b`;

function zoneUnder(headings: Block[], banners: Set<Block>, isName: (words: string) => boolean) {
  const others = headings.filter(({ text }) => !isName(text));
  // The project's own name under a banner is its real title.
  if (!others.length && (headings[0]?.level ?? 1) === 1) return "top";
  if (others.some(({ text }) => FOREIGN_HEADING.test(text))) return undefined;
  const withoutName = ({ text }: Block) => plain(text).replace(/\S+/g, (word) => (isName(word) ? "" : word));
  // Under a notice's heading, another may only give its advice.
  const isOnStatus = (each: Block, depth: number) =>
    banners.has(each) || STATUS_HEADING.test(withoutName(each)) || (depth > 0 && /\buse .* instead\b/i.test(each.text));
  if (others.every(isOnStatus)) return "status";
  // A subsection is on one thing among several, and "this package" is then that one.
  return others.length > 1 ? undefined : "body";
}

/** After the first paragraph, "Deprecated" may head a list of old options. What follows it tells. */
function isBanner(heading: string, next: Block = { text: "" }, isEarly: boolean) {
  if (/^\W*(?:project )?status\W+\w/i.test(heading) || REDIRECT.test(next.text)) return true;
  if (/^this (?:project|repo|package|library)/i.test(next.text) && !A_PART.test(next.text)) return true;
  if (!isEarly || /^\W*unsupported/i.test(heading)) return false;
  // A list of parts is not headed in capitals.
  const mayListParts = /^\W*(?:[Dd]eprecat|[Aa]rchived\W*$|[Ee]nd|EOL)/.test(heading) && A_PART.test(next.text);
  return (
    /\b(?:in favou?r of|use) /i.test(heading) || !(next.level || next.item || next.text.endsWith(":") || mayListParts)
  );
}

/** The place of each block. It has none if it has no word of status, or is about something else. */
export function placesOf(blocks: Block[], names: Set<string>): (Place | undefined)[] {
  const isName = (words: string) => names.has(squash(plain(words)));
  const firstProse = blocks.find(({ level, text }) => !level && plain(text));
  const first = blocks.find(({ level }) => level);
  const title = first && (first.level === 1 || blocks.indexOf(first) < 2 || isName(first.text)) ? first : undefined;
  const end = blocks.findIndex(({ text }) => OLD_README.test(text));
  const banners = new Set<Block>();
  let headings: Block[] = [];
  let sections = 0;
  return blocks.slice(0, end < 0 ? undefined : end).map((block, index): Place | undefined => {
    const { level, item, text } = block;
    const [above, next] = [blocks[index - 1], blocks[index + 1]];
    const isFirst = !firstProse || index <= blocks.indexOf(firstProse);
    if (level) headings = headings.filter((heading) => heading.level! < level);
    const isRead = ANY_STATUS_WORD.test(text) && !(item && ENTRY.test(text));
    const zone = isRead ? zoneUnder(headings, banners, isName) : undefined;
    if (!level) {
      const isAnnounced = zone === "status" && !!above?.level && (isFirst || ANNOUNCING.test(above.text));
      return (
        zone && {
          zone,
          takesLabels: isAnnounced || (zone === "top" && (!item || /^(?:\w+ )?status:/i.test(text))),
          isOpening: isFirst && zone === "top",
        }
      );
    }
    // A long heading straight under the title is its slogan, and opens no section.
    if (block !== title && (above !== title || !/^(?:an?|the) (?:\S+ ){2}/i.test(text))) {
      headings.push(block);
      sections++;
      if (isFirst && SPEAKS_UP.test(text) && !A_PART.test(text)) banners.add(block);
    }
    // In a list of questions, a heading is what someone else says.
    if (!zone || headings.some((each) => QUESTIONS.test(each.text)) || /^no[,.!]/i.test(next?.text ?? ""))
      return undefined;
    const takesLabels = zone === "top" && (block === title || isFirst || isBanner(text, next, sections <= 1));
    return { zone: zone === "top" && !takesLabels ? "status" : zone, takesLabels, isOpening: block === title };
  });
}
