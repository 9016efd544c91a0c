// Gathers a project's properties and items in MSBuild's order, through its imports. No task or function is run.
import { posix } from "node:path";
import type { ParseContext } from "../contract.ts";
import { inFile, readIfInside, type Warnings } from "../syntax/nearby.ts";
import { parseXml, type XmlElement } from "../syntax/xml.ts";

export interface Item {
  element: XmlElement;
  /** From the parsed file's folder. Absent for the parsed file itself. */
  file?: string;
  /** Its own condition and those around it; empty if it always applies. */
  condition: string;
  /** Its conditions are known to hold. */
  isCertain: boolean;
}

const COMPARISON = /^'([^']*)'\s*([=!]=)\s*'([^']*)'$/;
/** MSBuild lets a property or a plain word stand without quotes. */
const quoted = (condition: string) => condition.replace(/^\$\([\w.-]+\)(?=\s*[=!]=)|(?<==\s*)\w+$/g, "'$&'");

const MAX_IMPORTS = 100;
const MAX_VALUE_LENGTH = 2000;

/** An attribute or a child element, which MSBuild treats alike, in any letter case. */
export function settingOf({ attributes, children }: XmlElement, name: string): string | undefined {
  const matches = (other: string) => other.toLowerCase() === name.toLowerCase();
  const value =
    [...attributes].find(([key]) => matches(key))?.[1] ?? children.find((child) => matches(child.name))?.text;
  return value?.trim() || undefined;
}

/** Makes a path that starts at the file that holds it start at the parsed file's folder. */
const fromFolderOf = (file: string | undefined, value: string) =>
  value.replace(/\$\(MSBuildThisFileDirectory\)/gi, () => `${posix.dirname(file ?? ".")}/`);

export function evaluateProject(text: string, context: ParseContext) {
  const ownName = posix.basename(context.path);
  const properties = new Map([
    ["msbuildprojectname", posix.parse(ownName).name],
    ["msbuildprojectdirectory", "."],
  ]);
  const items: Item[] = [];
  const imported = new Set<string>();
  const warnings: Warnings = [];

  /** What cannot be filled in stays as written. */
  function expand(value: string) {
    const fill = (written: string, name: string) => properties.get(name.toLowerCase()) ?? written;
    const result = value.length > MAX_VALUE_LENGTH ? value : value.replace(/\$\(([\w.-]+)\)/g, fill);
    return result.length > MAX_VALUE_LENGTH ? "$(...)" : result.trim();
  }

  /** Only a comparison of two known strings is decided. A property that nothing sets is empty. */
  function holds(condition: string | undefined): boolean | undefined {
    if (!condition) return true;
    const [, left, operator, right] = COMPARISON.exec(expand(quoted(condition)).toLowerCase()) ?? [];
    if (!operator || (right && `${left}${right}`.includes("$("))) return undefined;
    return (left!.replace(/^\$\([\w.-]+\)$/, "") === right) === (operator === "==");
  }

  function nearest(name: string, from = ".") {
    const depth = (path: string) => path.split("../").length;
    return context.readUpward(name).find(({ path }) => depth(path) >= depth(`${from}/`))?.path;
  }

  function importFile(path: string | undefined, condition: string, certain: boolean | undefined) {
    if (!path || path === ownName || imported.has(path) || imported.size >= MAX_IMPORTS) return;
    const content = readIfInside(context, path, warnings);
    if (!content?.trim()) return;
    imported.add(path);
    visit(
      inFile(path, () => parseXml(content, "Project")),
      path,
      condition,
      certain,
    );
  }

  function importedPath(link: string, folder: string) {
    const written = expand(link.replace(/\$\(MSBuildThisFileDirectory\)/gi, "./")).replaceAll("\\", "/");
    if (/Get(PathOf|DirectoryNameOf)FileAbove/i.test(written)) {
      const name = /\b[\w.-]{1,100}\.(props|targets)\b/i.exec(written)?.[0];
      return name && nearest(name, written.includes("..") ? posix.join(folder, "..") : folder);
    }
    return /[$*]/.test(written) ? undefined : posix.join(folder, written);
  }

  /** `certain` is undefined under a condition that we cannot decide: there a property may only fill a gap. */
  function visit(parent: XmlElement, file: string | undefined, around: string, certain: boolean | undefined) {
    for (const element of parent.children) {
      const own = element.attributes.get("Condition")?.trim();
      const condition = (around + (own?.replaceAll(" ", "") ?? "")).slice(0, MAX_VALUE_LENGTH);
      const verdict = element.name === "Otherwise" ? undefined : holds(own);
      const applies = certain === false || verdict === false ? false : certain && verdict;
      if (parent.name === "PropertyGroup") {
        const key = element.name.toLowerCase();
        if (applies ?? !properties.has(key)) properties.set(key, expand(fromFolderOf(file, element.text)));
      } else if (parent.name === "ItemGroup") items.push({ element, file, condition, isCertain: !!applies });
      else if (element.name === "Import") {
        importFile(
          importedPath(settingOf(element, "Project") ?? "*", posix.dirname(file ?? ".")),
          condition,
          applies || undefined,
        );
      } else if (/^(PropertyGroup|ItemGroup|ImportGroup|Choose|When|Otherwise)$/.test(element.name)) {
        visit(element, file, element.name === "Otherwise" ? `${condition}otherwise` : condition, applies);
      }
    }
  }

  const root = parseXml(text, "Project");
  importFile(nearest("Directory.Build.props"), "", true);
  if (!/\.props$/i.test(ownName)) importFile(nearest("Directory.Packages.props"), "", true);
  visit(root, undefined, "", true);
  importFile(nearest("Directory.Build.targets"), "", true);
  return { root, items, expand, imported: [...imported], warnings };
}
