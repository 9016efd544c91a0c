// Moves and dead ends, in the words and commands of a plan.
import { posix } from "node:path";
import type { Remaining, Step } from "../../model/plan.ts";
import type { RuntimeResult } from "../../model/result.ts";
import { some } from "../../reports/text.ts";
import { asDoubt, edgesInto, keysOf, type Lock, type Node, Unsure } from "./lock.ts";
import { commandLine } from "./managers.ts";
import type { Made } from "./search.ts";
import type { Site } from "./site.ts";

export const purlsIn = (lock: Lock) => new Set([...lock.values()].map(({ purl }) => purl));

export function arrivalsOf(before: Lock, after: Lock): Node[] {
  const known = purlsIn(before);
  return [...after.values()].filter(({ purl }) => !known.has(purl));
}

const NOTHING = { removes: [], prepares: [], clears: [], adds: [], leads: [] };

function commandOf(site: Site, { move, before, after, from, to }: Made) {
  const { manager, file } = site;
  const moved = arrivalsOf(before, after).filter(({ name }) => keysOf(before, (node) => node.name === name).length);
  const declared = move.action === "refresh" ? [] : move.declared;
  const names = [...new Set([move.name, ...moved.map(({ name }) => name)])];
  const words = { name: move.name, from: from ?? "", to: to ?? "", dev: !!declared[0]?.dev, names };
  const wanted = move.action === "replace" ? move.successor : { name: move.name, version: to! };
  const parts =
    move.action === "refresh"
      ? [commandLine(manager.refresh, words)]
      : [
          ...(move.action === "replace" ? [commandLine(manager.remove, words)] : []),
          ...(wanted
            ? [
                commandLine(manager.add, {
                  ...words,
                  name: wanted.name,
                  to: wanted.version,
                  names: [wanted.name, ...names.slice(1)],
                }),
              ]
            : []),
        ];
  const isSimple = declared.length < 2 && !declared.some(({ text }) => manager.intricate?.test(text));
  const command = isSimple && parts.every(Boolean) ? parts.join(" && ") : null;
  const folder = posix.dirname((command && declared[0]?.file) || file);
  if (move.action === "refresh")
    return {
      command,
      folder,
      notes: [manager.refreshNote ?? (command ? "" : "Its name or version cannot safely stand in a command.")],
    };
  const places = some(
    declared.map((at) => `${at.file}:${at.line}`),
    4,
  );
  const relock = commandLine(manager.relock, words);
  const change = wanted ? `ask for ${wanted.name} ${wanted.version}` : `take ${move.name} out`;
  return {
    command,
    folder,
    notes: [command ? "" : `In ${places}, ${change}${relock ? `; then run: ${relock}` : "."}`],
  };
}

async function notesOn({ catalog, isLocked, caveats }: Site, { move, from, to }: Made) {
  const all = move.action === "replace" ? [] : await catalog.versions(move.name);
  const [was, now] = [from, to].map((version) => all.find((each) => each.version === version));
  return [
    move.action === "replace" && "The code that uses it has to change too.",
    now?.runtime &&
      now.runtime !== was?.runtime &&
      now.runtime !== "*" &&
      `It needs version ${now.runtime} of the runtime.`,
    now?.deprecated && !was?.deprecated && "That release is marked deprecated.",
    !isLocked && to && "With no lockfile, what it brings in was not followed.",
    ...caveats,
  ];
}

export async function stepOf(site: Site, made: Made): Promise<Step> {
  const { move, from, to } = made;
  const { command, folder, notes } = commandOf(site, made);
  const all = [...notes, ...(await notesOn(site, made))].filter((note): note is string => !!note);
  return {
    action: move.action,
    ecosystem: site.ecosystem.id,
    name: move.name,
    from,
    to,
    command,
    folder,
    ...NOTHING,
    notes: all,
  };
}

export function runtimeStep({ product, version, moveTo, purl, locations }: RuntimeResult, isFailing: boolean): Step {
  const places =
    some(
      locations.map(({ file, line }) => `${file}:${line}`),
      4,
    ) || "the config";
  const move = { action: "upgrade" as const, ecosystem: "runtime", name: product, from: version, to: moveTo };
  const notes = [`Change it in ${places}.`];
  return { ...move, command: null, folder: ".", ...NOTHING, removes: [purl], clears: isFailing ? [purl] : [], notes };
}

/** Who keeps the packages at `keys` in a lock. */
export async function holdersOf(
  site: Site,
  lock: Lock,
  keys: string[],
  doubts: Set<string>,
): Promise<Omit<Remaining, "purl">> {
  const users = keys.flatMap((key) => edgesInto(lock, key));
  const parents = [
    ...new Map(users.filter(({ parent }) => parent.kind !== "own").map(({ parent }) => [parent.purl, parent])).values(),
  ];
  const { name, kind } = lock.get(keys[0]!)!;
  const needs = await Promise.all(
    parents.map(async (parent) => {
      if (parent.kind !== "public") return "unknown";
      const newest = await site.catalog
        .newest(parent.name, [])
        .then((version) => site.catalog.describe(parent.name, version))
        .catch(asDoubt);
      if (newest instanceof Unsure) return "unknown";
      const isTheSame = (version: string | null) =>
        newest.needs.some((need) => site.isNamed(need, name) && site.catalog.fits(version, need.constraint));
      return keys.some((key) => isTheSame(lock.get(key)!.version)) ? "needs" : "drops";
    }),
  );
  const those = (state: string) => parents.filter((_, i) => needs[i] === state);
  const say = (nodes: Node[], sentence: (names: string) => string) =>
    nodes.length > 0 && sentence(some([...new Set(nodes.map((node) => node.name))], 3));
  const holding = [...those("needs"), ...those("unknown")];
  const isDirect = users.some(({ edge }) => edge.declared);
  const [doubt] = holding.length ? [] : doubts;
  const sentences = [
    isDirect && "The project asks for it, and no newer release was found to help.",
    !isDirect && !parents.length && `Nothing in ${site.file} or its manifests shows what needs it.`,
    keys.some((key) => lock.get(key)!.bundled) && "It is bundled, and moves only with the package that bundles it.",
    kind === "public" && site.pinned.has(name) && "An override decides its version.",
    say(those("needs"), (names) => `The newest release of ${names} still needs it.`),
    say(those("unknown"), (names) => `What other releases of ${names} need is not known.`),
    !holding.length &&
      say(those("drops"), (names) => `The newest release of ${names} drops it, but no step gets there.`),
    doubt && `Not promised: ${doubt}.`,
  ];
  return {
    heldBy: (holding.length ? holding : parents).map(({ purl }) => purl).sort(),
    reason: sentences.filter(Boolean).join(" "),
  };
}
