// From the files of a tree to its projects: the role of each, the names that are their own, and what is left to list.
import { dirname, resolve } from "node:path";
import type { Dependency, Role } from "../../resolvers/contract.ts";
import { reachable } from "../../resolvers/lock-graph.ts";
import { roleOf, stronger, weaker } from "../model/roles.ts";
import type { PathRule } from "../settings/path-rules.ts";
import { createPlacer, isDeepInTests, type Placed } from "./folder-roles.ts";
import { keyIn, type ReadFile, withEntries } from "./read-file.ts";
import type { Found } from "./read-target.ts";
import { reconcileWithLockfiles } from "./reconcile.ts";
import { groupByWorkspace, isLockfile, isManifest, namesOf, neighboursIn } from "./workspaces.ts";

/** A file that another has read as part of itself is not counted again. Of files that include each other, one stays. */
function withoutIncluded(files: ReadFile[], roleAt: (path: string) => Role) {
  const included = new Set<string>();
  const widestFirst = files.toSorted((a, b) => (b.parsed.includes?.length ?? 0) - (a.parsed.includes?.length ?? 0));
  for (const { path, folder, parsed, format } of widestFirst) {
    if (included.has(path)) continue;
    for (const other of (parsed.includes ?? []).map((file) => resolve(folder, file))) {
      // An example that includes what ships does not make a sample of it.
      const isCovered = format.joins || stronger(roleAt(path), roleAt(other)) === roleAt(path);
      if (other !== path && isCovered) included.add(other);
    }
  }
  return files.filter(({ path }) => !included.has(path));
}

/** A file that joins projects, as go.work does, stands for one manifest of each. */
function joinedIn(file: ReadFile): ReadFile[] {
  if (!file.format.joins) return [file];
  const { dependencies, links = [], includes = [] } = file.parsed;
  const entries = Map.groupBy(dependencies, (entry) => entry.file);
  const linked = Map.groupBy(links, (link) => link.file);
  const members = includes.map((member) => {
    const path = resolve(file.folder, member);
    const own = entries.get(member)?.map((entry) => ({ ...entry, file: undefined })) ?? [];
    return { ...file, path, folder: dirname(path), parsed: { dependencies: own, links: linked.get(member) } };
  });
  return [{ ...file, parsed: { ...file.parsed, dependencies: [], links: [] } }, ...members];
}

/** The folders of all projects that ship: by their place, or because one that ships depends on them. */
function shippedFolders(workspaces: ReadFile[][], place: (path: string) => Placed) {
  const manifests = workspaces.flat().filter(isManifest);
  const byFolder = Map.groupBy(manifests, ({ folder }) => folder);
  const siblingsOf = new Map<ReadFile, Map<string, ReadFile>>();
  for (const workspace of workspaces) {
    const byName = new Map(workspace.filter(isManifest).flatMap((file) => namesOf(file).map((name) => [name, file])));
    for (const file of workspace) siblingsOf.set(file, byName);
  }
  function usedBy(file: ReadFile) {
    const { links = [], dependencies } = file.parsed;
    const uses: NonNullable<typeof links> = [...links, ...dependencies];
    return uses.flatMap(({ name = "", folder, dev }) => {
      const used =
        folder === undefined ? siblingsOf.get(file)!.get(keyIn(file, name))?.folder : resolve(file.folder, folder);
      return (!dev && used && byFolder.get(used)?.filter(({ path }) => !place(path).isSet)) || [];
    });
  }
  const shipped = manifests.filter(({ path }) => place(path).role === "runtime");
  return new Set([...reachable(shipped, usedBy)].map(({ folder }) => folder));
}

/** A file that only lists a workspace's members, or the tools around the code, is no project of its own. */
const isProject = ({ parsed, format }: ReadFile) =>
  !format.role && (parsed.dependencies.length > 0 || !(parsed.members?.length || format.joins));

function giveRole(file: ReadFile, role: Role) {
  file.role = role;
  // A lockfile's entries get theirs from its manifests.
  const own = isLockfile(file) && file.format.locks!.length ? "runtime" : role;
  for (const entry of file.parsed.dependencies) {
    entry.role ??= file.format.role;
    if (own !== "runtime") entry.role = weaker(own, roleOf(entry));
  }
}

/**
 * What a project of the tree publishes is no outside dependency of the others. Samples and tests borrow real names,
 * so a sample's mean nothing, and a test's mean nothing to what ships. A name that is never published holds only for
 * samples. A copy that another package needs stays.
 */
function ownPackageFilter(files: ReadFile[]) {
  const idOf = (file: ReadFile, key: string) => `${file.ecosystem?.repackages ?? file.ecosystem?.id} ${key}`;
  const definers = files.filter((file) => isManifest(file) && file.role !== "sample");
  const published = definers.filter(({ parsed }) => !parsed.unpublished);
  const idsIn = (some: ReadFile[]) => new Set(some.flatMap((file) => namesOf(file).map((key) => idOf(file, key))));
  const [sample, dev] = [idsIn(definers), idsIn(published)];
  const idsFor = { sample, tooling: dev, dev, runtime: idsIn(published.filter(({ role }) => role === "runtime")) };
  return (file: ReadFile): ReadFile => {
    const [ids, entries] = [idsFor[file.role], file.parsed.dependencies];
    const isAskedFor = ({ direct, version }: Dependency) => direct !== false || !version;
    const own = new Set(entries.filter((entry) => isAskedFor(entry) && ids.has(idOf(file, keyIn(file, entry.name)))));
    if (!own.size) return file;
    const needed = new Set(entries.flatMap((entry) => (own.has(entry) ? [] : (entry.dependsOn ?? []))));
    for (const entry of own) entry.direct = false;
    return withEntries(
      file,
      entries.filter((entry) => !own.has(entry) || needed.has(entry.key ?? entry.name)),
    );
  };
}

/** Gives the files with what they add to the inventory, and the role of any path. `top` is the folder that was asked for. */
export function resolveProjects(found: Found, top: string, rules: PathRule[]) {
  const { passedOver = [] } = found;
  const projectsAmong = (some: ReadFile[]) => [...some.filter(isProject).map(({ path }) => path), ...passedOver];
  const projectFolders = new Set(projectsAmong(found.files).map(dirname));
  const place = createPlacer(top, rules, (folder) => projectFolders.has(folder));
  const files = withoutIncluded(found.files, (path) => place(path).role).flatMap(joinedIn);
  const workspaces = groupByWorkspace(files);
  const shipped = shippedFolders(workspaces, place);
  const unreadable = new Set([...found.failed, ...found.unread]);
  const hasNothingElse = [...projectsAmong(files), ...unreadable].every((path) => place(path).role !== "runtime");

  function roleAt(path: string): Role {
    const { role, isSet } = place(path);
    if (isSet || role === "runtime") return role;
    if (unreadable.has(path) && isDeepInTests(top, path) && !hasNothingElse) return "sample";
    return shipped.has(dirname(path)) || (hasNothingElse && role === "sample") ? "runtime" : role;
  }

  for (const file of files) giveRole(file, roleAt(file.path));
  const neighbours = neighboursIn(workspaces);
  const reconciled = workspaces.flatMap((workspace) => reconcileWithLockfiles(workspace, neighbours));
  return { files: reconciled.filter(({ isContext }) => !isContext).map(ownPackageFilter(files)), roleAt };
}
