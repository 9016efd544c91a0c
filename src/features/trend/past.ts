// What is in hand about a package's past, and which days it can speak of.
import { evidenceAsOf } from "../../../metrics/as-of.ts";
import type { Evidence, RepositoryFacts, Span } from "../../../metrics/contract.ts";
import { reaches, WINDOW, workOf } from "../../../metrics/work.ts";
import { tagCount } from "../../evidence/forges/listings.ts";
import type { Change } from "./changes.ts";

interface Sample {
  facts: RepositoryFacts;
  /** The moment that it was taken for. It says nothing of later ones. */
  until: number;
  /** It is all that the source has, so asking again would bring no more. */
  whole?: true;
}

export interface Past {
  /** Today's advisories and notices are left out: they would colour some periods and not others. */
  subject: Pick<Evidence, "ecosystem" | "name" | "directory" | "package">;
  /** Newest first. */
  samples: Sample[];
  /** Of a local repository. */
  changes?: { list: Change[]; covered: Span[] };
  /** The registry, a forge or git could not give its part. */
  isSourceSkipped?: boolean;
}

function evidenceFrom({ subject }: Past, { facts }: Sample, at: number) {
  // Facts of that very moment would pass whole, and only the dated ones are the same kind of evidence in every period.
  const repository = { ...facts, observedAt: at + 1 };
  return evidenceAsOf({ ...subject, version: null, now: at + 1, repository }, at);
}

/** Whether a forge's list of tags may have been cut off after this time. */
export const lacksTags = ({ tags = [] }: RepositoryFacts, from: number) =>
  tags.length === tagCount({ sample: "full" }) && tags.at(-1)!.at >= from;

/** Whether a sample taken at `at` would tell the metrics no more than this one does. */
function serves(past: Past, sample: Sample, at: number) {
  if (sample.until < at) return false;
  if (sample.until === at || sample.whole) return true;
  const { repository, package: facts, directory } = evidenceFrom(past, sample, at);
  if (!repository) return true;
  const work = workOf(repository);
  const knowsLastCommit = work && (work.lastAt !== undefined || work.reach === Infinity);
  const hasCommits = (knowsLastCommit && reaches(work, WINDOW)) || repository.history?.recentTotal !== undefined;
  const needsTags = !directory && !facts?.releases?.length;
  const lostTags = lacksTags(sample.facts, at - WINDOW) && sample.facts.tags![0]!.at >= at;
  return hasCommits && !(needsTags && lostTags);
}

export const isInHand = (past: Past, at: number) => past.samples.some((sample) => serves(past, sample, at));

/** The evidence as it stood at `at`; undefined unless a sample serves for it. */
export function evidenceAt(past: Past, at: number): Evidence | undefined {
  const sample = past.samples.find((each) => serves(past, each, at));
  return sample && evidenceFrom(past, sample, at);
}
