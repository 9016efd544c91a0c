// One dependency as conda spells it: `[CHANNEL::]NAME[ VERSION[ BUILD]]`, with `=` for the spaces too.
import type { Dependency, Versioning } from "../contract.ts";
import type { Pin } from "../runtimes/contract.ts";
import { leadingVersion } from "../runtimes/readings.ts";
import { compareParts, meets } from "../versioning.ts";

const SPEC = /^(?:(\S+)::)?(\w[\w.+-]*)\s*([\s=<>!~*\d][^[]*)?(?:\[(.*)\])?$/;

export interface MatchSpec extends Pick<Dependency, "name" | "version" | "constraint"> {
  channel?: string;
}

/** Undefined if the text is none. `=1.2` stands for `1.2.*`, unless a build follows. */
export function parseMatchSpec(text: string): MatchSpec | undefined {
  const [, channel, name, rest = "", options = ""] = SPEC.exec(text.trim().slice(0, 500)) ?? [];
  if (!name) return undefined;
  const written = /version\s*=\s*["']([^"']*)/.exec(options)?.[1] ?? rest;
  const [range = "", build] = written
    .trim()
    .replace(/\s*([,|])\s*|(?<=[=<>])\s+/g, "$1")
    .split(/\s+|(?<=[\w*])=/);
  const isPrefix = /^=[^=*]+$/.test(range) && (!build || build.includes("*"));
  const constraint = isPrefix ? `${range.slice(1)}.*` : range || undefined;
  const version = /^=?=?(\d[\w.+!]*)$/.exec(constraint ?? "")?.[1] ?? null;
  return { name: name.toLowerCase(), version, constraint, channel };
}

/** `__glibc` and its like describe the machine. */
export const isVirtual = (name: string) => name.startsWith("__");

const RUNTIMES = ["python", "nodejs"];

/** The runtimes among a file's conda packages that are held to one release cycle. */
export const runtimesAmong = (dependencies: Dependency[]): Pin[] =>
  dependencies.flatMap(({ name, version, constraint, ecosystem, dev, line = 1 }) => {
    const held = version ?? /^=*([\d.]+)\*$/.exec(constraint ?? "")?.[1];
    const pinned = !ecosystem && RUNTIMES.includes(name) && held && leadingVersion(held);
    return pinned ? { product: name, version: pinned, line, role: dev ? "dev" : undefined } : [];
  });

const partsOf = (version: string) =>
  (version.toLowerCase().match(/\d+|[a-z]+/g) ?? []).map((part) =>
    part === "post" ? Infinity : /\d/.test(part) ? Number(part) : part,
  );

const epochOf = (version: string) => Number(/^(\d+)!/.exec(version)?.[1] ?? 0);
const compareVersions = (a: string, b: string) => epochOf(a) - epochOf(b) || compareParts(partsOf(a), partsOf(b));

function fits(version: string, term: string) {
  const [, operator = "", bound = "", star] = /^([=<>!~]*)\s*(.*?)(\.?\*)?$/s.exec(term.trim())!;
  const begins = (stem: string) => partsOf(stem).every((part, at) => part === (partsOf(version)[at] ?? 0));
  if (operator === "~=") return compareVersions(version, bound) >= 0 && begins(bound.replace(/\.[^.]*$/, ""));
  if (operator === "=" || (star && !/[<>]/.test(operator))) return begins(bound) !== (operator === "!=");
  return meets(compareVersions(version, bound), operator || "==");
}

export const versioning: Versioning = {
  compareVersions,
  isPrerelease: (version) => /\d[._]?(a|b|rc|alpha|beta|dev)\d/i.test(version),
  satisfies: (version, constraint) =>
    constraint.split("|").some((range) => range.split(",").every((term) => fits(version, term))),
};
