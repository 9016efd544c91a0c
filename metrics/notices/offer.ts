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
export function successorOffered(evidence: Evidence): { name: string; isRetired: boolean } | undefined {
  const stated = [evidence.package?.deprecation?.successor, evidence.package?.movedTo];
  for (const name of successorsNamed(evidence)) {
    const state = evidence.successors?.find((checked) => checked.name === name)?.state;
    if (isLink(name) || (state ? state !== "missing" : stated.includes(name)))
      return { name, isRetired: state === "retired" };
  }
  return undefined;
}
