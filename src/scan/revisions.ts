// `--since` and `--staged`: the inventory now, and the one that it is compared with.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { openCheckout } from "../files/checkout.ts";
import { isInside, posixRelative, repositoryTop, textOrNothing, toPosix } from "../files/file-tree.ts";
import { fetchCommand } from "../files/git-blobs.ts";
import type { GitTree } from "../files/git-tree.ts";
import { folderOf, type PathTarget } from "../files/named-files.ts";
import type { Formats } from "../inventory/formats.ts";
import { emptyInventory, type Inventory } from "../inventory/inventory.ts";
import { isPathTarget, type Target } from "../inventory/targets.ts";
import { UsageError } from "../model/errors.ts";
import type { Loosening, Problem } from "../model/result.ts";
import { some } from "../reports/text.ts";
import { beforeNextCommit, type Earlier, whereBranchLeft } from "./earlier.ts";
import { findLoosenings } from "./policy-change.ts";
import type { Session } from "./session.ts";
import { type Change, type State, statesOf, together } from "./states.ts";
import { touchedStates } from "./touched.ts";

export interface Comparison extends Omit<Earlier, "commits"> {
  current: Inventory;
  before: Inventory;
  loosened: Loosening[];
}

/** Git knows a folder by its real path alone. */
function byRealFolder({ kind, path }: PathTarget): PathTarget {
  return { kind, path: kind === "folder" ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path)) };
}

function repositoryOf(targets: Target[], flag: string) {
  const paths = targets.filter(isPathTarget).map(byRealFolder);
  if (paths.length < targets.length)
    throw new UsageError(`${flag} compares files, so it cannot take a package or a repository`);
  const first = paths[0]!;
  const top = repositoryTop(folderOf(first));
  if (!top) throw new UsageError(`${flag} needs a git repository, and ${first.path} is not in one`);
  if (!paths.every((target) => isInside(top, target.path)))
    throw new UsageError(`${flag} needs all targets to be in one git repository`);
  return { top, paths };
}

/** An SBOM with a name of its own is known by its text, and git alone has that of a file that is not on disk. */
async function sniffInGit(tree: GitTree, changed: string[], formats: Formats) {
  const absent = changed.filter((path) => tree.idOf(path) && formats.mayBeSbom(toPosix(path)) && !existsSync(path));
  await tree.load(absent);
  for (const path of absent) formats.sniff(path, (await textOrNothing(tree, path)) ?? "");
  // Any JSON file could be one, which is no reason to ask for them all.
  for (const path of absent) if (!formats.wanted(toPosix(path), path)) tree.lacking.delete(path);
}

/** Git would fetch them by the clone's own config, which can name programs and holds credentials. So the user must. */
function assertHeld(trees: GitTree[], changed: string[]) {
  const lacking = trees.flatMap((tree) => [...tree.lacking].map((path) => ({ path, id: tree.idOf(path)! })));
  if (!lacking.some(({ path }) => changed.includes(path))) return;
  const needed = lacking.filter(({ path }) => changed.some((other) => isInside(dirname(path), other)));
  const files = some([...new Set(needed.map(({ path }) => posixRelative(".", path)))], 3);
  throw new UsageError(
    `this partial clone lacks a version of ${files} that the comparison needs, and upkeep does not fetch with a ` +
      `clone's own settings. Run \`${fetchCommand(needed.map(({ id }) => id))}\`, and then upkeep again.`,
  );
}

/** Those that an earlier state had too, in a file of the same text. They are not this change's fault. */
async function inherited(kind: "errors" | "warnings", now: State, before: State[]): Promise<Problem[]> {
  const found = new Set<Problem>();
  for (const problem of now.inventory[kind]) {
    const text = await textOrNothing(now.tree, resolve(problem.file));
    for (const { tree, inventory } of before) {
      for (const { file, message } of inventory[kind])
        if (message === problem.message && (await textOrNothing(tree, resolve(file))) === text) found.add(problem);
    }
  }
  return [...found];
}

async function settleProblems(now: State, before: State[], against: string, staged: boolean): Promise<Inventory> {
  const { errors, warnings, notes } = now.inventory;
  const old = await inherited("errors", now, before);
  // A hook shows only the warnings that this commit causes.
  const known = staged ? await inherited("warnings", now, before) : [];
  const lost = before
    .flatMap(({ inventory }) => inventory.errors)
    .filter(({ file }) => ![...errors, ...warnings].some((problem) => problem.file === file))
    .filter(({ message }) => !old.some((problem) => problem.message === message))
    .map(({ file, message }) => `${file} cannot be read as of ${against} (${message}), so its packages count as new.`);
  return {
    ...now.inventory,
    errors: errors.filter((error) => !old.includes(error)),
    warnings: [...warnings.filter((warning) => !known.includes(warning)), ...old],
    notes: [...notes, ...new Set(lost)],
  };
}

/** Submodules that point elsewhere now, and whose files nobody has checked out. */
function unseenSubmodules({ checkout, trees, paths }: Change): Problem[] {
  return [...checkout.index.submodules]
    .filter(([, commit]) => !trees.some(({ submodules }) => [...submodules.values()].includes(commit)))
    .filter(([path]) => repositoryTop(path) !== path && paths.some((target) => isInside(target.path, path)))
    .map(([path]) => ({
      file: posixRelative(".", path),
      message:
        "this submodule has changed and is not checked out, so it was not scanned; run `git submodule update --init`",
    }));
}

export async function compare(session: Session, targets: Target[]): Promise<Comparison> {
  const { settings, inventory: options } = session;
  const { since, staged } = settings;
  const { top, paths } = repositoryOf(targets, since ? "--since" : "--staged");
  const opened = session.checkout?.tree.top === top ? session.checkout : undefined;
  const checkout = opened ?? (await openCheckout(top, staged));
  const { commits, against, doubt } = await (since ? whereBranchLeft(top, since) : beforeNextCommit(top, checkout));
  const { index } = checkout;
  const trees = await Promise.all(commits.map(checkout.treeAt));
  const isChanged = (path: string) => !trees.length || trees.some((tree) => tree.idOf(path) !== index.idOf(path));
  const changed = [...new Set([index, ...trees].flatMap((tree) => tree.paths().filter(isChanged)))];
  const formats = options.formats!;
  for (const tree of [index, ...trees]) await sniffInGit(tree, changed, formats);
  const folders = paths.map(({ path }) => path);
  const isPolicyKept = staged && changed.every((path) => formats.wanted(toPosix(path), path));
  const loosened = isPolicyKept ? [] : await findLoosenings(settings.policyPlaces, folders, checkout, trees);

  const change = { paths, checkout, trees, changed, staged, options };
  const states = await (staged ? touchedStates(change) : statesOf(change));
  if (!states) return { current: emptyInventory(), before: emptyInventory(), against, loosened };
  const { now, before } = states;
  assertHeld([index, ...trees], changed);
  const current = await settleProblems(now, before, against, staged);
  if (!staged) current.warnings.push(...unseenSubmodules(change));
  return { current, before: together(before), against, doubt, loosened };
}
