// Asks about each repository once, and puts together what its sources answer.
import type { RepositoryFacts } from "../../metrics/contract.ts";
import { DAY } from "../../metrics/scale.ts";
import type { Topic } from "../../resolvers/contract.ts";
import { unavailable } from "../model/lookup.ts";
import { once } from "../model/once.ts";
import type { Forge, RepositoryQuery, Sample } from "./contract.ts";
import { createForgeAnswers } from "./forge-answers.ts";
import { lacksToken } from "./forge-call.ts";
import type { CollectOptions } from "./options.ts";
import { definedIn, unpackRepository } from "./packing.ts";
import {
  ALL_TOPICS,
  BASICS,
  bulkOutages,
  dateOf,
  isBelievedGone,
  isSilence,
  isWorthAsking,
  routeTo,
  topicsIn,
  type Tried,
} from "./route.ts";
import { newTrail, noteFailure, noteGap, record, type Trail } from "./trail.ts";

export interface RepositoryAnswer {
  /** Null if it does not exist; undefined if no source could say. */
  facts: RepositoryFacts | null | undefined;
  trail: Trail;
}

export const TOPICS_OF: Record<Sample, Topic[]> = { light: ["repository"], full: ["repository", "threads"] };

/** While a source of many is down, this many gated repositories are cloned, and no others. */
const CLONES_IN_AN_OUTAGE = 20;

/**
 * The newest answer wins. One of the same day fills its blanks. An older one gives only what the newer cannot see,
 * so that neither an archiving nor a notice is withdrawn by a source that is blind to it.
 */
function combine(tried: Tried[]) {
  const answered = tried.filter(({ answer }) => "at" in answer).sort((a, b) => dateOf(b.answer) - dateOf(a.answer));
  const [best] = answered;
  const [used, settled] = [answered.slice(0, 1), new Set(best && topicsIn(best))];
  let packed = best?.answer.value;
  for (const other of packed ? answered.slice(1) : []) {
    const { value } = other.answer;
    const isAsNew = dateOf(best!.answer) - dateOf(other.answer) < DAY;
    const adds = topicsIn(other).filter((topic) => !settled.has(topic) && (isAsNew || BASICS.includes(topic)));
    if (!value || (!adds.length && !isAsNew)) continue;
    const { archived, archivedAt, readme } = value;
    packed = { ...(isAsNew ? value : { archived, archivedAt, readme }), ...definedIn(packed!) };
    used.push(other);
    for (const topic of adds) settled.add(topic);
  }
  return { packed, used, settled };
}

