// GitHub repositories without a token: ecosyste.ms in bulk, then a fresh look at those that the bulk leaves in doubt.
import { DAY } from "../../../../metrics/scale.ts";
import type { Http } from "../../../../resolvers/contract.ts";
import { LookupError, PartialAnswer } from "../../../../resolvers/errors.ts";
import { ConnectionError } from "../../../net/exchange.ts";
import { halvesOf } from "../../batcher.ts";
import type { Forge, ForgeAnswer, ForgeContext, ObservedRepository, RepositoryQuery } from "../../contract.ts";
import { readPackageRows, readRepository, type Snapshot } from "./snapshot.ts";

const BULK_URL = "https://packages.ecosyste.ms/api/v1/packages/bulk_lookup";
/** Unlike the path by host and name, this one also makes them refresh the repository for a later run. */
const LOOKUP_URL = "https://repos.ecosyste.ms/api/v1/repositories/lookup?url=";
const BATCH = 100;
/** When a batch this small fails, asking for its repositories one by one costs about as much as halving on. */
const SMALLEST_BATCH = 13;

/** A snapshot of at most this age is taken for the present. */
const CURRENT = 30 * DAY;
/** A longer time without a push seems quiet. */
const QUIET = 90 * DAY;
/** What was seen longer ago says nothing about activity now. */
const OUTDATED = 180 * DAY;

/** They keep these two registries' names in lower case, and match exactly. */
const asStored = (purl: string) => (/^pkg:(nuget|pypi)\//.test(purl) ? purl.toLowerCase() : purl);

/** Gives what it can get. A repository left without a snapshot gets a fresh look, which reports any failure. */
async function bulkSnapshots(purls: string[], http: Http): Promise<Snapshot[]> {
  if (!purls.length) return [];
  try {
    return (await http.json(BULK_URL, readPackageRows, { body: { purls }, timeoutSeconds: 30, tries: 2 })) ?? [];
  } catch (error) {
    if (!(error instanceof LookupError)) throw error;
    // Their other host would keep the run waiting as long again.
    if (error instanceof ConnectionError) throw error;
    const mayBeTooLarge = error.kind === "failed" || error.kind === "unavailable";
    if (!mayBeTooLarge || purls.length <= SMALLEST_BATCH) return [];
    const [first, second] = halvesOf(purls);
    return [...(await bulkSnapshots(first, http)), ...(await bulkSnapshots(second, http))];
  }
}

/**
 * By the snapshot's own address in lower case, since a package's row can still hold the repository that it has left.
 * A present name wins over a former one, and a later snapshot over an earlier.
 */
function byAddress(snapshots: Snapshot[]) {
  const oldestFirst = snapshots.toSorted((a, b) => a.facts.observedAt - b.facts.observedAt);
  return new Map([
    ...oldestFirst.flatMap((each) =>
      each.formerPaths.map((path) => [`https://github.com/${path.toLowerCase()}`, each] as const),
    ),
    ...oldestFirst.map((each) => [each.facts.url.toLowerCase(), each] as const),
  ]);
}

const isCurrent = (facts: ObservedRepository, now: number) => now - facts.observedAt <= CURRENT;
const pushedWithin = ({ pushedAt = -Infinity }: ObservedRepository, span: number, end: number) =>
  end - pushedAt <= span;

const leavesNoDoubt = (facts: ObservedRepository, now: number) =>
  isCurrent(facts, now) && (facts.archived || pushedWithin(facts, QUIET, now));

const provesSomething = (facts: ObservedRepository, now: number) =>
  facts.archived || isCurrent(facts, now) || pushedWithin(facts, OUTDATED, now);

/** The later of the two, with what only a bulk snapshot has for as long as that still holds. */
function combine(fresh: ObservedRepository, bulk: Snapshot | undefined): Snapshot {
  if (!bulk) return { facts: fresh, formerPaths: [] };
  if (bulk.facts.observedAt > fresh.observedAt) return bulk;
  const { ownerKind, funding, tags } = bulk.facts;
  const tagsHold = isCurrent(bulk.facts, fresh.observedAt) || (fresh.pushedAt ?? Infinity) <= bulk.facts.observedAt;
  const facts = { ...fresh, ownerKind, funding: fresh.funding ?? funding, tags: tagsHold ? tags : undefined };
  return { ...bulk, facts };
}

function factsOf({ facts, year }: Snapshot, now: number): ObservedRepository {
  const yearTotals = year && facts.observedAt - year.observedAt <= QUIET ? year.totals : undefined;
  const isOldSilence =
    !facts.archived && now - facts.observedAt > OUTDATED && !pushedWithin(facts, QUIET, facts.observedAt);
  // Work may have resumed since, so an old silence is not passed on.
  return isOldSilence ? { ...facts, pushedAt: undefined, tags: undefined } : { ...facts, yearTotals };
}

async function answer(
  { url }: RepositoryQuery,
  snapshots: Map<string, Snapshot>,
  { http, now }: ForgeContext,
): Promise<ForgeAnswer> {
  const bulk = snapshots.get(url.toLowerCase());
  if (bulk && leavesNoDoubt(bulk.facts, now)) return factsOf(bulk, now);
  try {
    const fresh = await http.json(LOOKUP_URL + encodeURIComponent(url), readRepository);
    // Their not knowing a repository is no proof that it was deleted.
    if (!fresh) throw new LookupError("unavailable", "ecosyste.ms has no current record of this repository");
    return factsOf(combine(fresh.facts, snapshots.get(fresh.facts.url.toLowerCase()) ?? bulk), now);
  } catch (error) {
    if (!(error instanceof LookupError)) throw error;
    if (!bulk || !provesSomething(bulk.facts, now)) return error;
    // It may have been archived since an old snapshot was taken, and a later run can find out.
    const isOpen = error.kind !== "unavailable" && !bulk.facts.archived && !isCurrent(bulk.facts, now);
    return isOpen ? new PartialAnswer(factsOf(bulk, now), error) : factsOf(bulk, now);
  }
}

export const ecosysteMs: Forge = {
  id: "ecosyste.ms",
  standIn: "aggregator",
  credit: "Repository data from ecosyste.ms (CC BY-SA 4.0).",
  serves: (host) => host === "github.com",
  hosts: [
    {
      host: "packages.ecosyste.ms",
      concurrency: 4,
      example: { purl: "pkg:npm/express@4.18.2", repository: "https://github.com/expressjs/express" },
      sends: "package names, when there is no GitHub token",
    },
    {
      host: "repos.ecosyste.ms",
      concurrency: 10,
      probe: "https://packages.ecosyste.ms/api/v1/registries/npmjs.org",
      example: { repository: "https://github.com/expressjs/express" },
      sends: "GitHub repository addresses, when there is no GitHub token",
    },
  ],
  batchSize: { light: BATCH, full: BATCH },
  async fetch(queries, context) {
    const purls = new Set(queries.flatMap(({ purl }) => (purl ? asStored(purl) : [])));
    const snapshots = byAddress(await bulkSnapshots([...purls], context.http));
    return Promise.all(queries.map((query) => answer(query, snapshots, context)));
  },
};
