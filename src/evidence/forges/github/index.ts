// GitHub and GitHub Enterprise, through batched GraphQL.
import * as v from "valibot";
import { asAnswer, LookupError, PartialAnswer } from "../../../../resolvers/errors.ts";
import { ConnectionError } from "../../../net/exchange.ts";
import type { Forge, ForgeContext, RepositoryQuery } from "../../contract.ts";
import { readmeOpening } from "../community-files.ts";
import { filesQuery, type GraphQlRequest, repositoriesQuery, waitingQuery } from "./query.ts";
import { type Part, readParts } from "./reply.ts";
import { Blob, readRepository } from "./repository.ts";
import { readWaiting } from "./threads.ts";

const API_HOST = "api.github.com";

type Answer<T> = T | null | LookupError;

interface Question<Q, T> {
  request(queries: Q[]): GraphQlRequest;
  read(part: Exclude<Part, null | LookupError>): T;
}

function endpointOf(host: string) {
  const isCloud = host === "github.com" || host.endsWith(".ghe.com");
  return new URL(isCloud ? `https://api.${host}/graphql` : `https://${host}/api/graphql`);
}

/** A timeout shows as a 5xx, a broken body or an error in place of data. No reply at all is not about size. */
const mayBeTooHeavy = (error: unknown): error is LookupError =>
  error instanceof LookupError &&
  !(error instanceof ConnectionError) &&
  error.kind === "failed" &&
  Math.floor((error.detail.status ?? 0) / 100) !== 4;

const asAnswers = (error: unknown, queries: unknown[]) => queries.map(() => asAnswer(error));

/** A batch gets one try and is then halved, down to single repositories, which get all of the client's tries. */
async function ask<Q extends RepositoryQuery, T>(
  queries: Q[],
  question: Question<Q, T>,
  context: ForgeContext,
): Promise<Answer<T>[]> {
  if (!queries[0]) return [];
  const endpoint = endpointOf(queries[0].host);
  const send = (tries?: number) =>
    context.http.request(
      endpoint.href,
      (reply) =>
        readParts(reply, queries.length, endpoint.host, context.token).map((part) =>
          part === null || part instanceof LookupError ? part : question.read(part),
        ),
      {
        body: question.request(queries),
        credentials: { authorization: `Bearer ${context.token}` },
        untrusted: !context.trusted && endpoint.host !== API_HOST,
        tries,
      },
    );
  if (queries.length === 1) return send();

  const answers: Answer<T>[] = await send(1)
    .catch((error: unknown) => (error instanceof ConnectionError ? send() : Promise.reject(error as Error)))
    .catch((error: unknown) => (mayBeTooHeavy(error) ? asAnswers(error, queries) : Promise.reject(error as Error)));
  const open = answers.flatMap((answer, i) => (mayBeTooHeavy(answer) ? [i] : []));
  const askAgain = async (indexes: number[]) => {
    const half = indexes.map((i) => queries[i]!);
    const again = await ask(half, question, context).catch((error: unknown) => asAnswers(error, half));
    indexes.forEach((index, i) => (answers[index] = again[i]!));
  };
  const middle = Math.ceil(open.length / 2);
  await Promise.all([askAgain(open.slice(0, middle)), askAgain(open.slice(middle))]);
  return answers;
}

export const github: Forge = {
  id: "github",
  serves: (host) => host === "github.com",
  hosts: [{ host: API_HOST, concurrency: 8, sends: "repository names, and your GitHub token" }],
  needsToken:
    "No GitHub token: set GITHUB_TOKEN (no scopes needed) to add commit history, contributors, response times and README notices.",
  // Each costs one point, and stays well inside GitHub's ten seconds.
  batchSize: { light: 16, full: 5 },

  async fetch(queries, context) {
    if (!context.token) throw new LookupError("unavailable", "GitHub's API needs a token");
    const answers = await ask(
      queries,
      {
        request: (batch) => repositoriesQuery(batch, context),
        read: ({ data, withheld }) => readRepository(data, withheld, context),
      },
      context,
    );
    const results = answers.map((answer) => (answer === null || answer instanceof Error ? answer : answer.facts));
    const unread = answers.flatMap((answer, index) =>
      answer && "facts" in answer && answer.unreadReadme
        ? [{ ...queries[index]!, file: answer.unreadReadme, facts: answer.facts, index }]
        : [],
    );
    const readmes = await ask(
      unread,
      { request: filesQuery, read: ({ data }) => v.parse(Blob, data.file)?.text ?? null },
      context,
    ).catch((error: unknown) => asAnswers(error, unread));
    unread.forEach(({ facts, index }, i) => {
      const readme = readmes[i];
      // The README may hold the notice that decides the verdict, so facts without it must not be cached as whole.
      if (readme instanceof Error) results[index] = new PartialAnswer(facts, readme);
      else if (typeof readme === "string") facts.readme = readmeOpening(readme);
    });
    return results;
  },

  waiting: {
    // One point, as for the samples.
    batchSize: 40,
    fetch: (queries, context) =>
      ask(
        queries,
        {
          request: (batch) => waitingQuery(batch, context),
          read: ({ data, withheld }) =>
            withheld.includes("pulls")
              ? new LookupError("failed", "GitHub did not list the open pull requests")
              : readWaiting(data, context),
        },
        context,
      ),
  },
};
