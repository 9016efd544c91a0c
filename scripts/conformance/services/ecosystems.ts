import assert from "node:assert/strict";
import { fakeHttp } from "../../../fixtures/fake-http.ts";
import { parseRepository } from "../../../resolvers/repository-url.ts";
import { ecosysteMs } from "../../../src/evidence/forges/ecosyste-ms/index.ts";
import type { Recording, Replay } from "../recordings.ts";

interface Repository {
  full_name: string;
  last_synced_at: string;
  pushed_at: string;
  archived: boolean;
  stargazers_count: number;
}

/** Serves `reply` to the one request that is due, on the day of the snapshot. */
async function check(repository: Repository, reply: unknown, recording: Recording, purl?: string) {
  const { http, requests } = fakeHttp(() => reply);
  const now = Date.parse(repository.last_synced_at);
  const query = { ...parseRepository(`github:${repository.full_name}`)!, purl };
  const signal = new AbortController().signal;
  const [facts] = await ecosysteMs.fetch([query], { http, now, sample: "full", trusted: false, signal });
  if (!facts || facts instanceof Error) assert.fail(`no facts: ${facts?.message}`);
  assert.equal(requests.length, 1);
  assert.deepEqual(
    [facts.url, facts.observedAt, facts.pushedAt, facts.archived, facts.stars],
    [
      recording.expect?.repository ?? query.url,
      now,
      Date.parse(repository.pushed_at),
      repository.archived,
      repository.stargazers_count,
    ],
  );
  // Deprecation comes from the registries; this source's only sign of retirement is the archived flag.
  if (recording.expect) assert.equal(facts.archived, recording.expect.deprecated);
  return facts;
}

const replay: Replay = async (recording) => {
  const { pathname, searchParams } = new URL(recording.url);
  const data: unknown = JSON.parse(recording.body);
  if (pathname.endsWith("/packages/lookup")) {
    const [row] = data as [{ repo_metadata: Repository; issue_metadata: { past_year_issues_count: number } }];
    const facts = await check(row.repo_metadata, data, recording, searchParams.get("purl")!);
    assert.equal(facts.yearTotals?.issues, row.issue_metadata.past_year_issues_count);
    assert.ok(facts.tags?.length && facts.ownerKind && facts.files?.readme, "tags, owner or files are missing");
  } else if (pathname.endsWith("/repositories/lookup") || pathname.endsWith("/repositories")) {
    // An owner's page lists the same objects that a look-up gives.
    for (const repository of [data].flat() as Repository[]) await check(repository, repository, recording);
  } else return "unused";
};
export default replay;
