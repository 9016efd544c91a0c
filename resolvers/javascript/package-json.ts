import * as v from "valibot";
import type { Dependency, Format, ParseContext, ParsedFile } from "../contract.ts";
import { parseJson } from "../syntax/json.ts";
import { lenient, Text } from "../syntax/validate.ts";
import { parseYamlDocuments } from "../syntax/yaml.ts";
import { inFile } from "../syntax/nearby.ts";
import { readSpecifier } from "./specifier.ts";
import { table } from "../syntax/table.ts";

const Globs = v.array(v.string());
const Workspace = v.object({
  packages: lenient(Globs),
  catalog: table(v.string()),
  catalogs: table(table(v.string())),
});
type Workspace = v.InferOutput<typeof Workspace>;

const Ranges = table(v.unknown());
const PackageJson = v.object({
  ...Workspace.entries,
  name: Text,
  workspaces: lenient(v.union([Globs, Workspace])),
  dependencies: Ranges,
  optionalDependencies: Ranges,
  devDependencies: Ranges,
  peerDependencies: Ranges,
});

const SECTIONS = ["dependencies", "optionalDependencies", "devDependencies", "peerDependencies"] as const;
const NAME = /^(@[\w.~-]+\/)?[\w.~!*'()-]+$/;

const readYaml = (path: string, text: string): Workspace[] =>
  inFile(path, () => parseYamlDocuments(text, v.nullable(Workspace))).flatMap(({ data }) => data ?? []);

/** pnpm, Yarn and Bun each keep catalogs in a file of their own at the top of the workspace. */
function catalogsAbove(context: ParseContext): Workspace[] {
  const yamlFiles = ["pnpm-workspace.yaml", ".yarnrc.yml"].flatMap((name) => context.readUpward(name));
  const manifests = context
    .readUpward("package.json")
    .map(({ path, text }) => inFile(path, () => parseJson(text, PackageJson).data));
  return [
    ...yamlFiles.flatMap(({ path, text }) => readYaml(path, text)),
    ...manifests.flatMap((data) =>
      !data.workspaces || Array.isArray(data.workspaces) ? [data] : [data.workspaces, data],
    ),
  ];
}

function fromCatalog(workspaces: Workspace[], catalogName: string, name: string) {
  for (const { catalog, catalogs } of workspaces) {
    const range = catalogs.get(catalogName)?.get(name) ?? (catalogName === "default" ? catalog.get(name) : undefined);
    if (range !== undefined) return range;
  }
  return undefined;
}

function membersOf({ workspaces }: v.InferOutput<typeof PackageJson>, context: ParseContext) {
  const settings = context.read("pnpm-workspace.yaml");
  const pnpm = settings ? readYaml("pnpm-workspace.yaml", settings)[0]?.packages : undefined;
  const globs = pnpm ?? (Array.isArray(workspaces) ? workspaces : workspaces?.packages) ?? [];
  return globs.map((glob) => glob.replace(/^(!?)\.\//, "$1").replace(/\/$/, ""));
}

export const packageJson: Format = {
  id: "package-json",
  files: ["package.json"],
  limits: "Without a lockfile it gives direct dependencies only, and a version only where one is pinned.",
  parse(text, context) {
    const { data, lineOf } = parseJson(text, PackageJson);
    const dependencies: Dependency[] = [];
    const warnings: ParsedFile["warnings"] = [];
    const listed = new Set<string>();
    let catalogs: Workspace[] | undefined;
    for (const section of SECTIONS) {
      const isPeer = section === "peerDependencies";
      for (const [name, written] of data[section]) {
        // A key that starts with // is the custom for a comment.
        if (name.startsWith("//") || (isPeer && listed.has(name))) continue;
        listed.add(name);
        const line = lineOf(section, name);
        if (typeof written !== "string" || !NAME.test(name)) {
          warnings.push({ message: `"${name}" is not a package name with a version range`, line });
          continue;
        }
        let constraint: string | undefined = written;
        if (written.startsWith("catalog:")) {
          catalogs ??= catalogsAbove(context);
          constraint = fromCatalog(catalogs, written.slice("catalog:".length).trim() || "default", name);
          if (constraint === undefined) warnings.push({ message: `no catalog gives the version of "${name}"`, line });
        }
        const found = readSpecifier(name, constraint ?? "");
        if (found)
          dependencies.push({ ...found, constraint, line, dev: section === "devDependencies", direct: !isPeer });
      }
    }
    // A project may use a published package of its own name, such as its last release.
    const localNames = data.name && !dependencies.some(({ name }) => name === data.name) ? [data.name] : [];
    return { dependencies, warnings, members: membersOf(data, context), localNames };
  },
};
