import { describe, expect, test } from "bun:test";
import { testFaults } from "../../../../fixtures/client-checks.ts";
import { fakeHttp, type SeenRequest } from "../../../../fixtures/fake-http.ts";
import { NOW, observe, restRoutes } from "../../../../fixtures/forges.ts";
import { gitlab } from "./index.ts";

const at = Date.parse;
const URL = "https://gitlab.com/group/sub/tool";
const ada = { username: "ada", name: "Ada" };
const commit = (date: string, parents = 1) => ({
  id: date,
  committed_date: date,
  author_name: "Ada",
  author_email: "ada@example.com",
  parent_ids: ["a", "b"].slice(0, parents),
});
const thread = { iid: 1, state: "opened", created_at: "2025-01-01", updated_at: "2025-01-03", user_notes_count: 1 };
const blobs = (...names: string[]) => names.map((name) => ({ name, type: "blob" }));

const REPLIES = {
  "group%2Fsub%2Ftool": {
    id: 7,
    web_url: "https://gitlab.com/new/tool",
    path_with_namespace: "new/tool",
    created_at: "2020-01-01",
    default_branch: "main",
    readme_url: "https://gitlab.com/new/tool/-/blob/main/README.md",
    license: { key: "apache-2.0" },
    namespace: { kind: "group" },
    star_count: 3,
  },
  "7/repository/commits": [commit("2025-05-01", 2), commit("2020-01-01")],
  "7/repository/tree": (query: URLSearchParams) =>
    query.has("path") ? blobs("CONTRIBUTING.md") : [{ name: "docs", type: "tree" }, ...blobs("README.md", "LICENSE")],
  "7/repository/files/README.md/raw": "A tool",
  "7/repository/tags": [{ name: "v1", created_at: null, commit: commit("2024-01-01") }],
  "7/pipelines": [{ status: "failed" }],
  "7/issues": [{ ...thread, author: { username: "ghost1" } }],
  "7/merge_requests": [
    {
      ...thread,
      state: "merged",
      merged_at: "2025-01-03",
      author: ada,
      merge_user: ada,
      source_project_id: 7,
      target_project_id: 7,
    },
  ],
  "7/forks": [{ web_url: "https://gitlab.com/bo/tool", last_activity_at: "2025-02-01", star_count: 2 }],
};

function graph({ body }: SeenRequest) {
  if (body.variables.path !== "new/tool") return { data: { project: null } };
  const notes = {
    pageInfo: { hasNextPage: false },
    nodes: [{ createdAt: "2025-01-02", author: { ...ada, bot: false } }],
  };
  const approvedBy = body.query.includes("approvedBy") ? { nodes: [ada] } : undefined;
  const state = { archived: true, issuesEnabled: true, openIssuesCount: 1, mergeRequests: { count: 0 } };
  return {
    data: { project: body.query.includes("notes") ? { threads: { nodes: [{ iid: "1", notes, approvedBy }] } } : state },
  };
}

const routes =
  (changes = {}, graphQl: (request: SeenRequest) => unknown = graph) =>
  (request: SeenRequest) =>
    request.body
      ? graphQl(request)
      : restRoutes("https://gitlab.com/api/v4/projects/", { ...REPLIES, ...changes })(request);

test("a renamed project in a subgroup, without a token", async () => {
  const replies = [{ at: at("2025-01-02"), author: { login: "ada" } }];
  expect(await observe(gitlab, URL, { http: fakeHttp(routes()).http })).toMatchObject({
    url: "https://gitlab.com/new/tool",
    archived: true,
    readme: "A tool",
    license: "Apache-2.0",
    files: { readme: true, contributing: true, docs: true, securityPolicy: false },
    history: { commits: [{ merge: true }, { merge: undefined }], covered: [{ from: 0, to: NOW }], recentTotal: 1 },
    tags: [{ name: "v1", at: at("2024-01-01") }],
    build: "failing",
    ownerKind: "organisation",
    issues: { recent: [{ author: null, replies }], open: [{ replies }], openCount: 1 },
    pulls: { recent: [{ merged: true, byMember: true, approved: true, closedBy: { login: "ada" } }], open: [] },
    forks: [{ stars: 2 }],
  });
});

test("what is refused is unknown, and the rest stands", async () => {
  const refused = new Response("{}", { status: 403 });
  const { http } = fakeHttp(
    routes({ "7/repository/tree": refused, "7/pipelines": refused, "7/issues": refused }, () => refused),
  );
  const { arrived: facts, missing } = await observe(gitlab, URL, { http }).catch((error) => error);
  expect(missing).toEqual(["repository"]);
  expect([facts.archived, facts.build, facts.issues, facts.pulls?.recent[0]?.replies]).toEqual(
    Array(4).fill(undefined),
  );
  expect([facts.files, facts.readme, facts.history?.commits.length]).toEqual([{ readme: true }, "A tool", 2]);
});

test("a busy project's earlier commits are asked for apart, and the gap is not claimed", async () => {
  const page = (query: URLSearchParams) =>
    Array.from({ length: 100 }, (_, i) => commit(new Date(at(query.get("until")!) - i * 3_600_000).toISOString()));
  const { history } = (await observe(gitlab, URL, { http: fakeHttp(routes({ "7/repository/commits": page })).http }))!;
  expect(
    history!.covered.map(({ from, to }) => [NOW - to, NOW - from].map((ms) => Math.round(ms / 86_400_000))),
  ).toEqual([
    [0, 4],
    [180, 184],
  ]);
  expect(history!.recentTotal).toBeUndefined();
});

test("the light sample takes seven requests, each with the token", async () => {
  const { http, requests } = fakeHttp(routes());
  const facts = await observe(gitlab, URL, { http, sample: "light", token: "t", purl: "pkg:npm/tool" });
  expect(facts!.pulls).toEqual({ recent: [], openCount: 0 });
  expect(requests.map(({ headers }) => headers.get("private-token"))).toEqual(Array(7).fill("t"));
});

test("a rejected token, and a private host that the user has not named", async () => {
  const { http, requests } = fakeHttp(() => new Response("{}", { status: 401 }));
  await expect(observe(gitlab, "https://gitlab.internal/a/b", { http })).rejects.toMatchObject({ kind: "unavailable" });
  expect(requests).toEqual([]);
  await expect(observe(gitlab, URL, { http, token: "t" })).rejects.toMatchObject({ kind: "unauthorized" });
});

describe("faults", () => testFaults(routes(), (http) => observe(gitlab, URL, { http })));
