// What happened within one period. A count is null unless the evidence covers the whole period.
import { posix } from "node:path";
import { isUnborn } from "../../../metrics/as-of.ts";
import type { Span } from "../../../metrics/contract.ts";
import { lacksTags, type Past } from "./past.ts";
import { isCovered, within } from "./periods.ts";

/** Only for a local repository. */
const CHANGE_SIGNALS = ["churn", "scatter", "fixShare", "revertShare", "followUpShare"] as const;
export type SignalId = "commits" | "people" | "botCommits" | "releases" | (typeof CHANGE_SIGNALS)[number];
export type Signals = Partial<Record<SignalId, number | null>>;

function commitsOf({ samples }: Past, period: Span) {
  const history = samples.find(({ facts }) => isCovered(facts.history?.covered ?? [], period))?.facts.history;
  return history && !isUnborn(history, period.to)
    ? within(history.commits, period).filter(({ merge }) => !merge)
    : undefined;
}

function countReleases({ subject, samples }: Past, period: Span) {
  const { releases = [], partialReleases } = subject.package ?? {};
  const dated = releases.flatMap(({ at }) => (at === undefined ? [] : [{ at }]));
  if (dated.length) {
    const isWhole = !partialReleases && dated.length === releases.length;
    return isWhole && dated.some(({ at }) => at < period.to) ? within(dated, period).length : null;
  }
  // A monorepo's tags may all belong to its other packages.
  if (subject.directory) return null;
  const sample = samples.find(
    ({ facts, until, whole }) => until >= period.to && (whole || !lacksTags(facts, period.from)),
  );
  const versions = sample?.facts.tags?.filter(({ name, at }) => /\d/.test(name) && at < period.to);
  return versions?.length ? within(versions, period).length : null;
}

function changeSignals({ list, covered }: NonNullable<Past["changes"]>, period: Span, isKnown: boolean): Signals {
  if (!isKnown || !isCovered(covered, period)) return Object.fromEntries(CHANGE_SIGNALS.map((id) => [id, null]));
  const changes = within(list, period);
  const share = (kind: "fix" | "revert" | "followUp") =>
    changes.length ? Math.round((100 * changes.filter((change) => change[kind]).length) / changes.length) / 100 : null;
  return {
    churn: changes.reduce((sum, { lines }) => sum + lines, 0),
    scatter: new Set(changes.flatMap(({ files }) => files.map((file) => posix.dirname(file)))).size,
    fixShare: share("fix"),
    revertShare: share("revert"),
    followUpShare: share("followUp"),
  };
}

export function signalsOf(past: Past, period: Span): Signals {
  const commits = commitsOf(past, period);
  const byPeople = commits?.filter(({ author }) => !author.bot);
  return {
    commits: byPeople?.length ?? null,
    people: byPeople ? new Set(byPeople.map(({ author }) => author.id)).size : null,
    botCommits: commits?.filter(({ author }) => author.bot).length ?? null,
    releases: countReleases(past, period),
    ...(past.changes && changeSignals(past.changes, period, !!commits)),
  };
}
