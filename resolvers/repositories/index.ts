import type { Ecosystem } from "../contract.ts";
import { firstRepository } from "../repository-url.ts";
import { SEMANTIC } from "../versioning.ts";
import { gitmodules } from "./gitmodules.ts";
import { normaliseName, sourcesAround, urlOf } from "./location.ts";
import { preCommit } from "./pre-commit.ts";
import { compositeAction, workflow } from "./workflow.ts";

const namedByRepository = {
  publicHosts: [],
  nameKey: (name: string) => name.toLowerCase(),
  defaultSource: sourcesAround,
  repositoryOf: (name: string) => firstRepository([{ link: urlOf(name), foundBy: "its name", declared: true }]),
  ...SEMANTIC,
};

export const actions: Ecosystem = {
  id: "actions",
  aliases: ["github-actions"],
  // The standard has no type for actions. This is the one that GitHub's own SBOMs use.
  purlType: "githubactions",
  formats: [workflow, compositeAction],
  limits: "OSV knows an action by one spelling only, so a name in another letter case gets no advisories.",
  ...namedByRepository,
};

export const repository: Ecosystem = {
  id: "repository",
  aliases: [],
  purlType: "github",
  formats: [preCommit, gitmodules],
  normaliseName,
  ...namedByRepository,
};
