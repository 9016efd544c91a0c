// Many projects in, one view out.
import { once } from "../../model/once.ts";
import { byText } from "../../inventory/graph.ts";
import { TOOL } from "../../model/version.ts";
import { idsOf, matchProjects } from "./identity.ts";
import { type Project, type Trouble, union } from "./project.ts";
import type { ReportSet } from "./read.ts";
import type { Changes, Fleet, FleetProject, PackageStanding, ProjectChange, SharedPackage, Totals } from "./result.ts";
import { addCounts, gradeOf, GRADES, noCounts, totalOf } from "./standing.ts";

type Ids = Map<Project, string>;

const grade = ({ counts, incomplete }: Project) => gradeOf(counts, incomplete);
const gravity = (trouble: PackageStanding | undefined) => (trouble ? { yellow: 1, red: 2 }[trouble.colour] : 0);
const byName = (a: PackageStanding, b: PackageStanding) => byText(a.name, b.name) || byText(a.ecosystem, b.ecosystem);

function totalsOf(projects: Project[]): Totals {
  const grades = { none: 0, bronze: 0, silver: 0, gold: 0 };
  for (const project of projects) grades[grade(project)]++;
  return {
    projects: projects.length,
    grades,
    counts: projects.map(({ counts }) => counts).reduce(addCounts, noCounts()),
  };
}

function projectRows(projects: Project[], ids: Ids): FleetProject[] {
  return projects
    .map((project) => {
      const { name, file, asOf, incomplete, gate, counts, ungraded } = project;
      return {
        id: ids.get(project)!,
        project: name,
        file: file.path,
        asOf,
        grade: grade(project),
        incomplete,
        gate,
        counts,
        ungraded,
      };
    })
    .sort(
      (a, b) =>
        GRADES.indexOf(a.grade) - GRADES.indexOf(b.grade) ||
        b.counts.red - a.counts.red ||
        b.counts.yellow - a.counts.yellow ||
        byText(a.id, b.id),
    );
}

function ecosystemRows(projects: Project[]): Fleet["ecosystems"] {
  const rows = new Map<string, Fleet["ecosystems"][number]>();
  for (const [ecosystem, counts] of projects.flatMap(({ byEcosystem }) => [...byEcosystem])) {
    const row = once(rows, ecosystem, () => ({ ecosystem, projects: 0, counts: noCounts() }));
    row.projects++;
    addCounts(row.counts, counts);
  }
  return [...rows.values()].sort((a, b) => totalOf(b.counts) - totalOf(a.counts) || byText(a.ecosystem, b.ecosystem));
}

function sharedPackages(projects: Project[], ids: Ids): SharedPackage[] {
  const shared = new Map<string, SharedPackage>();
  for (const project of projects) {
    for (const [
      key,
      { ecosystem, name, colour, reasons, successor, versions, direct, role, failsGate },
    ] of project.troubled) {
      const row = once(shared, key, (): SharedPackage => ({
        ecosystem,
        name,
        colour,
        reasons,
        successor: null,
        usedBy: [],
      }));
      if (colour === "red") row.colour = colour;
      row.reasons = union(row.reasons, reasons);
      row.successor ??= successor ?? null;
      row.usedBy.push({ project: ids.get(project)!, versions, direct, role, failsGate });
    }
  }
  for (const { usedBy } of shared.values()) usedBy.sort((a, b) => Number(b.direct) - Number(a.direct));
  return [...shared.values()].sort(
    (a, b) => b.usedBy.length - a.usedBy.length || gravity(b) - gravity(a) || byName(a, b),
  );
}

function changeOf(project: string, after: Project, before: Project): ProjectChange {
  const listed = (troubles: [string, Trouble][]) =>
    troubles
      .map(([, { ecosystem, name, colour }]) => ({ ecosystem, name, colour }))
      .sort((a, b) => gravity(b) - gravity(a) || byName(a, b));
  const graver = (one: Project, other: Project) =>
    [...one.troubled].filter(([key, trouble]) => gravity(trouble) > gravity(other.troubled.get(key)));
  // What a scan could not see has not been mended.
  const mended = after.incomplete ? [] : graver(before, after).filter(([key]) => !after.unknown.has(key));
  return {
    project,
    grade: { before: grade(before), after: grade(after) },
    worse: listed(graver(after, before)),
    better: listed(mended),
  };
}

function changesOf(current: Project[], ids: Ids, earlier: Project[]): Changes {
  const pairs = matchProjects(current, earlier);
  const [matched, earlierIds] = [new Set(pairs.values()), idsOf(earlier)];
  const fall = ({ grade: { before, after } }: ProjectChange) => GRADES.indexOf(before) - GRADES.indexOf(after);
  return {
    before: totalsOf(earlier),
    added: current.filter((project) => !pairs.has(project)).map((project) => ids.get(project)!),
    removed: earlier.filter((project) => !matched.has(project)).map((project) => earlierIds.get(project)!),
    projects: [...pairs]
      .map(([after, before]) => changeOf(ids.get(after)!, after, before))
      .filter((change) => fall(change) || change.worse.length || change.better.length)
      .sort((a, b) => fall(b) - fall(a) || b.worse.length - a.worse.length || byText(a.project, b.project)),
  };
}

export function mergeFleet(current: ReportSet, previous?: ReportSet): Fleet {
  const ids = idsOf(current.projects);
  const projects = current.projects.toSorted((a, b) => byText(ids.get(a)!, ids.get(b)!));
  return {
    schemaVersion: 1,
    tool: TOOL,
    asOf:
      projects
        .flatMap(({ asOf }) => asOf ?? [])
        .sort()
        .at(-1) ?? null,
    summary: totalsOf(projects),
    errors: [...current.errors, ...(previous?.errors ?? [])],
    credits: [...new Set(projects.flatMap(({ credits }) => credits))],
    projects: projectRows(projects, ids),
    ecosystems: ecosystemRows(projects),
    troubled: sharedPackages(projects, ids),
    changes: previous?.projects.length ? changesOf(projects, ids, previous.projects) : null,
  };
}
