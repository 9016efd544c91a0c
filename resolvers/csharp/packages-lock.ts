import * as v from "valibot";
import type { Dependency, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { byName } from "../syntax/table.ts";
import { parseJson } from "../syntax/json.ts";
import { validate } from "../syntax/validate.ts";
import { checkFormat } from "../syntax/faults.ts";

const NEWEST_VERSION = 3;
const Header = v.looseObject({ version: v.optional(v.number(), 1) });
const Target = byName(
  v.object({
    type: v.optional(v.string()),
    resolved: v.optional(v.string()),
    dependencies: v.optional(byName(v.unknown()), {}),
  }),
);
const Nested = v.object({ dependencies: byName(Target) });
/** Version 3 has its targets at the top, under their aliases. */
const Aliased = byName(v.object({ dependencies: v.optional(Target, {}) }));

function targetsOf(text: string) {
  const { data: header, lineOf } = parseJson(text, Header);
  const { version, ...data } = header;
  checkFormat("lock file version", version, NEWEST_VERSION, lineOf("version"));
  const nested = version < 3 ? validate(Nested, { data, lineOf }).data.dependencies : {};
  const aliased = version < 3 ? {} : validate(Aliased, { data, lineOf }).data;
  const targets = [
    ...Object.entries(nested).map(([id, entries]) => ({ id, entries, path: ["dependencies", id] })),
    ...Object.entries(aliased).map(([id, target]) => ({
      id,
      entries: target.dependencies,
      path: [id, "dependencies"],
    })),
  ];
  return { targets, lineOf };
}

export const packagesLock: Format = {
  id: "nuget-lock",
  files: ["packages.lock.json", "packages.*.lock.json"],
  locks: ["msbuild-project"],
  parse(text) {
    const { targets, lineOf } = targetsOf(text);
    const keys = new Map<string, string>();
    for (const { id, entries } of targets) {
      for (const [name, { resolved }] of Object.entries(entries))
        keys.set(`${id} ${name.toLowerCase()}`, `${name}@${resolved}`.toLowerCase());
    }

    const found = new Map<string, { dependency: Dependency; needs: Set<string> }>();
    const localNames = new Set<string>();
    for (const { id, entries, path } of targets) {
      // A target such as `net8.0/linux-x64` lists only what differs from `net8.0`.
      const keyOf = (name: string) =>
        keys.get(`${id} ${name.toLowerCase()}`) ?? keys.get(`${id.split("/")[0]} ${name.toLowerCase()}`);
      for (const [name, { type, resolved, dependencies }] of Object.entries(entries)) {
        const [key, line] = [keyOf(name)!, lineOf(...path, name)];
        if (type?.toLowerCase() === "project") {
          localNames.add(name);
          continue;
        }
        if (!resolved) throw new InputError(`${name} has no "resolved" version`, { line });
        if (!found.has(key)) found.set(key, { dependency: { name, version: resolved, key, line }, needs: new Set() });
        const { dependency, needs } = found.get(key)!;
        if (type) dependency.direct ||= type.toLowerCase() === "direct";
        // An edge may lead nowhere: the framework itself supplies some packages.
        for (const needed of Object.keys(dependencies).flatMap((each) => keyOf(each) ?? [])) needs.add(needed);
      }
    }
    return {
      dependencies: [...found.values()].map(({ dependency, needs }) => ({ ...dependency, dependsOn: [...needs] })),
      localNames: [...localNames],
    };
  },
};
