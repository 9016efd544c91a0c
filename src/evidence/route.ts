// Which sources are asked about a repository, and when one's answer makes the next needless. It names no service.
import { DAY } from "../../metrics/scale.ts";
import type { Topic } from "../../resolvers/contract.ts";
import type { Lookup } from "../model/lookup.ts";
import { STALE_DAYS } from "../net/cache.ts";
import { ConnectionError } from "../net/exchange.ts";
import type { Forge } from "./contract.ts";
import type { CollectOptions } from "./options.ts";
import type { PackedRepository } from "./packing.ts";

export type Answer = Lookup<PackedRepository | null>;

export interface Tried {
  forge: Forge;
  answer: Answer;
}

/** What can retire a package. */
export const BASICS: Topic[] = ["repository", "readme"];
export const ALL_TOPICS: Topic[] = [...BASICS, "history", "threads"];

/** When its facts were true. That a repository is missing was true when it was said. */
export const dateOf = (answer: Answer) => ("at" in answer ? (answer.value?.observedAt ?? answer.at) : -Infinity);

/** Whether a forge is the host's own API. For a self-hosted one, the user's config says which that is. */
export const isOwnForge = (forge: Forge, host: string, { selfHosted }: CollectOptions) =>
  selfHosted.has(host) ? forge.id === selfHosted.get(host) : !forge.standIn && forge.serves(host);

/** The sources to try, in order. Only the repository itself has a history to judge a past date by. */
export function routeTo(host: string, options: CollectOptions): Forge[] {
  const { forges, asOf } = options;
  const own = forges.find((forge) => isOwnForge(forge, host, options));
  const standIns = (asOf ? ["clone", "aggregator"] : ["aggregator", "anonymous", "clone"]).flatMap((kind) =>
    forges.filter((forge) => forge.standIn === kind && forge.serves(host)),
  );
  return [...new Set(own ? [own, ...standIns] : standIns)];
}

/** What an answer settles. A clone cannot see whether a repository is archived, and the other stand-ins see only that. */
export function topicsIn({ forge: { standIn }, answer }: Tried): Topic[] {
  if (!("at" in answer)) return [];
  if (!answer.value) return ALL_TOPICS;
  const seen: Topic[] = !standIn ? ALL_TOPICS : standIn === "clone" ? ["readme", "history"] : ["repository"];
  return answer.state === "partial" ? seen.filter((topic) => !(answer.missing ?? seen).includes(topic)) : seen;
}

const hasNoRecord = ({ forge, answer }: Tried) => forge.standIn === "aggregator" && answer.state === "unavailable";

export function isWorthAsking({ standIn }: Forge, tried: Tried[], now: number, judgedAt: number): boolean {
  // Stale facts are a reason to try the next source.
  const present = tried.filter(
    ({ answer }) => answer.state === "complete" || (answer.state === "partial" && now - answer.at < DAY),
  );
  if (!present.length) return true;
  if (standIn === "anonymous") {
    const isRecent = ({ answer }: Tried) => answer.value?.archived || judgedAt - dateOf(answer) <= STALE_DAYS * DAY;
    return !present.some((each) => topicsIn(each).includes("repository") && isRecent(each));
  }
  if (standIn !== "clone" || present.some((each) => topicsIn(each).includes("history"))) return false;
  // A clone adds the commits for which a quota was too small, and those of the few that an aggregator lacks.
  return (
    present.some(({ forge, answer }) => !forge.standIn && answer.cause?.kind === "limited") || tried.some(hasNoRecord)
  );
}

/** The failures of sources that answer for many repositories at once. Cloning them all is no cure for that. */
export const bulkOutages = (tried: Tried[]) =>
  tried.flatMap(({ forge, answer: { cause } }) =>
    cause && ["failed", "limited", "timeout"].includes(cause.kind) && (forge.batchSize?.light ?? 1) > 1 ? [cause] : [],
  );

/** If the host was silent, or the run's time is up, git would only wait as long again. */
export const isSilence = (cause: Error & { kind: string }) =>
  cause instanceof ConnectionError || cause.kind === "timeout";

/** To a stand-in, a repository that is private or behind a failing server can look like none. */
export function isBelievedGone({ standIn }: Forge, tried: Tried[]): boolean {
  const doubters = tried.filter(({ answer }) => answer.state !== "unavailable").map(({ forge }) => forge.standIn);
  // The host's own word needs no third party's. Without it, two stand-ins must agree.
  if (standIn === "anonymous") return doubters.every(Boolean);
  return !doubters.length || (doubters.every((kind) => kind === "anonymous") && tried.some(hasNoRecord));
}
