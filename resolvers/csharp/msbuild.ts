import { posix } from "node:path";
import type { Dependency, Format, ParseContext, ParsedFile } from "../contract.ts";
import { warningAt } from "../syntax/nearby.ts";
import { evaluateProject, type Item, settingOf } from "./msbuild-evaluate.ts";
import { isPackageId, pinnedVersion } from "./versions.ts";

/** One package that one item names. */
interface Entry extends Item {
  kind: string;
  verb: "Include" | "Update" | "Remove";
  name: string;
  constraint?: string;
  isPrivate: boolean;
}

const TOOLS = new Set(["globalpackagereference", "dotnetclitoolreference", "packagedownload"]);
const KINDS = new Set(["packagereference", "packageversion", ...TOOLS]);
const TEST_RUNNER =
  /^(Microsoft\.NET\.Test\.Sdk|MSTest(\.TestAdapter)?|NUnit3TestAdapter|TUnit|xunit\.(runner\.visualstudio|v3(\.mtp-v\d)?))$/i;
/** Real projects give a package at most one version for each target framework. */
const MAX_VERSIONS = 50;

function entriesOf(items: Item[], expand: (text: string) => string): Entry[] {
  return items.flatMap((item) => {
    const kind = item.element.name.toLowerCase();
    const verb =
      KINDS.has(kind) && (["Include", "Update", "Remove"] as const).find((each) => settingOf(item.element, each));
    if (!verb) return [];
    const setting = (name: string) => expand(settingOf(item.element, name) ?? "") || undefined;
    const constraint = setting("VersionOverride") ?? setting("Version");
    const isPrivate = setting("PrivateAssets")?.toLowerCase() === "all";
    const names = (setting(verb) ?? "").split(";").map((name) => name.trim());
    return names.filter(Boolean).map((name) => ({ ...item, kind, verb, name, constraint, isPrivate }));
  });
}

/** Applies `Update` and `Remove` in order. Under a condition they hold only sometimes, so the old version stays too. */
function settle(entries: Entry[]): Entry[] {
  let current: Entry[] = [];
  for (const entry of entries.slice(0, MAX_VERSIONS)) {
    if (entry.verb === "Include") current.push(entry);
    else if (entry.verb === "Remove") current = entry.condition ? current : [];
    // The SDK adds some packages itself, such as FSharp.Core, and a project can only update those.
    else if (!current.length) current = !entry.file && entry.constraint ? [entry] : [];
    else if (entry.constraint && entry.condition && current.every((each) => each.constraint)) current.push(entry);
    else
      current = current.map((each) => ({
        ...each,
        constraint: entry.constraint ?? each.constraint,
        isPrivate: each.isPrivate || entry.isPrivate,
      }));
  }
  return current;
}

function read(text: string, context: ParseContext, isCentral: boolean): ParsedFile {
  const { root, items, expand, imported, warnings } = evaluateProject(text, context);
  const entries = entriesOf(items, expand);
  const byName = Map.groupBy(entries, ({ name }) => name.toLowerCase());
  const property = (name: string) => [expand(`$(${name})`)].find((value) => value && !value.includes("$("));
  const sdks = [
    settingOf(root, "Sdk"),
    ...root.children.map((child) => (child.name === "Sdk" ? settingOf(child, "Name") : "")),
  ];
  const isTestProject =
    !isCentral &&
    (["IsTestProject", "IsTestingPlatformApplication"].some((name) => property(name)?.toLowerCase() === "true") ||
      sdks.some((sdk) => /^MSTest\.Sdk/i.test(sdk ?? "")) ||
      entries.some(
        ({ name, kind, file, isCertain }) =>
          TEST_RUNNER.test(name) && kind === "packagereference" && (isCertain || !file),
      ));
  const dependencies: Dependency[] = [];

  function add({ name, kind, isPrivate, file, element: { line } }: Entry, constraint: string | undefined) {
    const warn = (message: string) => warnings.push(warningAt(message, line, file));
    if (!isPackageId(name)) return warn(`the project computes the package ${name}, so it was not read`);
    const isComputed = /[$@%]\(/.test(constraint ?? "");
    if (isComputed) warn(`the version of ${name} is ${constraint}, which could not be worked out`);
    return dependencies.push({
      name,
      version: pinnedVersion(constraint),
      ...(constraint && !isComputed && { constraint }),
      ...(kind === "packageversion" ? { offered: true } : { dev: isTestProject || isPrivate || TOOLS.has(kind) }),
      line,
      ...(file && { file }),
    });
  }

  for (const named of byName.values()) {
    const central = settle(named.filter(({ kind }) => kind === "packageversion"));
    const references = settle(named.filter(({ kind }) => kind !== "packageversion"));
    for (const reference of references) {
      const alike = central.filter(({ condition }) => condition === reference.condition && condition);
      const choices = reference.constraint || !central.length ? [reference] : alike.length ? alike : central;
      for (const { constraint } of choices) add(reference, constraint);
    }
    if (isCentral && !references.length) for (const entry of central) add(entry, entry.constraint);
  }
  const own = property("PackageId") ?? property("AssemblyName") ?? property("MSBuildProjectName")!;
  const references = items.flatMap(
    ({ element }) => (element.name === "ProjectReference" && settingOf(element, "Include")) || [],
  );
  return {
    dependencies,
    warnings,
    // Once a project has said which central versions it uses, the unused ones are no dependencies.
    includes: imported,
    localNames: isCentral || dependencies.some(({ name }) => name.toLowerCase() === own.toLowerCase()) ? [] : [own],
    unpublished: isTestProject || property("IsPackable")?.toLowerCase() === "false",
    links: references.map((path) => ({
      folder: posix.dirname(expand(path).replaceAll("\\", "/")),
      dev: isTestProject,
    })),
  };
}

export const msbuildProject: Format = {
  id: "msbuild-project",
  files: ["*.csproj", "*.fsproj", "*.vbproj"],
  limits:
    "Direct references under every condition, with imports and central versions. A property under a condition that cannot be decided keeps its first value. Private assets and test projects count as development.",
  parse: (text, context) => read(text, context, false),
};

export const centralPackages: Format = {
  id: "msbuild-central",
  files: ["Directory.Packages.props"],
  limits: "Read by itself only when no scanned project uses it. Then every entry counts as direct.",
  parse: (text, context) => read(text, context, true),
};
