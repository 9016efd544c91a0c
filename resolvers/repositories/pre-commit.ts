import * as v from "valibot";
import type { Dependency, Format } from "../contract.ts";
import { validate } from "../syntax/validate.ts";
import { parseYamlDocuments } from "../syntax/yaml.ts";
import { repositoryAt } from "./location.ts";
import { revisionAt } from "./revision.ts";

const Repos = v.array(v.object({ repo: v.string(), rev: v.nullish(v.string()), sha: v.nullish(v.string()) }));
const Config = v.nullable(v.object({ repos: v.nullable(Repos, []) }), { repos: [] });

export const preCommit: Format = {
  id: "pre-commit",
  files: [".pre-commit-config.yaml", ".pre-commit-config.yml"],
  role: "tooling",
  mayBeEmpty: true,
  limits: "`additional_dependencies` are not read. A mirror is judged, and not the program that it wraps.",
  parse(text) {
    const lines = text.split("\n");
    const dependencies = parseYamlDocuments(text, v.unknown()).flatMap((document) => {
      // The first versions had a bare list, and `sha` for `rev`.
      const top = Array.isArray(document.data) ? [] : ["repos"];
      const repos = top.length ? validate(Config, document).data.repos : validate(Repos, document).data;
      return repos.flatMap(({ repo, rev, sha }, index): Dependency | [] => {
        // `local`, `meta` and a folder have no colon.
        const found = repo.includes(":") && repositoryAt(repo);
        if (!found) return [];
        const [ref, lineOf] = [rev ?? sha, (key: string) => document.lineOf(...top, index, key)];
        return { ...found, ...(ref ? revisionAt(ref, lines, lineOf("rev")) : { version: null }), line: lineOf("repo") };
      });
    });
    return { dependencies };
  },
};
