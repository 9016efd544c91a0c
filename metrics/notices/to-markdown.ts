// Rewrites as Markdown what reStructuredText, AsciiDoc, RDoc and Pod spell differently, so that one parser reads all.

const OTHER_MARKUP = /^\.\. \S|[\w>]`__?(?!\w)|::$|^={1,6}(?:head\d)? \S|^\[source|^image::?\S|^={3,}\n.+\n={3,}$/m;
const MARKDOWN_ONLY = /^ {0,3}```|\]\(http/m;
const ADMONITION = /^\.\. (?:note|warning|attention|caution|danger|important|admonition|deprecated)::/i;
const IMAGE = /^(?:\.\. (?:\|[^|]+\| )?image:: |image::?)([^\s[]+)/;
/** Other directives, comments, and a paragraph that ends in `::`. What is indented under them is no prose. */
const HIDES_INDENTED = /^\s*\.\.(?: |$)|::$/;
const UNDERLINE = /^([=\-~^*#+"'])\1{2,}$/;

function withMarkdownLinks(line: string, targets: Map<string, string>) {
  const link = (all: string, quoted?: string, word?: string) => {
    const url = targets.get((quoted ?? word!).toLowerCase());
    return url ? `[${quoted ?? word}](${url})` : (quoted ?? all);
  };
  return line
    .replace(
      /`([^`<]{0,200})<([^<>\s]{1,500})>`__?/g,
      (_, label: string, url: string) => `[${label.trim() || url}](${url})`,
    )
    .replace(/(?<!`)`([^`]{1,100})`_\b|(?<![\w.-])([\w.-]{1,60})_\b/g, link)
    .replace(/(?:link:)?(https?:\/\/[^\s[\]()]{1,300})\[([^[\]]{0,200})\]/g, "[$2]($1)")
    .replace(/\{([^{}]{1,200})\}\[(https?:[^\s[\]]{1,300})\]/g, "[$1]($2)")
    .replace(/(?<![\w.-])([\w.-]{1,60})\[(https?:[^\s[\]]{1,300})\]/g, "[$1]($2)")
    .replace(/\|[\w-]{1,60}\|_?|:\w{1,20}:(?=`)/g, "");
}

export function toMarkdown(text: string): string {
  if (!OTHER_MARKUP.test(text) || MARKDOWN_ONLY.test(text)) return text;
  const definitions = text.matchAll(/^\.\. _`?([^:`\n]{1,100})`?:\s{1,9}(\S+)/gm);
  const targets = new Map([...definitions].map(([, label, url]) => [label!.toLowerCase(), url!]));
  let hidesIndented = false;
  let inAdmonition = false;
  let inListing = false;
  const lines = text.split("\n").map((whole, index, all) => {
    const line = whole.trimEnd();
    const above = all[index - 1] ?? "";
    // AsciiDoc fences its code with dashes, which elsewhere underline a heading.
    const fences = line === "----" && (inListing || above.startsWith("[source"));
    if (fences) inListing = !inListing;
    if (fences || inListing || !line || (hidesIndented && /^\s/.test(line))) return "";
    if (/^\S/.test(line)) inAdmonition = ADMONITION.test(line);
    hidesIndented = HIDES_INDENTED.test(line) && !ADMONITION.test(line);
    const image = IMAGE.exec(line);
    if (image) return `\n![](${image[1]})\n`;
    if (/^(?:\s*\.\.(?: |$)|:[\w-]+:(?: http|$)|\[(?:source.*|[A-Z]+)\]$|\|)/.test(line) && !ADMONITION.test(line))
      return "";
    if (UNDERLINE.test(line))
      return above.trim() && !/^\[[A-Z]+\]$/.test(above) ? (line[0] === "=" ? "===" : "---") : "";
    const heading = /^(?:(={1,6})|=head(\d)) (.*)/.exec(line);
    if (heading) return `${"#".repeat(heading[1]?.length ?? Number(heading[2]))} ${heading[3]}`;
    const admonished = line.replace(/^\.\. deprecated::.*/, "Deprecated.").replace(ADMONITION, "");
    return (inAdmonition ? admonished.trim() : line).replace(/::$/, ":");
  });
  // A link may run over the end of a line.
  return withMarkdownLinks(lines.join("\n"), targets);
}
