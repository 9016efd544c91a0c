// Puts one question to a forge, with its host's token.
import { LookupError } from "../../resolvers/errors.ts";
import type { Errand } from "../net/sender.ts";
import type { Forge, ForgeContext, RepositoryQuery, Sample } from "./contract.ts";
import type { CollectOptions } from "./options.ts";
import type { Tokens } from "./tokens.ts";

/** In which order a host is asked. What is optional leaves half of a small quota to the rest. */
export const TURNS: Record<"gated" | "gatedReadme" | "notGated" | "secondQuestion", Errand> = {
  gated: { rank: 0 },
  gatedReadme: { rank: 1 },
  notGated: { rank: 2, optional: true },
  secondQuestion: { rank: 3, optional: true },
};

/** Whether the user gave no token. One that the host rejected does not count here: that is a failed look-up. */
export const lacksToken = async (forge: Forge, host: string, tokens: Tokens) =>
  !!forge.needsToken && !tokens.rejection(host) && !(await tokens.of(host));

/** An answer's key in the cache. The day of judgement and the config's bots shape an answer too. */
export const answerKey = (question: string, { url }: RepositoryQuery, { asOf, extraBots }: CollectOptions) =>
  [`${question}:${url.toLowerCase()}`, ...(asOf ? [asOf] : []), ...extraBots].join(" ");

/** The queries share one host. If it rejects the token, they are asked again without it. */
export async function callForge<T>(
  forge: Forge,
  question: { fetch(queries: RepositoryQuery[], context: ForgeContext): Promise<(T | Error)[]> },
  queries: RepositoryQuery[],
  sample: Sample,
  options: CollectOptions,
  errand = TURNS.secondQuestion,
): Promise<(T | Error)[]> {
  const { client, tokens, selfHosted, now, asOf, gateway, signal, note } = options;
  const { host } = queries[0]!;
  // An aggregator is another host, and a clone has no need of an API's token.
  const token = forge.standIn ? undefined : await tokens.of(host);
  if (forge.needsToken && !token) throw tokens.rejection(host)!;
  const trusted =
    selfHosted.has(host) ||
    forge.standIn === "aggregator" ||
    forge.hosts.some((known) => [host, `api.${host}`].includes(known.host));
  const context = { http: client.httpFor(errand), sample, now, asOf, token: token?.value, trusted, gateway, signal };
  const answers = await question.fetch(queries, context).catch((error: Error) => queries.map(() => error));
  if (!token || !answers.some((answer) => answer instanceof LookupError && answer.kind === "unauthorized"))
    return answers;
  note(`${host} rejected the token from ${token.from}, which may have expired. This run went on without it.`);
  tokens.reject(host, token);
  return callForge(forge, question, queries, sample, options, errand);
}
