// Puts one question to its host, with a client of its own and an empty cache, and notes what came back.
import type { Reply } from "../../../resolvers/contract.ts";
import { LookupError, messageOf } from "../../../resolvers/errors.ts";
import { once } from "../../model/once.ts";
import { createCache } from "../../net/cache.ts";
import { createClient } from "../../net/client.ts";
import { memoryStore } from "../../net/store.ts";
import { servicesOf } from "../../plugins/extensions.ts";
import type { Session } from "../../scan/session.ts";
import type { Question } from "./questions.ts";

export type Status = "ok" | "warning" | "failed" | "skipped";

/** A field is null if it was not tested, or the host did not say. */
export interface HostCheck {
  host: string;
  source: string;
  asked: string | null;
  status: Status;
  reachable: boolean | null;
  parsed: boolean | null;
  /** Where the token came from; never the token. */
  token: string | null;
  quota: { remaining: number; limit: number | null } | null;
  message: string | null;
}

function quotaOf({ headers }: Reply): HostCheck["quota"] {
  const stated = (name: string) => parseInt(headers.get(`x-${name}`) ?? headers.get(name) ?? "");
  const [remaining, limit] = [stated("ratelimit-remaining"), stated("ratelimit-limit")];
  return remaining >= 0 ? { remaining, limit: limit || null } : null;
}

export async function examine(question: Question, session: Session): Promise<HostCheck> {
  const { collect, transport, extensions, settings } = session;
  const { host, source, asked = null, tokenOf } = question;
  const token = (tokenOf && (await collect.tokens.of(tokenOf))?.from) ?? null;
  const check = { host, source, asked, reachable: null, parsed: null, token, quota: null };
  const skipped = collect.offline ? "The run is --offline." : question.skipped;
  if (skipped) return { ...check, status: "skipped", message: skipped };

  // A client may turn to another host when this one fails, so its answer alone proves nothing of this one.
  const byHost = new Map<string, (Reply | Error)[]>();
  const onOutcome = (url: URL, outcome: Reply | Error) => void once(byHost, url.host, () => []).push(outcome);
  // A host that has blocked this machine is still left alone: asking would prolong the block.
  const cache = { ...createCache(memoryStore()), blocks: collect.cache.blocks };
  const limits = servicesOf(extensions).flatMap(({ hosts }) => hosts);
  const client = createClient({ ...collect, transport, limits, timeoutSeconds: settings.timeout, onOutcome }, cache);
  const answer = await question.ask({ ...collect, client, cache }).catch((error: Error) => error);

  if (byHost.size && !byHost.has(host))
    return { ...check, status: "skipped", message: `The look-up of ${asked} ended at another host.` };
  const outcomes = byHost.get(host) ?? [];
  const replies = outcomes.filter((outcome): outcome is Reply => !(outcome instanceof Error));
  const rejection = tokenOf && collect.tokens.rejection(tokenOf);
  const failure = [rejection, outcomes.at(-1), answer].find((each) => each instanceof Error);
  const hasSuccess = replies.some(({ status }) => status < 300);
  const seen = {
    ...check,
    // Plain git does not go through this client.
    reachable: replies.length > 0 || !failure,
    quota: replies.map(quotaOf).findLast(Boolean) ?? null,
  };
  if (failure) {
    const cure = failure instanceof LookupError ? failure.detail.cure : undefined;
    const parsed = hasSuccess && !rejection ? !(outcomes.at(-1) instanceof Error) : null;
    const isOfOther = replies.length > 0 && !hasSuccess && !messageOf(failure).includes(tokenOf ?? host);
    const cause = isOfOther ? `${host} answered HTTP ${replies.at(-1)!.status}` : messageOf(failure);
    return { ...seen, status: "failed", parsed, message: `${cause}.${cure ? ` ${cure}` : ""}` };
  }
  const parsed = question.isPlain || !(answer || hasSuccess) ? null : true;
  if (answer && (hasSuccess || !outcomes.length)) return { ...seen, status: "ok", parsed, message: null };
  const status = question.mayBeUnknown ? "warning" : "failed";
  return { ...seen, status, parsed, message: `It answered, but knows nothing of ${asked}.` };
}
