import type { Indicator } from "../contract.ts";
import { communityIndicators } from "./community.ts";
import { metadataIndicators } from "./metadata.ts";
import { practiceIndicators } from "./practice.ts";
import { releaseIndicators } from "./releases.ts";
import { securityIndicators } from "./security.ts";

export const INDICATOR_GROUPS: Record<string, Indicator[]> = {
  "Licence, citation and archives": metadataIndicators,
  Releases: releaseIndicators,
  "Documentation and tests": practiceIndicators,
  Security: securityIndicators,
  Community: communityIndicators,
};

export const indicators = Object.values(INDICATOR_GROUPS).flat();

export const iriOf = (id: string) => `https://w3id.org/everse/i/indicators/${encodeURIComponent(id)}`;

export const findIndicator = (word: string) =>
  indicators.find(({ id, aliases }) => id === word || aliases?.includes(word));

/** An indicator as JSON shows it. */
export function definitionOf({ id, title, process }: Indicator) {
  const group = Object.keys(INDICATOR_GROUPS).find((name) => INDICATOR_GROUPS[name]!.some((each) => each.id === id));
  return { id, iri: iriOf(id), title, group: group ?? "Not checked by upkeep", process };
}
