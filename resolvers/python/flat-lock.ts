// What poetry.lock, pdm.lock and pylock.toml share: a list of packages that refer to each other by name.
import type { Dependency, DependencySource, ParsedFile } from "../contract.ts";
import { normaliseName } from "./requirement.ts";

export interface LockedPackage {
  name: string;
  version?: string;
  source: DependencySource | "local" | undefined;
  dev: boolean | undefined;
  needs: string[];
  line: number | undefined;
}

export function fromPackages(packages: LockedPackage[]): ParsedFile {
  // One version may have several entries, for its extras or markers. One of them may be a folder.
  const entries = Map.groupBy(packages, ({ name, version = "", source }) =>
    [normaliseName(name), version, source !== "local" && source?.kind === "git" ? source.url : ""].join(" "),
  );
  const dependencies: Dependency[] = [];
  const localNames: string[] = [];
  for (const group of entries.values()) {
    const { source, version = null, line, ...first } = group.find((entry) => entry.source !== "local") ?? group[0]!;
    const name = normaliseName(first.name);
    if (source === "local") {
      localNames.push(name);
      continue;
    }
    const needs = new Set(group.flatMap((entry) => entry.needs.map(normaliseName)));
    needs.delete(name);
    dependencies.push({
      name,
      version: source && source.kind !== "registry" ? null : version,
      source,
      line,
      dev: group.some((entry) => entry.dev === false) ? false : first.dev,
      dependsOn: [...needs],
    });
  }
  return { dependencies, localNames };
}
