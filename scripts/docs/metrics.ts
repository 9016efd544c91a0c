// The reference page on metrics, written from their definitions.
import type { Metric, MetricGroup } from "../../metrics/contract.ts";
import { metrics } from "../../metrics/index.ts";
import { profiles } from "../../metrics/profiles.ts";
import { GROUPS, weightOf } from "../../src/judge/score.ts";
import { table } from "./markdown.ts";

const GROUP_TITLES: Record<MetricGroup, string> = {
  activity: "Activity",
  maintainers: "Maintainers",
  community: "Community",
  maturity: "Maturity",
  security: "Security and funding",
};

function section({ id, summary, title, why, thresholds, chaoss }: Metric): string {
  const details = [
    why && `- **Why:** ${why}`,
    thresholds && `- **Scale:** ${thresholds}`,
    chaoss && `- **Nearest CHAOSS metric:** [${chaoss.name}](${chaoss.url})`,
  ];
  return `### ${id}\n\n**${title}.** ${summary}\n\n${details.filter(Boolean).join("\n")}`;
}

export function metricsPage(): string {
  const blocks = [
    "# Metrics",
    "<!-- Generated from the definitions in metrics/. Edit those, not this page. -->",
    "Each metric gives 0 to 10, or is unknown and left out of the score. In a scale, `30 → 10, 90 → 8` means that 30 " +
      "or less scores 10 and 90 scores 8, with a straight line between. Bots are left out wherever a source tells " +
      "them from people. [Scoring](scoring.md) shows how the metrics become a verdict. A forge is a " +
      "code host, and a sample here is [the part of a repository that was read](network.md#how-much-is-read).",
    "## Profiles",
    table(
      ["Profile", "Asks"],
      profiles.map(({ id, summary }) => [`\`${id}\``, summary]),
    ),
    "A weight of 0 means that the metric is reported and does not count.",
    table(
      ["Metric", ...profiles.map(({ id }) => `\`${id}\``)],
      metrics.map((metric) => [
        `[${metric.id}](#${metric.id})`,
        ...profiles.map((profile) => weightOf(metric, profile)),
      ]),
    ),
    ...GROUPS.flatMap((group) => [
      `## ${GROUP_TITLES[group]}`,
      ...metrics.filter((metric) => metric.group === group).map(section),
    ]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
