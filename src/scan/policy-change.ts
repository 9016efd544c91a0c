// Whether a change loosens the policy that it is judged by.
import { basename, dirname } from "node:path";
import type { Checkout } from "../files/checkout.ts";
import { isInside, posixRelative } from "../files/file-tree.ts";
import type { GitTree } from "../files/git-tree.ts";
import { UsageError } from "../model/errors.ts";
import type { Loosening } from "../model/result.ts";
import { CONFIG_NAME } from "../settings/config-files.ts";
import { looseningsOf } from "../settings/loosening.ts";
import { type PolicyFiles, type PolicyPlaces, readPolicyFiles } from "../settings/policy-files.ts";

const keyOf = ({ file, change }: Loosening) => `${file}\n${change}`;

/** `file` is the config to blame if a state cannot be read. */
async function looseningsAt(
  places: PolicyPlaces,
  checkout: Checkout,
  tree: GitTree,
  file?: string,
): Promise<Loosening[]> {
  const read: PolicyFiles[] = [];
  try {
    for (const revision of [{ ...checkout, tree }, checkout]) read.push(await readPolicyFiles(places, revision));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return file ? [{ file, change: `its two states cannot be compared (${error.message})` }] : [];
  }
  const [was, now] = read as [PolicyFiles, PolicyFiles];
  const { config, baseline } = looseningsOf(was, now);
  // If the nearest config is gone, the one above it has taken over.
  const isGone = !now.project.file || (was.project.file && !isInside(was.project.folder, now.project.folder));
  return [
    ...config.map((change) => ({ file: (isGone ? was : now).project.file!, change })),
    ...baseline.map((change) => ({ file: posixRelative(".", now.baselineFile!), change })),
  ];
}

/** For this run's own config, and for those of the projects below `folders`. */
export async function findLoosenings(own: PolicyPlaces, folders: string[], checkout: Checkout, earlier: GitTree[]) {
  const { index } = checkout;
  async function against(tree: GitTree) {
    const configs = [...new Set([...tree.paths(), ...index.paths()])].filter((path) => basename(path) === CONFIG_NAME);
    const isMoved = (path: string) =>
      !(tree.idOf(path) && index.idOf(path)) &&
      configs.some((other) => tree.idOf(other) === index.idOf(path) && index.idOf(other) === tree.idOf(path));
    const found = await looseningsAt(own, checkout, tree, own.config ?? CONFIG_NAME);
    for (const path of configs) {
      if (isMoved(path) || !folders.some((folder) => isInside(folder, path))) continue;
      // One that is broken and untouched, as test data may be, is not worth a word at every commit.
      const blamed = tree.idOf(path) === index.idOf(path) ? undefined : posixRelative(".", path);
      found.push(...(await looseningsAt({ folders: [dirname(path)] }, checkout, tree, blamed)));
    }
    return new Map(found.map((loosening) => [keyOf(loosening), loosening]));
  }
  const all: Map<string, Loosening>[] = [];
  for (const tree of earlier) all.push(await against(tree));
  // What one side of a merge had already is not the merge's doing.
  return [...(all[0]?.values() ?? [])].filter((loosening) => all.every((found) => found.has(keyOf(loosening))));
}
