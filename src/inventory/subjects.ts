// Which package a name means: the project's own, where it has one.
import type { Ecosystem } from "../../resolvers/contract.ts";
import { identityOf } from "../../resolvers/identity.ts";
import { purlOf } from "../../resolvers/purl.ts";
import { withoutV } from "../../resolvers/versioning.ts";
import { nearest, UsageError } from "../model/errors.ts";
import type { Package } from "./graph.ts";
import { type Inventory, type InventoryOptions, takeInventory } from "./inventory.ts";
import { pathTarget } from "../files/named-files.ts";
import { isPathTarget, type PackageTarget, parseTarget, splitVersion } from "./targets.ts";

interface Wanted {
  name: string;
  version: string | null;
  /** Absent for a bare name. */
  ecosystem?: Ecosystem;
}

const hasScheme = (word: string) => /^[\w#+-]+:/.test(word);

function namesakesOf({ name, ecosystem }: Wanted, packages: Package[], ecosystems: Ecosystem[]) {
  const identities = new Set((ecosystem ? [ecosystem] : ecosystems).map((each) => identityOf(each, name)));
  return packages.filter(({ identity }) => identities.has(identity));
}

/** The project's packages of the name that a word gives, and those among them of the version that it gives. */
export function findInProject(word: string, packages: Package[], ecosystems: Ecosystem[]) {
  const [name, version] = splitVersion(word);
  let wanted: Wanted = { name, version };
  let namesakes = namesakesOf(wanted, packages, ecosystems);
  // A Maven name has a colon of its own, and so comes first.
  if (!namesakes.length && hasScheme(word)) {
    const target = parseTarget(word, ecosystems);
    if (target.kind === "package") namesakes = namesakesOf((wanted = target), packages, ecosystems);
  }
  // A purl with a qualifier names one of several origins.
  const qualified = word.includes("?") && namesakes.find(({ purl }) => purl === word);
  if (qualified) return { wanted, namesakes, exact: [qualified] };
  const exact = namesakes.filter((pkg) => !wanted.version || withoutV(pkg.version ?? "") === withoutV(wanted.version));
  return { wanted, namesakes, exact };
}

export const nearestName = (name: string, packages: Package[]) =>
  nearest(name, [...new Set(packages.map((pkg) => pkg.name))]);

export interface Subjects {
  /** One for each word, without repeats. */
  packages: Package[];
  /** This folder's packages. Its errors are kept only if a bare name relied on it. */
  project: Inventory;
}

const NO_PROJECT: Inventory = { packages: [], runtimes: [], errors: [], warnings: [], notes: [] };

/** Another version of one of the project's packages comes from the same place, so a private one stays private. */
function atVersion(namesakes: Package[], version: string, ecosystems: Ecosystem[]): Package {
  const model = namesakes.find(({ origin }) => origin !== "registry") ?? namesakes[0]!;
  const { purlType } = ecosystems.find(({ id }) => id === model.ecosystem)!;
  const unplaced = { direct: true, dev: false, role: undefined, dependsOn: [], locations: [], recorded: undefined };
  return { ...model, ...unplaced, version, purl: purlOf(purlType, model.name, version) };
}

/** A bare name that the project lacks is taken for one of its ecosystem, unless that could give a private name away. */
function guessTarget(word: string, { packages, errors }: Inventory, ecosystems: Ecosystem[], notes: string[]) {
  const [name] = splitVersion(word);
  const used = [...new Set(packages.map(({ ecosystem }) => ecosystem))];
  const guess = nearestName(name, packages);
  const hint = guess ? ` Did you mean ${guess}?` : "";
  const mayBePrivate = packages.some((pkg) => pkg.name === guess && pkg.origin !== "registry");
  if (used.length !== 1 || mayBePrivate || errors.length) {
    const unread = errors.length ? ` (${errors[0]!.file} could not be read: ${errors[0]!.message})` : "";
    const examples = (used.length ? used : ["npm", "pypi"]).map((id) => `${id}:${word}`).join(" or ");
    throw new UsageError(
      `${name} is not a dependency of this folder${unread}.${hint} For any package, name its ecosystem, as in ${examples}.`,
    );
  }
  notes.push(`${name} is not in this project, so it was taken for ${used[0]}:${name}.${hint}`);
  return parseTarget(`${used[0]}:${word}`, ecosystems) as PackageTarget;
}

export async function chooseSubjects(words: string[], options: InventoryOptions): Promise<Subjects> {
  const { ecosystems } = options;
  const isRepository = (word: string) => /^git:|:\/\/|^git@|^\.{0,2}\/|^\.\.?$/.test(word);
  const project = words.every(isRepository)
    ? NO_PROJECT
    : await takeInventory([{ kind: "folder", path: process.cwd() }], options);
  const notes: string[] = [];

  function targetOf(word: string) {
    const path = pathTarget(word);
    if (path?.kind === "folder" && isRepository(word)) return parseTarget(`git:${word}`, ecosystems);
    const isAddress = /^[\w-]+(\.[\w-]+)+\/./.test(word) && !project.packages.some((pkg) => pkg.ecosystem === "go");
    if (!hasScheme(word) && !isRepository(word) && !isAddress) return guessTarget(word, project, ecosystems, notes);
    const target = parseTarget(word, ecosystems);
    if (isPathTarget(target)) throw new UsageError(`${word} is a file; name a package or a repository`);
    return target;
  }

  async function subjectOf(word: string): Promise<Package> {
    const { wanted, namesakes, exact } = findInProject(word, project.packages, ecosystems);
    const chosen = exact.find(({ purl }) => purl === word) ?? exact.find(({ direct }) => direct) ?? exact.at(-1);
    if (chosen && exact.length > 1) {
      const others = exact.filter((pkg) => pkg !== chosen).map(({ purl }) => purl);
      notes.push(`This project also has ${others.join(", ")}; name one of those to see it.`);
    }
    if (chosen) return chosen;
    if (namesakes.length) return atVersion(namesakes, wanted.version!, ecosystems);
    const { packages, errors } = await takeInventory([targetOf(word)], options);
    notes.push(...errors.map(({ file, message }) => `${file}: ${message}`));
    return packages[0]!;
  }

  const subjects = new Map<string, Package>();
  for (const word of words) {
    const pkg = await subjectOf(word);
    subjects.set(pkg.purl, pkg);
  }
  const reliedOn = words.some((word) => !hasScheme(word) && !isRepository(word));
  const { errors } = reliedOn ? project : NO_PROJECT;
  return { packages: [...subjects.values()], project: { ...NO_PROJECT, packages: project.packages, errors, notes } };
}
