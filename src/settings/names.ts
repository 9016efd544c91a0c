// The packages and paths that a config names.
import ignore from "ignore";
import type { Ecosystem } from "../../resolvers/contract.ts";
import { findEcosystem, identityOf } from "../../resolvers/identity.ts";
import { parseRepository } from "../../resolvers/repository-url.ts";
import { mistake } from "../model/errors.ts";
import type { NamePattern } from "../model/name-pattern.ts";
import { type Filter, isInside, posixRelative } from "../files/file-tree.ts";
import type { Inputs } from "./inputs.ts";

type Project = Inputs["project"];

/** A Maven name has a colon of its own, so a prefix counts only if it is an ecosystem. */
function splitEcosystem(text: string, ecosystems: Ecosystem[]) {
  const colon = text.indexOf(":");
  const ecosystem = colon > 0 ? findEcosystem(text.slice(0, colon), ecosystems) : undefined;
  return { ecosystem, name: ecosystem ? text.slice(colon + 1) : text };
}

export function patternOf(text: string, ecosystems: Ecosystem[]): NamePattern {
  if (text.startsWith("runtime:")) return { ecosystem: "runtime", glob: text.slice("runtime:".length) };
  const { ecosystem, name } = splitEcosystem(text, ecosystems);
  return { ecosystem: ecosystem?.id, glob: name };
}

function identityIn(key: string, place: string, ecosystems: Ecosystem[]) {
  const { ecosystem, name } = splitEcosystem(key, ecosystems);
  if (!ecosystem) throw mistake(place, `"${key}" must start with an ecosystem, as in "npm:${key}"`);
  return identityOf(ecosystem, ecosystem.normaliseName?.(name) ?? name);
}

/** Products on endoflife.date, by package identity. */
export function productsOf({ values, placeOf }: Project, ecosystems: Ecosystem[]): Record<string, string> {
  const entries = Object.entries(values["end-of-life"]?.packages ?? {});
  return Object.fromEntries(
    entries.map(([key, product]) => [identityIn(key, placeOf("end-of-life", "packages", key), ecosystems), product]),
  );
}

/** Repository addresses, by package identity. */
export function overridesOf({ values, placeOf }: Project, ecosystems: Ecosystem[]): Map<string, string> {
  const entries = Object.entries(values.repositories ?? {}).map(([key, address]): [string, string] => {
    const place = placeOf("repositories", key);
    if (parseRepository(address, { declared: true })) return [identityIn(key, place, ecosystems), address];
    throw mistake(place, `the value for "${key}" is not the address of a repository`);
  });
  return new Map(entries);
}

export function exclusionOf({ values: { exclude }, folder }: Project): Filter["excluded"] | undefined {
  if (!exclude?.length) return undefined;
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(
    exclude.map((rule) => rule.replace(/^\.\//, "/")),
  );
  return (path, isFolder) =>
    path !== folder && isInside(folder, path) && rules.ignores(posixRelative(folder, path) + (isFolder ? "/" : ""));
}
