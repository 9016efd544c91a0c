import * as v from "valibot";
import type { Dependency, Format, Link } from "../contract.ts";
import { parseJson } from "../syntax/json.ts";
import { isPackageName, isVirtual, pinnedVersion } from "./constraint.ts";
import { Requirements } from "./package.ts";
import { Repositories, sourceAmong, userRepositories } from "./repositories.ts";

const ComposerJson = v.object({
  name: v.optional(v.string()),
  require: Requirements,
  "require-dev": Requirements,
  replace: Requirements,
  provide: Requirements,
  repositories: Repositories,
});

export const composerJson: Format = {
  id: "composer-json",
  files: ["composer.json"],
  limits:
    "Without a lockfile, every package that a custom `composer` repository could serve counts as private; " +
    "narrow it with `only`. A `vcs` repository is matched to a package by its name.",
  parse(text, context) {
    const { data, lineOf } = parseJson(text, ComposerJson);
    const repositories = [...data.repositories, ...userRepositories(context)];
    const localNames = [...(data.name ? [data.name] : []), ...Object.keys({ ...data.replace, ...data.provide })];
    const own = new Set(localNames.map((name) => name.toLowerCase()));
    const dependencies: Dependency[] = [];
    const links: Link[] = [];
    for (const section of ["require", "require-dev"] as const) {
      for (const [name, constraint] of Object.entries(data[section])) {
        const key = name.toLowerCase();
        if (!isPackageName(key) || isVirtual(key) || own.has(key)) continue;
        const [dev, line] = [section === "require-dev", lineOf(section, name)];
        const source = sourceAmong(repositories, key, context);
        if (source === "local") links.push({ name, dev });
        else dependencies.push({ name, version: pinnedVersion(constraint), constraint, source, dev, line });
      }
    }
    const members = data.repositories.filter(({ type }) => type === "path").map(({ url }) => url);
    return { dependencies, localNames, links, members };
  },
};
