import type { Metric } from "../contract.ts";
import { NO_REPOSITORY } from "../observation.ts";
import { scored, unknown } from "../scale.ts";

const FOR_README = 6;
const FOR_EACH_MORE = 2;
const NAMES = ["README", "contributing guide", "changelog", "manual or website"];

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
    const others = [files.contributing, files.changelog, homepage ? true : files.docs];
    const states = [hasReadme, ...others];
    const list = (lead: string, state: boolean | undefined) =>
      states.includes(state) ? ` ${lead}: ${NAMES.filter((_, i) => states[i] === state).join(", ")}.` : "";
    return scored(
      (hasReadme ? FOR_README : 0) + Math.min(10 - FOR_README, others.filter(Boolean).length * FOR_EACH_MORE),
      (list("Found", true) + list("Not found", false) + list("Not known", undefined)).trimStart(),
    );
  },
};
