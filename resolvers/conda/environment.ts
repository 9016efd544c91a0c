import { posix } from "node:path";
import * as v from "valibot";
import type { Dependency, Format } from "../contract.ts";
import { soundsLikeDev } from "../python/requirement.ts";
import { requirements } from "../python/requirements.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { parseYaml } from "../syntax/yaml.ts";
import { channelsAround } from "./channels.ts";
import { isVirtual, parseMatchSpec, runtimesAmong } from "./match-spec.ts";

const Lines = v.nullish(v.array(v.nullable(v.string(), "")), []);
const Environment = v.object({
  channels: Lines,
  dependencies: v.nullish(v.array(v.nullable(v.union([v.string(), v.looseObject({ pip: Lines })]), "")), []),
});

export const environment: Format = {
  id: "conda-environment",
  files: [
    "environment*",
    "*-environment",
    "*_environment",
    "conda",
    "conda-env*",
    "conda_env*",
    "env",
    "*-env",
    "*_env",
  ].flatMap((stem) => [`${stem}.yml`, `${stem}.yaml`]),
  // Other tools use these names too, and some have a list of dependencies.
  recognises: (text) => /^dependencies[ \t]*:[ \t]*(\[|(#.*)?\n(\s*#.*\n)*\s*- (?!(name|role|src):))/m.test(text),
  limits: "Every entry counts as direct. `=1.2` allows any 1.2, so only `==` or a build gives a version.",
  parse(text, context) {
    const { data, lineOf } = parseYaml(text, Environment);
    const channels = channelsAround(context);
    const source = channels.anyOf(data.channels);
    const dev = soundsLikeDev(posix.basename(context.path));
    const dependencies: Dependency[] = [];
    const warnings: Warnings = [];
    // conda hands the list to pip as a requirements file. Each entry keeps its line in that.
    const forPip: string[] = [];
    for (const [index, entry] of data.dependencies.entries()) {
      const line = lineOf("dependencies", index);
      if (typeof entry === "object" && Object.keys(entry).length === 1) {
        for (const [at, requirement] of entry.pip.entries()) {
          const place = Math.max(forPip.length, lineOf("dependencies", index, "pip", at)! - 1);
          forPip[place] = requirement.replace(/^(-r\s*)file:/, "$1").replaceAll("\n", " ");
        }
        continue;
      }
      const { channel, ...spec } = (typeof entry === "string" && parseMatchSpec(entry)) || { name: "", version: null };
      if (!spec.name && entry) warnings.push({ message: "this is not a plain package, so it was not read", line });
      if (spec.name && !isVirtual(spec.name))
        dependencies.push({ ...spec, source: channel ? channels.named(channel) : source, dev, line });
    }
    const pip = requirements.parse(forPip.join("\n"), context);
    return {
      dependencies: [...dependencies, ...pip.dependencies.map((each) => ({ ...each, ecosystem: "python" }))],
      warnings: [...warnings, ...(pip.warnings ?? [])],
      runtimes: runtimesAmong(dependencies),
    };
  },
};
