// The layout that .cabal, cabal.project and freeze files share: fields, grouped in sections by indentation.
import { truncated } from "../syntax/faults.ts";

interface Field {
  /** In lower case. */
  name: string;
  line: number;
  /** Comments are blanked, so that lines can still be counted. */
  value: string;
}

export interface Section {
  /** In lower case, such as `test-suite`. Empty for the fields at the top of the file. */
  kind: string;
  name: string;
  /** With those of its `if` and `else` branches. */
  fields: Field[];
}

const FIELD = /^([\w-]+)[ \t]*:(.*)/s;
const SECTION =
  /^(library|foreign-library|executable|test-suite|benchmark|common|flag|custom-setup|source-repository(?:-package)?|repository|package|program-options|program-locations)(?![\w-])([^{]*)/i;

/** The first section holds the fields that stand in none. */
export function readSections(text: string): [Section, ...Section[]] {
  const top: Section = { kind: "", name: "", fields: [] };
  const sections: [Section, ...Section[]] = [top];
  let section = { ...top, indent: -1, braced: false };
  let open: { field: Field; indent: number } | undefined;
  for (const [index, raw] of text.split("\n").entries()) {
    const content = raw.trim().replace(/(^|\s)--(?!\w).*|^--.*/s, "");
    const indent = raw.length - raw.trimStart().length;
    if (open && (!content || indent > open.indent)) {
      open.field.value += `\n${content}`;
      continue;
    }
    if (!content) continue;
    open = undefined;
    const isField = FIELD.test(content);
    const [, kind, name = ""] = (!isField && SECTION.exec(content)) || [];
    if (kind) {
      const started = { kind: kind.toLowerCase(), name: name.trim().replaceAll('"', ""), fields: [] };
      sections.push(started);
      section = { ...started, indent, braced: content.includes("{") };
    } else if (content.startsWith("{")) section.braced = true;
    else if (indent <= section.indent && !section.braced) section = { ...top, indent: -1, braced: false };

    // With explicit braces, a field may follow a heading on its line.
    const [, field, value = ""] = FIELD.exec(isField ? content : content.slice(content.indexOf("{") + 1).trim()) ?? [];
    if (field) {
      open = { field: { name: field.toLowerCase(), line: index + 1, value }, indent };
      section.fields.push(open.field);
    }
  }
  return sections;
}

export const fieldsNamed = ({ fields }: Section, ...names: string[]) =>
  fields.filter(({ name }) => names.includes(name));

export const valueOf = (section: Section, name: string) => fieldsNamed(section, name)[0]?.value.trim();

export const wordsOf = (section: Section, ...names: string[]) =>
  fieldsNamed(section, ...names).flatMap(({ value }) => value.split(/[\s,"]+/).filter(Boolean));

/** The items of a list, cut at the commas outside brackets. */
export function itemsOf({ name, line: first, value }: Field) {
  const items = [{ text: "", line: first }];
  let [line, depth] = [first, 0];
  for (const char of value) {
    const item = items.at(-1)!;
    if (char === "\n") line++;
    if (char === "{" || char === "(") depth++;
    // A closing brace with no opening one ends the section.
    if ((char === "}" || char === ")") && depth-- === 0) depth = 0;
    else if (char === "," && depth === 0) items.push({ text: "", line });
    else if (item.text) item.text += char;
    else if (char.trim()) Object.assign(item, { text: char, line });
  }
  if (depth > 0) throw truncated(`a bracket in ${name} is never closed`, line);
  return items.filter(({ text }) => text).map((item) => ({ ...item, text: item.text.trim().replace(/\s+/g, " ") }));
}
