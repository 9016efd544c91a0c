import * as v from "valibot";
import type { Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { dependenciesOf, type LockNode } from "../lock-graph.ts";
import { truncated } from "../syntax/faults.ts";
import { lastLineOf } from "../syntax/lines.ts";
import { table } from "../syntax/table.ts";
import { parseYaml } from "../syntax/yaml.ts";
import { externalSource, rootOf, specRepository } from "./pod.ts";

const Names = v.nullish(v.array(v.string()), []);
const Lock = v.object({
  PODS: v.nullish(v.array(v.union([v.string(), v.record(v.string(), Names)])), []),
  DEPENDENCIES: Names,
  "SPEC REPOS": table(Names),
  "EXTERNAL SOURCES": table(table(v.unknown())),
  COCOAPODS: v.optional(v.string()),
});

/** Flutter and npm install these folders, so what their pods need is not the project's own choice. */
const INSTALLED = /(^|\/)(node_modules|\.symlinks|\.pub-cache|Flutter)(\/|$)/;

const podIn = (entry: string) => rootOf(entry.split(" (", 1)[0]!.trim());

export const podfileLock: Format = {
  id: "podfile-lock",
  files: ["Podfile.lock"],
  locks: ["podfile"],
  limits: "It needs the Podfile beside it to tell development from runtime. Subspecs count as their pod.",
  parse(text) {
    const { data, lineOf } = parseYaml(text, Lock);
    // Without the later sections, a private pod would pass for a public one.
    if (!data.COCOAPODS && !data["SPEC REPOS"].size && !data.DEPENDENCIES.length)
      throw truncated('it has no "DEPENDENCIES" or "COCOAPODS"', lastLineOf(text));
    const specs = new Map([...data["SPEC REPOS"]].flatMap(([url, names]) => names.map((name) => [name, url] as const)));
    const nodes = new Map<string, LockNode>();
    const installed = new Set<string>();
    for (const [index, entry] of data.PODS.entries()) {
      const [written = "", needs = []] = typeof entry === "string" ? [entry] : (Object.entries(entry)[0] ?? []);
      const [name, line] = [podIn(written), lineOf("PODS", index)];
      const version = / \((?:HEAD based on )?([^()]+)\)$/.exec(written)?.[1];
      if (!name || !version) throw new InputError("expected a pod and its version, as in Name (1.2.3)", { line });
      if (!nodes.has(name)) {
        const options = data["EXTERNAL SOURCES"].get(name);
        const option = (key: string) => (options?.has(`:${key}`) ? String(options.get(`:${key}`)) : undefined);
        const source = externalSource(option) ?? (specs.has(name) ? specRepository(specs.get(name)!) : undefined);
        if (!source && specs.size && !data.COCOAPODS) throw truncated(`no source for "${name}"`, line);
        if (source === "local" && INSTALLED.test(option("path") ?? option("podspec") ?? "")) installed.add(name);
        nodes.set(name, { dependency: source === "local" ? undefined : { name, version, source, line }, needs: [] });
      }
      const node = nodes.get(name)!;
      node.needs = [...new Set([...node.needs, ...needs.map(podIn)])].filter((other) => other !== name);
    }
    for (const name of installed) nodes.delete(name);
    const asked = data.DEPENDENCIES.map(podIn);
    // Which of them only tests need is for the Podfile to say.
    const dependencies = dependenciesOf(nodes, { runtime: asked, dev: [] }).map((each) => ({
      ...each,
      dev: undefined,
    }));
    return { dependencies, localNames: asked.filter((name) => !nodes.get(name)?.dependency) };
  },
};
