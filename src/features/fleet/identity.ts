// Which project a report is of: by its name, and by its file where several share one.
import type { Project } from "./project.ts";

const nameOf = ({ name }: Project) => name;
const withFile = ({ name, file }: Project) => `${name} (${file.relative})`;
const withPath = ({ name, file }: Project) => `${name} (${file.path})`;

/** Those to which `keyOf` gives a key that no other has. */
function uniqueBy(projects: Project[], keyOf: (project: Project) => string) {
  const alone = [...Map.groupBy(projects, keyOf)].filter(([, { length }]) => length === 1);
  return new Map(alone.map(([key, [project]]) => [key, project!]));
}

/** The shortest label that tells each project from the others. */
export function idsOf(projects: Project[]): Map<Project, string> {
  const labelled = [withPath, withFile, nameOf].flatMap((labelOf) => [...uniqueBy(projects, labelOf)]);
  return new Map(labelled.map(([label, project]) => [project, label]));
}

/** For each current project that has one, its earlier report. */
export function matchProjects(current: Project[], earlier: Project[]): Map<Project, Project> {
  const pairs = new Map<Project, Project>();
  for (const keyOf of [nameOf, withFile]) {
    const before = uniqueBy(earlier, keyOf);
    for (const [key, project] of uniqueBy(current, keyOf)) if (before.has(key)) pairs.set(project, before.get(key)!);
  }
  return pairs;
}
