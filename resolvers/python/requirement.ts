// One dependency as Python's tools spell it: PEP 508 lines, PEP 503 names, and pip's addresses.
import * as v from "valibot";
import type { Dependency, DependencySource } from "../contract.ts";
import { parseRepository } from "../repository-url.ts";

export const normaliseName = (name: string) => name.toLowerCase().replace(/[-_.]+/g, "-");

export const PackageName = v.pipe(v.string(), v.regex(/^[a-z\d][\w.-]*$/i, "expected a package name"));

export interface RequirementLine {
  /** Normalised. */
  name: string;
  extras: string[];
  /** Empty for any version. */
  range: string;
  address?: string;
  marker?: string;
}

const NAME_AND_EXTRAS = /^([a-z\d](?:[\w.-]*[a-z\d])?)\s*(?:\[([\w\s.,-]*)\])?/i;
const CLAUSE = /^(?:===?|[~!<>]=|[<>])\s*[\w.*+!-]+$/;

/** Undefined if the text is no PEP 508 requirement. */
export function parseRequirement(line: string): RequirementLine | undefined {
  const text = line.trim();
  const [head, written, extras = ""] = NAME_AND_EXTRAS.exec(text) ?? [];
  if (!head || !written) return undefined;
  const rest = text.slice(head.length).trim();
  const named = {
    name: normaliseName(written),
    extras: extras
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(normaliseName),
  };

  // An address may hold a semicolon, so there a space must set the marker apart.
  const markerAt = rest.startsWith("@") ? rest.search(/(?<=\s);|;(?=\s)/) : rest.indexOf(";");
  const wanted = (markerAt < 0 ? rest : rest.slice(0, markerAt)).trim();
  const marker = markerAt < 0 ? undefined : rest.slice(markerAt + 1).trim();
  if (wanted.startsWith("@"))
    return wanted.length > 1 ? { ...named, range: "", address: wanted.slice(1).trim(), marker } : undefined;
  const clauses = wanted
    .replace(/^\((.*)\)$/s, "$1")
    .split(",")
    .map((clause) => clause.trim())
    .filter(Boolean);
  if (!clauses.every((clause) => CLAUSE.test(clause))) return undefined;
  return { ...named, range: clauses.join(",").replace(/\s/g, ""), marker };
}

/** The one version that a range allows, or null. Poetry and Pipenv take a bare version as exact. */
export function pinnedVersion(range: string): string | null {
  const clauses = range.replace(/\s/g, "").split(",");
  return clauses.map((clause) => /^={0,3}v?(\d[\w.+!-]*)$/.exec(clause)?.[1]).find(Boolean) ?? null;
}

/** Undefined for a path on this machine. */
export function sourceAt(address: string): DependencySource | undefined {
  if (/^(\w+\+)?file:/i.test(address)) return undefined;
  if (/^git[+:@]/i.test(address)) return { kind: "git", url: address };
  if (!/^[a-z][a-z+]+:\/\//i.test(address)) return undefined;
  return { kind: parseRepository(address) ? "git" : "archive", url: address };
}

/** Undefined for a path package. */
export function dependencyOf({ name, range, address }: RequirementLine): Dependency | undefined {
  if (!address) return { name, version: pinnedVersion(range), constraint: range || undefined };
  const source = sourceAt(address);
  return source && { name, version: null, source };
}

const DEV_WORD =
  /^(dev|devel|develop|development|tests?|testing|docs?|documentation|lint|linters?|linting|typing|types|stubs|typecheck|mypy|ci|qa|coverage|bench|benchmarks?)$/;

/** Whether the name of a file, an extra or a category says that only development needs it. */
export const soundsLikeDev = (name: string) =>
  name
    .toLowerCase()
    .split(/[^a-z]+/)
    .some((word) => DEV_WORD.test(word));

const STUBS = /^(types[-_][\w.-]+|[\w.-]+[-_]stubs)(?![\w.-])/i;

/** An extra is for development if its name says so, or if it holds only type stubs. Each line starts with a name. */
export const isDevExtra = (name: string, lines: unknown[]) =>
  soundsLikeDev(name) || (lines.length > 0 && lines.every((line) => STUBS.test(String(line))));
