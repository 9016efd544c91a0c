// Asks about each repository once, from the best source that answers.
import type { RepositoryFacts } from "../../metrics/contract.ts";
import { excerptReadme } from "../../metrics/notices/excerpt.ts";
import { settlePeople } from "../../metrics/people.ts";
import type { Topic } from "../../resolvers/contract.ts";
import { LookupError, mapAnswer } from "../../resolvers/errors.ts";
import { type Lookup, lookupFrom, unavailable } from "../model/lookup.ts";
import { once } from "../model/once.ts";
import { DAY_SECONDS } from "../net/cache.ts";
import { notCached } from "../net/sender.ts";
import { createBatcher } from "./batcher.ts";
import type { Forge, ForgeAnswer, ObservedRepository, RepositoryQuery, Sample } from "./contract.ts";
import { callForge, lacksToken } from "./forge-call.ts";
import type { CollectOptions } from "./options.ts";
import { type PackedRepository, packRepository, unpackRepository } from "./packing.ts";
import { newTrail, noteGap, record, type Trail } from "./trail.ts";

/** That an aggregator has no record of a repository is its whole answer, and is cached as one. */
type Stored = PackedRepository | null | { unavailable: string };
type Answer = Lookup<PackedRepository | null>;

export interface RepositoryAnswer {
  /** Null if it does not exist; undefined if no source could say. */
  facts: RepositoryFacts | null | undefined;
  trail: Trail;
}

export const TOPICS_OF: Record<Sample, Topic[]> = { light: ["repository"], full: ["repository", "threads"] };

export function compact(observed: ObservedRepository, extraBots: string[]): RepositoryFacts {
  return settlePeople({ ...observed, readme: observed.readme && excerptReadme(observed.readme) }, extraBots);
}

function answerIn(stored: Lookup<Stored>): Answer {
  const { value, cause } = stored;
  if (!value || !("unavailable" in value)) return stored as Answer;
  return cause && cause.kind !== "offline" ? lookupFrom(cause) : unavailable(value.unavailable);
}

/** When its facts were true. That a repository is missing was true when it was said. */
const dateOf = (answer: Answer) => ("at" in answer ? (answer.value?.observedAt ?? answer.at) : -Infinity);