/** `upstream` settles when no more questions of a sample, or about gated repositories, are expected. */
export function createRepositoryFacts(
  upstream: Record<Sample, Promise<unknown>> & { gated?: Promise<unknown> },
  options: CollectOptions,
) {
  const { tokens, selfHosted, now, judgedAt, asOf, offline, note } = options;
  const { ask, askReadme } = createForgeAnswers(upstream, options);
  const asked = new Map<string, Promise<RepositoryAnswer>>();
  let clonesLeft = CLONES_IN_AN_OUTAGE;

  // A host's few anonymous requests go to the state of gated repositories, then to their READMEs, then to the rest.
  const gatedWork: Record<"states" | "readmes", Promise<unknown>[]> = { states: [], readmes: [] };
  const turns = new Map<string, Promise<unknown>>();
  const afterGated = (work: keyof typeof gatedWork) =>
    once(turns, work, async () => {
      await upstream.gated;
      // The last of them to be located has yet to ask.
      await new Promise((resolve) => setImmediate(resolve));
      return Promise.all(gatedWork[work]);
    });

  function mayClone(tried: Tried[], gated: boolean) {
    const outages = bulkOutages(tried);
    return !outages.length || (gated && !outages.some(isSilence) && clonesLeft-- > 0);
  }

  async function tryInTurn(route: Forge[], tried: Tried[], query: RepositoryQuery, sample: Sample, gated: boolean) {
    for (const forge of route) {
      if (!isWorthAsking(forge, tried, now, judgedAt) || (forge.standIn === "clone" && !mayClone(tried, gated)))
        continue;
      if (forge.standIn === "anonymous" && !forge.batchSize && !gated) await afterGated("readmes");
      const answer = await ask(forge, query, sample, gated);
      if (!("at" in answer) && (await lacksToken(forge, query.host, tokens))) {
        if (forge.serves(query.host)) note(forge.needsToken!);
        continue;
      }
      // The run that filled the cache may have had no need of it.
      if (forge.standIn === "anonymous" && offline && !("at" in answer)) continue;
      if (answer.value !== null || isBelievedGone(forge, tried)) tried.push({ forge, answer });
    }
  }

  /** What a source was asked for. A failure leaves open whichever of these no other source has settled. */
  function owedBy({ forge, answer }: Tried, sample: Sample): Topic[] {
    if (forge.standIn) return ["repository"];
    if (answer.state === "partial") return answer.missing ?? ALL_TOPICS;
    return answer.cause?.kind === "offline" ? TOPICS_OF[sample] : [...TOPICS_OF[sample], "readme", "history"];
  }

  function writeTrail(trail: Trail, tried: Tried[], used: Tried[], settled: Set<Topic>, sample: Sample) {
    for (const each of tried) {
      const { forge, answer } = each;
      const open = used.length ? owedBy(each, sample).filter((topic) => !settled.has(topic)) : TOPICS_OF[sample];
      const isUsed = used.includes(each);
      // An old light sample that serves for a full one is both stale and partial.
      if (isUsed && answer.state === "partial" && now - answer.at >= DAY)
        record(trail, forge, [], { ...answer, state: "stale" }, dateOf(answer));
      if (isUsed)
        record(trail, forge, [], answer.state === "partial" ? { ...answer, missing: [] } : answer, dateOf(answer));
      // Stale facts that serve leave nothing open.
      if (answer.cause && !(answer.state === "stale" && each === used[0]))
        noteFailure(trail, forge.id, open, answer.cause);
    }
  }

  async function readmeOf(reader: Forge, host: string, { url }: RepositoryFacts) {
    await afterGated("states");
    return askReadme(reader, { url, host, path: new URL(url).pathname.slice(1) });
  }

  const routes = new Map<string, Forge[]>();

  async function find(query: RepositoryQuery, sample: Sample, gated: boolean): Promise<RepositoryAnswer> {
    const [trail, tried] = [newTrail(), [] as Tried[]];
    const route = once(routes, query.host, () => routeTo(query.host, options)).filter(
      ({ standIn }) => !query.ownHostOnly || standIn !== "aggregator",
    );
    const reader = gated ? route.find(({ readme }) => readme) : undefined;
    const beforeClone = route.slice(0, route.findLastIndex(({ standIn }) => standIn === "anonymous") + 1);
    const state = tryInTurn(beforeClone, tried, query, sample, gated);
    const readmeTurn = Promise.withResolvers<void>();
    if (reader) {
      gatedWork.states.push(state);
      gatedWork.readmes.push(readmeTurn.promise);
    }
    await state;
    await tryInTurn(route.slice(beforeClone.length), tried, query, sample, gated);
    if (!tried.length) noteGap(trail, query.host, "every source for this host is switched off in the config");

    const isUnknownHost = route.every(({ standIn }) => standIn === "clone") && !selfHosted.has(query.host);
    // There, an address that is no repository may be a page about one.
    if (isUnknownHost && tried[0]?.answer.value === null)
      tried[0].answer = unavailable(`${query.host} offers no public git repository at this address`);

    const { packed, used, settled } = combine(tried);
    const facts = packed && unpackRepository(packed);
    if (asOf || route.every(({ standIn, neverArchives }) => standIn === "clone" || neverArchives))
      settled.add("repository");
    const readme = reader && facts && !settled.has("readme") ? await readmeOf(reader, query.host, facts) : undefined;
    readmeTurn.resolve();
    if (readme && "at" in readme) settled.add("readme");
    writeTrail(trail, tried, used, settled, sample);
    if (readme && ("at" in readme || !offline)) facts!.readme = record(trail, reader!, [], readme) ?? facts!.readme;

    const cause = tried[0]?.answer.cause;
    if (used[0] && used[0] !== tried[0] && cause && cause.kind !== "unavailable" && !offline)
      note(`${cause.message}, so ${used[0].forge.id} answered for some repositories in its place.`);
    return { facts, trail };
  }

  /** The first to ask decides the sample and its turn, so gated and direct dependencies go first. */
  return (query: RepositoryQuery, sample: Sample, gated = false) =>
    once(asked, query.url.toLowerCase(), () => find(query, sample, gated));
}
