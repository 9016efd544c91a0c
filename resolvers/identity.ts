import type { Ecosystem } from "./contract.ts";

/** By its id, its purl type or an alias, in any letter case. */
export const findEcosystem = (word: string, ecosystems: Ecosystem[]) =>
  ecosystems.find(({ id, aliases, purlType }) => [id, purlType, ...aliases].includes(word.toLowerCase()));

/** Equal for all spellings of one package. */
export const identityOf = (ecosystem: Ecosystem, name: string) =>
  `${ecosystem.id}:${ecosystem.nameKey?.(name) ?? name}`;
