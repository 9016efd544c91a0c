// Sends a question about many repositories to GitHub's GraphQL, and makes it smaller until it is answered.
import { asAnswer, LookupError } from "../../../../resolvers/errors.ts";
import { once } from "../../../model/once.ts";
import { ConnectionError } from "../../../net/exchange.ts";
import { halvesOf } from "../../batcher.ts";
import type { ForgeContext, RepositoryQuery } from "../../contract.ts";
import type { GraphQlRequest } from "./query.ts";
import { RefusedFields, withoutFields } from "./refused-fields.ts";
import { type Part, readParts } from "./reply.ts";

export const API_HOST = "api.github.com";
/** GitHub ends a query after ten seconds, and charges extra for it. */
const [OVERLOAD_SECONDS, SILENCE_SECONDS] = [8, 15];

export type Answer<T> = T | null | LookupError;

export interface Question<Q, T> {
  /** Whatever it holds of the `refused` fields is taken out afterwards. */
  request(queries: Q[], refused: ReadonlySet<string>): GraphQlRequest;
  read(part: Exclude<Part, null | LookupError>): T;
}

/** For each run, which its signal stands for, and each host. */
const refusedByRun = new WeakMap<AbortSignal, Map<string, Set<string>>>();

function refusedAt(host: string, { signal }: ForgeContext) {
  const byHost = once(refusedByRun, signal, () => new Map<string, Set<string>>());
  return once(byHost, host, () => new Set<string>());
}

function endpointOf(host: string) {
  const isCloud = host === "github.com" || host.endsWith(".ghe.com");
  return new URL(isCloud ? `https://api.${host}/graphql` : `https://${host}/api/graphql`);
}

/** A timeout shows as a 5xx, a broken body or an error in place of data. No reply at all is not about size. */
export const mayBeTooHeavy = (error: unknown): error is LookupError =>
  error instanceof LookupError &&
  !(error instanceof ConnectionError) &&
  error.kind === "failed" &&
  Math.floor((error.detail.status ?? 0) / 100) !== 4;

const asAnswers = (error: unknown, queries: unknown[]) => queries.map(() => asAnswer(error));

async function send<Q extends RepositoryQuery, T>(
  queries: Q[],
  question: Question<Q, T>,
  context: ForgeContext,
  tries?: number,
): Promise<Answer<T>[]> {
  const endpoint = endpointOf(queries[0]!.host);
  const refused = refusedAt(endpoint.host, context);
  const { query: whole, variables } = question.request(queries, refused);
  const [query, dropped] = [withoutFields(whole, refused), [...refused]];
  const read = (part: Part) =>
    part === null || part instanceof LookupError
      ? part
      : question.read({ ...part, withheld: [...part.withheld, ...dropped] });
  try {
    return await context.http.request(
      endpoint.href,
      (reply) =>
        readParts(reply, { query, count: queries.length, host: endpoint.host, token: context.token }).map(read),
      {
        body: { query, variables },
        credentials: { authorization: `Bearer ${context.token}` },
        untrusted: !context.trusted && endpoint.host !== API_HOST,
        timeoutSeconds: SILENCE_SECONDS,
        overloadSeconds: OVERLOAD_SECONDS,
        tries,
      },
    );
  } catch (error) {
    if (error instanceof ConnectionError && tries) return send(queries, question, context);
    if (!(error instanceof RefusedFields)) throw error;
    for (const field of error.fields) refused.add(field);
    return send(queries, question, context, tries);
  }
}

/** A batch gets one try, since halving it is the better cure. A single repository gets all of the client's. */
export async function askOnce<Q extends RepositoryQuery, T>(
  queries: Q[],
  question: Question<Q, T>,
  context: ForgeContext,
) {
  if (!queries.length) return [];
  return send(queries, question, context, queries.length > 1 ? 1 : undefined).catch((error: unknown): Answer<T>[] => {
    if (!mayBeTooHeavy(error)) throw error;
    return asAnswers(error, queries);
  });
}

export async function askInHalves<Q extends RepositoryQuery, T>(
  queries: Q[],
  question: Question<Q, T>,
  context: ForgeContext,
) {
  if (!queries.length) return [];
  return (await Promise.all(halvesOf(queries).map((half) => ask(half, question, context)))).flat();
}

/** Halves what was too heavy, down to single repositories. Every failure is an answer. */
export async function ask<Q extends RepositoryQuery, T>(
  queries: Q[],
  question: Question<Q, T>,
  context: ForgeContext,
): Promise<Answer<T>[]> {
  const answers = await askOnce(queries, question, context).catch((error: unknown) => asAnswers(error, queries));
  if (queries.length < 2) return answers;
  const again = await askInHalves(
    queries.filter((_, i) => mayBeTooHeavy(answers[i])),
    question,
    context,
  );
  return answers.map((answer) => (mayBeTooHeavy(answer) ? again.shift()! : answer));
}
