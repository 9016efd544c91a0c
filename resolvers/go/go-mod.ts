// go.mod, alone or as one of the modules that a go.work joins.
import { posix } from "node:path";
import type { Dependency, Format, Link, ParseContext, ParsedFile } from "../contract.ts";
import { inFile } from "../syntax/nearby.ts";
import { type ModuleFile, readModuleFile, type Replacement } from "./module-file.ts";
import { isVersion } from "./module-path.ts";

const readOther = (file: string, text: string) => inFile(file, () => readModuleFile(text));

const goModIn = (base: string, folder: string) => posix.join(base, folder.replaceAll("\\", "/"), "go.mod");

/** The modules that a go.work in the folder `base` uses, by the path of their go.mod. */
function readMembers(work: ModuleFile, base: string, context: ParseContext) {
  const members = new Map<string, ModuleFile>();
  const warnings: ModuleFile["warnings"] = [];
  for (const { folder, line } of work.uses) {
    const path = goModIn(base, folder);
    if (members.has(path)) continue;
    const outside = /^([\\/]|[a-z]:)/i.test(folder) || posix.join(posix.dirname(context.path), path).startsWith("../");
    const text = outside ? undefined : context.read(path);
    if (text === undefined) warnings.push({ message: `${folder} has no go.mod within the project`, line });
    else members.set(path, readOther(path, text));
  }
  return { members, warnings };
}

/** Gives the dependencies of any of `modules`, which are built together. go.work's replacements win over theirs. */
function buildOf(modules: ModuleFile[], work?: ModuleFile) {
  const own = new Set(modules.map(({ module }) => module));
  const keyOf = (path: string, version = "") => `${path} ${version}`;
  const tableOf = (all: Replacement[]) => new Map(all.map((each) => [keyOf(each.path, each.version), each]));
  const tables = [tableOf(work?.replacements ?? []), tableOf(modules.flatMap(({ replacements }) => replacements))];

  return (file: ModuleFile, importedTools: string[]): Dependency[] => {
    const providesTool = toolModules({ ...file, tools: [...file.tools, ...importedTools] });
    const isForTools =
      providesTool.size > 0 && file.requires.every(({ path, indirect }) => indirect || providesTool.has(path));
    return file.requires.flatMap((required) => {
      const { path, version, indirect, line } = required;
      const replacement = tables
        .map((table) => table.get(keyOf(path, version)) ?? table.get(keyOf(path)))
        .find(Boolean);
      const used = replacement ? replacement.by : required;
      if (!used || own.has(path)) return [];
      // Until `go mod tidy` runs, a branch, a commit or `latest` may stand in place of a version.
      const exact = isVersion(used.version) ? { version: used.version } : { version: null, constraint: used.version };
      const use = isForTools && ({ dev: true, role: "dev" } as const);
      return [{ name: used.path, ...exact, direct: !indirect || providesTool.has(path), line, ...use }];
    });
  };
}

const DEEPEST_MODULE = 12;

/** Go marks a tool's module `// indirect`, though the project chose it. It is the longest prefix of the tool's path. */
function toolModules({ tools, requires }: ModuleFile) {
  const required = new Set(requires.map(({ path }) => path));
  const prefixesOf = (tool: string) =>
    tool.split("/", DEEPEST_MODULE).map((_, i, all) => all.slice(0, i + 1).join("/"));
  return new Set(tools.map((tool) => prefixesOf(tool).findLast((prefix) => required.has(prefix))));
}

/** Before Go 1.24, tools were pinned by blank imports in a file that a build tag keeps out of every build. */
function importedTools(context: ParseContext, folder = ".") {
  const names = new Set(["tools.go", ...context.namesBeside(folder).filter((name) => /tool.*\.go$/.test(name))]);
  return [...names].flatMap((name) => {
    const text = context.read(posix.join(folder, name)) ?? "";
    if (!/^\/\/ ?(go:|\+)build +(tools?|ignore)\b/m.test(text)) return [];
    return [...text.matchAll(/\b_ +"([^"\n]+)"/g)].map(([, path]) => path!);
  });
}

/**
 * The modules that one requires from folders of the project. go.mod does not say whether only tests import them, and
 * an inner module's tests often borrow from the examples, so only an outermost module's count as shipped.
 */
function linksOf({ requires }: ModuleFile, folderOf: (path: string) => string | undefined, isInner: boolean): Link[] {
  return requires.flatMap(({ path }) => (folderOf(path) ? { folder: folderOf(path), dev: isInner } : []));
}

/** Every module of a workspace reads the others, so the work grows with the square of their number. */
const MOST_SIBLINGS = 50;

/** The nearest go.work, if it uses this module. */
function enclosingWorkspace(context: ParseContext) {
  const [found] = context.env.GOWORK === "off" ? [] : context.readUpward("go.work");
  if (!found) return undefined;
  const work = readOther(found.path, found.text);
  const [base, here] = [posix.dirname(found.path), posix.dirname(context.path)];
  const isThisModule = (folder: string) => posix.join(here, goModIn(base, folder)) === posix.join(here, "go.mod");
  return work.uses.some(({ folder }) => isThisModule(folder)) ? { work, base } : undefined;
}

export const goMod: Format = {
  id: "go-mod",
  files: ["go.mod"],
  limits: "It records no edges and no test-only mark, and before Go 1.17 it lists only some indirect modules.",
  parse(text, context) {
    const file = readModuleFile(text);
    const { work, base = "." } = enclosingWorkspace(context) ?? {};
    const tooMany = work && work.uses.length > MOST_SIBLINGS;
    const siblings = work && !tooMany ? readMembers(work, base, context).members.values() : [];
    const folders = new Map(file.replacements.map(({ path, folder }) => [path, folder]));
    const unread = tooMany ? [{ message: "the other modules of its large workspace were not read; scan go.work" }] : [];
    return {
      dependencies: buildOf([...siblings, file], work)(file, importedTools(context)),
      warnings: [...file.warnings, ...unread],
      localNames: file.module ? [file.module] : [],
      links: linksOf(file, (path) => folders.get(path), context.readUpward("go.mod").length > 1),
    };
  },
};

export const goWork: Format = {
  id: "go-work",
  files: ["go.work"],
  joins: true,
  limits: "Where its modules require different versions of one dependency, each version is listed.",
  parse(text, context): ParsedFile {
    const work = readModuleFile(text);
    if (context.env.GOWORK === "off")
      return { dependencies: [], warnings: [{ message: "not used, as GOWORK is off" }] };
    const { members, warnings } = readMembers(work, ".", context);
    const dependenciesOf = buildOf([...members.values()], work);
    const inMembers = [...members].flatMap(([file, member]) =>
      member.warnings.map(({ message, line }) => ({ message: `${file}:${line}: ${message}` })),
    );
    const folders = new Map([...members].map(([file, { module }]) => [module, posix.dirname(file)]));
    const from = (file: string) => (path: string) =>
      folders.has(path) ? posix.relative(`/${posix.dirname(file)}`, `/${folders.get(path)}`) : undefined;
    return {
      dependencies: [...members].flatMap(([file, member]) =>
        dependenciesOf(member, importedTools(context, posix.dirname(file))).map((each) => ({ ...each, file })),
      ),
      localNames: [...folders.keys()].filter((module) => module !== undefined),
      links: [...members].flatMap(([file, member]) =>
        linksOf(member, from(file), file !== "go.mod" && members.has("go.mod")).map((link) => ({ ...link, file })),
      ),
      warnings: [...work.warnings, ...warnings, ...inMembers],
      includes: [...members.keys()],
    };
  },
};
