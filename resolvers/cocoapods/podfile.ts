import type { Dependency, Format } from "../contract.ts";
import { type Call, findCalls, literalOf, literalsOf } from "../ruby/ruby-syntax.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { externalSource, rootOf, specRepository } from "./pod.ts";

const METHODS = /^(pod|podspec|target|abstract_target)$/;
const TEST_TARGET = /(Tests?|Specs?|[\W_]tests?)$/;

function isDev({ options, within }: Call) {
  const configurations = literalsOf(options.get("configurations") ?? options.get("configuration"));
  return (
    within.some(({ positional }) => TEST_TARGET.test(literalOf(positional[0]) ?? "")) ||
    (configurations.length > 0 && configurations.every((name) => /debug/i.test(name ?? "")))
  );
}

export const podfile: Format = {
  id: "podfile",
  files: ["Podfile"],
  mayBeEmpty: true,
  limits:
    "Only pods whose names are written out are read, not those that Flutter or React Native add. With a private `source` and no lockfile, every pod counts as private.",
  parse(text) {
    const dependencies: Dependency[] = [];
    const localNames: string[] = [];
    const warnings: Warnings = [];
    for (const call of findCalls(text, METHODS)) {
      const { method, positional, options, line } = call;
      if (method === "podspec") warnings.push({ message: "the pods of a podspec are not read", line });
      if (method !== "pod" || !positional.length) continue;
      const option = (key: string) =>
        options.has(key) ? (literalOf(options.get(key)) ?? "computed source") : undefined;
      const [written, ...ranges] = positional.map((each) => literalOf(each));
      const [external, specs] = [externalSource(option), option("source")];
      if (external === "local") localNames.push(...(written ? [rootOf(written)] : []));
      else if (!written) warnings.push({ message: "the name of this pod is computed, so it is left out", line });
      else {
        const constraint = ranges.includes(undefined) ? undefined : ranges.join(", ") || undefined;
        const version = /^(?:= *)?(\d[\w.+-]*)$/.exec(constraint ?? "")?.[1] ?? null;
        const source = external ?? (specs ? { ...specRepository(specs), dedicated: true } : undefined);
        dependencies.push({ name: rootOf(written), version, constraint, source, dev: isDev(call), line });
      }
    }
    // A pod that has a path on only one side of a condition is still a dependency.
    return {
      dependencies,
      warnings,
      localNames: localNames.filter((own) => !dependencies.some(({ name }) => name === own)),
    };
  },
};
