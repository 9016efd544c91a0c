// What the checks share.
import { day } from "../../../../metrics/words.ts";
import { some } from "../../../reports/text.ts";
import type { Answer, CostlyFacts, LocalFacts } from "../contract.ts";
import { communityFiles } from "../layout.ts";

export const yes = (evidence: string): Answer => ({ outcome: true, evidence });
export const no = (evidence: string): Answer => ({ outcome: false, evidence });
export const unknown = (evidence: string): Answer => ({ outcome: null, evidence });
export const today = (answer: Answer): Answer => ({ ...answer, ofToday: true });

export const notAsked = (whom: string, why: string) => unknown(`${whom} could not be asked: ${why}.`);

/** Not finding something proves nothing while a file that might hold it went unread. */
export const notFound = ({ unread }: Pick<LocalFacts, "unread">, evidence: string) =>
  unread.length ? unknown(`${evidence} But ${some(unread, 3)} could not be fully read.`) : no(evidence);

/** "No" only while no path, and none of the files that were read, so much as mentions the thing. */
export function unlessMentioned(facts: LocalFacts, mention: RegExp, evidence: string) {
  const file = facts.paths.find((path) => mention.test(path) || mention.test(facts.texts.get(path) ?? ""));
  return file ? unknown(`${evidence} But ${file} hints at another form or place.`) : notFound(facts, evidence);
}

/** Scorecard's word on one of its checks, if it ran that check. */
export function scorecardSays({ scorecard }: Pick<CostlyFacts, "scorecard">, check: string, least: number) {
  const score = scorecard.value?.checks[check];
  if (score === undefined) return undefined;
  const evidence = `OpenSSF Scorecard gave ${check} ${score} of 10 on ${day(scorecard.value!.at)}.`;
  return today({ outcome: score >= least, evidence });
}

/** For what the files leave open. Scorecard watches the default branch, so it has no say about another ref. */
export function scorecardConfirms(facts: LocalFacts & Pick<CostlyFacts, "scorecard">, check: string, least = 1) {
  const answer = facts.atRef ? undefined : scorecardSays(facts, check, least);
  return answer?.outcome ? answer : undefined;
}

export const readmesOf = ({ paths, texts }: LocalFacts) =>
  communityFiles(paths, "readme").map((file) => ({ file, text: texts.get(file) ?? "" }));

/** The headings of Markdown, reStructuredText or AsciiDoc, each with the text up to the next one. */
function sectionsIn(text: string): { heading: string; body: string }[] {
  const lines = text.split("\n");
  const sections: { heading: string; body: string }[] = [];
  let inCode = false;
  for (const [i, line] of lines.entries()) {
    if (/^(```|~~~\w|~~~$)/.test(line)) inCode = !inCode;
    const isHeading = /^(#{1,6}|={1,6}) /.test(line) || (/^\w/.test(line) && /^[=~^*-]{4}/.test(lines[i + 1] ?? ""));
    const heading = line.replace(/^[#= ]+|<[^<>]*>/g, "").slice(0, 80);
    if (isHeading && !inCode) sections.push({ heading: heading.trim(), body: "" });
    else if (sections.length) sections.at(-1)!.body += `${line}\n`;
  }
  return sections;
}

export const sectionsOf = (facts: LocalFacts) =>
  readmesOf(facts).flatMap((readme) => sectionsIn(readme.text).map((section) => ({ ...section, ...readme })));
