import type { Dependency, DependencySource, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { FORGE_HOSTS } from "../repository-url.ts";
import { isPartOfR, RUNTIME_FIELDS } from "./package-fields.ts";

interface Field {
  line: number;
  /** Comment lines are blank, so that lines can still be counted. */
  value: string;
}

function readFields(text: string) {
  const fields = new Map<string, Field>();
  let current: Field | undefined;
  for (const [index, content] of text.split("\n").entries()) {
    const [, name, value = ""] = /^([^\s:#]+):(.*)/s.exec(content) ?? [];
    const isBlank = !content.trim() || content.trimStart().startsWith("#");
    if (name) fields.set(name, (current = { line: index + 1, value }));
    else if (current && (isBlank || /^\s/.test(content))) current.value += `\n${isBlank ? "" : content}`;
    else if (!isBlank) throw new InputError('expected "Field: value" or an indented line', { line: index + 1 });
  }
  return fields;
}

function itemsOf(field: Field | undefined) {
  let line = field?.line ?? 0;
  const breaks = (text: string) => text.split("\n").length - 1;
  return (field?.value.replace(/(?<=\s)# .*/g, "").split(",") ?? []).flatMap((raw) => {
    const item = { text: raw.trim().replace(/\s+/g, " "), line: line + breaks(raw) - breaks(raw.trimStart()) };
    line += breaks(raw);
    return item.text ? [item] : [];
  });
}

/** `[NAME=][TYPE::]WHERE[@REF]`. Without a name, the package is taken to be called as its folder or repository. */
function readRemote(remote: string): [string, DependencySource | "local" | undefined] {
  const [, alias, type = "github", where = ""] = /^(?:([\w.]+) ?= ?)?(?:(\w+)(?:@[^:]+)?::)?(.*)/s.exec(remote)!;
  const segments = where.split("/").filter(Boolean);
  const path = FORGE_HOSTS.has(type) || segments.length < 2 ? where.split(/[@#?]/)[0]! : where.replace(/@[^/@:]*$/, "");
  const name = alias ?? (path.split("/").findLast(Boolean) ?? "").replace(/\.git$/, "").split("_")[0]!;
  const forge = FORGE_HOSTS.get(type);
  if (forge) {
    const repository = type === "gitlab" ? path.split("/-/")[0] : path.split("/").slice(0, 2).join("/");
    return [name, { kind: "git", url: path.includes("://") ? path : `https://${forge}/${repository}` }];
  }
  if (type === "local") return [name, "local"];
  if (type === "bioc") return [name, { kind: "registry", url: "https://bioconductor.org" }];
  if (/^(cran|standard|any)$/.test(type)) return [name, undefined];
  return [name, { kind: type === "git" ? "git" : "archive", url: path }];
}

export const description: Format = {
  id: "r-description",
  files: ["DESCRIPTION"],
  // Octave's packages have a file of this name too, with `Name` for `Package`.
  recognises: (text) => /^(Package|Imports|Depends|Suggests):/m.test(text) && !/^Name:/m.test(text),
  limits:
    "`Suggests` counts as development and `Enhances` is left out. " +
    "The file does not say which packages come from Bioconductor or `Additional_repositories`.",
  parse(text) {
    const fields = readFields(text);
    const own = fields.get("Package")?.value.trim();
    const remotes = new Map(itemsOf(fields.get("Remotes")).map((item) => readRemote(item.text)));
    const dependencies: Dependency[] = [];
    for (const field of [...RUNTIME_FIELDS, "Suggests"]) {
      for (const { text: item, line } of itemsOf(fields.get(field))) {
        const [, name, constraint] = /^([A-Za-z][\w.]*) ?(?:\(([^()]+)\))?$/.exec(item) ?? [];
        if (!name)
          throw new InputError(`"${item.slice(0, 60)}" in ${field} is not a package and its version`, { line });
        const source = remotes.get(name);
        if (isPartOfR(name) || name === own || source === "local") continue;
        const version = (!source && /^ ?== ?([\d.-]+) ?$/.exec(constraint ?? "")?.[1]) || null;
        dependencies.push({ name, version, constraint, source, dev: field === "Suggests", line });
      }
    }
    return { dependencies, localNames: own ? [own] : [] };
  },
};
