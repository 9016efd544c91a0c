// Tests `upkeep trend` on real histories: steady work should read as steady, and work that stopped as falling.
import { metrics } from "../metrics/index.ts";
import { isBot } from "../metrics/bots.ts";
import { settlePeople } from "../metrics/people.ts";
import { profiles } from "../metrics/profiles.ts";
import { tagCount } from "../src/evidence/forges/listings.ts";
import { isInHand, type Past } from "../src/features/trend/past.ts";
import { periodsUpTo, within } from "../src/features/trend/periods.ts";
import { planPeriods, type Trend, trendOf } from "../src/features/trend/trend.ts";
import { type Case, readCases } from "./backtest/histories.ts";
import { sampleHistory } from "./backtest/sampling.ts";

const PERIODS = 8;
const DIRECTIONS = ["steady", "falling", "rising", "unknown"] as const;

/** For each quarter, oldest first: whether a person committed in it. */
function activeQuarters({ commits, cutoff }: Case, count: number) {
  const byPeople = commits.filter(({ author, merge }) => !merge && !isBot(author, new Set()));
  return periodsUpTo(cutoff, "quarterly", count).map((quarter) => within(byPeople, quarter).length > 0);
}

/** The kinds are told by the commits alone, never by a score. The first score looks two years further back. */
const KINDS = [
  {
    title: "A commit in each of the last 16 quarters",
    expected: "steady",
    least: 0.75,
    holds: (one: Case) => activeQuarters(one, 16).every(Boolean),
  },
  {
    title: "Commits in 3 or 4 quarters of a year, then none for a year",
    expected: "falling",
    least: 0.9,
    holds: (one: Case) => {
      const quarters = activeQuarters(one, PERIODS);
      return quarters.slice(0, 4).filter(Boolean).length >= 3 && !quarters.slice(4).includes(true);
    },
  },
  {
    title: "Any commit in a year, then none for a year",
    expected: "falling",
    least: 0.75,
    holds: (one: Case) => {
      const quarters = activeQuarters(one, PERIODS);
      return quarters.slice(0, 4).includes(true) && !quarters.slice(4).includes(true);
    },
  },
] as const;

/** From git's whole history or from a forge, which is asked as the command asks it. */
function trendFrom({ id, cutoff, commits, tags }: Case, source: "git" | "forge") {
  const plan = planPeriods(cutoff, "quarterly", PERIODS);
  const past: Past = { subject: { ecosystem: "git", name: id }, samples: [] };
  const whole = source === "git" || undefined;
  for (const { to } of plan.shown.toReversed()) {
    if (isInHand(past, to)) continue;
    const history = sampleHistory(commits, to, whole ? "whole" : "full");
    const listed = whole ? tags : tags.filter(({ at }) => at < to).slice(0, tagCount({ sample: "full" }));
    const facts = settlePeople({ url: `https://github.com/${id}`, observedAt: to, history, tags: listed }, []);
    past.samples.push({ facts, until: to, whole });
  }
  return { ...trendOf(past, plan, { profile: profiles[0]!, metrics }), reads: past.samples.length };
}

/** The cases show nothing after their cutoff, but one that stopped is known to have had no commit by a person since. */
function withSilentYear(cases: Case[]) {
  const stopped = cases.filter(({ outcomes }) => outcomes.stopped);
  const later = stopped.map((one) => ({ ...one, cutoff: Date.UTC(new Date(one.cutoff).getUTCFullYear() + 1, 0) }));
  return [...cases, ...later];
}

const shareOf = (trends: Trend[], direction: Trend["direction"]) =>
  trends.filter((trend) => trend.direction === direction).length / trends.length;

function main([folder]: string[]): number {
  if (!folder) {
    console.error("Usage: bun scripts/trend-check.ts FOLDER (which holds histories.jsonl.gz and cases.csv)");
    return 2;
  }
  let cases;
  try {
    cases = withSilentYear(readCases(folder));
  } catch (error) {
    console.error(`Cannot read the histories in ${folder}: ${(error as Error).message}`);
    return 2;
  }
  const misses: string[] = [];
  console.log(
    `| History | Source | Cases | Repositories | ${DIRECTIONS.join(" | ")} | Reads |\n${"| --- ".repeat(9)}|`,
  );
  for (const { title, expected, least, holds } of KINDS) {
    const chosen = cases.filter(holds);
    for (const source of ["git", "forge"] as const) {
      const trends = chosen.map((one) => trendFrom(one, source));
      const shares = DIRECTIONS.map((direction) => `${Math.round(100 * shareOf(trends, direction))}%`);
      const reads = (trends.reduce((sum, trend) => sum + trend.reads, 0) / trends.length).toFixed(1);
      const repositories = new Set(chosen.map(({ id }) => id)).size;
      console.log(`| ${[title, source, chosen.length, repositories, ...shares, reads].join(" | ")} |`);
      if (!(shareOf(trends, expected) >= least)) misses.push(`${title} (${source}): under ${100 * least}% ${expected}`);
    }
  }
  for (const miss of misses) console.error(`Missed: ${miss}`);
  return misses.length ? 1 : 0;
}

process.exitCode = main(process.argv.slice(2));
