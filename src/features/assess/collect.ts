// Collects the facts that the chosen indicators need, and no others.
import { join } from "node:path";
import type { CollectOptions } from "../../evidence/options.ts";
import { posixRelative } from "../../files/file-tree.ts";
import { gitTree } from "../../files/git-tree.ts";
import { type InventoryOptions, takeInventory } from "../../inventory/inventory.ts";
import { pathTest } from "../../settings/path-rules.ts";
import { findBinaries } from "./binaries.ts";
import { listFiles } from "./blobs.ts";
import type { Checkout } from "./checkout.ts";
import type { CostlyFacts, Facts, Need } from "./contract.ts";
import { lazily, settle } from "./known.ts";
import { isCore } from "./layout.ts";
import { readLocalFacts } from "./local-facts.ts";
import { findMarks } from "./marks.ts";
import { createRemoteFacts } from "./remote-facts.ts";
import { findUnlicensed } from "./reuse.ts";
import { searchHistory } from "./secrets.ts";

export interface AssessOptions {
  inventory: InventoryOptions;
  collect: CollectOptions;
  settings: { testKeys: string[] };
}

type Finders = { [Name in Need]: () => Promise<Exclude<CostlyFacts[Name]["value"], undefined>> };

export async function collectFacts(checkout: Checkout, needs: Set<Need>, options: AssessOptions): Promise<Facts> {
  const { top, commit } = checkout;
  const [tree, entries] = await Promise.all([gitTree(top, commit), listFiles(top, commit)]);
  const local = await readLocalFacts(checkout, tree, entries, options.collect);
  const reading = {
    ...options.inventory,
    tree,
    base: top,
    excluded: (path: string, isFolder: boolean) =>
      !isCore(posixRelative(top, path)) || !!options.inventory.excluded?.(path, isFolder),
  };
  const inventory = lazily(() => takeInventory([{ kind: "folder", path: top }], reading));
  const remote = createRemoteFacts(checkout, local, reading, options.collect);

  const finders: Omit<Finders, "secrets"> = {
    ...remote,
    marks: () => findMarks(checkout),
    binaries: () => findBinaries(top, entries),
    unlicensed: () => findUnlicensed(checkout, entries, local.texts),
    advisories: async () => remote.advisories(await inventory()),
    async dependencies() {
      const { packages, errors } = await inventory();
      const direct = packages.flatMap(({ direct: isDirect, name, locations, role }) =>
        isDirect && role !== "tooling" ? locations.map(({ file }) => ({ name, file })) : [],
      );
      return { direct, unread: [...new Set(errors.map(({ file }) => file))] };
    },
  };
  const ifNeeded = async <T>(need: Need, find: () => Promise<T>) =>
    needs.has(need) ? settle(find) : { why: "not needed" };
  const found = await Promise.all(
    Object.entries(finders).map(async ([need, find]) => [need, await ifNeeded<unknown>(need as Need, find)]),
  );
  const holdsTestKeys = pathTest(options.settings.testKeys, [top]);
  const search = { signal: options.collect.signal, accepts: (path: string) => holdsTestKeys(join(top, path), false) };
  // Last, since it keeps the thread busy and requests in flight would time out.
  const secrets = await ifNeeded("secrets", async () => {
    const history = await searchHistory(top, commit, search);
    const isIdle = (pattern: string) =>
      !pattern.startsWith("!") && !history.accepted.some((path) => pathTest([pattern], [top])(join(top, path), false));
    return { ...history, idlePatterns: history.gap ? [] : options.settings.testKeys.filter(isIdle) };
  });
  return { ...local, ...(Object.fromEntries(found) as CostlyFacts), secrets };
}
