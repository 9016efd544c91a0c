// What the directives of a go.mod or go.work mean.
import { InputError } from "../errors.ts";
import { type Directive, readDirectives } from "./directives.ts";

interface Required {
  path: string;
  version: string;
  indirect: boolean;
  line: number;
}

export interface Replacement {
  path: string;
  /** Absent: every version. */
  version?: string;
  /** Absent: a folder takes its place. */
  by?: { path: string; version: string };
  folder?: string;
}

export interface ModuleFile {
  module?: string;
  requires: Required[];
  replacements: Replacement[];
  /** Package paths from `tool`. */
  tools: string[];
  uses: { folder: string; line: number }[];
  warnings: { message: string; line: number }[];
}

const KNOWN_VERBS = new Set("module go toolchain godebug require exclude replace retract tool ignore use".split(" "));
const isFolder = (path: string) => /^(\.\.?([\\/]|$)|[\\/]|[a-z]:)/i.test(path);

function malformed({ verb, line }: Directive, needs: string) {
  return new InputError(`"${verb.slice(0, 40)}" needs ${needs}; the file may be truncated`, { line });
}

function requiredBy(directive: Directive): Required {
  const [path, version, extra] = directive.words;
  if (!path || !version || extra) throw malformed(directive, "a module path and a version");
  return { path, version, indirect: /^indirect(;|$)/.test(directive.beside ?? ""), line: directive.line };
}

function replacementIn(directive: Directive): Replacement {
  const arrow = directive.words.indexOf("=>");
  const [path, version] = directive.words.slice(0, arrow);
  const [newPath, newVersion, extra] = directive.words.slice(arrow + 1);
  if (arrow < 1 || arrow > 2 || !path || !newPath || extra || (!newVersion && !isFolder(newPath))) {
    throw malformed(directive, "a module, =>, and then a folder or a module with a version");
  }
  return newVersion
    ? { path, version, by: { path: newPath, version: newVersion } }
    : { path, version, folder: newPath };
}

export function readModuleFile(text: string): ModuleFile {
  const directives = readDirectives(text);
  if (!directives.some(({ verb }) => KNOWN_VERBS.has(verb))) {
    throw new InputError("it has no Go directive, such as module, require or use", { line: 1 });
  }
  const file: ModuleFile = { requires: [], replacements: [], tools: [], uses: [], warnings: [] };
  for (const directive of directives) {
    const { verb, words, line } = directive;
    const [first] = words;
    if (!first) throw malformed(directive, "a value");
    if (verb === "module") file.module = first;
    else if (verb === "require") file.requires.push(requiredBy(directive));
    else if (verb === "replace") file.replacements.push(replacementIn(directive));
    else if (verb === "tool") file.tools.push(first);
    else if (verb === "use") file.uses.push({ folder: first, line });
    else if (!KNOWN_VERBS.has(verb)) {
      file.warnings.push({ message: `the unknown directive "${verb.slice(0, 40)}" was not read`, line });
    }
  }
  return file;
}

/** The paragraph that starts with `Deprecated:` in the comments on the module line. */
function deprecationIn({ above, beside }: Directive) {
  const paragraphs = [...above, beside ?? ""]
    .join("\n")
    .trim()
    .split(/\n{2,}/);
  const notice = paragraphs.find((paragraph) => paragraph.startsWith("Deprecated:"));
  return notice && (notice.slice("Deprecated:".length).replaceAll("\n", " ").trim() || "Deprecated in its go.mod.");
}

/** A published go.mod. As Go does with other people's files, it passes over what it does not understand. */
export function readPublishedModule(text: string) {
  if (text.trimStart().startsWith("<")) throw new InputError("not a go.mod file");
  const directives = readDirectives(text);
  const all = (wanted: string) => directives.filter(({ verb }) => verb === wanted);
  const [module] = all("module");
  return {
    module: module?.words[0],
    deprecation: module && deprecationIn(module),
    retracted: all("retract").flatMap(({ words }) => {
      const [low, high = low] = words.filter((word) => word.startsWith("v"));
      return low && high ? [{ low, high }] : [];
    }),
    requires: all("require")
      .filter(({ words }) => words.length === 2)
      .map(requiredBy),
  };
}
