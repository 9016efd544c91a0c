// The syntax of pip's requirements files, one statement at a time.
import { parseRepository } from "../repository-url.ts";
import { truncated } from "../syntax/faults.ts";
import { parseRequirement, type RequirementLine, sourceAt } from "./requirement.ts";

export interface Statement {
  text: string;
  line: number;
  /** What pip-compile or uv says asked for it: other packages, or `-r FILE`. */
  via: string[];
}

/** Joins continued lines, and takes comments off. */
export function statementsOf(text: string): Statement[] {
  const statements: Statement[] = [];
  let [continued, inVia] = [false, false];
  for (const [index, raw] of text.trimEnd().split("\n").entries()) {
    const commentAt = raw.search(/(?<=^|\s)#/);
    const code = (commentAt < 0 ? raw : raw.slice(0, commentAt)).trimEnd();
    const part = code.replace(/\\$/, "");
    if (continued) statements.at(-1)!.text += part;
    else if (code) statements.push({ text: part, line: index + 1, via: [] });
    continued = part !== code;

    // One parent follows `# via`, or several with commas, or one on each of the indented comment lines below.
    const comment = commentAt > 0 ? raw.slice(commentAt + 1) : "";
    const opensVia = /^ via( |$)/.test(comment);
    inVia = opensVia || (inVia && !code && comment.startsWith("   "));
    const parents = inVia ? comment.slice(opensVia ? " via".length : 0).split(",") : [];
    for (const parent of parents) if (parent.trim()) statements.at(-1)?.via.push(parent.trim());
  }
  if (continued) throw truncated("the last line ends in a backslash", statements.at(-1)!.line);
  return statements.map((statement) => ({ ...statement, text: statement.text.trim() })).filter((each) => each.text);
}

const SHORT_OPTIONS: Record<string, string> = {
  r: "requirement",
  c: "constraint",
  e: "editable",
  i: "index-url",
  f: "find-links",
};
const OPTION = /(?<=^|\s)(?:--([\w-]+)|-([a-zA-Z]))(?:=|\s*)("[^"]*"|'[^']*'|[^\s-]\S*)?/g;

/** The options on a line, by their long names. */
export function optionsOf(text: string): [name: string, value: string][] {
  return [...text.matchAll(OPTION)].map(([, long, short = "", value = ""]) => [
    long ?? SHORT_OPTIONS[short] ?? short,
    value.replace(/^(["'])(.*)\1$/, "$2"),
  ]);
}

const WITH_VARIABLE = /^([\w.,[\]-]+) *[=<>~!][^$]*\$\{/;
const ARCHIVE = /\.(whl|zip|tgz|tar(\.(gz|bz2|xz))?)$/i;

/** A bare address names its package in `#egg=`, in its file's name or, at best guess, in its repository's. */
function nameAt(address: string) {
  // Old pip wrote a version, or `dev`, after the name.
  const egg = /[#&]egg=([\w.-]+)/.exec(address)?.[1]?.replace(/-(dev$|\d+\.\d.*)/, "");
  const file = address.split(/[#?]/)[0]!.split("/").at(-1)!;
  const distribution = ARCHIVE.test(file) ? /^([a-z][\w.-]*?)-\d/i.exec(file)?.[1] : undefined;
  return egg ?? distribution ?? parseRepository(address)?.path.split("/").at(-1);
}

/** A requirement, an address or a path, without the options that may follow it. Undefined if it is none of them. */
export function readTarget(statement: string): RequirementLine | "local" | "unnamed" | undefined {
  const text = statement
    .replace(/^(-e|--editable)[\s=]*/, "")
    .split(/\s-[-C]/)[0]!
    .trim();
  const word = text.split(/;?\s/)[0]!.replace(/^["']|["']$/g, "");
  if (sourceAt(word)) {
    const named = parseRequirement(nameAt(word) ?? "");
    return named ? { ...named, address: word } : "unnamed";
  }
  // pip fills in `${VARIABLE}`. The name is known even where the version is not.
  // People also set a comment against the version, with no space.
  const requirement = parseRequirement(text) ?? parseRequirement(WITH_VARIABLE.exec(text)?.[1] ?? text.split("#")[0]!);
  if (requirement?.address) return requirement;
  const isPath = /^(\.|~|(\w+\+)?file:|[\w\s.:${}-]*[\\/])/.test(word) || ARCHIVE.test(word);
  return isPath || /^(-e|--editable)/.test(statement) ? "local" : requirement;
}
