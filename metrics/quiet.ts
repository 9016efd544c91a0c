// Whether a package has gone quiet. That alone says neither that it is finished nor that it is neglected.
import type { Evidence, Waiting } from "./contract.ts";
import { currentRepository } from "./observation.ts";
import { releasesOf } from "./releases.ts";
import { YEAR } from "./scale.ts";
import { duration } from "./words.ts";
import { reaches, silenceOf, WINDOW, workOf } from "./work.ts";

export interface Quiet {
  /** How long the repository is proven to have had no work. Absent where it had a little, or we could not see. */
  silence?: number;
  /** Opens a sentence: "No commits for 3 years". */
  summary: string;
}

/** Up to this many active months of 24, commits without a release are housekeeping. */
const HOUSEKEEPING_MONTHS = 6;

/** What the registry alone can tell. An old package in a monorepo mostly has busy neighbours. */
export function mayBeQuiet(evidence: Evidence): boolean {
  const releases = !evidence.directory && releasesOf(evidence);
  return !!releases && evidence.now - releases.lastFinalAt >= YEAR;
}

export function quietOf(evidence: Evidence): Quiet | undefined {
  const releases = releasesOf(evidence);
  const unreleased = releases ? releases.observedAt - releases.lastFinalAt : undefined;
  if (unreleased !== undefined && unreleased < YEAR) return undefined;

  const repository = currentRepository(evidence);
  const work = repository && workOf(repository);
  const unpushed = repository?.pushedAt === undefined ? undefined : repository.observedAt - repository.pushedAt;
  const silence = work ? silenceOf(work) : unpushed;
  // A history of bots' commits alone is an export from somewhere else.
  if (silence !== undefined && silence >= YEAR && silence < Infinity) {
    return { silence, summary: `No ${work ? "commits by people" : "pushes"} for ${duration(silence)}` };
  }
  if (unreleased === undefined) return undefined;
  const littleWork = !work || (reaches(work, WINDOW) && work.activeMonths <= HOUSEKEEPING_MONTHS);
  const quiet = silence === undefined || (unreleased >= 2 * YEAR && littleWork);
  return quiet ? { summary: `No release for ${duration(unreleased)}` } : undefined;
}

/** The pull requests themselves are known, and not only how many are open. */
export const listsPulls = ({ pulls }: Waiting) => !!(pulls?.open ?? pulls?.recent.length);
