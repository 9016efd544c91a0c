// A lockfile gives the versions. Its manifests decide what is direct, what it is for, and where it comes from.
import { some } from "../../metrics/words.ts";
import type { Dependency, Role } from "../../resolvers/contract.ts";
import { reachable } from "../../resolvers/lock-graph.ts";
import { hasLeftGit, hasLeftPublic, hasSource, hasVersion } from "../../resolvers/lock-match.ts";
import { once } from "../model/once.ts";
import { roleOf, ROLES, stronger, weaker } from "../model/roles.ts";
import { keyIn, type ReadFile, withEntries } from "./read-file.ts";
import { isLockfile, isManifest, localNameTest, locks, type Neighbours } from "./workspaces.ts";

/** How a lockfile answers one entry of a manifest, the best first. */
const ANSWERS = ["locked", "transitive", "other range", "other package", "missing"] as const;
type Answer = (typeof ANSWERS)[number];

const MISMATCHES: [Answer, string][] = [
  ["missing", "not in the lockfile, which may be out of date"],
  ["other package", "the lockfile is out of date, and has another version or source of"],
  ["other range", "the lockfile is out of date, and has a version outside the range of"],
  ["transitive", "the lockfile is out of date, and does not list as direct"],
];
const GUESS = "no manifest says which of its packages are direct, so this is a guess: ";

/** The first of the tests that any entry passes narrows them down. */
const narrowed = (entries: Dependency[], ...tests: ((entry: Dependency) => unknown)[]) =>
  entries.length < 2 ? entries : (tests.map((test) => entries.filter(test)).find(({ length }) => length) ?? entries);

function graphOf(lockfile: ReadFile) {
  const entries = lockfile.parsed.dependencies;
  const byName = Map.groupBy(entries, ({ name }) => keyIn(lockfile, name));
  for (const entry of entries.filter(({ provides }) => provides))
    for (const name of entry.provides!) once(byName, keyIn(lockfile, name), () => []).push(entry);
  let byKey: Map<string, Dependency[]> | undefined;
  let needed: Set<Dependency> | undefined;
  function needsOf({ dependsOn = [] }: Dependency) {
    const needs: Dependency[] = [];
    for (const key of dependsOn) {
      byKey ??= Map.groupBy(entries, (each) => each.key ?? each.name);
      for (const entry of byKey.get(key) ?? []) needs.push(entry);
    }
    return needs;
  }
  return {
    entries,
    hasEdges: entries.some(({ dependsOn }) => dependsOn?.length),
    needsOf,
    named: (name: string) => byName.get(keyIn(lockfile, name)),
    isNeeded: (entry: Dependency) => (needed ??= new Set(entries.flatMap(needsOf))).has(entry),
  };
}
type Graph = ReturnType<typeof graphOf>;

/** Finds the entries that each manifest entry means, and how well they fit it. */
function matchEntries(lockfile: ReadFile, graph: Graph, manifests: ReadFile[]) {
  const { ecosystem, format } = lockfile;
  const namesOf = (names: string[]) => new Set(names.map((name) => keyIn(lockfile, name)));
  const overrides = manifests.flatMap(({ parsed }) => parsed.overrides ?? []);
  const overridden = new Map(overrides.map(({ name, by = name }) => [keyIn(lockfile, name), by]));
  const fromGit = namesOf(
    manifests.flatMap(({ parsed }) =>
      parsed.dependencies.flatMap((each) => (each.source?.kind === "git" ? each.name : [])),
    ),
  );

  // A workspace's members ask for the same ranges over and over, and reading one is slow.
  const known = new Map<string, boolean>();
  const satisfies = (version: string, range: string) =>
    once(known, `${version} ${range}`, () => ecosystem!.satisfies(version, range));
  const rules = { ...ecosystem!, satisfies };

  function match(wanted: Dependency, manifest: ReadFile): { entries: Dependency[]; answer: Answer } {
    const key = keyIn(lockfile, wanted.name);
    const candidates = graph.named(overridden.get(key) ?? key) ?? graph.named(key);
    if (!candidates) return { entries: [], answer: "missing" };
    const isFromThere = (entry: Dependency) =>
      hasSource(entry, wanted) &&
      !hasLeftPublic(entry, wanted, ecosystem!.publicHosts) &&
      !(manifest.format.statesSources && hasLeftGit(entry, wanted) && !fromGit.has(key) && !graph.isNeeded(entry));
    const isRaised = ({ version }: Dependency) =>
      format.raises && wanted.version && ecosystem!.compareVersions(version ?? "", wanted.version) > 0;
    // What stands in under another name has version numbers of its own.
    const fits = (entry: Dependency) =>
      keyIn(lockfile, entry.name) !== key ||
      (isFromThere(entry) && (hasVersion(entry, wanted, rules) || isRaised(entry)));
    const fitting = candidates.filter(fits);
    const entries = narrowed(
      narrowed(fitting.length && !overridden.has(key) ? fitting : candidates, ({ direct }) => direct),
      ({ answers }) => wanted.constraint !== undefined && answers?.includes(wanted.constraint),
      ({ source }) => (source?.kind === "git") === (wanted.source?.kind === "git"),
    );
    if (!fitting.length && !overridden.has(key))
      return {
        entries,
        answer: wanted.version === null && candidates.some(isFromThere) ? "other range" : "other package",
      };
    return { entries, answer: entries.every(({ direct }) => direct === false) ? "transitive" : "locked" };
  }

  return manifests.flatMap((manifest) =>
    [...Map.groupBy(manifest.parsed.dependencies, ({ name }) => name).values()].flatMap((choices) => {
      const matches = choices.map((wanted) => ({ manifest, wanted, ...match(wanted, manifest) }));
      // One name may stand on both sides of a condition, and a lockfile takes one side.
      const isAnswered = matches.some(({ answer }) => answer === "locked");
      for (const each of matches)
        if (isAnswered || (each.wanted.direct === false && each.entries.length)) each.answer = "locked";
      return matches;
    }),
  );
}
type Match = ReturnType<typeof matchEntries>[number];

