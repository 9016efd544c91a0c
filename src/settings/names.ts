// The packages that a config names.
import type { Ecosystem } from "../../resolvers/contract.ts";
import { identityOf } from "../../resolvers/identity.ts";
import { parseRepository } from "../../resolvers/repository-url.ts";
import { mistake } from "../model/errors.ts";
import type { Config } from "./config-files.ts";
import type { Inputs } from "./inputs.ts";
import { hasWildcard, namePatternOf } from "./patterns.ts";

type Project = Inputs["project"];

function identityIn(key: string, place: string, ecosystems: Ecosystem[]) {
  const { ecosystem: id, glob: name } = namePatternOf(key, place, ecosystems);
  const ecosystem = ecosystems.find((each) => each.id === id);
  if (!ecosystem) throw mistake(place, `"${key}" must start with an ecosystem, as in "npm:${key}"`);
  if (hasWildcard(name)) throw mistake(place, `"${key}" can never match: name one package here, with no wildcard`);
  return identityOf(ecosystem, ecosystem.normaliseName?.(name) ?? name);
}

export const privateNamesOf = ({ values, placeOf }: Config<{ private?: string[] }>, ecosystems: Ecosystem[]) =>
  (values.private ?? []).map((text, i) => namePatternOf(text, placeOf("private", i), ecosystems));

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
