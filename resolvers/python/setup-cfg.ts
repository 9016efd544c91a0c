// setuptools' own settings file. Values run over several lines, which the `ini` library does not follow.
import type { Dependency, Format } from "../contract.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { dependencyOf, normaliseName, parseRequirement, isDevExtra } from "./requirement.ts";

interface Setting {
  section: string;
  key: string;
  indent: number;
  values: { text: string; line: number }[];
}

/** A line that is indented further than its key goes on with that key's value. */
function settingsOf(source: string): Setting[] {
  const settings: Setting[] = [];
  let section = "";
  let open: Setting | undefined;
  for (const [index, raw] of source.split("\n").entries()) {
    const [text, indent, line] = [raw.split(/\s#/)[0]!.trim(), raw.search(/\S/), index + 1];
    if (!text || /^[#;]/.test(text)) continue;
    if (open && indent > open.indent) open.values.push({ text, line });
    else if (text.startsWith("[")) [section, open] = [text.slice(1).split("]")[0]!, undefined];
    else {
      const key = text.split(/[=:]/, 1)[0]!;
      const value = text.slice(key.length + 1).trim();
      open = { section, key: key.trim().replaceAll("-", "_"), indent, values: value ? [{ text: value, line }] : [] };
      settings.push(open);
    }
  }
  return settings;
}

/** Undefined for a setting that lists no requirements. */
function isDev({ section, key, values }: Setting) {
  if (section === "options.extras_require")
    return isDevExtra(
      key,
      values.map(({ text }) => text),
    );
  if (section !== "options") return undefined;
  return key === "install_requires" ? false : key === "tests_require" || undefined;
}

/** On a single line a semicolon divides requirements, unless a marker follows it. */
const BETWEEN_REQUIREMENTS = /;(?![^;"']*["'])/;

export const setupCfg: Format = {
  id: "setup-cfg",
  files: ["setup.cfg"],
  mayBeEmpty: true,
  // Many projects keep only other tools' settings here.
  recognises: (text) => /^\[options(\.extras_require)?\]/m.test(text),
  limits: "`setup_requires` and lists kept in another file are not read.",
  parse(source) {
    const settings = settingsOf(source);
    const own = settings.find(({ section, key }) => section === "metadata" && key === "name")?.values[0];
    const ownName = own && normaliseName(own.text);
    const dependencies: Dependency[] = [];
    const warnings: Warnings = [];
    for (const setting of settings) {
      const dev = isDev(setting);
      if (dev === undefined) continue;
      for (const { text, line } of setting.values) {
        // `%(name)s` repeats another setting, which is read in its own place.
        if (/^%\([\w.-]+\)s$/.test(text)) continue;
        for (const part of text.split(BETWEEN_REQUIREMENTS).filter((each) => each.trim())) {
          const requirement = parseRequirement(part);
          if (!requirement) warnings.push({ message: "this is not a plain requirement, so it was not read", line });
          const found = requirement && dependencyOf(requirement);
          if (found && found.name !== ownName) dependencies.push({ ...found, dev, line });
        }
      }
    }
    return { dependencies, warnings, localNames: ownName ? [ownName] : [] };
  },
};
