import * as v from "valibot";
import type { Dependency, Format, Link, ParseContext } from "../contract.ts";
import { parseJson } from "../syntax/json.ts";
import { lenient, Text } from "../syntax/validate.ts";
import { parseYamlDocuments } from "../syntax/yaml.ts";
import { inFile, type Warnings } from "../syntax/nearby.ts";
import { readSpecifier } from "./specifier.ts";
import { table } from "../syntax/table.ts";

const Globs = v.array(v.string());
const Overrides = lenient(v.record(v.string(), v.unknown()));
const Workspace = v.object({
  packages: lenient(Globs),
  overrides: Overrides,
  catalog: table(v.string()),
  catalogs: table(table(v.string())),
});
type Workspace = v.InferOutput<typeof Workspace>;

const Ranges = table(v.unknown());
const PackageJson = v.object({
  ...Workspace.entries,
  name: Text,
  private: v.optional(v.unknown()),
  resolutions: Overrides,
  pnpm: lenient(v.object({ overrides: Overrides })),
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

/** A key may be a path through the graph with ranges, as `a/@s/b@1` or `a>b`. It ends in the package that is meant. */
function overridesIn(...tables: v.InferOutput<typeof Overrides>[]) {
  return tables
    .flatMap((each) => Object.entries(each ?? {}))
    .flatMap(([key, value]) => {
      const name = /(?:^|[/>])((?:@[\w.-]+\/)?[\w.-]+)(?:@[^/]*)?$/.exec(key.split(/(?<=\w)>(?=[@a-z])/).at(-1)!)?.[1];
      return name ? { name, by: typeof value === "string" ? readSpecifier(name, value)?.name : name } : [];
    });
}

/** A folder, or else a workspace package by its name. */
function linkTo(name: string, specifier: string): Link {
  const folder = /^(?:(?:file|link|portal):|(?:workspace:)?(?=\.))(.+)/.exec(specifier)?.[1];
  return folder ? { folder } : { name };
}

function membersOf({ workspaces }: v.InferOutput<typeof PackageJson>, pnpm: Workspace | undefined) {
  const globs = pnpm?.packages ?? (Array.isArray(workspaces) ? workspaces : workspaces?.packages) ?? [];
  return globs.map((glob) => glob.replace(/^(!?)\.\//, "$1").replace(/\/$/, ""));
}

export const packageJson: Format = {
  id: "package-json",
  files: ["package.json"],
  statesSources: true,
  limits: "Without a lockfile it gives direct dependencies only, and a version only where one is pinned.",
  parse(text, context) {
    const { data, lineOf } = parseJson(text, PackageJson);
    const dependencies: Dependency[] = [];
    const warnings: Warnings = [];
    const links: Link[] = [];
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
        const dev = section === "devDependencies";
        if (found) dependencies.push({ ...found, constraint, line, dev, direct: !isPeer });
        else links.push({ ...linkTo(name, constraint ?? ""), dev });
      }
    }
    // A project may use a published package of its own name, such as its last release.
    const localNames = data.name && !dependencies.some(({ name }) => name === data.name) ? [data.name] : [];
    const settings = context.read("pnpm-workspace.yaml");
    const [pnpm] = settings ? readYaml("pnpm-workspace.yaml", settings) : [];
    const overrides = overridesIn(data.overrides, data.resolutions, data.pnpm?.overrides, pnpm?.overrides);
    const unpublished = !!data.private;
    return { dependencies, warnings, members: membersOf(data, pnpm), localNames, unpublished, links, overrides };
  },
};
