// Finds and reads the project's config and its baseline, on disk or as git has them.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { InputError } from "../../resolvers/errors.ts";
import { diskTree } from "../files/disk-tree.ts";
import { type FileTree, foldersUpward, posixRelative, readText, repositoryTop } from "../files/file-tree.ts";
import type { GitTree } from "../files/git-tree.ts";
import { parseNamedFile, readNamedFile, usageErrorIn } from "../files/named-files.ts";
import { mistake } from "../model/errors.ts";
import { parseBaseline } from "./baseline-file.ts";
import { type Config, CONFIG_NAME, NO_CONFIG, parseConfig } from "./config-files.ts";
import { ProjectConfig } from "./schema.ts";

/** Where to look. */
export interface PolicyPlaces {
  /** The files that flags name. `false`: read no baseline. */
  config?: string;
  baseline?: string | false;
  /** The config is the nearest at or above one of these, within its repository. */
  folders: string[];
}

export interface PolicyFiles {
  project: Config<ProjectConfig>;
  /** Where the baseline should be. */
  baselineFile?: string;
  /** Absent if there is no such file. */
  baseline?: Set<string>;
}

/** One state of a repository. A file that a flag names comes from it only if `index` tracks the file. */
export interface Revision {
  tree: FileTree;
  index: GitTree;
}

function parseIn<T>(tree: FileTree, path: string, parse: (text: string) => T): T | undefined {
  try {
    const text = readText(tree, path);
    return text === undefined ? undefined : parse(text);
  } catch (error) {
    throw error instanceof InputError ? usageErrorIn(posixRelative(".", path), error) : error;
  }
}

const configIn = (tree: FileTree, file: string) =>
  parseIn(tree, file, (text) => parseConfig(ProjectConfig, file, () => text));

function read({ config, baseline: named, folders }: PolicyPlaces, revision?: Revision): PolicyFiles {
  const treeAt = (top: string) => (revision?.tree.top === top ? revision.tree : diskTree(top));
  function tracked(file: string) {
    const path = existsSync(file) ? realpathSync(file) : resolve(file);
    return revision?.index.idOf(path) ? path : undefined;
  }

  function findConfig(): Config<ProjectConfig> {
    if (config !== undefined) {
      const path = tracked(config);
      if (path) return configIn(revision!.tree, path) ?? NO_CONFIG;
      return parseConfig(ProjectConfig, resolve(config), () => readNamedFile(config));
    }
    for (const folder of folders) {
      const top = repositoryTop(folder) ?? folder;
      for (const above of foldersUpward(folder, top)) {
        const found = configIn(treeAt(top), join(above, CONFIG_NAME));
        if (found) return { ...found, top };
      }
    }
    return NO_CONFIG;
  }

  const project = findConfig();
  const configured = project.values.gate?.baseline;
  const baselineFile = named || (configured && resolve(project.folder, configured));
  if (!baselineFile || named === false) return { project, baselineFile };
  const path = tracked(baselineFile);
  let baseline;
  if (!named && project.top) baseline = parseIn(treeAt(project.top), baselineFile, parseBaseline);
  else if (path) baseline = parseIn(revision!.tree, path, parseBaseline);
  else if (named || existsSync(baselineFile)) baseline = parseNamedFile(baselineFile, parseBaseline);
  return { project, baselineFile, baseline };
}

export const readPolicyFiles = async (places: PolicyPlaces, revision?: Revision) =>
  revision ? revision.tree.reading(() => read(places, revision)) : read(places);

/** What the file holds that a config names. A scanned project chooses it, so it must be a baseline inside that project. */
export function baselineToReplace(file: string, top: string | undefined): Set<string> {
  const refusal = (cause: string) => mistake(posixRelative(".", file), `${cause}, so no baseline was written there`);
  const nearest = realpathSync(foldersUpward(file).find(existsSync)!);
  const within = top ? posixRelative(realpathSync(top), nearest) : "";
  if (/(^|\/)(\.\.|\.git)(\/|$)/i.test(within) || isAbsolute(within)) throw refusal("it lies outside the project");
  try {
    const text = existsSync(file) ? readNamedFile(file) : "";
    return /^[\s{}]*$/.test(text) ? new Set() : parseBaseline(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Writing it anew is how a merge conflict in a baseline is resolved.
    const isConflicted = error.message.includes("merge conflict") && readFileSync(file).includes('"baselineVersion"');
    if (isConflicted) return new Set();
    throw refusal(`it is no baseline that this upkeep reads (${error.message})`);
  }
}
