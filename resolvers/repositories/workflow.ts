// The `uses:` of workflows and composite actions.
import * as v from "valibot";
import type { Dependency, Format, ParsedFile } from "../contract.ts";
import type { Path } from "../syntax/lines.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { table } from "../syntax/table.ts";
import { parseYamlDocuments } from "../syntax/yaml.ts";
import { nameAt, urlOf } from "./location.ts";
import { revisionAt } from "./revision.ts";

const uses = v.nullish(v.string());
const Job = v.nullish(v.object({ uses, steps: v.nullish(v.array(v.nullish(v.object({ uses }))), []) }));
const Workflow = v.nullable(v.object({ jobs: table(Job), runs: Job }), {});

/** The project's own folders, and images. */
const NO_REPOSITORY = /^(\.\.?([/\\]|$)|\$\/|docker:\/\/)/;
const ACTION = /^(https?:\/\/(?:[^/]*@)?[\w.:-]+\/)?([\w.-]+\/[\w.-]+)(?:\/[^@\s]*)?@([^\s${}]+)$/;

function parse(text: string): ParsedFile {
  const lines = text.split("\n");
  const dependencies: Dependency[] = [];
  const warnings: Warnings = [];

  function add(written: string | null | undefined, line: number | undefined) {
    if (!written || NO_REPOSITORY.test(written)) return;
    const [, server, path, ref] = ACTION.exec(written.trim()) ?? [];
    const name = server ? nameAt(server + path) : path;
    if (!name || !ref) return void warnings.push({ message: "this is not OWNER/NAME@REF, so it was not read", line });
    // Without a source, a short name would mean the workflow's own server.
    const source = server && name === path ? ({ kind: "git", url: urlOf(name) } as const) : undefined;
    dependencies.push({ name, ...revisionAt(ref, lines, line), source, line });
  }

  for (const { data, lineOf } of parseYamlDocuments(text, Workflow)) {
    const jobs = [...data.jobs].map(([id, job]) => ({ path: ["jobs", id] as Path, job }));
    for (const { path, job } of [...jobs, { path: ["runs"], job: data.runs }]) {
      add(job?.uses, lineOf(...path, "uses"));
      for (const [index, step] of job?.steps.entries() ?? []) add(step?.uses, lineOf(...path, "steps", index, "uses"));
    }
  }
  return { dependencies, warnings };
}

export const workflow: Format = {
  id: "workflow",
  files: ["github", "gitea", "forgejo"].flatMap((forge) => [`.${forge}/workflows/*.yml`, `.${forge}/workflows/*.yaml`]),
  role: "tooling",
  mayBeEmpty: true,
  limits: "Images, and the actions that an action uses, are not read. Forgejo's short names mean code.forgejo.org.",
  parse,
};

export const compositeAction: Format = {
  id: "composite-action",
  files: ["action.yml", "action.yaml"],
  role: "tooling",
  recognises: (text) => /\busing["']?\s*:\s*["']?composite\b/i.test(text),
  parse,
};
