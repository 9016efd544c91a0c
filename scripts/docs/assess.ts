// The reference page on indicators, written from their definitions.
import type { Indicator } from "../../src/features/assess/contract.ts";
import { INDICATOR_GROUPS, iriOf } from "../../src/features/assess/indicators/index.ts";

function section({ id, title, process, aliases }: Indicator): string {
  const otherNames = aliases ? ` Also accepted as ${aliases.map((alias) => `\`${alias}\``).join(", ")}.` : "";
  return `### ${id}\n\n**${title}.** ${process}${otherNames}`;
}

export function indicatorsPage(): string {
  const blocks = [
    "# Indicators",
    "<!-- Generated from the definitions in src/features/assess/indicators/. Edit those, not this page. -->",
    "What [`upkeep assess`](../guides/assess.md) checks, and how. Each answer is true, false, or unknown with the reason. " +
      `The ids are those of the EVERSE catalogue, whose addresses are \`${iriOf("ID")}\`. ` +
      "The methods and thresholds are upkeep's own, so another tool may answer differently. " +
      "A forge is a code host, such as GitHub.",
    ...Object.entries(INDICATOR_GROUPS).flatMap(([group, members]) => [`## ${group}`, ...members.map(section)]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
