// Which files the hook must parse: those that the commit touched, and those that can change what it is said to add.
// The others are only searched as text. In doubt a file is parsed, which costs time and changes no result.
import { basename, dirname, resolve } from "node:path";
import { isInside, toPosix } from "../files/file-tree.ts";
import { changesSince } from "../inventory/changes.ts";
import { createPlacer } from "../inventory/folder-roles.ts";
import { isManifest } from "../inventory/workspaces.ts";
import { CONFIG_NAME } from "../settings/config-files.ts";
import { defining, type Group, groupsOf, mayBelongTo, mentioning, SUPPORTING } from "./file-groups.ts";
import { type Change, type State, type States, statesOf, together } from "./states.ts";

/** Folders that hold the settings of the project in the folder above. */
const ANNEX = /^(\..+|gradle|project|buildSrc)$/;

const refersTo = ({ references }: Group, paths: string[]) => paths.some((path) => references.has(path));

/** The names that a state defines or takes privately, which no other file then takes from a public registry. */
function keptIn({ files, inventory }: State) {
  const definers = files.filter((file) => isManifest(file) && file.role !== "sample" && !file.parsed.unpublished);
  return [
    ...definers.flatMap(
      ({ parsed, ecosystem }) => parsed.localNames?.map((name) => `own:${ecosystem?.id} ${name}`) ?? [],
    ),
    ...inventory.packages.flatMap(({ origin, ecosystem, name }) =>
      origin === "private" ? `${ecosystem} ${name}` : [],
    ),
  ];
}

const directIn = ({ inventory }: State) =>
  inventory.packages.flatMap(({ direct, ecosystem, name }) => (direct ? `${ecosystem} ${name}` : []));

/** The names whose keys are not the same in all states. A key is a word and then the name. */
function shifted({ now, before }: States, keysOf: (state: State) => string[]) {
  const keys = before.flatMap((state) => [...new Set(keysOf(state)).symmetricDifference(new Set(keysOf(now)))]);
  return keys.map((key) => key.replace(/^\S+ /, ""));
}

/** The groups that were touched, and those that take something from a file that was. */
function affected(groups: Group[], own: string[], supporting: string[], top: string) {
  const touched = groups.filter(({ paths }) => paths.some((path) => own.includes(path)));
  // A manifest with no lockfile may be a parent, whose settings other projects inherit.
  const parents = touched.filter(({ isLocked, ecosystem }) => ecosystem && !isLocked);
  const sources = [...own, ...supporting, ...parents.map(({ folder }) => folder)];
  const reaches = (folder: string, group: Group) =>
    isInside(folder !== top && ANNEX.test(basename(folder)) ? dirname(folder) : folder, group.folder);
  return groups.filter(
    (group) =>
      touched.includes(group) ||
      refersTo(group, sources) ||
      parents.some(({ ecosystem, folder }) => ecosystem === group.ecosystem && reaches(folder, group)) ||
      supporting.some((path) => reaches(dirname(path), group)),
  );
}

/** Undefined if the commit touches no dependency file, and none that one includes. */
export async function touchedStates(change: Change): Promise<States | undefined> {
  const { checkout, changed, options } = change;
  const { index } = checkout;
  const formats = options.formats!;
  const own = changed.filter((path) => formats.wanted(toPosix(path), path));
  await index.dropAnnounced(own.filter((path) => index.idOf(path)));
  const supporting = changed.filter((path) => SUPPORTING.test(path) && !own.includes(path));
  const isStarted = own.some((path) => index.idOf(path));
  if (!isStarted && !supporting.length) return undefined;

  const groups = await groupsOf(change);
  if (!isStarted && !groups.some((group) => refersTo(group, supporting))) return undefined;
  // Any config's `private` list holds for every folder.
  if (supporting.some((path) => basename(path) === CONFIG_NAME)) return statesOf(change);

  const place = createPlacer(index.top, [], () => true);
  /** Its role depends on whether a project that ships uses it. */
  const mayBeSample = ({ paths }: Group) => place(paths[0]!).role !== "runtime";
  const rest = new Set(groups);
  const parsed = new Set<string>();
  function choose(wanted: Group[]) {
    const queue = wanted.filter((group) => rest.delete(group));
    for (const group of queue) {
      for (const path of group.paths) parsed.add(path);
      const users = mayBeSample(group) ? [...rest].filter((other) => refersTo(other, [group.folder])) : [];
      queue.push(
        ...[...users, ...rest.values().filter((other) => mayBelongTo(group, other))].filter((other) =>
          rest.delete(other),
        ),
      );
    }
    return queue.length > 0;
  }

  choose(affected(groups, own, supporting, index.top));
  // At first one other project is asked about each new name: that shows most of them to be old.
  for (let isFirst = true; ; isFirst = false) {
    const states = await statesOf(change, { ...options, only: (path) => parsed.has(path) });
    if (!rest.size) return states;
    const { packages, runtimes } = changesSince(together(states.before), states.now.inventory);
    const names = new Set([...packages.map(({ name }) => name), ...shifted(states, keptIn)]);
    const linked = [states.now, ...states.before]
      .flatMap(({ files }) => files)
      .flatMap(({ folder, parsed: { links = [] } }) => links.map((link) => resolve(folder, link.folder ?? ".")));
    const more = [
      ...(await mentioning(names, [...rest], index, isFirst)),
      ...(await defining(names.union(new Set(shifted(states, directIn))), [...rest], change)),
      ...rest.values().filter((group) => mayBeSample(group) && linked.includes(group.folder)),
      ...rest
        .values()
        .filter(({ paths }) => runtimes.length && paths.some((path) => formats.runtimeReaderOf(toPosix(path)))),
    ];
    if (!choose(more)) return states;
  }
}
