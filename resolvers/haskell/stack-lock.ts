import * as v from "valibot";
import type { Dependency, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { lastLineOf } from "../syntax/lines.ts";
import { parseYaml } from "../syntax/yaml.ts";
import { truncated } from "../syntax/faults.ts";
import { readRelease } from "./version.ts";

const Text = v.optional(v.string());
const Completed = v.object({ hackage: Text, name: Text, git: Text, hg: Text, url: Text, filepath: Text });
const StackLock = v.object({
  packages: v.nullable(v.array(v.object({ completed: Completed })), []),
  snapshots: v.optional(v.unknown()),
});

export const stackLock: Format = {
  id: "stack-lock",
  files: ["stack.yaml.lock"],
  locks: ["cabal", "hpack", "stack-yaml"],
  partial: true,
  limits: "It lists only `extra-deps`. Packages of the snapshot are known from the manifests, without versions.",
  parse(text) {
    const { data, lineOf } = parseYaml(text, StackLock);
    // Stack writes `snapshots` last.
    if (data.snapshots === undefined) throw truncated('"snapshots" is missing', lastLineOf(text));
    const dependencies: Dependency[] = [];
    const localNames: string[] = [];
    for (const [index, { completed }] of data.packages.entries()) {
      const line = lineOf("packages", index, "completed", completed.hackage ? "hackage" : "name");
      const { name = completed.name, version = null } = readRelease(completed.hackage ?? "") ?? {};
      if (!name) throw new InputError("this entry names no package", { line });
      const url = completed.git ?? completed.hg ?? completed.url;
      if (version) dependencies.push({ name, version, line });
      else if (url)
        dependencies.push({ name, version, line, source: { kind: completed.git ? "git" : "archive", url } });
      else localNames.push(name);
    }
    return { dependencies, localNames };
  },
};