function markDirect(
  lockfile: ReadFile,
  { entries, hasEdges, needsOf, isNeeded }: Graph,
  matches: Match[],
  isStray: boolean,
) {
  const chosen = matches.filter(({ wanted }) => wanted.direct !== false);
  // The manifest's own entry takes the place of one that it no longer asks for.
  for (const match of chosen)
    for (const entry of match.entries) if (match.answer === "other package") entry.direct = false;
  for (const match of chosen)
    for (const entry of match.entries) if (match.answer !== "other package") entry.direct = true;
  const open = entries.filter(({ direct }) => direct === undefined);
  const isExplained = chosen.some((match) => match.entries.length);
  // Borrowed manifests may be only some of a lockfile's own, so what nothing else needs stays direct.
  if (isExplained && !(isStray && hasEdges)) {
    for (const entry of open) entry.direct = false;
  } else if (open.length) {
    const below = reachable(
      entries.filter((entry) => !isNeeded(entry)),
      needsOf,
    );
    for (const entry of open) entry.direct = !isNeeded(entry) || !below.has(entry);
    const message = GUESS + (hasEdges ? "those that no other package in it needs" : "all of them");
    if (!isExplained && open.some(({ role }) => !role)) (lockfile.parsed.warnings ??= []).push({ message });
  }
}

/** What was taken out of the manifest is direct no more. That is certain only if all that the lockfile serves was read. */
function markRemoved(lockfile: ReadFile, { entries }: Graph, matches: Match[]) {
  const { manifests = [], parsed: locked } = lockfile;
  const own = new Set(manifests.flatMap(({ parsed }) => parsed.localNames ?? []).map((name) => keyIn(lockfile, name)));
  const isAllRead =
    manifests.length === 1 &&
    manifests.every(({ format, parsed }) => format.statesSources && !parsed.warnings?.length && !parsed.companions) &&
    ![lockfile, ...manifests].some(({ parsed }) => parsed.asksElsewhere) &&
    !locked.members?.length &&
    (locked.localNames ?? []).every((name) => own.has(keyIn(lockfile, name)));
  if (!isAllRead) return;
  const asked = new Set(matches.flatMap((match) => match.entries.map(({ name }) => name)));
  const removed = entries.filter(({ direct, name }) => direct && !asked.has(name));
  if (!removed.length) return;
  for (const entry of removed) entry.direct = false;
  const message = `the lockfile is out of date, and lists as direct what its manifest does not ask for: ${listOf(removed)}`;
  (locked.warnings ??= []).push({ message, line: removed[0]!.line });
}

