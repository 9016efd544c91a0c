import type { Dependency, Format } from "../contract.ts";
import { InputError } from "../errors.ts";
import { checkFormat, truncated } from "../syntax/faults.ts";
import { CORE_MODULES } from "./core-modules.ts";

interface Distribution {
  /** `Name-1.23` */
  release: string;
  line: number;
  pathname?: string;
  provides?: string[];
  requirements?: string[];
}

function readDistributions(text: string) {
  const [header = "", ...lines] = text.split("\n");
  const format = /^# carton snapshot format: version (\d+(?:\.\d+)?)/.exec(header)?.[1];
  if (!format) throw new InputError("not a Carton snapshot: its first line is missing", { line: 1 });
  checkFormat("snapshot format", format, "1.0", 1);

  const distributions: Distribution[] = [];
  let modules: string[] | undefined;
  for (const [index, content] of lines.entries()) {
    const [, indent, word, rest = ""] = /^( *)(\S*)(.*)/s.exec(content)!;
    const [current, line] = [distributions.at(-1), index + 2];
    if (!content.trim() || word === "DISTRIBUTIONS" || word!.startsWith("#")) continue;
    if (indent === "  ") {
      distributions.push({ release: word!, line });
      modules = undefined;
    } else if (current && word === "pathname:") current.pathname = rest.trim();
    else if (current && word === "provides:") modules = current.provides = [];
    else if (current && word === "requirements:") modules = current.requirements = [];
    else if (modules && indent!.length === 6) modules.push(word!);
    else throw new InputError(`cannot read "${content.trim().slice(0, 60)}" as part of a snapshot`, { line });
  }
  const last = distributions.at(-1);
  if (last ? !last.provides : !lines.includes("DISTRIBUTIONS")) {
    throw truncated("the snapshot ends early", last?.line ?? 1);
  }
  return distributions;
}

/** A CPAN release has a path such as `A/AU/AUTHOR/Name-1.23.tar.gz`. Anything else was fetched by its address. */
function identify({ release, pathname = "" }: Distribution): Pick<Dependency, "name" | "version" | "source"> {
  const [, name = release, version = null] =
    /^(.+?)-(v?\d[\w.]*)(?:-TRIAL\d*|-withoutworldwriteables)?$/.exec(release) ?? [];
  if (!/:\/\/|^git@/.test(pathname) || pathname.includes("/authors/id/")) return { name, version };
  return { name, version: null, source: { kind: /^git|\.git(@|$)/.test(pathname) ? "git" : "archive", url: pathname } };
}

export const cpanfileSnapshot: Format = {
  id: "cpanfile-snapshot",
  files: ["cpanfile.snapshot"],
  locks: ["cpanfile", "perl-build", "dist-ini"],
  limits:
    "It needs the cpanfile beside it to tell direct from transitive. It does not say which mirror a release came from.",
  parse(text) {
    const distributions = readDistributions(text).map((each) => ({ ...each, identity: identify(each) }));
    const providers = new Map(
      distributions.flatMap(({ provides = [], identity }) =>
        provides.map((module) => [module, identity.name] as const),
      ),
    );
    const dependencies = distributions.map(({ identity, line, provides, requirements = [] }) => {
      const needed = new Set(requirements.flatMap((module) => providers.get(module) ?? []));
      return { ...identity, line, provides, dependsOn: [...needed].filter((name) => name !== identity.name) };
    });
    // Carton leaves out what the installed Perl already has.
    const known = [...CORE_MODULES, ...distributions.flatMap(({ requirements = [] }) => requirements)];
    return { dependencies, localNames: [...new Set(known)].filter((module) => !providers.has(module)) };
  },
};
