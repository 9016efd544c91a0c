// The staged dependency files in groups, and what their paths and their text tell without a full parse.
import { basename, dirname, resolve } from "node:path";
import type { Ecosystem } from "../../resolvers/contract.ts";
import { bytesOrNothing, isInside, textOrNothing, toPosix } from "../files/file-tree.ts";
import type { GitTree } from "../files/git-tree.ts";
import { select } from "../files/tracked.ts";
import { readFile } from "../inventory/read-file.ts";
import { once } from "../model/once.ts";
import { mentions, patternOf } from "./name-search.ts";
import type { Change } from "./states.ts";

/** The files of one ecosystem in one folder, which are parsed together or not at all. */
export interface Group {
  folder: string;
  /** Absent for an SBOM or a runtime's pin. */
  ecosystem?: Ecosystem;
  paths: string[];
  manifests: string[];
  isLocked: boolean;
  /** The paths that its manifests seem to name, and those that the files at these paths name in turn. */
  references: Set<string>;
}

/** What a manifest may include, or a package manager read its settings from. */
export const SUPPORTING =
  /(^|[/\\])(\.(npm|yarn)rc[\w.]*|\.bundle[/\\]config)$|\.(txt|in|pip|props|targets|gradle|kts|properties|toml|xml|cfg|conf|config|ini)$/i;
/** With more names than this, most files would be found to have one. */
const MOST_NAMES = 200;

async function findReferences({ manifests, references }: Group, index: GitTree) {
  const files = new Set(manifests);
  for (const file of files) {
    for (const word of (await textOrNothing(index, file))?.match(/[\w@./\\-]+/g) ?? []) {
      if (!word.includes("..") && !SUPPORTING.test(word)) continue;
      const path = resolve(dirname(file), word.replaceAll("\\", "/"));
      references.add(path);
      if (SUPPORTING.test(path) && index.idOf(path)) files.add(path);
    }
  }
}

export async function groupsOf({ checkout: { index }, changed, paths, options }: Change): Promise<Group[]> {
  const formats = options.formats!;
  const byKey = new Map<string, Group>();
  // Excluded files count: a workspace's excluded members are read.
  const filter = { wanted: formats.wanted, excluded: () => false, recursive: true, onUnreadable() {} };
  const all = [...index.paths(), ...changed];
  for (const path of new Set(paths.flatMap((target) => select(all, target.path, filter, () => [])))) {
    const { ecosystem, format } = formats.readerOf(toPosix(path), path) ?? {};
    const folder = dirname(path);
    const create = () => ({
      folder,
      ecosystem,
      paths: [],
      manifests: [],
      isLocked: false,
      references: new Set<string>(),
    });
    const group = once(byKey, ecosystem ? `${ecosystem.id} ${folder}` : path, create);
    group.paths.push(path);
    if (format && !format.locks) group.manifests.push(path);
    group.isLocked ||= !!format?.locks?.length && !!index.idOf(path);
  }
  const groups = [...byKey.values()];
  await index.load(groups.flatMap(({ manifests }) => manifests));
  for (const group of groups) await findReferences(group, index);
  return groups;
}

/** Whether `other` may be the workspace or a member of `group`, or hold its lockfile or its manifest. */
export function mayBelongTo(group: Group, other: Group): boolean {
  const [isAway, isOtherAway] = [group, other].map(({ isLocked, manifests }) => isLocked && !manifests.length);
  // Of any ecosystem: Kotlin's build scripts are the manifests of an npm lockfile.
  if (isAway && !other.isLocked && other.manifests.length) return true;
  if (!group.ecosystem || other.ecosystem !== group.ecosystem) return false;
  if (isInside(other.folder, group.folder)) return true;
  return other.isLocked ? !!isOtherAway && !group.isLocked : isInside(group.folder, other.folder);
}

/** A file's name counts too: a .NET project has no other. */
async function searchIn(index: GitTree, path: string) {
  const bytes = (await bytesOrNothing(index, path)) ?? new Uint8Array();
  return (names: string[]) => patternOf(names).test(basename(path)) || mentions(bytes, names);
}

/** The groups whose text has one of the names. With `oneEach`, only the first for each name. */
export async function mentioning(names: Set<string>, groups: Group[], index: GitTree, oneEach: boolean) {
  if (!names.size || names.size > MOST_NAMES) return names.size ? groups : [];
  await index.load(groups.flatMap(({ paths }) => paths));
  const [sought, found] = [new Set(names), new Set<Group>()];
  for (const group of groups) {
    const included = [...group.references].filter((path) => SUPPORTING.test(path) && index.idOf(path));
    for (const path of new Set([...group.paths, ...included])) {
      const has = sought.size && (await searchIn(index, path));
      if (!has || !has([...sought])) continue;
      found.add(group);
      for (const name of oneEach ? sought : []) if (has([name])) sought.delete(name);
    }
  }
  return [...found];
}

/** The groups that have one of the names as their own. It parses only the manifests that mention one. */
export async function defining(names: Set<string>, groups: Group[], { checkout: { index: tree }, options }: Change) {
  const { machine = { env: {} }, formats } = options;
  const [pattern, found] = [patternOf(names), new Set<Group>()];
  for (const group of names.size ? groups : []) {
    for (const path of group.manifests) {
      if (!(await searchIn(tree, path))([...names])) continue;
      const read = () => readFile({ tree, machine }, path, formats!.readerOf(toPosix(path), path)!);
      // One that cannot be read defines nothing in a full parse either.
      const file = await Promise.resolve(tree.reading(read)).catch(() => undefined);
      if (file?.parsed.localNames?.some((name) => pattern.test(name))) found.add(group);
    }
  }
  return [...found];
}
