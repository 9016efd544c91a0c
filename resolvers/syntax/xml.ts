// Written here because Bun's parser gives no lines, and refuses the undeclared entities of old POMs.
import { InputError } from "../errors.ts";
import { lineIndex, MAX_NESTING, placeAt } from "./lines.ts";
import { tooDeep } from "./faults.ts";

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Map<string, string>;
  children: XmlElement[];
  /** Its own text, trimmed. */
  text: string;
  line: number;
}

const PREDEFINED: Record<string, string> = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&apos;": "'" };
const TAG_NAME = /<([\p{L}_][^\s<>/="']*)/uy;
const ATTRIBUTE = /\s*([^\s<>/="']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const TAG_END = /\s*(\/?)>/y;
/** Old POMs declare these to spell their authors' names. They cannot hold a dependency. */
const CHARACTER_ENTITY = /<!ENTITY\s+\w+\s+["']&#\w+;["']/g;

/** Any other entity stays as written. */
const decode = (text: string) =>
  text.replace(/&(?:lt|gt|amp|quot|apos|#(\d{1,7}|x[\da-fA-F]{1,6}));/g, (entity, number?: string) => {
    if (!number) return PREDEFINED[entity]!;
    const code = Number(`0${number}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
  });

const localName = (name: string) => name.slice(name.indexOf(":") + 1);

/** The root element, which must have the given name. */
export function parseXml(text: string, rootName: string): XmlElement {
  const lineAt = lineIndex(text);
  const document: XmlElement = { name: "", attributes: new Map(), children: [], text: "", line: 1 };
  const open = [document];
  let at = 0;
  const invalid = (cause: string) => new InputError(`not valid XML: ${cause}`, placeAt(text, at));
  const truncated = (what: string, line = lineAt(at)) =>
    new InputError(`${what} is never closed: the file looks truncated`, { line });

  function between(start: string, end: string, what: string) {
    const [from, to] = [at + start.length, text.indexOf(end, at + start.length)];
    if (to < 0) throw truncated(what);
    at = to + end.length;
    return text.slice(from, to);
  }

  function take(pattern: RegExp) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  }

  function skipDoctype() {
    const line = lineAt(at);
    let declaration = between("<!", ">", "the DOCTYPE");
    if (declaration.includes("[") && !declaration.includes("]")) {
      declaration += between("", "]", "the DOCTYPE") + between("", ">", "the DOCTYPE");
    }
    if (declaration.replace(CHARACTER_ENTITY, "").includes("<!ENTITY")) {
      throw new InputError("the DOCTYPE declares entities, which upkeep does not expand; write them out", { line });
    }
  }

  function openTag(parent: XmlElement) {
    const line = lineAt(at);
    const name = take(TAG_NAME)?.[1];
    const attributes = new Map<string, string>();
    for (let match; name && (match = take(ATTRIBUTE));) attributes.set(match[1]!, decode(match[2] ?? match[3]!));
    const end = name && take(TAG_END);
    if (!end) throw text.includes(">", at) ? invalid("a malformed tag") : truncated("a tag", line);
    if (parent === document && document.children.length) throw invalid("a second root element");
    const element = { name: localName(name), attributes, children: [], text: "", line };
    parent.children.push(element);
    if (end[1]) return;
    if (open.push(element) > MAX_NESTING) throw tooDeep({ line });
  }

  function closeTag(element: XmlElement) {
    const name = localName(between("</", ">", "a tag").trim());
    const tag = `</${name.slice(0, 80)}>`;
    if (element === document) throw invalid(`${tag} closes nothing`);
    if (name !== element.name) throw invalid(`${tag} does not match the <${element.name}> of line ${element.line}`);
    element.text = element.text.trim();
    open.pop();
  }

  while (at < text.length) {
    const current = open.at(-1)!;
    if (text[at] !== "<") {
      const next = text.indexOf("<", at);
      const run = text.slice(at, next < 0 ? undefined : next);
      if (current === document && run.trim()) throw invalid("text outside the root element");
      current.text += decode(run);
      at += run.length;
    } else if (text.startsWith("</", at)) closeTag(current);
    else if (text.startsWith("<!--", at)) between("<!--", "-->", "a comment");
    else if (text.startsWith("<![CDATA[", at)) current.text += between("<![CDATA[", "]]>", "a CDATA section");
    else if (text.startsWith("<?", at)) between("<?", "?>", "a declaration");
    else if (text.startsWith("<!", at)) skipDoctype();
    else openTag(current);
  }

  const [innermost, root] = [open.at(-1)!, document.children[0]];
  if (innermost !== document) throw truncated(`<${innermost.name}>`, innermost.line);
  if (!root) throw truncated(`there is no <${rootName}> element`, 1);
  if (root.name.toLowerCase() === rootName.toLowerCase()) return root;
  throw new InputError(`the root element is <${root.name}>, not <${rootName}>`, { line: root.line });
}

/** Every element at a path of names below this one. */
export function elementsAt(element: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return path.reduce(
    (found, name) => found.flatMap(({ children }) => children.filter((child) => child.name === name)),
    element ? [element] : [],
  );
}

/** The text of the first element at the path, unless it is empty. */
export const textAt = (element: XmlElement | undefined, ...path: string[]) =>
  elementsAt(element, ...path)[0]?.text || undefined;
