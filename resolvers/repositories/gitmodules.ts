import type { Dependency, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { repositoryAt } from "./location.ts";

const SECTION = /^\[\s*([\w-]+)(?:\.([^\]\s]*)|\s+"((?:[^"\\]|\\.)*)")?\s*\]\s*/;
const SETTING = /^([a-z][\w-]*)\s*(?:=((?:"[^"]*"|[^"#;])*))?(?:[#;].*)?$/i;

export const gitmodules: Format = {
  id: "gitmodules",
  files: [".gitmodules"],
  role: "tooling",
  mayBeEmpty: true,
  limits: "The pinned commit is not in the file. A submodule with a relative address counts as private.",
  parse(text) {
    // A section may be opened twice, and then its last address holds.
    const submodules = new Map<string, { url?: string; line: number }>();
    let open: string | undefined;
    for (const [index, raw] of text.split("\n").entries()) {
      const line = index + 1;
      const [header = "", kind, dotted, name = dotted] = SECTION.exec(raw.trim()) ?? [];
      if (kind) open = kind.toLowerCase() === "submodule" ? name : undefined;
      if (open !== undefined && !submodules.has(open)) submodules.set(open, { line });
      const rest = raw.trim().slice(header.length);
      if (!rest || /^[#;]/.test(rest)) continue;
      const [, key, value = ""] = SETTING.exec(rest) ?? [];
      if (!key) throw new InputError("expected a [section], or a name and its value", { line });
      if (open !== undefined && key.toLowerCase() === "url")
        submodules.set(open, { url: value.replaceAll('"', "").trim(), line });
    }
    const dependencies: Dependency[] = [];
    const warnings: Warnings = [];
    for (const { url, line } of submodules.values()) {
      const found = url && repositoryAt(url);
      if (found) dependencies.push({ ...found, version: null, line });
      if (!url) warnings.push({ message: "this submodule has no address", line });
    }
    return { dependencies, warnings };
  },
};
