// Gets from a package's link to the repository that it should be judged by.
import { evidenceAsOf } from "../../metrics/as-of.ts";
import type { Evidence } from "../../metrics/contract.ts";
import { leftBehind } from "../../metrics/signs-of-life.ts";
import type { RepositoryLink } from "../../resolvers/contract.ts";
import { firstRepository } from "../../resolvers/repository-url.ts";
import type { RepositoryAnswer } from "./repository-facts.ts";
import { appendTrail, newTrail, noteGap } from "./trail.ts";

export interface Found {
  link?: RepositoryLink;
  answer?: RepositoryAnswer;
  packageNames?: string[];
  staleLink?: Evidence["staleLink"];
}

interface Search {
  /** What is known of the package before its repository is. */
  subject: Evidence;
  asOf: number | undefined;
  ask: (link: RepositoryLink) => Promise<RepositoryAnswer>;
  /** Another source's link, which is waited for only if it is needed. */
  secondOpinion: () => Promise<RepositoryLink | undefined>;
}

function leftAt({ directory }: RepositoryLink, { facts }: RepositoryAnswer, { subject, asOf }: Search) {
  const evidence = { ...subject, repository: facts ?? undefined, directory };
  return leftBehind(asOf ? evidenceAsOf(evidence, asOf) : evidence);
}

/** A link that leads nowhere gives way to a second opinion that leads somewhere. */
async function followLink(link: RepositoryLink, { ask, secondOpinion }: Search) {
  const answer = await ask(link);
  const leadsNowhere = !answer.facts && !answer.trail.open.repository;
  const other = leadsNowhere && (await secondOpinion());
  const second = other && (await ask(other));
  if (other && second && second.facts) return { link: other, answer: second };
  // If the second opinion could not be followed, the repository may be there after all.
  return second && second.trail.open.repository ? { link, answer: second } : { link, answer };
}

/** A repository that the package has outlived gives way to the one that its notice, or the second opinion, names. */
export async function findRepository(given: RepositoryLink, search: Search): Promise<Found> {
  const found = await followLink(given, search);
  const left = leftAt(found.link, found.answer, search);
  if (!left) return found;
  const { to, ...staleLink } = left;
  const trail = newTrail();
  appendTrail(trail, found.answer.trail);
  const named = firstRepository([{ link: to, foundBy: "the old repository's notice" }]);
  for (const link of [named, await search.secondOpinion()]) {
    if (!link) continue;
    const answer = await search.ask(link);
    appendTrail(trail, answer.trail);
    if (answer.facts && !leftAt(link, answer, search)) return { link, answer: { ...answer, trail }, staleLink };
  }
  noteGap(trail, "repository", "it has left the repository that it names");
  return { link: found.link, answer: { facts: undefined, trail }, staleLink };
}
