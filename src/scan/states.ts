// The inventory as it is now, and as it was in each of the commits that it is compared with.
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Checkout } from "../files/checkout.ts";
import { type FileTree, foldersUpward, isInside, posixRelative, repositoryTop, toPosix } from "../files/file-tree.ts";
import { type GitTree, gitTree, resolveCommit } from "../files/git-tree.ts";
import type { PathTarget } from "../files/named-files.ts";
import { emptyInventory, type Inventory, type InventoryOptions, takeInventory } from "../inventory/inventory.ts";
import type { ReadFile } from "../inventory/read-file.ts";

export interface State {
  tree: FileTree;
  inventory: Inventory;
  files: ReadFile[];
}

export interface States {
  now: State;
  before: State[];
}

export interface Change {
  paths: PathTarget[];
  checkout: Checkout;
  /** The earlier states. */
  trees: GitTree[];
  /** Every file that is not the same in the index and in all of `trees`. */
  changed: string[];
  staged: boolean;
  options: InventoryOptions;
}

/** What any of several earlier states had is not new. */
export const together = (all: State[]): Inventory => ({
  ...emptyInventory(),
  packages: all.flatMap(({ inventory }) => inventory.packages),
  runtimes: all.flatMap(({ inventory }) => inventory.runtimes),
});

async function stateAt(tree: FileTree, paths: PathTarget[], options: InventoryOptions): Promise<State> {
  const files: ReadFile[] = [];
  return {
    tree,
    files,
    inventory: await takeInventory(paths, { ...options, tree, onFile: ({ file }) => files.push(file) }),
  };
}

const presentIn = (tree: GitTree, paths: PathTarget[]) =>
  paths.filter(({ kind, path }) => kind === "folder" || tree.idOf(path));

/** Files that have moved into the targets from elsewhere, as they were. A renamed folder adds nothing. */
async function movedFrom(tree: GitTree, { paths, changed, checkout, options }: Change): Promise<State[]> {
  const isTarget = (path: string) => paths.some((target) => isInside(target.path, path));
  const arrived = new Set(changed.filter((path) => isTarget(path) && !tree.idOf(path)).map((path) => basename(path)));
  const left = changed.filter((path) => !isTarget(path) && !checkout.index.idOf(path) && arrived.has(basename(path)));
  if (!left.length) return [];
  const excluded = (path: string, isFolder: boolean) =>
    !!options.excluded?.(path, isFolder) || !(isFolder || left.includes(path));
  return [await stateAt(tree, [{ kind: "folder", path: tree.top }], { ...options, excluded })];
}

/** A scan of the disk enters submodules, which a commit only points to. Gives what those that it entered held then. */
async function submodulesAt(tree: GitTree, entered: string[], options: InventoryOptions): Promise<State[]> {
  const states: State[] = [];
  for (const [recorded, commit] of tree.submodules) {
    const isThere = repositoryTop(recorded) === recorded;
    // One that has moved is whichever holds that commit now.
    const candidates = entered.filter((path) => (isThere ? path === recorded : !tree.submodules.has(path)));
    for (const path of candidates) {
      if (await resolveCommit(path, commit)) {
        const inner = await gitTree(path, commit);
        states.push(await stateAt(inner, [{ kind: "folder", path }], options));
        const others = entered.filter((other) => other !== path);
        states.push(...(await submodulesAt(inner, others, options)));
      } else if (isThere) {
        const errors = [
          { file: posixRelative(".", path), message: `this clone of the submodule lacks commit ${commit}` },
        ];
        states.push({ tree, files: [], inventory: { ...emptyInventory(), errors } });
      }
    }
  }
  return states;
}

function repositoriesIn({ packages, runtimes, errors }: Inventory, top: string) {
  const files = [...[...packages, ...runtimes].flatMap(({ locations }) => locations), ...errors].map(
    ({ file }) => file,
  );
  const folders = new Set([...new Set(files)].flatMap((file) => foldersUpward(dirname(resolve(file)), top)));
  return [...folders].filter((folder) => folder !== top && existsSync(join(folder, ".git")));
}

export async function statesOf(change: Change, options = change.options): Promise<States> {
  const { paths, checkout, trees, staged } = change;
  const touched = change.changed.filter((path) => options.formats!.wanted(toPosix(path), path));
  // Git fetches the earlier texts while the present ones are parsed.
  const [now] = await Promise.all([
    stateAt(checkout.tree, staged ? presentIn(checkout.index, paths) : paths, options),
    ...trees.map((tree) => tree.load(touched.filter((path) => paths.some((target) => isInside(target.path, path))))),
  ]);
  const entered =
    staged || !trees.some(({ submodules }) => submodules.size) ? [] : repositoriesIn(now.inventory, now.tree.top);
  const before: State[] = [];
  for (const tree of trees) {
    before.push(
      await stateAt(tree, presentIn(tree, paths), { ...options, edges: false }),
      ...(await movedFrom(tree, change)),
    );
    before.push(...(await submodulesAt(tree, entered, options)));
  }
  return { now, before };
}
