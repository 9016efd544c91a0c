// One field that a token may not read, or that an Enterprise Server lacks, gets the whole query refused.
// The query is then sent without it.
import { LookupError } from "../../../../resolvers/errors.ts";

/** The fields that an answer can do without, the likeliest to be refused first. */
const DISPENSABLE = `fundingLinks contributingGuidelines codeOfConduct isSecurityPolicyEnabled archivedAt homepageUrl
  isMirror isInOrganization hasIssuesEnabled statusCheckRollup totalCommentsCount reviewDecision company email mergedBy
  user licenseInfo repositoryTopics forks stargazerCount forkCount refs issues pullRequests history defaultBranchRef`.split(
  /\s+/,
);

export class RefusedFields extends LookupError {
  constructor(
    host: string,
    readonly fields: string[],
  ) {
    super("refused", `${host} does not let this token read ${fields.join(", ")}`, {
      cure: "Use a token that may read public repositories.",
    });
  }
}

/** Where each use of a field starts and ends in one of our queries, with its alias, arguments and selection. */
function spansOf(field: string, query: string) {
  const uses = query.matchAll(new RegExp(`(?<=[{ ])(\\w+: )?${field}(\\([^)]*\\))? `, "g"));
  return [...uses].map(({ index: from, 0: head }) => {
    let to = from + head.length;
    if (query[to] !== "{") return { from, to };
    for (let depth = 1; depth;) depth += Number(query[++to] === "{") - Number(query[to] === "}");
    return { from, to: to + 1 };
  });
}

/** A selection may not be empty, so a field that costs nothing takes each one's place. */
export function withoutFields(query: string, fields: Iterable<string>) {
  let rest = query;
  for (const field of fields)
    for (const { from, to } of spansOf(field, rest).toReversed())
      rest = `${rest.slice(0, from)}__typename ${rest.slice(to)}`;
  return rest;
}

/** The least that can be dropped to be rid of a field. GitHub names the innermost, such as `url`, and mostly its place. */
export function fieldToDrop(query: string, named: string, column?: number): string | undefined {
  if (!/^\w+$/.test(named)) return undefined;
  const uses = spansOf(named, query);
  const pointedAt = uses.filter(({ from }) => from + 1 === column);
  const holds = (field: string) =>
    spansOf(field, query).some(({ from, to }) =>
      (pointedAt.length ? pointedAt : uses).some((use) => use.from >= from && use.from < to),
    );
  return DISPENSABLE.includes(named) && uses.length ? named : DISPENSABLE.find(holds);
}
