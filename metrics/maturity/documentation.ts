import type { Metric } from "../contract.ts";
import { NO_REPOSITORY } from "../observation.ts";
import { scored, unknown } from "../scale.ts";

const FOR_README = 6;
const FOR_EACH_MORE = 2;

export const documentation: Metric = {
  id: "documentation",
  title: "Documentation",
  group: "maturity",
  summary: "Whether there is a README, a guide for contributors, a changelog, and a manual or website.",
  why: "What is written down lets someone else carry on.",
  thresholds: `${FOR_README} for a README and ${FOR_EACH_MORE} for each of the others, up to 10. What a source cannot see earns nothing.`,
  measure({ repository }) {
    if (!repository) return NO_REPOSITORY;
    const { files = {}, readme, homepage } = repository;
    const hasReadme = readme ? true : files.readme;
    if (hasReadme === undefined) return unknown("The repository's files were not available.");
    const others = {
      "contributing guide": files.contributing,
      changelog: files.changelog,
      "manual or website": homepage ? true : files.docs,
    };
    const list = (lead: string, state: boolean | undefined) => {
      const names = Object.entries({ README: hasReadme, ...others }).filter(([, present]) => present === state);
      return names.length ? [`${lead}: ${names.map(([name]) => name).join(", ")}.`] : [];
    };
    return scored(
      (hasReadme ? FOR_README : 0) +
        Math.min(10 - FOR_README, Object.values(others).filter(Boolean).length * FOR_EACH_MORE),
      [...list("Found", true), ...list("Not found", false), ...list("Not known", undefined)].join(" "),
    );
  },
};
