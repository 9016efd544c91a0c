// `--since` and `--staged`: the inventory now, and the one that it is compared with.
import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UsageError } from "../model/errors.ts";
import { runGit } from "../git/run.ts";
import { isInside, posixRelative, repositoryTop, toPosix } from "../files/file-tree.ts";
import { indexFormats } from "../inventory/formats.ts";
import { type GitTree, gitTree, resolveCommit } from "../files/git-tree.ts";
import { type Inventory, type InventoryOptions, takeInventory } from "../inventory/inventory.ts";
import type { PathTarget } from "../files/named-files.ts";
import { isPathTarget, type Target } from "../inventory/targets.ts";

export interface Comparison {
  current: Inventory;
  before: Inventory;
  /** What `before` is, for the report. */
  against: string;
}

export const emptyInventory = (): Inventory => ({ packages: [], runtimes: [], errors: [], warnings: [], notes: [] });

/** Git knows a folder by its real path alone. */
function byRealFolder({ kind, path }: PathTarget): PathTarget {
  return { kind, path: kind === "folder" ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path)) };
}

function repositoryOf(targets: Target[], flag: string) {
  const paths = targets.filter(isPathTarget).map(byRealFolder);
  if (paths.length < targets.length)
    throw new UsageError(`${flag} compares files, so it cannot take a package or a repository`);
  const { kind, path } = paths[0]!;
  const top = repositoryTop(kind === "folder" ? path : dirname(path));
  if (!top) throw new UsageError(`${flag} needs a git repository, and ${path} is not in one`);
  if (!paths.every((target) => isInside(top, target.path)))
    throw new UsageError(`${flag} needs all targets to be in one git repository`);
  return { top, paths };
}

function inventoryAt(tree: GitTree | undefined, paths: PathTarget[], options: InventoryOptions) {
  const present = paths.filter(({ kind, path }) => kind === "folder" || tree?.idOf(path));
  return tree ? takeInventory(present, { ...options, tree }) : emptyInventory();
}

/** What any of several earlier states had is not new. */
const together = (all: Inventory[]): Inventory => ({
  ...emptyInventory(),
  packages: all.flatMap(({ packages }) => packages),
  runtimes: all.flatMap(({ runtimes }) => runtimes),
  errors: all.flatMap(({ errors }) => errors),
});

/** A scan enters submodules, which a commit only points to. Gives what those that it entered held then. */
async function submodulesAt(tree: GitTree, current: Inventory, options: InventoryOptions): Promise<Inventory[]> {
  if (!tree.submodules.size) return [];
  const found = [...current.packages, ...current.runtimes].flatMap(({ locations }) => locations);
  const files = [...new Set(found.map(({ file }) => file))].map((file) => resolve(file));
  const inventories: Inventory[] = [];
  for (const [path, commit] of tree.submodules) {
    if (repositoryTop(path) !== path || !files.some((file) => isInside(path, file))) continue;
    if (await resolveCommit(path, commit)) {
      const inner = await gitTree(path, commit);
      inventories.push(await inventoryAt(inner, [{ kind: "folder", path }], options));
      inventories.push(...(await submodulesAt(inner, current, options)));
    } else {
      const message = `this clone of the submodule lacks commit ${commit}`;
      inventories.push({ ...emptyInventory(), errors: [{ file: posixRelative(".", path), message }] });
    }
  }
  return inventories;
}

/** Says why old packages count as new, where the earlier state of their file is lost. */
function comparison(current: Inventory, before: Inventory, against: string): Comparison {
  const notes = before.errors
    .filter(({ file }) => ![...current.errors, ...current.warnings].some((problem) => problem.file === file))
    .map(({ file, message }) => `${file} cannot be read as of ${against} (${message}), so its packages count as new.`);
  return { current: { ...current, notes: [...current.notes, ...new Set(notes)] }, before, against };
}

export async function compareWithRef(ref: string, targets: Target[], options: InventoryOptions): Promise<Comparison> {
  const { top, paths } = repositoryOf(targets, "--since");
  const [commit, merging] = await Promise.all([resolveCommit(top, ref), resolveCommit(top, "MERGE_HEAD")]);
  if (!commit) {
    throw new UsageError(
      `--since ${ref}: this clone has no such commit. If it is shallow, fetch the ref first ` +
        `(git fetch --depth=1 origin BRANCH, then --since FETCH_HEAD) or the whole history ` +
        `(git fetch --unshallow; fetch-depth: 0 on GitHub, GIT_DEPTH: 0 on GitLab).`,
    );
  }
  // From where the branches parted: a package that the other branch has dropped since is not this one's addition.
  const fork = await runGit(["merge-base", commit, "HEAD", ...(merging ? [merging] : [])], { cwd: top });
  const tree = await gitTree(top, fork.code === 0 ? fork.stdout.toString().trim() : commit);
  const current = await takeInventory(paths, options);
  const before = [await inventoryAt(tree, paths, options), ...(await submodulesAt(tree, current, options))];
  return comparison(current, together(before), ref);
}

/** Undefined if no file that we read is staged. */
export async function compareStaged(targets: Target[], options: InventoryOptions): Promise<Comparison | undefined> {
  const { top, paths } = repositoryOf(targets, "--staged");
  // Only a failure is worth a second call, to learn whether this is the first commit.
  const headTree = gitTree(top, "HEAD").catch(async (error: unknown) => {
    if (await resolveCommit(top, "HEAD")) throw error;
    return undefined;
  });
  const [staged, head] = await Promise.all([gitTree(top, "staged"), headTree]);
  const isChanged = (path: string) => staged.idOf(path) !== head?.idOf(path);
  const { formats = indexFormats(options.ecosystems) } = options;
  const changed = staged.paths().filter((path) => isChanged(path) && formats.wanted(toPosix(path), path));
  await staged.dropAnnounced(changed);
  if (!changed.some((path) => staged.idOf(path))) return undefined;

  // What a merge brings in was committed before, on the other branch.
  const [merged, current, atHead] = await Promise.all([
    resolveCommit(top, "MERGE_HEAD").then((commit) => (commit ? gitTree(top, commit) : undefined)),
    inventoryAt(staged, paths, options),
    inventoryAt(head, paths, options),
  ]);
  const before = together([atHead, await inventoryAt(merged, paths, options)]);
  // A file that this commit leaves alone is not its fault, and must not block it.
  const isOurs = ({ file }: { file: string }) =>
    isChanged(resolve(file)) && staged.idOf(resolve(file)) !== merged?.idOf(resolve(file));
  const warnings = [...current.warnings.filter(isOurs), ...current.errors.filter((error) => !isOurs(error))];
  const errors = current.errors.filter(isOurs);
  return comparison({ ...current, warnings, errors }, before, merged ? "HEAD and MERGE_HEAD" : "HEAD");
}
