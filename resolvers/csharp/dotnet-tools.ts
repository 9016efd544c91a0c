import * as v from "valibot";
import type { Format } from "../contract.ts";
import { checkFormat } from "../syntax/faults.ts";
import { parseJson } from "../syntax/json.ts";
import { table } from "../syntax/table.ts";
import { pinnedVersion } from "./versions.ts";

const Manifest = v.object({
  version: v.optional(v.number()),
  tools: table(v.object({ version: v.optional(v.string()) })),
});

export const dotnetTools: Format = {
  id: "dotnet-tools",
  files: ["dotnet-tools.json"],
  parse(text) {
    const { data, lineOf } = parseJson(text, Manifest, { comments: true });
    checkFormat("tool manifest version", data.version, 1, lineOf("version"));
    return {
      dependencies: [...data.tools].map(([name, { version }]) => ({
        name,
        version: pinnedVersion(version),
        dev: true,
        line: lineOf("tools", name),
      })),
    };
  },
};
