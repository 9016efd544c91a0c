// Which of the successors that are named for a package is offered to its users.
import type { Evidence } from "../contract.ts";
import { noticeOf } from "./index.ts";
import { successorIn, successorOf } from "./successor.ts";

export const isLink = (successor: string) => /^https?:\/\//.test(successor);

/** What the registry, the project and an advisory name, in that order. A fork is no more than a hint. */
export function successorsNamed(evidence: Evidence): string[] {
  const { package: facts, advisories, name } = evidence;
  const advisory = advisories?.find(({ kind }) => kind === "unmaintained");
  const prose = advisory && `${advisory.summary ?? ""}\n\n${advisory.details ?? ""}`;
  const named = [facts && successorOf(facts, name), noticeOf(evidence)?.successor, prose && successorIn(prose, name)];
  return [...new Set(named.flatMap((successor) => successor || []))];
}

/** A name in prose may be an ordinary word, so the registry must have it. Its own field holds until it denies it. */
export function successorOffered(evidence: Evidence): { name: string; evidence?: Evidence } | undefined {
  const stated = [evidence.package?.deprecation?.successor, evidence.package?.movedTo];
  for (const name of successorsNamed(evidence)) {
    const found = evidence.successors?.find((successor) => successor.name === name)?.evidence;
    // An outage, or a cache from before this check, does not take away a name that is spelled as no word is.
    const exists = found?.package || stated.includes(name) || (found && /[^a-z]/i.test(name));
    if (isLink(name) || (exists && found?.missing !== "package")) return { name, evidence: found };
  }
  return undefined;
}
