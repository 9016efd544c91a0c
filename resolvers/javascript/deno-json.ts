import * as v from "valibot";
import type { Dependency, Format } from "../contract.ts";
import { parseJson } from "../syntax/json.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { table } from "../syntax/table.ts";
import { lenient, Text } from "../syntax/validate.ts";
import { readSpecifier, splitAt } from "./specifier.ts";

const Folders = v.array(v.string());
const DenoJson = v.object({
  name: Text,
  imports: table(v.unknown()),
  importMap: Text,
  workspace: lenient(v.union([Folders, v.object({ members: Folders })])),
});

/** The registry, the name and the range. A path within the package may follow. */
const PACKAGE = /^(npm|jsr):\/?((?:@[^/@]+\/)?[^/@]+(?:@[^/]*)?)/;

export const denoJson: Format = {
  id: "deno-json",
  files: ["deno.json", "deno.jsonc"],
  mayBeEmpty: true,
  limits:
    "Only `npm:` and `jsr:` entries of `imports` are read: not URLs, a separate import map, or the code's own imports.",
  parse(text) {
    const { data, lineOf } = parseJson(text, DenoJson, { comments: true });
    const dependencies: Dependency[] = [];
    let byUrl = 0;
    for (const [alias, target] of data.imports) {
      if (typeof target !== "string") continue;
      if (/^https?:/.test(target)) byUrl++;
      const [, registry, wanted] = PACKAGE.exec(target) ?? [];
      if (!wanted) continue;
      const [name, range] = splitAt(wanted);
      const found = readSpecifier(name, `${registry}:${name}@${range}`);
      if (found) dependencies.push({ ...found, constraint: range || undefined, line: lineOf("imports", alias) });
    }
    const warnings: Warnings = [];
    if (byUrl)
      warnings.push({ message: `modules imported by URL are not checked (${byUrl})`, line: lineOf("imports") });
    if (data.importMap) warnings.push({ message: "the separate import map is not read", line: lineOf("importMap") });
    const members = Array.isArray(data.workspace) ? data.workspace : data.workspace?.members;
    return { dependencies, warnings, members, localNames: data.name ? [data.name] : [] };
  },
};
