// Moves, in the words and commands of a plan.
import { posix } from "node:path";
import type { Step } from "../../model/plan.ts";
import type { Location, RuntimeResult } from "../../model/result.ts";
import { some } from "../../reports/text.ts";
import { keysOf, type Lock, type Node } from "./lock.ts";
import { commandLine } from "./managers.ts";
import type { Made } from "./search.ts";
import type { Site } from "./site.ts";

export const purlsIn = (lock: Lock) => new Set([...lock.values()].map(({ purl }) => purl));

export function arrivalsOf(before: Lock, after: Lock): Node[] {
  const known = purlsIn(before);
  return [...after.values()].filter(({ purl }) => !known.has(purl));
}

const RUNTIMES: Record<string, string> = {
  javascript: "Node.js",
  rust: "Rust",
  python: "Python",
  php: "PHP",
  dart: "Dart",
};
const NOTHING = { removes: [], prepares: [], clears: [], adds: [], leads: [] };

const placesOf = (lines: Location[]) => some(lines.map(placeOf), 4);
const placeOf = ({ file, line }: Location) => `${file}:${line}`;

/** Where no command does it faithfully, `edit` says what to do. */
function commandOf(site: Site, { move, before, after, from, to }: Made, isAmbiguous: boolean) {
  const { manager, file } = site;
  const locked = new Set([...before.values()].map(({ name }) => name));
  const moved = arrivalsOf(before, after).flatMap(({ name }) => (locked.has(name) && name !== move.name ? name : []));
  const declared = move.action === "refresh" ? [] : move.declared;
  const folder = posix.dirname(declared[0]?.file ?? file);
  const atTop = site.isWorkspace && folder === posix.dirname(file);
  const exact = isAmbiguous || moved.length > 0;
  const group = /^\[tool\.poetry\.group\.([\w-]+)/.exec(declared[0]?.text ?? "")?.[1];
  const words = { name: move.name, from: from ?? "", to: to ?? "", dev: !!declared[0]?.dev, group, atTop, exact };
  if (move.action === "refresh") {
    const command = commandLine(manager.refresh, words, moved);
    return { command, folder, edit: manager.refreshNote ?? (!command && "Its name cannot safely stand in a command.") };
  }
  const wanted = move.action === "replace" ? move.successor : { name: move.name, version: move.to };
  const parts = move.action === "replace" ? [commandLine(manager.remove, words)] : [];
  if (wanted) parts.push(commandLine(manager.add, { ...words, name: wanted.name, to: wanted.version }, moved));
  const isSimple = declared.length === 1 && !manager.intricate?.test(declared[0]!.text);
  if (isSimple && parts.every(Boolean)) return { command: parts.join(" && "), folder };
  const relock = commandLine(manager.relock, words, moved);
  const change = wanted ? `ask for ${wanted.name} ${wanted.version}` : `take ${move.name} out`;
  const then = relock ? ` Then run: ${relock}` : site.isLocked ? " Then renew the lockfile." : "";
  return { command: null, folder: posix.dirname(file), edit: `In ${placesOf(declared)}, ${change}.${then}` };
}

export async function stepOf(site: Site, made: Made): Promise<Step> {
  const { move, from, to } = made;
  const { action, name } = move;
  const all = action === "replace" ? [] : await site.catalog.versions(name);
  const [was, now] = [from, to].map((version) => all.find((each) => each.version === version));
  const hasTwins = keysOf(made.before, (node) => node.name === name).length > 1;
  const changesRuntime = all.slice(0, all.indexOf(now!) + 1).some(({ runtime }) => runtime !== was?.runtime);
  const { command, folder, edit } = commandOf(site, made, hasTwins || changesRuntime);
  const runtime = now?.runtime !== was?.runtime && now?.runtime !== "*" && now?.runtime;
  const notes = [
    action === "replace" && "The code that uses it has to change too.",
    runtime && `It needs ${RUNTIMES[site.ecosystem.id] ?? "the runtime"} ${runtime}.`,
    now?.deprecated && !was?.deprecated && "That release is marked deprecated.",
    !site.isLocked && to && "With no lockfile, what it brings in was not followed.",
    // Said once, at the first step that they bear on.
    ...site.caveats.splice(0),
    edit,
  ].filter((note): note is string => !!note);
  return { action, ecosystem: site.ecosystem.id, name, from, to, command, folder, ...NOTHING, notes };
}

export function runtimeStep({ product, version, moveTo, purl, locations }: RuntimeResult, isFailing: boolean): Step {
  const move = { action: "upgrade" as const, ecosystem: "runtime", name: product, from: version, to: moveTo };
  const notes = [`Change it in ${placesOf(locations) || "the config"}.`];
  return { ...move, command: null, folder: ".", ...NOTHING, removes: [purl], clears: isFailing ? [purl] : [], notes };
}
