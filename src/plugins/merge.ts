// Adds a plugin's parts to those already there. Whatever was there first keeps its id, its names and its files.
import type { Ecosystem, Format, HostLimit } from "../../resolvers/contract.ts";
import { builtIns, type Extensions, registriesOf, servicesOf } from "./extensions.ts";
import { idsOf } from "../model/errors.ts";
import { indexFormats } from "../inventory/formats.ts";
import { globsToPattern } from "../inventory/path-globs.ts";

/** Prefixes of targets and of ignores that name no ecosystem. */
const RESERVED_NAMES = ["git", "pkg", "runtime", "github", "gitlab", "bitbucket"];

const sampleOf = (glob: string) => glob.replace(/\*+/g, "x");
const covers = (globs: string[], glob: string) => new RegExp(globsToPattern(globs), "i").test(sampleOf(glob));

/** Built in since the first release. A plugin may have been written for any of them, and must keep working. */
const LATER_ECOSYSTEMS = builtIns().ecosystems.filter(({ id }) =>
  ["cocoapods", "conda", "actions", "repository"].includes(id),
);
const LATER_FORMATS = ["setup-py", "perl-build", "dist-ini", "sbt-plugins", "sbt-source", "dotnet-tools"];

const namesOf = ({ id, purlType, aliases }: Ecosystem) => [id, purlType, ...aliases];

/** The built-in ecosystems, without those later parts of them whose names or files a plugin claims. */
function makingRoom(known: Ecosystem[], added: Ecosystem[]): Ecosystem[] {
  const formats = added.flatMap((ecosystem) => ecosystem.formats);
  const claimed = [...added.flatMap(namesOf), ...idsOf(registriesOf(added))].filter(
    (name) => !RESERVED_NAMES.includes(name),
  );
  const isClaimed = (glob: string) =>
    formats.some(({ files }) => covers(files, glob) || files.some((file) => covers([glob], file)));
  return known.flatMap((ecosystem) => {
    // A plugin that has taken such an id has functions of its own, and gives way to nobody.
    const isLater = LATER_ECOSYSTEMS.some(
      ({ satisfies, id }) => id === ecosystem.id && satisfies === ecosystem.satisfies,
    );
    if (isLater && [ecosystem.id, ecosystem.purlType, ecosystem.registry?.id].some((name) => claimed.includes(name!)))
      return [];
    const kept = ecosystem.formats.flatMap((format) => {
      if (!isLater && !LATER_FORMATS.includes(format.id)) return format;
      return idsOf(formats).includes(format.id)
        ? []
        : { ...format, files: format.files.filter((glob) => !isClaimed(glob)) };
    });
    return {
      ...ecosystem,
      formats: kept,
      aliases: ecosystem.aliases.filter((alias) => !isLater || !claimed.includes(alias)),
    };
  });
}

export function mergeExtensions(earlier: Extensions, added: Extensions, warn: (message: string) => void): Extensions {
  const known = added.ecosystems.length
    ? { ...earlier, ecosystems: makingRoom(earlier.ecosystems, added.ecosystems) }
    : earlier;

  function isFree(what: string, name: string, isTaken: boolean) {
    if (isTaken) warn(`its ${what} "${name}" is left out, because that is already taken`);
    return !isTaken;
  }

  function unclaimed<Part extends { id: string }>(what: string, parts: Part[], taken: string[]) {
    return parts.filter(({ id }, i) => isFree(what, id, taken.includes(id) || idsOf(parts).indexOf(id) < i));
  }

  // Registries, forges and sources share the names that `[sources]` switches off and that gaps give.
  const services = servicesOf(known);
  const limited = new Set(services.flatMap(({ hosts }) => hosts.map(({ host }) => host)));
  const keepingLimits = <Part extends { hosts: HostLimit[] }>(part: Part): Part => ({
    ...part,
    hosts: part.hosts.filter(({ host }) => !limited.has(host)),
  });

  function ownFormats({ formats }: Ecosystem, earlier: Ecosystem[]): Format[] {
    const sbom = indexFormats([]).sbom.format;
    const taken = [...earlier.flatMap((ecosystem) => ecosystem.formats), sbom];
    const takenFiles = taken.flatMap(({ files }) => files);
    const kept = unclaimed("format", formats, idsOf(taken));
    // A wide glob such as *.lock gets only what earlier formats leave. SBOMs are tried last, so it must not cover them.
    const isTaken = (glob: string) => covers(takenFiles, glob) || sbom.files.some((file) => covers([glob], file));
    return kept.map((format) => ({
      ...format,
      files: format.files.filter((glob) => isFree("file name", glob, isTaken(glob))),
      locks: format.locks?.filter((id) => idsOf(kept).includes(id)),
    }));
  }

  const ecosystems = [...known.ecosystems];
  for (const ecosystem of added.ecosystems) {
    const names = [...RESERVED_NAMES, ...ecosystems.flatMap(namesOf)];
    const { id, purlType, aliases, registry, otherRegistries = {} } = ecosystem;
    const clash =
      [id, purlType].find((name) => names.includes(name)) ??
      idsOf(registriesOf([ecosystem])).find((name) => idsOf(services).includes(name));
    if (clash) {
      warn(`its ecosystem "${id}" is left out, because "${clash}" is already taken`);
      continue;
    }
    ecosystems.push({
      ...ecosystem,
      aliases: aliases.filter((alias) => isFree("alias", alias, names.includes(alias))),
      formats: ownFormats(ecosystem, ecosystems),
      registry: registry && keepingLimits(registry),
      otherRegistries: Object.fromEntries(
        Object.entries(otherRegistries).map(([host, other]) => [host, keepingLimits(other)]),
      ),
    });
  }

  const forges = unclaimed("forge", added.forges, [...idsOf(services), "forgejo"]);
  return {
    ecosystems,
    metrics: [...known.metrics, ...unclaimed("metric", added.metrics, idsOf(known.metrics))],
    // Plain git comes last and serves any host.
    forges: known.forges.toSpliced(-1, 0, ...forges.map(keepingLimits)),
    sources: [...known.sources, ...unclaimed("source", added.sources, idsOf(services)).map(keepingLimits)],
    reports: [...known.reports, ...unclaimed("report", added.reports, idsOf(known.reports))],
  };
}
