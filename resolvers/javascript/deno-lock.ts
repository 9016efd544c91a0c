import * as v from "valibot";
import type { Dependency, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { parseJson } from "../syntax/json.ts";
import type { Path } from "../syntax/lines.ts";
import { checkFormat } from "../syntax/faults.ts";
import { fromJsr, readLocked, splitAt } from "./specifier.ts";
import { table } from "../syntax/table.ts";

const NEWEST = 5;

const List = v.optional(v.array(v.string()), []);
/** Until version 4 edges were a table, from alias to key. */
const Edges = v.union([
  List,
  v.pipe(
    table(v.string()),
    v.transform((edges) => [...edges.values()]),
  ),
]);
const Entries = table(
  v.object({
    dependencies: v.optional(Edges, []),
    optionalDependencies: List,
    optionalPeers: List,
    tarball: v.optional(v.string()),
  }),
);
const Sections = v.object({ specifiers: table(v.string()), jsr: Entries, npm: Entries });
const Member = v.object({ dependencies: List, packageJson: v.optional(v.object({ dependencies: List }), {}) });
const common = {
  remote: table(v.unknown()),
  workspace: v.optional(v.object({ ...Member.entries, members: table(Member) }), {}),
};

const DenoLock = v.variant("version", [
  v.object({
    ...common,
    version: v.literal("2"),
    npm: v.optional(v.object({ specifiers: table(v.string()), packages: Entries }), {}),
  }),
  v.object({ ...common, version: v.literal("3"), packages: v.optional(Sections, {}) }),
  v.object({ ...common, version: v.picklist(["4", "5"]), ...Sections.entries }),
]);

/** Brings all versions to one shape, in which a specifier such as `npm:kite@^2` leads to a key: `npm:kite@2.0.0`. */
function sectionsOf(lock: v.InferOutput<typeof DenoLock>): v.InferOutput<typeof Sections> & { path: Path } {
  if (lock.version === "3") return { ...lock.packages, path: ["packages"] };
  if (lock.version === "2") {
    const specifiers = new Map([...lock.npm.specifiers].map(([asked, key]) => [`npm:${asked}`, `npm:${key}`]));
    return { specifiers, jsr: new Map(), npm: lock.npm.packages, path: ["npm"] };
  }
  const specifiers = new Map(
    [...lock.specifiers].map(([asked, version]) => [asked, `${withoutVersion(asked)}@${version}`]),
  );
  return { ...lock, specifiers, path: [] };
}

const withoutVersion = (key: string) => key.slice(0, 4) + splitAt(key.slice(4))[0];

function checkVersion(text: string) {
  const { data, lineOf } = parseJson(text, v.object({ version: v.optional(v.string()) }));
  if (!data.version)
    throw new InputError('there is no "version": write the lockfile again with Deno 1.28 or later', { line: 1 });
  checkFormat("version", data.version, NEWEST, lineOf("version"));
}

export const denoLock: Format = {
  id: "deno-lock",
  files: ["deno.lock"],
  locks: ["package-json", "deno-json"],
  limits: "Modules imported by URL belong to no registry, and are only counted in a warning.",
  parse(text) {
    checkVersion(text);
    const { data, lineOf } = parseJson(text, DenoLock);
    const { specifiers, path, ...sections } = sectionsOf(data);
    const entries = (["jsr", "npm"] as const).flatMap((registry) =>
      [...sections[registry]].map(([id, entry]) => ({ ...entry, registry, id, key: `${registry}:${id}` })),
    );
    // An edge leaves out the version where the file has only one.
    const byName = new Map(entries.map(({ key }) => [withoutVersion(key), key]));
    const bySpecifier = (asked: string) => specifiers.get(asked) ?? byName.get(asked) ?? [];
    function byId(edge: string) {
      const [, target] = splitAt(edge);
      const key = target.startsWith("npm:") ? target : `npm:${edge}`;
      return byName.get(key) ?? key;
    }

    // What the code imports without naming it in deno.json is a specifier that no JSR package accounts for.
    const inner = new Set([...sections.jsr.values()].flatMap((entry) => entry.dependencies));
    const imported = [...specifiers.keys()].filter((asked) => !inner.has(asked) && !inner.has(withoutVersion(asked)));
    const members = [data.workspace, ...data.workspace.members.values()];
    const declared = members.flatMap((member) => [...member.dependencies, ...member.packageJson.dependencies]);
    const direct = new Set([...declared, ...imported].flatMap(bySpecifier));

    const dependencies = entries.flatMap(({ registry, id, key, tarball, ...entry }): Dependency | [] => {
      const [name, reference] = splitAt(id);
      const version = reference.split("_")[0]!;
      const found = registry === "jsr" ? fromJsr(name, version) : readLocked(name, version, tarball);
      if (!found) return [];
      const edges = [...entry.dependencies, ...entry.optionalDependencies, ...entry.optionalPeers];
      return {
        ...found,
        key,
        direct: direct.has(key),
        line: lineOf(...path, data.version === "2" ? "packages" : registry, id),
        dependsOn: edges.flatMap(registry === "jsr" ? bySpecifier : byId),
      };
    });
    const message = `modules imported by URL are not checked (${data.remote.size})`;
    return {
      dependencies,
      members: [...data.workspace.members.keys()],
      asksElsewhere: true,
      warnings: data.remote.size ? [{ message, line: lineOf("remote") }] : [],
    };
  },
};