/** Each entry gets the strongest role of those that lead to it. What only excluded members lead to is dropped. */
function markRoles(lockfile: ReadFile, { entries, hasEdges, needsOf }: Graph, matches: Match[], isStray: boolean) {
  const own = isStray ? lockfile.role : matches.map(({ manifest }) => manifest.role).reduce(stronger, lockfile.role);
  const [asked, excluded] = [new Map<Dependency, Role>(), new Set<Dependency>()];
  for (const { manifest, wanted, entries: meant } of matches) {
    for (const entry of meant) {
      if (wanted.offered || (wanted.direct === false && !entry.direct)) continue;
      const role = isStray ? weaker(own, roleOf(wanted)) : roleOf(wanted);
      if (manifest.isExcluded) excluded.add(entry);
      else asked.set(entry, stronger(role, asked.get(entry) ?? role));
    }
  }
  // The lockfile's own marks hold, but for what a manifest has moved to a stronger use since.
  const moved = [...asked].flatMap(([entry, role]) => (stronger(role, roleOf(entry)) === roleOf(entry) ? [] : entry));
  const outdated = reachable(moved, needsOf);
  const roots = new Map(asked);
  for (const entry of entries) {
    // With no edges, only the lockfile knows whether a package that tests ask for ships too.
    const isShipped = !hasEdges && entry.dev === false && asked.get(entry) === "dev";
    if (isShipped || (entry.direct && !asked.has(entry) && !excluded.has(entry)))
      roots.set(entry, weaker(own, roleOf(entry)));
  }
  const reached = new Map<Dependency, Role>();
  for (const role of ROLES) {
    const next = (entry: Dependency) => (reached.has(entry) ? undefined : needsOf(entry));
    const starts = [...roots].flatMap(([entry, its]) => (its === role ? entry : []));
    for (const entry of reachable(starts, next)) if (!reached.has(entry)) reached.set(entry, role);
  }
  const dropped = reachable(excluded, needsOf);
  lockfile.parsed.dependencies = entries.filter((entry) => reached.has(entry) || !dropped.has(entry));
  for (const entry of lockfile.parsed.dependencies) {
    const found = reached.get(entry) ?? own;
    const role = outdated.has(entry) ? found : weaker(found, roleOf(entry));
    if (excluded.has(entry) && !asked.has(entry)) entry.direct = false;
    // An example's or a tool's choice is not direct for what ships.
    else if (asked.has(entry) && weaker(asked.get(entry)!, "dev") !== "dev" && asked.get(entry) !== role)
      entry.direct = false;
    if (role === "runtime" && !(matches.length && reached.has(entry))) continue;
    entry.dev = role !== "runtime";
    entry.role = role === "runtime" || (role === "dev" && own === "runtime") ? undefined : role;
  }
}

const listOf = (entries: Dependency[]) => some([...new Set(entries.map(({ name }) => name))], 5);

/** A manifest, cut down to the entries that no lockfile answers. */
function remainderOf(manifest: ReadFile, lockfiles: ReadFile[], answers: Map<Dependency, Answer>): ReadFile {
  const { dependencies, warnings = [] } = manifest.parsed;
  const answerTo = (entry: Dependency) => answers.get(entry) ?? "missing";
  // What the manifest computes, a whole lockfile has spelled out, so its own warnings no longer matter.
  const isWhole = lockfiles.some((lockfile) => locks(lockfile, manifest) && !lockfile.format.partial);
  const listed = isWhole ? dependencies.filter(({ direct }) => direct !== false) : dependencies;
  const mismatches = MISMATCHES.flatMap(([answer, words]) => {
    const entries = answer === "missing" && !isWhole ? [] : listed.filter((entry) => answerTo(entry) === answer);
    return entries.length ? [{ message: `${words}: ${listOf(entries)}`, line: entries[0]!.line }] : [];
  });
  const open = listed.filter((entry) => answerTo(entry) === "missing" || answerTo(entry) === "other package");
  return withEntries(manifest, open, isWhole ? mismatches : [...warnings, ...mismatches]);
}

/** The files of one workspace. */
export function reconcileWithLockfiles(workspace: ReadFile[], { around, members }: Neighbours) {
  const isLocal = localNameTest(workspace);
  const [lockfiles, manifests] = [workspace.filter(isLockfile), workspace.filter(isManifest)];
  const answers = new Map<Dependency, Answer>();
  for (const lockfile of lockfiles.filter(({ format }) => format.locks!.length)) {
    const graph = graphOf(lockfile);
    lockfile.manifests = manifests.filter((file) => locks(lockfile, file));
    let matches = matchEntries(lockfile, graph, lockfile.manifests).filter(
      ({ wanted, answer }) => answer === "locked" || !isLocal(wanted),
    );
    for (const { wanted, answer } of matches)
      if (ANSWERS.indexOf(answer) < ANSWERS.indexOf(answers.get(wanted) ?? "missing")) answers.set(wanted, answer);
    matches.push(...matchEntries(lockfile, graph, members(lockfile)).filter(({ answer }) => answer === "locked"));
    const isStray = !lockfile.manifests.length && graph.entries.some(({ direct }) => direct === undefined);
    for (const borrowed of isStray ? around(lockfile) : []) {
      // It may be for another platform or compiler, so another version is no mismatch.
      matches = matchEntries(lockfile, graph, borrowed)
        .filter(({ entries, manifest }) => entries.length && (manifest.role !== "sample" || lockfile.role === "sample"))
        .map((match) => ({ ...match, answer: "locked" }));
      if (matches.length) break;
    }
    markRemoved(lockfile, graph, matches);
    markDirect(lockfile, graph, matches, isStray);
    markRoles(lockfile, graph, matches, isStray);
  }
  const scanned = manifests
    .filter(({ isExcluded }) => !isExcluded)
    .map((file) =>
      withEntries(
        file,
        file.parsed.dependencies.filter((entry) => !isLocal(entry)),
      ),
    );
  return [...lockfiles, ...scanned.map((manifest) => remainderOf(manifest, lockfiles, answers))];
}
