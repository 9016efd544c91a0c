// How much of a project a scan of the disk has seen.
import { basename, dirname } from "node:path";
import { isInside, posixRelative, repositoryTop } from "../files/file-tree.ts";
import { absentFiles, select } from "../files/tracked.ts";
import type { InventoryOptions } from "../inventory/inventory.ts";
import type { Problem } from "../model/result.ts";
import { CONFIG_NAME } from "../settings/config-files.ts";
import type { Settings } from "../settings/settings.ts";

const CAUSES = {
  sparse: "it is outside the sparse checkout, so it was not scanned",
  deleted: "git tracks it, but it is not on disk, so it was not scanned",
};

/** A warning for each dependency file in these folders that git tracks and the disk lacks. */
export async function notOnDisk(folders: string[], { formats, excluded = () => false }: InventoryOptions) {
  const wanted = (posixPath: string, path: string) =>
    basename(path) === CONFIG_NAME || formats!.wanted(posixPath, path);
  const filter = { wanted, excluded, recursive: true, onUnreadable() {} };
  const warnings = new Map<string, Problem>();
  for (const [top, starts] of Map.groupBy(folders, repositoryTop)) {
    if (!top) continue;
    const absent = await absentFiles(top);
    const byFolder = Map.groupBy(absent.keys(), dirname);
    const namesIn = (folder: string) => byFolder.get(folder)?.map((path) => basename(path)) ?? [];
    for (const path of starts.flatMap((start) => select([...absent.keys()], start, filter, namesIn)))
      warnings.set(path, { file: posixRelative(".", path), message: CAUSES[absent.get(path)!] });
  }
  return [...warnings.values()];
}

/** Whether the folders hold every package that the config speaks for. Only then can an ignore be called unused. */
export function coversProject(folders: string[], warnings: Problem[], { projectFolder, prodBy }: Settings): boolean {
  if (prodBy || warnings.some(({ message }) => Object.values(CAUSES).includes(message))) return false;
  return folders.some((folder) => isInside(folder, projectFolder ?? repositoryTop(folder) ?? process.cwd()));
}
