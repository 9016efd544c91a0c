// Which manifests belong to which lockfile, and what they add to it.
import type { Dependency, Ecosystem } from "../../resolvers/contract.ts";
import { reachable } from "../../resolvers/lock-graph.ts";
import { foldersUpward, posixRelative } from "../files/file-tree.ts";
import type { ReadFile } from "./read-file.ts";

const isLockfile = (file: ReadFile) => !!file.format.locks;

function memberTest(files: ReadFile[]) {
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

/** Groups one ecosystem's files: a folder with a lockfile stands alone, and any other joins the workspace that lists it. */
export function groupByWorkspace(files: ReadFile[]): ReadFile[][] {
  const byFolder = Map.groupBy(files, ({ folder }) => folder);
  const listsMember = new Map([...byFolder].map(([folder, here]) => [folder, memberTest(here)]));
  function rootOf(folder: string): string {
    if (byFolder.get(folder)!.some(isLockfile)) return folder;
    const parent = foldersUpward(folder)
      .slice(1)
      .find((above) => listsMember.get(above)?.(posixRelative(above, folder)));
    return parent ? rootOf(parent) : folder;
  }
  return [...Map.groupBy(files, ({ folder }) => rootOf(folder)).values()];
}

/** Of several locked versions, those that a manifest's entry means. */
function pickVersions(candidates: Dependency[], { constraint, version, source }: Dependency, ecosystem?: Ecosystem) {
  const tests = [
    (entry: Dependency) => constraint !== undefined && entry.answers?.includes(constraint),
    (entry: Dependency) => source?.kind === "git" && entry.source?.kind === "git",
    (entry: Dependency) => version !== null && entry.version === version,
    (entry: Dependency) => constraint !== undefined && entry.version && ecosystem?.satisfies(entry.version, constraint),
  ];
  if (candidates.length < 2) return candidates;
  return tests.map((test) => candidates.filter(test)).find((fitting) => fitting.length) ?? candidates;
}

/** Fills in `direct` and `dev` where the lockfile cannot tell. Gives the manifest entries that it has a match for. */
function markDirectAndDev(
  { parsed: { dependencies: entries }, ecosystem }: ReadFile,
  manifests: ReadFile[],
  keyOf: (name: string) => string,
) {
  const byName = Map.groupBy(entries, ({ name }) => keyOf(name));
  for (const entry of entries) {
    for (const name of entry.provides ?? [])
      if (!byName.get(keyOf(name))?.push(entry)) byName.set(keyOf(name), [entry]);
  }
  const matched = new Set<Dependency>();
  const asked = { dev: new Set<Dependency>(), runtime: new Set<Dependency>() };
  for (const wanted of manifests.flatMap(({ parsed }) => parsed.dependencies)) {
    const candidates = byName.get(keyOf(wanted.name));
    if (!candidates) continue;
    matched.add(wanted);
    if (wanted.direct === false) continue;
    for (const entry of pickVersions(candidates, wanted, ecosystem)) asked[wanted.dev ? "dev" : "runtime"].add(entry);
  }
  // Manifests that explain none of the lockfile say nothing about it, and must not make all of it transitive.
  if (asked.dev.size + asked.runtime.size)
    for (const entry of entries) entry.direct ??= asked.dev.has(entry) || asked.runtime.has(entry);

  if (entries.some(({ dev }) => dev === undefined)) {
    const byKey = Map.groupBy(entries, (entry) => entry.key ?? entry.name);
    const needsOf = ({ dependsOn }: Dependency) => dependsOn?.flatMap((key) => byKey.get(key) ?? []);
    const isDevRoot = (entry: Dependency) => entry.dev ?? (asked.dev.has(entry) && !asked.runtime.has(entry));
    const roots = entries.filter(({ direct }) => direct ?? true);
    const shipped = roots.filter((entry) => !isDevRoot(entry));
    const forRuntime = reachable(shipped, needsOf);
    for (const entry of reachable(roots.filter(isDevRoot), needsOf)) entry.dev ??= !forRuntime.has(entry);
  }
  return matched;
}

/** The files of one workspace, with each manifest cut down to the entries that no lockfile answers. */
export function reconcileWithLockfiles(workspace: ReadFile[]): ReadFile[] {
  const keyOf = (name: string) => workspace[0]!.ecosystem?.nameKey?.(name) ?? name;
  const own = new Set(workspace.flatMap(({ parsed }) => parsed.localNames ?? []).map(keyOf));
  const [lockfiles, manifests] = [workspace.filter(isLockfile), workspace.filter((file) => !isLockfile(file))];
  const locks = (lockfile: ReadFile, manifest: ReadFile) => lockfile.format.locks!.includes(manifest.format.id);
  const answered = lockfiles.map((lockfile) => {
    lockfile.manifests = manifests.filter((file) => locks(lockfile, file));
    return markDirectAndDev(lockfile, lockfile.manifests, keyOf);
  });

  const remainders = manifests.map((manifest) => {
    const { dependencies, warnings = [] } = manifest.parsed;
    const open = dependencies.filter((entry) => !own.has(keyOf(entry.name)) && !answered.some((set) => set.has(entry)));
    if (!lockfiles.some((lockfile) => locks(lockfile, manifest) && !lockfile.format.partial))
      return { ...manifest, parsed: { dependencies: open, warnings } };
    // What the manifest computes, the lockfile has spelled out, so its own warnings no longer matter.
    const unlocked = open.filter(({ direct }) => direct !== false);
    const names = unlocked.map(({ name }) => name);
    const shown = names.length > 5 ? `${names.slice(0, 5).join(", ")} and ${names.length - 5} more` : names.join(", ");
    const warning = { message: `not in the lockfile, which may be out of date: ${shown}`, line: unlocked[0]?.line };
    return { ...manifest, parsed: { dependencies: unlocked, warnings: names.length ? [warning] : [] } };
  });
  return [...lockfiles, ...remainders];
}
