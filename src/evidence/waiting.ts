// Asks which issues and pull requests are open at a quiet package's repository, to tell finished from neglected.
import type { Evidence, Identity, Waiting } from "../../metrics/contract.ts";
import { currentRepository } from "../../metrics/observation.ts";
import { settlePeople } from "../../metrics/people.ts";
import { listsPulls, quietOf } from "../../metrics/quiet.ts";
import { mapAnswer } from "../../resolvers/errors.ts";
import { type Lookup, unavailable } from "../model/lookup.ts";
import { once } from "../model/once.ts";
import { DAY_SECONDS, NotAsked, uncached } from "../net/cache.ts";
import { notCached } from "../net/sender.ts";
import { createBatcher } from "./batcher.ts";
import type { Forge, RepositoryQuery } from "./contract.ts";
import { answerKey, callForge, lacksToken } from "./forge-call.ts";
import { git } from "./forges/git.ts";
import { readPulls } from "./forges/git-pulls.ts";
import type { CollectOptions } from "./options.ts";
import { isOwnForge } from "./route.ts";
import { record, type Trail } from "./trail.ts";

/** The repository, if the answer could change the package's verdict. */
function repositoryToAsk(evidence: Evidence) {
  const repository = currentRepository(evidence);
  if (!repository || repository.archived || repository.mirror || evidence.package?.deprecation) return undefined;
  return !listsPulls(repository) && quietOf(evidence) ? repository : undefined;
}

/** `upstream` settles when every package has its repository's facts. */
export function createWaitingCheck(upstream: Promise<unknown>, options: CollectOptions) {
  const { cache, forges, tokens, extraBots, now } = options;
  const batchers = new Map<string, (query: RepositoryQuery) => Promise<Waiting>>();
  const asked = new Map<string, Promise<Lookup<Waiting>>>();

  function compact(observed: Waiting<Identity> | null): Waiting {
    const { issues, pulls } = settlePeople({ url: "", observedAt: now, ...observed }, extraBots);
    return { issues, pulls };
  }

  /** The source that gave the other facts or, if it cannot list threads, the host's own API. */
  function forgeFor(host: string, { sources }: Trail) {
    const able = forges.filter(({ waiting }) => waiting);
    const isOwn = (forge: Forge) => isOwnForge(forge, host, options);
    return able.find(({ id }) => sources.some((source) => source.id === id)) ?? able.find(isOwn);
  }

  function ask(forge: Forge, query: RepositoryQuery) {
    const question = forge.waiting!;
    const fetch = async (queries: RepositoryQuery[]) =>
      (await callForge(forge, question, queries, "light", options)).map((answer) => mapAnswer(answer, compact));
    const create = () => createBatcher({ size: question.batchSize ?? 1, upstream, fetch });
    const key = answerKey(`waiting:${forge.id}`, query, options);
    return once(asked, key, () =>
      cache.through<Waiting>(key, DAY_SECONDS, async () => {
        if (await lacksToken(forge, query.host, tokens))
          throw new NotAsked("unavailable", "without a token, the open pull requests cannot be listed");
        if (options.offline) throw notCached();
        return { value: await once(batchers, `${forge.id} ${query.host}`, create)(query) };
      }),
    );
  }

  /** Sets `evidence.waiting`, and records the look-up in the trail. */
  return async (evidence: Evidence, trail: Trail, localPath?: string) => {
    const repository = options.skipsWaiting ? undefined : repositoryToAsk(evidence);
    if (!repository) return;
    const { host, pathname } = new URL(repository.url);
    const forge = localPath ? git : forgeFor(host, trail);
    let lookup: Lookup<Waiting> = unavailable("no source lists its open pull requests");
    if (localPath)
      lookup = await uncached(
        readPulls(localPath, options).then((found) => ({ value: compact(found) })),
        now,
      );
    else if (forge) lookup = await ask(forge, { url: repository.url, host, path: pathname.slice(1) });
    // Where no more can be had, a count of none is answer enough. After a failure it is not: issues may be waiting.
    if (lookup.state === "unavailable" && repository.pulls?.openCount === 0) return;
    evidence.waiting = record(trail, forge ?? { id: host }, ["threads"], lookup) ?? {};
  };
}
