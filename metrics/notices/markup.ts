// Reduces a README to one small dialect: a block a line, with `code`, [links](url) and ![](badges).
// Caches hold excerpts in this dialect, so it can be added to but not changed.
import { toMarkdown } from "./to-markdown.ts";

export interface Block {
  text: string;
  /** A heading's depth, from 1. */
  level?: number;
  /** An item of a list. */
  item?: true;
}

const MAX_TEXT = 100_000;
const MAX_BLOCK = 2000;
export const LINK = /(!?)\[([^[\]]{0,200})\]\(([^()\s]{0,500})\)/g;
const ENTITIES = new Map(
  Object.entries({ amp: "&", quot: '"', apos: "'", "#39": "'", lt: "<", gt: ">", mdash: "—", ndash: "–" }),
);
/** Images that are neither badges of status nor worth their bytes are dropped. */
const STATUS_IMAGE = /repostatus|maint|lifecycle|stability|badge\/(?:project|status)|deprecat|archived|abandon/i;
const NOT_PROSE = /<!--[^]*?(?:-->|$)|<(pre|script|style|del|s|strike)(?=[\s>])[^]*?(?:<\/\1>|$)/gi;
const FIRST_CODE = /<pre><code[^<>]*>([^<>]*)<\/code><\/pre>/;
const TABLE = /<table\b[^]*?(?:<\/table>|$)/gi;
const TAG = /<(\/?)([a-z][a-z\d]{0,9})(?=[\s/>])([^<>]*)>/gi;
const BLOCK_TAG = /^(?:h[1-6r]|p|div|br|blockquote|details|summary|ul|ol|li)$/;
/** Text without any of these needs no cleaning. */
const UNTIDY = /[^ -~]|[[&*]|:\w+:| {2}/;

/** A table with words in one cell, or in one under a word such as "Warning", is a box drawn around them. Others list things. */
function boxedText(table: string) {
  const cells = table
    .split(/<t[dh]\b[^<>]*>/i)
    .filter((cell) =>
      /[a-z]/i.test(cell.replace(/<[^<>]*>|:\w+:|warning|note|notice|important|caution|deprecated/gi, "")),
    );
  return cells.length === 1 ? `<p>${cells[0]}</p>` : "<p>";
}

/** Code with only headings and images before it may be a box drawn around a notice, if it reads as sentences. */
function unboxed(whole: string, code: string, offset: number, html: string) {
  if (offset > 3000 || code.length > 800 || /[{}$]|\w[=(]|;$|^(?:npm|yarn|pip|go|git|import) /m.test(code))
    return whole;
  const isFirst = !/\w/.test(html.slice(0, offset).replace(/<h\d.*|<[^<>]*>/g, ""));
  return isFirst ? `<p>${code.replace(/^[-+!#|\s]+|[|#=-]{2,}|[|#]$/gm, " ")}</p>` : whole;
}

function tidy(text: string) {
  if (!UNTIDY.test(text)) return text.trim();
  return text
    .replace(/\[![a-z]+\](?!\()|\*+|\[\s*(!\[\]\([^()]*\))\s*\]\([^()]*\)|(?<!!)\[\s*\]\([^()]*\)/gi, "$1")
    .replace(/&(#?\w{1,8});/g, (_, name: string) => ENTITIES.get(name) ?? " ")
    .replace(/\B:[a-z_][a-z_\d]{0,40}:\B|[\p{Extended_Pictographic}\uFE0F\p{Cc}\p{Cf}]/gu, " ")
    .replace(/[‘’]/g, "'")
    .replace(/\s+/g, " ")
    .trim();
}

const addressIn = (attributes: string) =>
  (/\b(?:href|src)=["']?([^"'\s>]*)/i.exec(attributes)?.[1] ?? "").replaceAll("(", "%28").replaceAll(")", "%29");

/** The prose of a document: no code, tables, comments or struck-out text, unless they only box a notice. */
export function blocksOf(document: string): Block[] {
  const markdown = toMarkdown(
    document
      .slice(0, MAX_TEXT)
      .replace(/^\uFEFF/, "")
      .replace(/\r\n?/g, "\n"),
  );
  // By way of HTML, which READMEs mix in anyway: the callbacks of `render` take quadratic time on nested quotes.
  const html = Bun.markdown
    .html(markdown, { permissiveAtxHeaders: true })
    .replace(FIRST_CODE, unboxed)
    .replace(NOT_PROSE, "")
    .replace(TABLE, boxedText)
    // A line that is bold from end to end stands alone.
    .replace(/(<p><strong>[^<>\n]*<\/strong>)\n(?![a-z])/g, "$1<p>");
  const blocks: Block[] = [];
  let open: Block = { text: "" };
  let address: string | undefined;
  let end = 0;
  for (const found of `${html}<p>`.matchAll(TAG)) {
    const [whole, closes, spelled, attributes] = found;
    const tag = spelled!.toLowerCase();
    open.text += html.slice(end, found.index);
    end = found.index + whole.length;
    if (tag === "code" || tag === "tt") open.text += "`";
    else if (tag === "img" && STATUS_IMAGE.test(attributes!) && STATUS_IMAGE.test(addressIn(attributes!)))
      open.text += ` ![](${addressIn(attributes!)}) `;
    else if (tag === "a") {
      if (closes && address) open.text += `](${address})`;
      address = closes ? undefined : addressIn(attributes!);
      if (address) open.text += "[";
    } else if (BLOCK_TAG.test(tag)) {
      if (address) open.text += `](${address})`;
      const text = tidy(open.text.slice(0, MAX_BLOCK));
      // A row is left over from a table that the parser did not take for one.
      if (text && !/^\|.*\|.*\|$/.test(text)) blocks.push({ ...open, text });
      // A heading or an item may begin with a break or a paragraph.
      const begins = !text && !closes && (tag === "p" || tag === "br");
      open = begins ? { ...open, text: "" } : { text: "" };
      address = undefined;
      if (!closes && tag === "li") open.item = true;
      if (!closes && /^h\d/.test(tag)) open.level = Number(tag[1]);
    }
  }
  return blocks;
}

export const writeBlock = ({ text, level, item }: Block) =>
  `${level ? `${"#".repeat(level)} ` : item ? "- " : ""}${text}`;

/** The reverse of `writeBlock`. An excerpt is not parsed as Markdown again: that is slower, and its text may look like markup. */
export const blocksOfExcerpt = (excerpt: string): Block[] =>
  (excerpt.match(/.+/g) ?? []).map((line) => {
    const [mark = "", hashes] = /^(?:(#{1,6})|-) /.exec(line) ?? [];
    const text = line.slice(mark.length, MAX_BLOCK);
    return hashes ? { text, level: hashes.length } : mark ? { text, item: true } : { text };
  });

export const badgesIn = (text: string) => [...text.matchAll(LINK)].flatMap(([, image, , url]) => (image ? [url!] : []));

/** The words as a reader sees them. */
export const plain = (text: string) =>
  !/[[`]|[^ -~]| {2}/.test(text)
    ? text.trim()
    : text
        .replace(LINK, (_, image: string, label: string) => (image ? "" : label))
        .replaceAll("`", "")
        .replace(/\s+/g, " ")
        .trim();

export const sentencesOf = (text: string) =>
  text
    .replace(/!\[\]\([^()]*\)/g, "")
    .split(/(?<=[.!?])(?<!\b(?:e\.g|i\.e|etc|vs|Inc)\.) (?![^[\]]{0,80}\]\()/)
    .map((sentence) => sentence.trim())
    .filter(Boolean);

/** A name without case or punctuation, so that `Left Pad` equals `left-pad`. */
export const squash = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "");
