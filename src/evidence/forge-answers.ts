// One source's answer about one repository: from the cache where it can be, and otherwise in batches.
import type { RepositoryFacts } from "../../metrics/contract.ts";
import { excerptReadme } from "../../metrics/notices/index.ts";
import { settlePeople } from "../../metrics/people.ts";
import type { Topic } from "../../resolvers/contract.ts";
import { LookupError, mapAnswer } from "../../resolvers/errors.ts";
import { type Lookup, lookupFrom, unavailable } from "../model/lookup.ts";
import { once } from "../model/once.ts";
import { DAY_SECONDS, NotAsked } from "../net/cache.ts";
import { notCached } from "../net/sender.ts";
import { createBatcher } from "./batcher.ts";
import type { Forge, ForgeAnswer, ObservedRepository, RepositoryQuery, Sample } from "./contract.ts";
import { answerKey, callForge, lacksToken, TURNS } from "./forge-call.ts";
import type { CollectOptions } from "./options.ts";
import { definedIn, isSound, type PackedRepository, packRepository } from "./packing.ts";
import { type Answer, BASICS, topicsIn } from "./route.ts";

/** That an aggregator or a search has no record of a repository is its whole answer, and is cached as one. */
type Stored = PackedRepository | null | { unavailable: string };

/** `basics` holds the state and README of an answer whose rest did not arrive. */
type Kind = Sample | "basics";

export function compact(observed: ObservedRepository, extraBots: string[]): RepositoryFacts {
  return settlePeople({ ...observed, readme: observed.readme && excerptReadme(observed.readme) }, extraBots);
}

function answerIn(stored: Lookup<Stored>): Answer {
  const { value, cause } = stored;
  if (!value || !("unavailable" in value)) return stored as Answer;
  return cause && cause.kind !== "offline" ? lookupFrom(cause) : unavailable(value.unavailable);
}

export function createForgeAnswers(upstream: Record<Sample, Promise<unknown>>, options: CollectOptions) {
  const { cache, tokens, extraBots, offline } = options;
  const batchers = new Map<string, (query: RepositoryQuery) => Promise<Stored>>();

  const keyOf = (forge: Forge, query: RepositoryQuery, kind: Kind) =>
    answerKey(`repository:${forge.id}:${kind}`, query, options);

  function fetchOne(forge: Forge, query: RepositoryQuery, sample: Sample, isUrgent: boolean) {
    const size = forge.batchSize?.[sample] ?? 1;
    const toStored = (answer: ForgeAnswer) =>
      forge.standIn && forge.standIn !== "clone" && answer instanceof LookupError && answer.kind === "unavailable"
        ? { unavailable: answer.message }
        : mapAnswer(answer, (facts) => facts && packRepository(compact(facts, extraBots)));
    // Anonymous batches are too few to keep one kind of query apart from another.
    const scarce = forge.standIn === "anonymous" && size > 1;
    const errand = isUrgent || scarce ? TURNS.gated : TURNS.notGated;
    const create = () =>
      createBatcher<RepositoryQuery, Stored>({
        size,
        scarce,
        upstream: upstream[scarce ? "light" : sample],
        fetch: async (queries) => (await callForge(forge, forge, queries, sample, options, errand)).map(toStored),
      });
    return once(batchers, `${forge.id} ${query.host} ${scarce || sample} ${errand.rank}`, create)(query);
  }

  const kept = async (forge: Forge, query: RepositoryQuery, kind: Kind, cause: LookupError) =>
    answerIn(await cache.instead<Stored>(keyOf(forge, query, kind), DAY_SECONDS, cause, isSound.repository));

  /** The newest of what the cache holds, in any sample. One that is less than was asked for is partial. */
  async function newestKept(forge: Forge, query: RepositoryQuery, sample: Sample, cause: LookupError) {
    const kinds: Kind[] = [
      sample,
      sample === "full" ? "light" : "full",
      ...(forge.standIn ? [] : (["basics"] as const)),
    ];
    const all = await Promise.all(kinds.map(async (kind) => ({ kind, answer: await kept(forge, query, kind, cause) })));
    // Those that one run stored together count as equally new.
    const minuteOf = ({ answer }: { answer: Answer }) => ("at" in answer ? Math.floor(answer.at / 60_000) : 0);
    const { kind, answer } = all.sort((a, b) => minuteOf(b) - minuteOf(a))[0]!;
    if (!("at" in answer) || !answer.value || forge.standIn || kind === sample || kind === "full") return answer;
    const missing: Topic[] = kind === "light" ? ["threads"] : ["history", "threads"];
    return { ...answer, state: "partial", cause, missing } satisfies Answer;
  }

  /** The cache comes first, so facts fetched with a token serve a run without one, as after `upkeep cache import`. */
  async function ask(forge: Forge, query: RepositoryQuery, sample: Sample, gated: boolean): Promise<Answer> {
    async function fetch() {
      if (offline) throw notCached();
      if (await lacksToken(forge, query.host, tokens)) throw new NotAsked("unavailable", "there is no token");
      // What an earlier run began must not use up the quota again, or no run would get further.
      const isUrgent = gated && (await kept(forge, query, "basics", notCached())).state !== "complete";
      return { value: await fetchOne(forge, query, sample, isUrgent) };
    }
    const own = answerIn(await cache.through(keyOf(forge, query, sample), DAY_SECONDS, fetch, isSound.repository));
    if (own.state === "complete" || (forge.standIn && own.state !== "failed")) return own;
    if (own.state === "partial" && BASICS.every((topic) => topicsIn({ forge, answer: own }).includes(topic))) {
      cache.put(keyOf(forge, query, "basics"), { value: own.value });
      if (own.missing?.join() === "threads") cache.put(keyOf(forge, query, "light"), { value: own.value });
      return own;
    }
    const earlier = await newestKept(forge, query, sample, own.cause);
    if (!("at" in earlier)) return own;
    if (own.state !== "partial") return earlier;
    // The earlier answer still decides, with any bad news that has just arrived.
    const { archived, readme } = own.value!;
    return earlier.value ? { ...earlier, value: { ...earlier.value, ...definedIn({ archived, readme }) } } : own;
  }

  /** Null if the repository has none. */
  const askReadme = (forge: Forge, query: RepositoryQuery) =>
    cache.through<string | null>(`readme:${forge.id}:${query.url.toLowerCase()}`, DAY_SECONDS, async () => {
      const [text] = await callForge(forge, forge.readme!, [query], "light", options, TURNS.gatedReadme);
      if (text instanceof Error) throw text;
      return { value: text ? excerptReadme(text) : null };
    });

  return { ask, askReadme };
}
