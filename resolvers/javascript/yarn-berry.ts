// Yarn 2 and later: YAML, with an entry for each workspace too.
import * as v from "valibot";
import type { Dependency, ParsedFile } from "../contract.ts";
import { InputError } from "../errors.ts";
import { checkFormat, truncated } from "../syntax/faults.ts";
import { parseGeneratedYaml } from "../syntax/generated-yaml.ts";
import { checkComplete, type MissingEntry } from "../lock-graph.ts";
import { readLocked, splitAt, unescapeNested, withoutPatch } from "./specifier.ts";
import { table } from "../syntax/table.ts";

const NEWEST = 10;

const Lockfile = table(
  v.object({ version: v.string(), resolution: v.optional(v.string()), dependencies: table(v.string()) }),
);

/** Before Yarn 4 an edge left out the `npm:` that its target has. After `::` come details of no use for matching. */
const plainRange = (range: string) => range.split("::")[0]!.replace(/^npm:(?![^@]*@)/, "");

function readResolution(resolution: string) {
  const [name, patched] = splitAt(resolution);
  const [reference = "", details] = withoutPatch(patched).split("::");
  const archive = /__archiveUrl=([^&]+)/.exec(details ?? "")?.[1];
  return { name, key: `${name}@${reference}`, found: readLocked(name, reference, archive && unescapeNested(archive)) };
}

function readEntries(text: string) {
  const [document, second] = parseGeneratedYaml(text, Lockfile);
  if (!document || second) throw new InputError("a Yarn lockfile must be one YAML document", { line: 1 });
  const { data, lineOf } = document;
  checkFormat("Yarn lockfile version", data.get("__metadata")?.version, NEWEST, lineOf("__metadata"));
  data.delete("__metadata");
  if (!data.size) throw truncated("no entry follows __metadata", 1);
  return [...data].map(([header, { resolution, dependencies }]) => {
    const line = lineOf(header);
    if (!resolution) throw truncated("an entry has no resolution", line);
    const descriptors = header.split(",").map((descriptor) => splitAt(descriptor.trim()));
    const folder = /^workspace:(.+)/.exec(splitAt(resolution)[1])?.[1];
    return { ...readResolution(resolution), line, descriptors, dependencies, folder };
  });
}

/** `resolutions` and catalogs replace a range, so that an edge names no entry. It then means one that no edge names. */
function edgeResolver(entries: ReturnType<typeof readEntries>) {
  const descriptorOf = ([name, range]: [string, string]) => `${name}@${plainRange(range)}`;
  const exact = new Map(
    entries.flatMap(({ descriptors, key }) => descriptors.map((each) => [descriptorOf(each), key])),
  );
  const named = new Set(entries.flatMap(({ dependencies }) => [...dependencies].map(descriptorOf)));
  const byName = new Map<string, string>();
  for (const { descriptors, key } of entries) {
    for (const [name, range] of descriptors) {
      const isReplacement = !named.has(descriptorOf([name, range])) && !range.includes("builtin<");
      if (isReplacement || !byName.has(name)) byName.set(name, key);
    }
  }
  return (edge: [string, string]) => exact.get(descriptorOf(edge)) ?? byName.get(edge[0]);
}

export function readBerry(text: string): ParsedFile {
  const entries = readEntries(text);
  const resolve = edgeResolver(entries);
  const missing: MissingEntry[] = [];
  const direct = new Set<string>();
  // A patched package has a second entry.
  const dependencies = new Map<string, Dependency & { answers: string[] }>();
  for (const { found, key, line, descriptors, dependencies: edges } of entries) {
    const dependsOn = [...edges].flatMap((edge) => {
      const target = resolve(edge);
      if (!target) missing.push({ name: edge[0], line });
      return target ?? [];
    });
    if (!found) for (const target of dependsOn) direct.add(target);
    else {
      if (!dependencies.has(key)) dependencies.set(key, { ...found, key, line, dependsOn, answers: [] });
      for (const [, range] of descriptors) dependencies.get(key)!.answers.push(plainRange(range));
    }
  }
  const folders = entries.flatMap(({ folder }) => folder ?? []);
  if (folders.length) for (const [key, dependency] of dependencies) dependency.direct = direct.has(key);
  return {
    dependencies: [...dependencies.values()],
    members: folders.filter((folder) => folder !== "."),
    localNames: entries.flatMap(({ found, name }) => (found ? [] : name)),
    warnings: checkComplete(
      entries.map(({ descriptors }) => descriptors[0]![0]),
      missing,
    ),
  };
}
