// Which files belong together: a workspace's manifests and its lockfiles.
import { foldersUpward, posixRelative } from "../files/file-tree.ts";
import { once } from "../model/once.ts";
import { keyIn, type ReadFile } from "./read-file.ts";

export const isLockfile = (file: ReadFile) => !!file.format.locks;
export const isManifest = (file: ReadFile) => !file.format.locks;
export const locks = (lockfile: ReadFile, manifest: ReadFile) => lockfile.format.locks!.includes(manifest.format.id);

export const namesOf = (file: ReadFile) => (file.parsed.localNames ?? []).map((name) => keyIn(file, name));

/** A manifest that asks for a package of its own workspace has no dependency. */
export function localNameTest(workspace: ReadFile[]) {
  const linked = workspace.flatMap((file) => (file.parsed.links ?? []).map(({ name = "" }) => keyIn(file, name)));
  const local = new Set([...workspace.flatMap(namesOf), ...linked]);
  return ({ name }: { name: string }) => local.has(keyIn(workspace[0]!, name));
}

/** Whether the files of one folder list another, by its path from theirs. */
export function memberTest(files: ReadFile[]) {
  const clean = (glob: string) => glob.replace(/^!/, "").replace(/^(\.\/)+|\/+$/g, "");
  const globs = files.flatMap(({ parsed }) => parsed.members ?? []);
  const literal = new Set(globs.filter((glob) => !glob.startsWith("!")).map(clean));
  const compile = (patterns: string[]) => patterns.map((glob) => new Bun.Glob(clean(glob)));
  const included = compile(globs.filter((glob) => !glob.startsWith("!") && /[*?{[]/.test(glob)));
  const excluded = compile(globs.filter((glob) => glob.startsWith("!")));
  return (folder: string) =>
    literal.has(folder) ||
    (included.some((glob) => glob.match(folder)) && !excluded.some((glob) => glob.match(folder)));
}

function groupOneEcosystem(files: ReadFile[]): ReadFile[][] {
  const byFolder = Map.groupBy(files, ({ folder }) => folder);
  const roots = [...byFolder].filter(([, here]) => here.some(({ parsed }) => parsed.members?.length));
  const listsMember = new Map(roots.map(([folder, here]) => [folder, memberTest(here)]));
  function rootOf(folder: string): string {
    if (!listsMember.size) return folder;
    const parent = foldersUpward(folder)
      .slice(1)
      .find((above) => listsMember.get(above)?.(posixRelative(above, folder)));
    const here = byFolder.get(folder)!;
    if (!here.some(isLockfile)) return parent ? rootOf(parent) : folder;
    if (parent) for (const file of here.filter(isManifest)) file.listedBy = parent;
    return folder;
  }
  return [...Map.groupBy(files, ({ folder }) => rootOf(folder)).values()];
}

/** Within an ecosystem, a folder with a lockfile stands alone, and any other joins the workspace that lists it. */
export const groupByWorkspace = (files: ReadFile[]): ReadFile[][] =>
  [...Map.groupBy(files, ({ ecosystem }) => ecosystem).values()].flatMap(groupOneEcosystem);

export type Neighbours = ReturnType<typeof neighboursIn>;

/** The manifests of other workspaces that may explain a lockfile. */
export function neighboursIn(workspaces: ReadFile[][]) {
  const listed = Map.groupBy(workspaces.flat(), ({ listedBy }) => listedBy);
  let byFolder: Map<string, ReadFile[]> | undefined;
  function manifestsByFolder() {
    const index = new Map<string, ReadFile[]>();
    for (const workspace of workspaces) {
      const lockfile = workspace.find(isLockfile);
      for (const file of workspace.filter(isManifest))
        for (const folder of lockfile ? [lockfile.folder] : foldersUpward(file.folder))
          once(index, folder, () => []).push(file);
    }
    return index;
  }
  /**
   * For a lockfile with no manifest beside it: the manifests that may be its own, nearest first. For each folder on
   * the way up, these are the manifests of its workspace and all those below it that have no lockfile.
   */
  function* around(lockfile: ReadFile) {
    byFolder ??= manifestsByFolder();
    // A build script of another ecosystem may name packages too, as Kotlin's do those of npm.
    const mayBeOwn = (file: ReadFile) => (file.isGuest ? file.ecosystem === lockfile.ecosystem : locks(lockfile, file));
    for (const folder of foldersUpward(lockfile.folder)) yield byFolder.get(folder)?.filter(mayBeOwn) ?? [];
  }
  /** Its members that have a lockfile of their own too. */
  const members = (lockfile: ReadFile) => listed.get(lockfile.folder)?.filter((file) => locks(lockfile, file)) ?? [];
  return { around, members };
}
