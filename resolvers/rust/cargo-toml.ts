import { posix } from "node:path";
import * as v from "valibot";
import type { Dependency, DependencySource, Format, Link, ParseContext } from "../contract.ts";
import { InputError } from "../errors.ts";
import type { Path } from "../syntax/lines.ts";
import { readIfInside, type Warnings } from "../syntax/nearby.ts";
import { stringOr, table } from "../syntax/table.ts";
import { parseToml } from "../syntax/toml.ts";
import { allSettings, CRATES_IO, isCratesIo, parseRelatedToml, registryAt } from "./cargo-config.ts";
import { pinnedVersion } from "./requirement.ts";

const text = v.optional(v.string());
const Spec = stringOr("version", {
  version: text,
  package: text,
  path: text,
  git: text,
  registry: text,
  "registry-index": text,
  workspace: v.optional(v.boolean()),
});
type Spec = v.InferOutput<typeof Spec>;

const Specs = table(Spec);
const Sections = v.object({
  dependencies: Specs,
  "build-dependencies": Specs,
  build_dependencies: Specs,
  "dev-dependencies": Specs,
  dev_dependencies: Specs,
});
const SECTION_NAMES = Object.keys(Sections.entries) as (keyof typeof Sections.entries)[];
const Folders = v.optional(v.array(v.string()), []);
const Package = v.optional(v.object({ name: text, workspace: text, publish: v.optional(v.unknown()) }));

const Manifest = v.object({
  ...Sections.entries,
  package: Package,
  project: Package,
  target: table(Sections),
  patch: table(Specs),
  replace: Specs,
  workspace: v.optional(v.object({ members: Folders, exclude: Folders, dependencies: Specs })),
});
type Manifest = v.InferOutput<typeof Manifest>;

interface Declaration {
  key: string;
  spec: Spec;
  path: Path;
  role: Pick<Dependency, "dev" | "direct" | "offered">;
}

function declaredIn(manifest: Manifest): Declaration[] {
  const scopes = [
    { sections: manifest, above: [] },
    ...[...manifest.target].map(([target, sections]) => ({ sections, above: ["target", target] })),
  ];
  return scopes.flatMap(({ sections, above }) =>
    SECTION_NAMES.flatMap((section) =>
      [...sections[section]].map(([key, spec]) => ({
        key,
        spec,
        path: [...above, section, key],
        role: { dev: section.startsWith("dev") },
      })),
    ),
  );
}

/** What a workspace offers its members. Beside a lockfile, it is the members that say which of these are used. */
function offeredIn({ workspace }: Manifest, context: ParseContext): Declaration[] {
  if (!workspace?.dependencies.size) return [];
  const role = context.read("Cargo.lock") === undefined ? { offered: true } : { offered: true, direct: false };
  return [...workspace.dependencies].map(([key, spec]) => ({
    key,
    spec,
    path: ["workspace", "dependencies", key],
    role,
  }));
}

function workspaceRoot(manifest: Manifest, context: ParseContext): Manifest | undefined {
  if (manifest.workspace) return manifest;
  const stated = manifest.package?.workspace;
  if (stated !== undefined) {
    const path = posix.join(stated, "Cargo.toml");
    const found = readIfInside(context, path);
    return found === undefined ? undefined : parseRelatedToml({ path, text: found }, Manifest);
  }
  for (const file of context.readUpward("Cargo.toml")) {
    const above = file.text.includes("workspace") ? parseRelatedToml(file, Manifest) : undefined;
    if (above?.workspace) return above;
  }
  return undefined;
}

/** `[patch.crates-io]`, by the crate's own name. */
function patchesIn({ patch }: Manifest) {
  const specs = [...patch].flatMap(([index, table]) => (index === CRATES_IO || isCratesIo(index) ? [...table] : []));
  return new Map(specs.map(([key, spec]) => [spec.package ?? key, spec]));
}

/** Path dependencies are members without being listed. */
function membersOf({ workspace }: Manifest, declarations: Declaration[]) {
  const tidy = (folder: string) => posix.join(folder.replaceAll("\\", "/"), ".").replace(/\/$/, "");
  const listed = new Set(workspace?.members.map(tidy));
  const reached = declarations.flatMap(({ spec }) => (spec.path === undefined ? [] : [tidy(spec.path)]));
  const excluded = (workspace?.exclude ?? []).map(tidy).filter((folder) => !listed.has(folder));
  const members = new Set([...listed, ...reached.filter((folder) => !folder.startsWith(".."))]);
  members.delete(".");
  return [...members, ...excluded.map((folder) => `!${folder}`)];
}

export const cargoToml: Format = {
  id: "cargo-toml",
  files: ["Cargo.toml"],
  statesSources: true,
  limits: "Optional dependencies and those of every target count, whichever features are on.",
  parse(source, context) {
    const { data: manifest, lineOf } = parseToml(source, Manifest);
    const own = manifest.package ?? manifest.project;
    const declarations = [...declaredIn(manifest), ...offeredIn(manifest, context)];
    if (!own && !manifest.workspace && !declarations.length) {
      throw new InputError("not a Cargo manifest: it has neither [package] nor [workspace]", { line: 1 });
    }
    const root = workspaceRoot(manifest, context);
    const patches = patchesIn(root ?? manifest);
    let settings: ReturnType<typeof allSettings> | undefined;

    function sourceOf({ git, registry, "registry-index": index }: Spec): DependencySource | undefined {
      if (git !== undefined) return { kind: "git", url: git };
      if (index !== undefined) return registryAt(index);
      if (registry === undefined || registry === CRATES_IO) return undefined;
      return (settings ??= allSettings(context)).registryNamed(registry);
    }

    const dependencies: Dependency[] = [];
    const links: Link[] = [];
    const warnings: Warnings = [];
    for (const { key, spec: written, path, role } of declarations) {
      const line = lineOf(...path);
      const spec = written.workspace ? root?.workspace?.dependencies.get(key) : written;
      if (!spec) {
        // It may be a private or a local crate, so its name is not looked up.
        warnings.push({ message: `${key} is inherited, but no workspace in the project declares it`, line });
        const source = registryAt("an unknown workspace");
        dependencies.push({ name: key, version: null, source, line, ...role });
        continue;
      }
      const name = spec.package ?? key;
      const chosen = (spec.path === undefined && !sourceOf(spec) && patches.get(name)) || spec;
      if (chosen.path !== undefined && chosen.git === undefined) {
        // A path that stands in the workspace's root starts there.
        if (!role.offered) links.push({ ...(chosen === written ? { folder: chosen.path } : { name }), dev: role.dev });
        continue;
      }
      const version = chosen.git === undefined ? pinnedVersion(spec.version ?? "") : null;
      dependencies.push({ name, version, constraint: spec.version, source: sourceOf(chosen), line, ...role });
    }
    const replaced = [...manifest.replace.keys()].map((id) => id.split("#").at(-1)!.split(/[:@]/)[0]!);
    const patched = [...manifest.patch.values()].flatMap((specs) =>
      [...specs].map(([key, spec]) => spec.package ?? key),
    );
    return {
      dependencies,
      warnings,
      members: membersOf(manifest, declarations),
      localNames: own?.name && !dependencies.some(({ name }) => name === own.name) ? [own.name] : [],
      unpublished: own?.publish === false,
      links,
      // A patch of crates.io has been applied above, so a lockfile that lacks it is out of date.
      overrides: [...replaced, ...patched.filter((name) => !patches.has(name))].map((name) => ({ name })),
    };
  },
};
