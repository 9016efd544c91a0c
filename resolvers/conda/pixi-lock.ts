import * as v from "valibot";
import type { Dependency, Format, ParseContext } from "../contract.ts";
import { InputError } from "../errors.ts";
import { normaliseName, parseRequirement, soundsLikeDev, sourceAt } from "../python/requirement.ts";
import { registryAt } from "../registry-settings/read.ts";
import { checkFormat, truncated } from "../syntax/faults.ts";
import { parseGeneratedYaml } from "../syntax/generated-yaml.ts";
import { lastLineOf } from "../syntax/lines.ts";
import { inFile } from "../syntax/nearby.ts";
import { table } from "../syntax/table.ts";
import { parseToml } from "../syntax/toml.ts";
import { validate } from "../syntax/validate.ts";
import { channelSource } from "./channels.ts";
import { isVirtual, parseMatchSpec, runtimesAmong } from "./match-spec.ts";
import { readPixiManifest } from "./pixi-toml.ts";

const NEWEST_VERSION = 7;
const text = v.nullish(v.string());
const Lines = v.nullish(v.array(v.string()), []);
/** Before version 6 an entry had `kind` and `url`. Before 4 it had `manager`, and there were no environments. */
const Entry = v.object({
  conda: text,
  pypi: text,
  kind: text,
  manager: text,
  url: text,
  path: text,
  name: text,
  version: text,
  depends: Lines,
  dependencies: v.fallback(Lines, []),
  requires_dist: Lines,
});
type Entry = v.InferOutput<typeof Entry>;
const Lock = v.object({
  environments: table(v.object({ packages: table(v.array(v.object({ conda: text, pypi: text }))) })),
  packages: v.nullish(v.array(Entry)),
  package: v.nullish(v.array(Entry)),
});

const ARCHIVE = /\/([^/]+)-([^/-]+)-[^/-]+\.(?:conda|tar\.bz2)$/;
const addressOf = (entry: Partial<Entry>) => entry.conda ?? entry.pypi ?? entry.url ?? entry.path ?? "";

/** Undefined for a package that is built from a folder of the project. */
function dependencyOf(entry: Entry, line: number | undefined): Dependency | undefined {
  const address = addressOf(entry).replace(/^direct\+/, "");
  const located = sourceAt(address);
  if (!located) return undefined;
  const isPython = !!entry.pypi || /^(pypi|pip)$/.test(entry.kind ?? entry.manager ?? "");
  const [, inName, inVersion] = ARCHIVE.exec(address) ?? [];
  const [name, version] = [
    entry.name ?? inName,
    entry.version ?? inVersion?.replace(/%2B/i, "+").replace("%21", "!") ?? null,
  ];
  if (!name) throw new InputError("a package has no name", { line });
  const source = located.kind === "git" ? located : isPython ? registryAt(address) : channelSource(address);
  if (isPython)
    return { ecosystem: "python", name: normaliseName(name), version, source, line, dependsOn: needsOf(entry) };
  return { name: name.toLowerCase(), version, source, line, dependsOn: needsOf(entry) };
}

/** The lockfile does not say which extras are on, so an edge that needs one is left out. */
const needsOf = ({ depends, dependencies, requires_dist }: Entry) => [
  ...[...depends, ...dependencies]
    .flatMap((spec) => parseMatchSpec(spec)?.name ?? [])
    .filter((name) => !isVirtual(name)),
  ...requires_dist.flatMap((line) => (/\bextra\s*==/.test(line) ? [] : (parseRequirement(line)?.name ?? []))),
];

/** pixi.toml is a format of its own, but pyproject.toml is Python's, which knows nothing of pixi's tables. */
function askedInPyproject(context: ParseContext) {
  const source = context.read("pixi.toml") === undefined ? context.read("pyproject.toml") : undefined;
  if (!source?.includes("pixi")) return undefined;
  return inFile("pyproject.toml", () => {
    const { data, lineOf } = parseToml(
      source,
      v.object({ tool: v.optional(v.object({ pixi: v.optional(v.unknown()) })) }),
    );
    return readPixiManifest(
      { data: data.tool?.pixi ?? {}, lineOf: (...path) => lineOf("tool", "pixi", ...path) },
      context,
    ).dependencies;
  });
}

export const pixiLock: Format = {
  id: "pixi-lock",
  files: ["pixi.lock"],
  locks: ["pixi-toml", "pyproject"],
  // A conda package may answer a requirement on PyPI, and a feature may be in no environment.
  partial: true,
  limits:
    "It needs its manifest beside it to tell direct from transitive. Edges from PyPI's packages to conda's are lost.",
  parse(source, context) {
    const [document] = parseGeneratedYaml(source, v.looseObject({ version: v.string() }));
    if (!document) throw new InputError("the file holds no YAML document", { line: 1 });
    checkFormat("pixi.lock version", document.data.version, NEWEST_VERSION, document.lineOf("version"));
    const { data, lineOf } = validate(Lock, document);
    const entries = data.packages ?? data.package;
    if (!entries) throw truncated('it has no "packages"', lastLineOf(source));

    const known = new Set(entries.map(addressOf));
    const shipped = new Set<string>();
    for (const [name, { packages }] of data.environments) {
      for (const [platform, references] of packages) {
        for (const [index, address] of references.map(addressOf).entries()) {
          if (address && !known.has(address))
            throw truncated("this package has no entry", lineOf("environments", name, "packages", platform, index));
          if (!soundsLikeDev(name)) shipped.add(address);
        }
      }
    }

    // One version has an entry for each platform.
    const merged = new Map<string, Dependency>();
    const asked = askedInPyproject(context);
    for (const [index, entry] of entries.entries()) {
      const found = dependencyOf(entry, lineOf(data.packages ? "packages" : "package", index));
      if (!found) continue;
      const { ecosystem, name, version, dependsOn = [] } = found;
      const key = [ecosystem, name, version, ecosystem ? "" : found.source!.url.split("/").slice(0, -2)].join(" ");
      const first = merged.get(key) ?? { ...found, dev: shipped.size > 0 || undefined };
      first.dependsOn = [...new Set([...first.dependsOn!, ...dependsOn])];
      if (shipped.has(addressOf(entry))) first.dev = undefined;
      if (asked?.some((each) => each.name === name && each.ecosystem === ecosystem)) first.direct = true;
      else if (asked && !ecosystem) first.direct = false;
      merged.set(key, first);
    }
    const dependencies = [...merged.values()];
    return { dependencies, runtimes: runtimesAmong(dependencies) };
  },
};
