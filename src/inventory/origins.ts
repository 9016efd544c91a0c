// All that a folder knows of where its packages come from: the tools' settings, and every upkeep.toml in it.
import { basename, dirname, join } from "node:path";
import * as v from "valibot";
import type { DependencySource, Ecosystem } from "../../resolvers/contract.ts";
import { InputError, messageOf } from "../../resolvers/errors.ts";
import { identityOf } from "../../resolvers/identity.ts";
import { parseToml } from "../../resolvers/syntax/toml.ts";
import { diskTree } from "../files/disk-tree.ts";
import { type FileTree, foldersUpward, isInside, posixRelative, readText, repositoryTop } from "../files/file-tree.ts";
import { namesIn } from "../files/user-files.ts";
import { matcherOf } from "../model/name-pattern.ts";
import { once } from "../model/once.ts";
import { CONFIG_NAME } from "../settings/config-files.ts";
import { privateNamesOf } from "../settings/names.ts";
import { indexFormats } from "./formats.ts";
import type { InventoryOptions } from "./inventory.ts";
import { createOriginRule, type Provenance } from "./origin.ts";
import { contextFor, withLocalFiles } from "./read-file.ts";
import { type Notebook, SILENT } from "./notebook.ts";
import { attempt, type Reading, readTarget } from "./read-target.ts";

export type ProvenanceOf = (name: string, source?: DependencySource) => Provenance;

/** Settings that cannot be read may hide a private registry. The error is reported, so no advice is needed. */
const UNREADABLE: DependencySource = { kind: "registry", url: "unreadable-settings", declaredPrivate: true };
const PrivateList = v.object({ private: v.optional(v.array(v.string()), []) });

export function createOrigins(options: InventoryOptions) {
  const { ecosystems, mirrors = [], privateNames = [], machine = { env: {} }, base = process.cwd() } = options;
  const rule = createOriginRule(mirrors, privateNames);
  const [unread, seen] = [new Set<string>(), new Set<string>()];
  const lists: { file: string; matches: ReturnType<typeof matcherOf>; isLocal: boolean }[] = [];

  function patternsIn(text = "") {
    if (!text.includes("private")) return [];
    const { data: values, lineOf } = parseToml(text, PrivateList);
    try {
      return privateNamesOf({ values, lineOf, folder: ".", placeOf: () => "private" }, ecosystems);
    } catch (error) {
      throw new InputError(messageOf(error), { line: lineOf("private") });
    }
  }

  /** Reads the `private` list of each upkeep.toml that the walker has passed, and of those at or above a folder. */
  async function readLists(reading: Reading, folder: string) {
    for (const above of foldersUpward(folder, reading.tree.top)) unread.add(join(above, CONFIG_NAME));
    for (const file of unread.difference(seen)) {
      seen.add(file);
      const patterns = await attempt(reading, file, () => patternsIn(readText(withLocalFiles(reading.tree), file)));
      // A name is as secret in one folder as in the next. But one folder's `*` must not end the checks of all others.
      for (const pattern of patterns ?? [{ glob: "*" }])
        lists.push({ file, matches: matcherOf(pattern), isLocal: !/[a-z\d]/i.test(pattern.glob) });
    }
    unread.clear();
  }

  /** Makes a package private if one of the `private` lists that were read so far names it. */
  function listed(provenance: Provenance, { id }: Ecosystem, name: string, path: string): Provenance {
    if (!lists.length || (provenance.origin === "private" && !provenance.privateAddress)) return provenance;
    const list = lists.find(
      ({ file, matches, isLocal }) =>
        matches({ ecosystem: id, name, version: null }) && (!isLocal || isInside(dirname(file), path)),
    );
    if (!list) return provenance;
    const file = posixRelative(base, list.file);
    // `--config` is how CI keeps a change from loosening the gate. The name stays here, but does not pass unchecked.
    const cure = options.hasNamedConfig
      ? `Copy the private list of ${file} to the file that --config names.`
      : undefined;
    return { origin: "private", privateHost: `a source that ${file} calls private`, mirrorAdvice: cure };
  }

  /** The same tree, whose walk also notes each upkeep.toml. */
  const watching = (tree: FileTree): FileTree => ({
    ...tree,
    async list(folder, filter) {
      const isConfig = (path: string) => path.endsWith(CONFIG_NAME) && basename(path) === CONFIG_NAME;
      const wanted = (posixPath: string, path: string) => isConfig(path) || filter.wanted(posixPath, path);
      const paths = await tree.list(folder, { ...filter, wanted });
      for (const path of paths.filter(isConfig)) unread.add(path);
      return paths.filter((path) => !isConfig(path));
    },
  });

  /** For the entries of one file. If each records its source, the settings matter only beside a declared mirror. */
  async function at(reading: Reading, path: string, ecosystem: Ecosystem, hasSources = false): Promise<ProvenanceOf> {
    await readLists(reading, dirname(path));
    const read = () =>
      ecosystem.defaultSource?.(contextFor(withLocalFiles(reading.tree), path, machine)) ?? (() => undefined);
    const configured =
      hasSources && !mirrors.length ? undefined : ((await attempt(reading, path, read)) ?? (() => UNREADABLE));
    return (name, source) => {
      const setting = source && !mirrors.length ? undefined : configured?.(name);
      return listed(rule(ecosystem, name, source ?? setting, setting), ecosystem, name, path);
    };
  }

  async function learnFromFolder(ecosystem: Ecosystem, notebook: Notebook): Promise<ProvenanceOf> {
    const here = process.cwd();
    const repository = repositoryTop(here);
    const formats = indexFormats([ecosystem]);
    const tree = watching(options.tree ?? diskTree(repository ?? here));
    const reading = { tree, machine, ecosystems: [ecosystem], formats, excluded: () => false, notebook: SILENT };
    // Any other folder may be as large as a whole disk.
    const isProject = () =>
      namesIn(here).some((name) => name === CONFIG_NAME || formats.wanted(name, join(here, name)));
    const top = repository && repository !== machine.home ? repository : isProject() && here;
    const own = await at({ ...reading, notebook }, join(here, "-"), ecosystem);
    const kept = new Map<string, Provenance>();
    const files = top ? (await readTarget(reading, { kind: "folder", path: top })).files : [];
    await readLists(reading, here);
    for (const { path, parsed } of files) {
      const provenanceOf = await at(reading, path, ecosystem);
      for (const { name, source } of parsed.dependencies) {
        const provenance = provenanceOf(name, source);
        if (provenance.origin === "private") kept.set(identityOf(ecosystem, name), provenance);
      }
    }
    return (name, source) => (source ? undefined : kept.get(identityOf(ecosystem, name))) ?? own(name, source);
  }

  const learned = new Map<Ecosystem, Promise<ProvenanceOf>>();
  /** For names that stand in no file. One that the project in the working folder keeps private stays so. */
  const named = (ecosystem: Ecosystem, notebook = SILENT) =>
    once(learned, ecosystem, () => learnFromFolder(ecosystem, notebook));

  return { watching, at, named, listed, hasLists: () => lists.length > 0 };
}
