// Where each block of a README stands, which decides what its words can be about.
import { type Block, plain, squash } from "./markup.ts";
import { PART } from "./names.ts";
import { ENDED, pattern, REDIRECT } from "./phrases.ts";

const raw = String.raw;

export interface Place {
  /** `top`: a description or a README's opening. `status`: a section on the project as a whole. `body`: any other. */
  zone: "top" | "status" | "body";
  /** A bare word such as "Deprecated" would be about the whole project here. */
  takesLabels: boolean;
  /** The title or the first paragraph, where a phrase without a subject describes the project. */
  isOpening: boolean;
}

const ANNOUNCING = "status|state|notice|warning|important|attention|announcement|caution";
const STATUS_WORD = raw`${ANNOUNCING}|${ENDED}|note|deprecation|archival|maintained|maintenance|maintainers?|about|overview|introduction|
  description|disclaimer|support|contributing|read|readme|update|future|news|moved|goodbye|farewell|message|word|author|sunsetting`;
const PADDING = raw`project|repo|repository|library|package|current|development|archive|please|an?|the|this|me|of|for|from|on|and|is|no|not|longer|actively|
  looking|wanted|new|first|(?:[a-z]{3,9} )?(?:\d+\W+){0,2}20\d\d(?:-\d+){0,2}`;
/** A heading made of such words alone, in any order, is on the project as a whole. */
export const STATUS_HEADING = pattern(
  raw`^(?=.*\b(?:${STATUS_WORD})\b)\W*(?:(?:${STATUS_WORD}|${PADDING})\b\W*){1,8}$`,
);
const ANNOUNCES = pattern(raw`\b(?:${ANNOUNCING})\W*$`);
/** Sections on other projects, parts or past versions. */
const FOREIGN_HEADING =
  /\b(?:change ?log|changes|release notes|history|related|similar|see also|other|prior art|credits?|acknowledg\w+|thanks|comparison|^alternatives|why not|vs|migrating from|^windows|packages|crates|(?<!go |es )modules|plugins|projects|libraries|examples?|^upgrading)\b|^\w+ \d{1,2}(?:\.[\dx]+)?$|^v?\d+\.[\dx]|^(?:version |v)\d/i;
/** Where one of these is named, "this package" means someone else's build. */
export const REPACKAGED =
  /\b(?:homebrew|debian|ubuntu|arch linux|aur|ppa|snap|flatpak|chocolatey|bower|conda|distro)\b/i;
/** Before any prose, a heading with one of these is an announcement, however it is worded. */
const SPEAKS_UP = pattern(raw`!|\b(?:${ANNOUNCING}|${ENDED}|moved|moving|maintain\w*)\b`);
const QUESTIONS = /\b(?:faqs?|questions|troubleshooting|myths|misconceptions)\b/i;
const NAMES_A_THING = /^[`[]|^\S*[@/_.(-]\w\S*(?: \(.*\))?$/;
/** An item that opens with a link or a name describes that. */
const ENTRY = /^[`[]|^(?!(?:note|notice|warning|important|status)\b)\S+(?::| [-–—]) /i;
/** What follows is another project's text, or this one's from before a change of keepers. */
const OLD_README =
  /^\W*(?:the )?(?:original|upstream)(?: \S+)? readme\b|\b(?:original|upstream) readme(?:\.md)? (?:is )?(?:below|follows)/i;
/** A heading such as "Deprecated" over one of these is about it, and not about the whole. */
export const A_PART = pattern(
  raw`\b(?:${PART}|support(?:ing)? for|drop\w*|installing|APIs?|images?|(?:python|node|php|ruby|go|rust|rails) \d+|following|below)\b`,
);

const isForeign = (heading: string) =>
  FOREIGN_HEADING.test(plain(heading)) || REPACKAGED.test(heading) || NAMES_A_THING.test(heading);

function zoneUnder(headings: Block[], banners: Set<Block>, names: Set<string>): Place["zone"] | undefined {
  const isName = (words: string) => names.has(squash(plain(words)));
  const others = headings.filter(({ text }) => !isName(text));
  // The project's own name under a banner is its real title.
  if (!others.length && (headings[0]?.level ?? 1) === 1) return "top";
  if (others.some(({ text }) => isForeign(text))) return undefined;
  const withoutName = ({ text }: Block) => plain(text).replace(/\S+/g, (word) => (isName(word) ? "" : word));
  return others.every((heading) => banners.has(heading) || STATUS_HEADING.test(withoutName(heading)))
    ? "status"
    : "body";
}

/** After the first paragraph, "Deprecated" may head a list of old options. What follows it tells. */
function isBanner({ text }: Block, next: Block | undefined, isEarly: boolean) {
  if (/^\W*(?:project )?status\W+\w/i.test(text) || REDIRECT.test(next?.text.split(/(?<=\.) /)[0] ?? "")) return true;
  if (/^this (?:project|repo|package|library)/i.test(next?.text ?? "") && !A_PART.test(next!.text)) return true;
  if (!isEarly || /^\W*unsupported/i.test(text)) return false;
  if (/\b(?:in favou?r of|use) /i.test(text) || !next) return true;
  // Capitals shout, and a list of parts is not shouted.
  const mayListParts =
    /^\W*(?:[Dd]eprecat|[Aa]rchived\W*$|[Ee]nd|EOL)/.test(text) &&
    (next.text.startsWith("`") || A_PART.test(next.text));
  return !next.level && !next.item && !next.text.endsWith(":") && !mayListParts;
}

/** The place of each block. It has none if it is about something else. */
export function placesOf(blocks: Block[], names: Set<string>): (Place | undefined)[] {
  let headings: Block[] = [];
  const banners = new Set<Block>();
  let title: Block | undefined;
  let sections = 0;
  let isOpening = true;
  let isOld = false;
  return blocks.map((block, index): Place | undefined => {
    const { level, item, text } = block;
    const above = blocks[index - 1];
    const wasOpening = isOpening;
    isOpening &&= !!level || !plain(text);
    isOld ||= OLD_README.test(text);
    if (level) headings = headings.filter((heading) => heading.level! < level);
    const zone = isOld || (item && ENTRY.test(text)) ? undefined : zoneUnder(headings, banners, names);
    if (!level) {
      const isAnnounced =
        zone === "status" && !!above?.level && (isOpening || wasOpening || ANNOUNCES.test(above.text));
      return (
        zone && { zone, takesLabels: isAnnounced || (zone === "top" && !item), isOpening: wasOpening && zone === "top" }
      );
    }
    if (!title && !sections && (level === 1 || index < 2 || names.has(squash(plain(text))))) title = block;
    // A long heading straight under the title is its slogan, and opens no section.
    else if (above !== title || !/^(?:an?|the) (?:\S+ ){2}/i.test(text)) {
      headings.push(block);
      sections++;
      if (wasOpening && SPEAKS_UP.test(text) && !A_PART.test(text)) banners.add(block);
    }
    // In a list of questions, a heading is what someone else says.
    const isAsked = headings.some((heading) => QUESTIONS.test(heading.text));
    if (!zone || isAsked || /^no(?:pe)?[,.!]/i.test(blocks[index + 1]?.text ?? "")) return undefined;
    const takesLabels =
      zone === "top" && (block === title || wasOpening || isBanner(block, blocks[index + 1], sections <= 1));
    return { zone: zone === "top" && !takesLabels ? "status" : zone, takesLabels, isOpening: block === title };
  });
}
