import { posix } from "node:path";
import type { Dependency, Format, Link, ParseContext } from "../contract.ts";
import type { PinningFile } from "../runtimes/contract.ts";
import type { Warnings } from "../syntax/nearby.ts";
import {
  type Expand,
  expanderOf,
  importsOf,
  keyOf,
  type Management,
  managementOf,
  nameOf,
  type Pom,
  type PomDependency,
  readPom,
  settle,
} from "./pom-model.ts";
import { frameworkAt } from "./frameworks.ts";
import { lineageOf, loadPom, type Reactor, reactorOf } from "./reactor.ts";
import { mavenRepositories } from "./maven-settings.ts";
import { sourceAmong } from "./repositories.ts";
import { askedFor, isCoordinate } from "./versions.ts";

/** Each profile costs a pass over all properties. */
const MAX_PROFILES = 200;

/** Follows the bills of materials that are modules of this build, each at most once. */
function localManagement(
  lineage: Pom[],
  expand: Expand,
  context: ParseContext,
  reactor: Reactor,
  seen = new Set<string>(),
): Management {
  const entries = lineage.flatMap(({ managed }) => managed);
  const imported = importsOf(entries).flatMap((entry) => {
    const name = nameOf(entry, expand);
    const bom = seen.has(name) || seen.add(name).size > 100 ? undefined : loadPom(context, reactor(name));
    if (!bom) return [];
    const poms = lineageOf(bom, context, reactor).map((each) => each.pom);
    return [localManagement(poms, expanderOf(poms), context, reactor, seen)];
  });
  return managementOf(entries, expand, imported);
}

/** `.mvn/maven.config` holds command-line options, often the `-Drevision=` of the whole build. */
function commandLineProperties(context: ParseContext) {
  const options = context.readUpward(".mvn/maven.config")[0]?.text ?? "";
  return [...options.matchAll(/(?<!\S)-D([\w.-]+)=(\S+)/g)].map(([, name, value]): [string, string] => [name!, value!]);
}

function parse(text: string, context: ParseContext): PinningFile {
  const own = readPom(text);
  const reactor = reactorOf(context, text);
  const warnings: Warnings = [];
  const lineage = lineageOf({ pom: own }, context, reactor, warnings);
  const poms = lineage.map((each) => each.pom);
  const options = commandLineProperties(context);
  const expand = expanderOf(poms, options);
  const management = localManagement(poms, expand, context, reactor);
  const declared = poms.flatMap(({ repositories }) => repositories).map(({ id, url }) => ({ id, url: expand(url) }));
  const sourceOf = sourceAmong(mavenRepositories(declared, context), expand(own.group));
  const dependencies: Dependency[] = [];
  const links: Link[] = [];

  function add(entry: PomDependency, { name, constraint, scope }: ReturnType<typeof settle>, file?: string) {
    // A system dependency is a file on the builder's disk.
    const module = reactor(name);
    if (module) links.push({ folder: posix.dirname(module), dev: scope === "test" });
    if (scope === "system" || module) return;
    const known = isCoordinate(name);
    if (!file && (!known || constraint?.includes("$"))) {
      const message = known
        ? `the version of ${name} is ${constraint}, which no POM in the project defines`
        : `could not work out the dependency ${name}`;
      warnings.push({ message, line: entry.line });
    }
    if (known)
      dependencies.push({
        name,
        ...askedFor(constraint),
        source: sourceOf(name),
        dev: scope === "test",
        line: entry.line,
        file,
      });
  }

  const overridden = new Set<string>();
  for (const { pom: each, file } of lineage) {
    const entries = each.dependencies.filter((entry) => !overridden.has(keyOf(entry, expand)));
    for (const entry of entries) add(entry, settle(entry, expand, management), file);
    for (const entry of entries) overridden.add(keyOf(entry, expand));
  }
  const profiles = own.profiles.filter((profile) => profile.dependencies.length);
  if (profiles.splice(MAX_PROFILES).length)
    warnings.push({ message: `only the first ${MAX_PROFILES} profiles were read` });
  for (const profile of profiles) {
    const within = expanderOf(poms, [...profile.properties, ...options]);
    const managed = managementOf(profile.managed, within, [management]);
    for (const entry of profile.dependencies) add(entry, settle(entry, within, managed));
  }
  // A module's parent in the project is read in its own right.
  const { parent } = own;
  const runtimes = [
    ...(parent ? frameworkAt(nameOf(parent, expand), expand(parent.version), parent.line) : []),
    ...importsOf(own.managed).flatMap((entry) => frameworkAt(nameOf(entry, expand), expand(entry.version), entry.line)),
  ];
  return { dependencies, warnings, links, runtimes, localNames: [nameOf(own, expand)] };
}

export const pom: Format = {
  id: "pom",
  files: ["pom.xml"],
  limits:
    "Direct dependencies of every profile, without plugins. A version that comes from a parent or bill of materials outside the project is unknown, but a well-known framework's is checked for its end of life.",
  parse,
};
