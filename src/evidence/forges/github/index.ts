// GitHub and GitHub Enterprise, through batched GraphQL.
import * as v from "valibot";
import type { Topic } from "../../../../resolvers/contract.ts";
import { LookupError, PartialAnswer } from "../../../../resolvers/errors.ts";
import type { Forge, ForgeAnswer, ForgeContext, RepositoryQuery } from "../../contract.ts";
import { readmeOpening } from "../community-files.ts";
import { type Answer, API_HOST, ask, askInHalves, askOnce, mayBeTooHeavy, type Question } from "./ask.ts";
import { filesQuery, repositoriesQuery, stateQuery, waitingQuery } from "./query.ts";
import { RefusedFields } from "./refused-fields.ts";
import { Blob, type ReadRepository, readRepository } from "./repository.ts";
import { readWaiting } from "./threads.ts";

interface Observed extends ReadRepository {
  lacking?: { cause: LookupError; topics: Topic[] };
}

const THREAD_FIELDS = /^(issues|pulls|pullRequests|openIssues|openPulls)$/;
const HISTORY_FIELDS = /^(history|defaultBranchRef)$/;

const isFound = <T>(answer: Answer<T> | undefined): answer is T => !!answer && !(answer instanceof Error);

function wholeQuestion(host: string, context: ForgeContext): Question<RepositoryQuery, Observed> {
  return {
    request: (batch, refused) => repositoriesQuery(batch, context, refused),
    read({ data, withheld }) {
      const read = readRepository(data, withheld, context);
      const { history, pulls, issues } = read.facts;
      const threads =
        context.sample === "full" && !(pulls && issues) ? withheld.filter((name) => THREAD_FIELDS.test(name)) : [];
      const commits = history ? [] : withheld.filter((name) => HISTORY_FIELDS.test(name));
      if (!threads.length && !commits.length) return read;
      const topics: Topic[] = commits.length ? ["history", "threads"] : ["threads"];
      return { ...read, lacking: { cause: new RefusedFields(host, [...commits, ...threads]), topics } };
    },
  };
}

/** What was too heavy is first asked for its state and README alone, which it keeps if the rest never comes. */
async function observeAll(queries: RepositoryQuery[], context: ForgeContext): Promise<Answer<Observed>[]> {
  const whole = wholeQuestion(queries[0]!.host, context);
  const first = await askOnce(queries, whole, context);
  const heavy = queries.filter((_, i) => mayBeTooHeavy(first[i]));
  const states = await ask(
    heavy,
    {
      request: stateQuery,
      read: ({ data, withheld }) => readRepository(data, [...withheld, "defaultBranchRef"], context),
    },
    context,
  );
  const present = heavy.filter((_, i) => isFound(states[i]));
  const again = queries.length > 1 ? await askInHalves(present, whole, context) : first;
  return queries.map((query, i) => {
    if (!heavy.includes(query)) return first[i]!;
    const [state, rest] = [states[heavy.indexOf(query)]!, again[present.indexOf(query)]];
    if (!isFound(state)) return state;
    return rest instanceof Error ? { ...state, lacking: { cause: rest, topics: ["history", "threads"] } } : rest!;
  });
}

/** The README may hold the notice that decides the verdict, so facts without it are not whole. */
async function addReadmes(answers: Answer<Observed>[], queries: RepositoryQuery[], context: ForgeContext) {
  const unread = answers.flatMap((answer, i) =>
    isFound(answer) && answer.unreadReadme ? [{ ...queries[i]!, file: answer.unreadReadme, answer }] : [],
  );
  const readmes = await ask(
    unread,
    { request: filesQuery, read: ({ data }) => v.parse(Blob, data.file)?.text ?? null },
    context,
  );
  unread.forEach(({ answer }, i) => {
    const readme = readmes[i];
    if (readme instanceof Error)
      answer.lacking = { cause: readme, topics: ["readme", ...(answer.lacking?.topics ?? [])] };
    else if (typeof readme === "string") answer.facts.readme = readmeOpening(readme);
  });
}

export const github: Forge = {
  id: "github",
  serves: (host) => host === "github.com",
  hosts: [
    {
      host: API_HOST,
      concurrency: 8,
      example: { repository: "https://github.com/expressjs/express" },
      sends: "repository names, and your GitHub token",
    },
  ],
  needsToken:
    "No GitHub token: set GITHUB_TOKEN (no scopes needed) to add commit history, contributors, response times and every README.",
  // Each costs one point, and stays well inside GitHub's ten seconds.
  batchSize: { light: 16, full: 5 },

  async fetch(queries, context) {
    if (!context.token) throw new LookupError("unavailable", "GitHub's API needs a token");
    const answers = await observeAll(queries, context);
    await addReadmes(answers, queries, context);
    return answers.map((answer): ForgeAnswer => {
      if (!isFound(answer)) return answer;
      const { facts, lacking } = answer;
      return lacking ? new PartialAnswer(facts, lacking.cause, lacking.topics) : facts;
    });
  },

  waiting: {
    // One point would buy more, but these are the last requests of a scan, which waits for the slowest.
    batchSize: 20,
    fetch: (queries, context) =>
      ask(
        queries,
        {
          request: (batch) => waitingQuery(batch, context),
          read: ({ data, withheld }) =>
            withheld.some((name) => name.startsWith("pull"))
              ? new LookupError("failed", "GitHub did not list the open pull requests")
              : readWaiting(data, context),
        },
        context,
      ),
  },
};
