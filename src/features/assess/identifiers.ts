// The persistent identifiers that a project gives as its own. One in the README's prose may be any paper's.
import type { LocalFacts } from "./contract.ts";
import { communityFiles } from "./layout.ts";

const BADGES = [
  /(?:zenodo\.org\/badge\/DOI\/|shields\.io\/badge\/DOI-)(10\.5281(?:\/|%2F)zenodo\.\d+)/gi,
  /softwareheritage\.org\/badge\/(swh:1:[a-z]{3}:[\da-f]{40})/g,
];
const MOST = 5;

export function identifiersOf({ descriptions, texts, paths }: LocalFacts): { id: string; file: string }[] {
  const stated = descriptions.flatMap(({ file, identifiers }) => identifiers.map((id) => ({ id, file })));
  const badges = communityFiles(paths, "readme").flatMap((file) =>
    BADGES.flatMap((badge) => [...(texts.get(file) ?? "").matchAll(badge)]).map(([, id]) => ({
      id: id!.replace(/%2F/i, "/"),
      file,
    })),
  );
  const byId = Map.groupBy([...stated, ...badges], ({ id }) => id.toLowerCase());
  return [...byId.values()].slice(0, MOST).map(([first]) => first!);
}