export function createRepositoryFacts(upstream: Record<Sample, Promise<unknown>>, options: CollectOptions) {
  const { cache, forges, tokens, selfHosted, extraBots, now, asOf, note } = options;
  const batchers = new Map<string, (query: RepositoryQuery) => Promise<Stored>>();
  const asked = new Map<string, Promise<RepositoryAnswer>>();

  const keyOf = (forge: Forge, { url }: RepositoryQuery, sample: Sample) =>
    [`repository:${forge.id}:${sample}:${url.toLowerCase()}`, ...(asOf ? [asOf] : []), ...extraBots].join(" ");

  function fetchOne(forge: Forge, query: RepositoryQuery, sample: Sample) {
    const toStored = (answer: ForgeAnswer) =>
      forge.standIn === "aggregator" && answer instanceof LookupError && answer.kind === "unavailable"
        ? { unavailable: answer.message }
        : mapAnswer(answer, (facts) => facts && packRepository(compact(facts, extraBots)));
    const create = () =>
      createBatcher<RepositoryQuery, Stored>({
        size: forge.batchSize?.[sample] ?? 1,
        upstream: upstream[sample],
        fetch: async (queries) => (await callForge(forge, forge, queries, sample, options)).map(toStored),
      });
    return once(batchers, `${forge.id} ${query.host} ${sample}`, create)(query);
  }

  /** The cache comes first, so facts fetched with a token serve a run without one, as after `upkeep cache import`. */
  async function ask(forge: Forge, query: RepositoryQuery, sample: Sample): Promise<Answer> {
    const own = await cache.through<Stored>(keyOf(forge, query, sample), DAY_SECONDS, async () => {
      if (options.offline) throw notCached();
      if (await lacksToken(forge, query.host, tokens)) throw new LookupError("unavailable", "there is no token");
      return { value: await fetchOne(forge, query, sample) };
    });
    if (own.state === "partial" && own.missing?.join() === "threads")
      cache.put(keyOf(forge, query, "light"), { value: own.value });
    if ("at" in own) return answerIn(own);
    const key = keyOf(forge, query, sample === "full" ? "light" : "full");
    const other = answerIn(await cache.instead<Stored>(key, DAY_SECONDS, own.cause));
    if (!("at" in other)) return own;
    if (sample === "light" || forge.standIn || !other.value) return other;
    return { ...other, state: "partial", cause: own.cause, missing: ["threads"] };
  }

  /** The sources to try, in order. An aggregator has no history to judge a past date by. */
  function routeTo(host: string) {
    const own = forges.find((forge) =>
      selfHosted.has(host) ? forge.id === selfHosted.get(host) : !forge.standIn && forge.serves(host),
    );
    const standIns = (asOf ? ["clone", "aggregator"] : ["aggregator", "clone"]).flatMap((kind) =>
      forges.filter((forge) => forge.standIn === kind && forge.serves(host)),
    );
    return new Set(own ? [own, ...standIns] : standIns);
  }

  /** Goes on until one source has a present answer. Stale facts are a reason to try the next. */
  async function tryInTurn(query: RepositoryQuery, sample: Sample) {
    const tried: { forge: Forge; answer: Answer }[] = [];
    let isBulkSourceDown = false;
    for (const forge of routeTo(query.host)) {
      // Cloning every repository is no cure for a source of many that is down.
      if (forge.standIn === "clone" && isBulkSourceDown) continue;
      const answer = await ask(forge, query, sample);
      if (!("at" in answer) && (await lacksToken(forge, query.host, tokens))) {
        if (forge.serves(query.host)) note(forge.needsToken!);
        continue;
      }
      // To a stand-in, a repository that is private or behind a failing server can look like none.
      if (answer.value === null && tried.some((earlier) => earlier.answer.state !== "unavailable")) continue;
      tried.push({ forge, answer });
      if (answer.state === "complete" || (answer.state === "partial" && now - answer.at < DAY_SECONDS * 1000)) break;
      const isOutage = ["failed", "limited", "timeout"].includes(answer.cause.kind);
      isBulkSourceDown ||= isOutage && (forge.batchSize?.[sample] ?? 1) > 1;
    }
    return tried;
  }

  async function find(query: RepositoryQuery, sample: Sample): Promise<RepositoryAnswer> {
    const trail = newTrail();
    const tried = await tryInTurn(query, sample);
    if (!tried.length) noteGap(trail, query.host, "every source for this host is switched off in the config");
    const answered = tried.filter(({ answer }) => "at" in answer);
    const [best, older] = answered.toSorted((a, b) => dateOf(b.answer) - dateOf(a.answer));
    for (const { forge, answer } of tried.slice(0, best && tried.indexOf(best))) {
      // What a stand-in has answered is no longer open. It never has the threads.
      const open = TOPICS_OF[sample].filter((topic) => !best || (topic === "threads" && !forge.standIn));
      record(trail, forge, open, lookupFrom(answer.cause));
    }
    if (!best) return { facts: undefined, trail };
    const { cause } = tried[0]!.answer;
    if (best !== tried[0] && cause && cause.kind !== "unavailable" && !options.offline)
      note(`${cause.message}, so ${best.forge.id} answered for some repositories in its place.`);
    const packed = record(trail, best.forge, TOPICS_OF[sample], best.answer, dateOf(best.answer));
    // A newer source that cannot see the README does not withdraw a notice in it.
    const readme = packed?.readme ?? older?.answer.value?.readme;
    return { facts: packed && unpackRepository({ ...packed, readme }), trail };
  }

  /** The first to ask decides the sample, so direct dependencies go first. */
  return (query: RepositoryQuery, sample: Sample) => once(asked, query.url.toLowerCase(), () => find(query, sample));
}
