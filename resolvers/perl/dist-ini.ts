import type { Dependency, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import type { Warnings } from "../syntax/nearby.ts";
import { isModule, moduleAt } from "./module.ts";

interface Section {
  plugin: string;
  label: string;
  line: number;
  settings: { key: string; value: string; line: number }[];
}

function sectionsOf(text: string) {
  const sections: Section[] = [{ plugin: "", label: "", line: 1, settings: [] }];
  for (const [index, raw] of text.split("\n").entries()) {
    const [content, line] = [raw.split(/(?:^|\s);/, 1)[0]!.trim(), index + 1];
    const [, plugin, label = ""] = /^\[([^/\]]*)(?:\/([^\]]*))?\]$/.exec(content) ?? [];
    const sign = content.indexOf("=");
    if (plugin) sections.push({ plugin: plugin.trim(), label, line, settings: [] });
    else if (sign > 0)
      sections
        .at(-1)!
        .settings.push({ key: content.slice(0, sign).trim(), value: content.slice(sign + 1).trim(), line });
    else if (content && !content.startsWith("#"))
      throw new InputError("expected a [section], or a name and its value", { line });
  }
  return sections;
}

export const distIni: Format = {
  id: "dist-ini",
  files: ["dist.ini"],
  mayBeEmpty: true,
  limits:
    "Only `[Prereqs]` sections are read: not Dist::Zilla's own plugins, or what a bundle or `[AutoPrereqs]` finds.",
  parse(text, context) {
    const sections = sectionsOf(text);
    const dependencies: Dependency[] = [];
    for (const { plugin, label, settings } of sections) {
      if (!/^(Prereqs?|OSPrereqs)$/.test(plugin)) continue;
      const option = (...keys: string[]) => settings.find(({ key }) => keys.includes(key))?.value;
      // A label such as `TestRecommends` stands for both options.
      const [phase, relationship] = [option("-phase") ?? label, option("-relationship", "-type") ?? label];
      if (/conflicts/i.test(relationship)) continue;
      const kind = { dev: /^\s*(test|develop)/i.test(phase), isOptional: /recommends|suggests/i.test(relationship) };
      for (const { key, value, line } of settings)
        if (isModule(key)) dependencies.push(...moduleAt(key, value, { ...kind, line }));
    }
    // Such projects often commit what was worked out, and then that file is read.
    const isWrittenOut = ["cpanfile", "Makefile.PL", "Build.PL"].some((name) => context.namesBeside().includes(name));
    const scanner = sections.find(
      ({ plugin }) => /^AutoPrereqs?$/.test(plugin) || (plugin.startsWith("@") && !dependencies.length),
    );
    const warnings: Warnings =
      scanner && !isWrittenOut ? [{ message: `what [${scanner.plugin}] adds is not known`, line: scanner.line }] : [];
    const own = sections[0]!.settings.find(({ key }) => key === "name")?.value;
    return { dependencies, warnings, localNames: own ? [own.replaceAll("-", "::")] : [] };
  },
};
