import { afterAll, beforeEach, describe, expect, test } from "bun:test";
import { parse, validate } from "graphql";
import { fakeHttp, type SeenRequest } from "../../../../fixtures/fake-http.ts";
import { fetchAll, observe } from "../../../../fixtures/forges.ts";
import { schema } from "../../../../fixtures/standin/github.ts";
import { findRepo } from "../../../../fixtures/standin/repos.ts";
import { startStandin } from "../../../../fixtures/standin/server.ts";
import type { ForgeContext } from "../../contract.ts";
import { github } from "./index.ts";

const DAY = 86_400_000;
const now = Date.now();
const standin = startStandin();
beforeEach(() => standin.reset());
afterAll(standin.stop);

const forward = async ({ headers, body }: SeenRequest) => {
  const init = { method: "POST", headers, body: JSON.stringify(body) };
  const response = await fetch(`${standin.url}/api.github.com/graphql`, init);
  return new Response(await response.text(), {
    status: response.status,
    headers: { "retry-after": response.headers.get("retry-after") ?? "" },
  });
};
/** The stand-in's reply, changed on its way. */
const changed =
  (change: (reply: { data: Record<string, never>; errors?: object[] }, request: SeenRequest) => unknown) =>
  async (request: SeenRequest) => {
    const reply = await (await forward(request)).json();
    change(reply as never, request);
    return reply;
  };
const urlOf = (name: string) => `https://github.com/acme/${name}`;
const many = (count: number) => Array.from({ length: count }, (_, i) => `steady-${i}`);
const names = ({ body }: SeenRequest) =>
  Object.keys(body.variables)
    .filter((key) => key.startsWith("name"))
    .map((key) => body.variables[key]);

type Asking = Partial<ForgeContext> & { purl?: string };
function asking(answer: (request: SeenRequest) => unknown = forward) {
  const { http, requests } = fakeHttp(answer);
  const base = { http, now, token: "good", sample: "light" } as const;
  return {
    requests,
    all: (wanted: string[], context?: Asking) => fetchAll(github, wanted.map(urlOf), { ...base, ...context }),
    one: async (name: string, context?: Asking) => (await observe(github, urlOf(name), { ...base, ...context }))!,
  };
}

describe("queries", () => {
  test.each<[string, Asking]>([
    ["light", { purl: "pkg:npm/a" }],
    ["light with tags", { purl: "pkg:swift/a" }],
    ["full", { sample: "full" }],
    ["light as of a date", { asOf: now - 400 * DAY }],
    ["full as of a date", { sample: "full", asOf: now - 400 * DAY }],
  ])("a whole batch, %s, is valid and costs one point", async (_, context) => {
    const { all, requests } = asking();
    const answers = await all(many(github.batchSize![context.sample ?? "light"]), context);
    expect(answers.filter((answer) => !answer || answer instanceof Error)).toEqual([]);
    expect(requests.map(({ body }) => validate(schema, parse(body.query)))).toEqual([[]]);
    expect(requests[0]!.body.query).not.toMatch(/acme|steady/);
    expect(standin.stats().github.points).toBe(1);
  });

  test.each([
    ["git.example.org", "https://git.example.org/api/graphql"],
    ["acme.ghe.com", "https://api.acme.ghe.com/graphql"],
  ])("%s is asked at its own address", async (host, endpoint) => {
    const { http, requests } = fakeHttp(forward);
    await observe(github, `https://${host}/acme/steady-a`, { http, now, token: "own", trusted: true });
    expect(requests.map(({ url, headers }) => [url, headers.get("authorization")])).toEqual([[endpoint, "Bearer own"]]);
  });
});

describe("facts", () => {
  test("Cargo's badge comes with the first request", async () => {
    const text = '[package]\nname = "kite"\n[badges]\nmaintenance = { status = "as-is" }';
    const { one, requests } = asking(changed(({ data }) => Object.assign(data.r0!, { cargo: { text } })));
    expect((await one("steady-a")).crate).toEqual({ name: "kite", maintenance: "as-is" });
    expect(requests.map(({ body }) => body.query.includes('cargo: object(expression: "HEAD:Cargo.toml")'))).toEqual([
      true,
    ]);
  });

  test("odd repositories share a batch", async () => {
    const [archived, renamed, gone, blocked, empty, notice] = await asking().all(
      ["archived", "renamed", "gone", "blocked", "empty", "notice"].map((kind) => `${kind}-a`),
    );
    expect(archived).toMatchObject({ archived: true, archivedAt: expect.any(Number), ownerKind: "organisation" });
    expect(renamed).toMatchObject({ url: "https://github.com/acme-hq/renamed-a-moved" });
    expect(gone).toBeNull();
    expect(blocked).toMatchObject({ kind: "refused", message: expect.stringContaining("IP allow list") });
    expect(empty).toMatchObject({ empty: true, license: null, history: { commits: [], recentTotal: 0 } });
    expect(notice).toMatchObject({ readme: expect.stringMatching(/^UNMAINTAINED/), files: { readme: true } });
  });

  test.each(["thriving-a", "solo-a", "dormant-a"])("what is covered of %s is really all there", async (name) => {
    const log: number[] = findRepo(`acme/${name}`)
      .repo!.log()
      .map(({ committedDate }: { committedDate: number }) => committedDate);
    for (const context of [{}, { sample: "full" }, { sample: "full", asOf: now - 300 * DAY }] as Asking[]) {
      const { history, observedAt } = await asking().one(name, context);
      const anchor = context.asOf ?? now;
      const within = (times: number[], from: number, to: number) => times.filter((at) => at >= from && at < to).length;
      const times = history!.commits.map(({ at }) => at);
      expect([observedAt, history!.covered[0]!.to]).toEqual([now, anchor]);
      expect(history!.recentTotal).toBe(within(log, anchor - 730 * DAY, anchor));
      for (const { from, to } of history!.covered) expect(within(times, from, to)).toBe(within(log, from, to));
    }
  });

  test("the light sample has tags only where no registry dates the releases", async () => {
    expect((await asking().one("steady-a", { purl: "pkg:npm/a" })).tags).toBeUndefined();
    const { tags, pulls } = await asking().one("steady-a", { purl: "pkg:golang/a" });
    expect(tags![0]!.name).toBe(findRepo("acme/steady-a").repo!.tags().at(-1).name);
    expect(pulls).toEqual({ recent: [], openCount: expect.any(Number) });
  });

  test("the full sample has threads, with replies on the newest", async () => {
    const { issues, pulls, forks } = await asking().one("thriving-a", { sample: "full" });
    expect([issues!.recent.length, pulls!.recent.length, pulls!.open!.length, forks!.length]).toEqual([30, 30, 20, 5]);
    expect(issues!.recent.findIndex(({ replies }) => !replies)).toBe(8);
    expect(pulls!.recent.some(({ replies }) => replies?.some(({ review }) => review))).toBe(true);
    expect(pulls!.recent.filter(({ merged, closedBy }) => merged && !closedBy)).toEqual([]);
  });

  test("threads of a past day are those before it", async () => {
    const asOf = now - 400 * DAY;
    const { issues, pulls } = await asking().one("thriving-a", { sample: "full", asOf });
    expect(issues!.recent.filter(({ openedAt }) => openedAt < asOf)).toHaveLength(30);
    expect(pulls!.recent[0]!.replies).toBeArray();
    expect(pulls!.open).toBeUndefined();
  });

  test("deleted accounts, bots and merges", async () => {
    const headlines = [
      "Merge pull request #1 from a/b",
      "Merge branch 'x'",
      "Merge the parsers",
      "Merge defaults into the options",
    ];
    const answer = changed(({ data }) => {
      const { issues, defaultBranchRef } = data.r0! as Record<string, never>;
      const [threads, commits] = [issues!["nodes"], defaultBranchRef!["target"]["recent"]["nodes"]] as object[][];
      Object.assign(threads![0]!, { author: null });
      Object.assign(threads![1]!, { author: { __typename: "Bot", login: "robot" } });
      headlines.forEach((messageHeadline, i) => Object.assign(commits![i]!, { messageHeadline }));
      Object.assign(defaultBranchRef!["target"], { latest: null });
    });
    const { issues, history } = await asking(answer).one("thriving-a", { sample: "full" });
    expect(issues!.recent.slice(0, 2).map(({ author }) => author)).toEqual([null, { login: "robot", bot: true }]);
    expect(history!.commits.slice(0, 4).map(({ merge }) => merge)).toEqual([true, true, undefined, undefined]);
  });

  test.each([
    ["an unusual name", "ReadMe.MD", null, "HEAD:ReadMe.MD"],
    ["a link", "README.md", { text: "packages/a/README.md" }, "HEAD:packages/a/README.md"],
  ])("a README behind %s takes a second request", async (_, name, readme0, file0) => {
    const first = changed(({ data }) => Object.assign(data.r0!, { folder0: { entries: [{ name }] }, readme0 }));
    const { one, requests } = asking((request) =>
      request.body.variables.file0 ? { data: { r0: { file: { text: "é".repeat(40_000) } } } } : first(request),
    );
    expect((await one("steady-a")).readme).toBe("é".repeat(32_768));
    expect(requests[1]!.body.variables.file0).toBe(file0);
    expect(validate(schema, parse(requests[1]!.body.query))).toEqual([]);
  });

  test("a field that is withheld is unknown, not absent", async () => {
    const answer = changed((reply) => {
      Object.assign(reply.data.r0!, { folder0: null, folder1: null, licenseInfo: null });
      reply.errors = ["folder0", "licenseInfo"].map((field) => ({ type: "FORBIDDEN", path: ["r0", field] }));
    });
    const { license, files, build } = await asking(answer).one("dormant-a");
    expect(license).toBeUndefined();
    expect(build).not.toBe("none");
    expect(Object.values(files!)).not.toContain(false);
  });
});

describe("faults", () => {
  test("a rejected token", async () => {
    const { all, requests } = asking();
    await expect(all(many(4), { token: "bad" })).rejects.toMatchObject({ kind: "unauthorized" });
    expect(requests).toHaveLength(1);
  });

  test.each([
    { type: "RATE_LIMITED", message: "Slow down" },
    { type: "RATE_LIMIT", code: "graphql_rate_limit", message: "Slow down" },
    { message: "You have exceeded a secondary rate limit" },
  ])("the limit %j ends the asking", async (error) => {
    const headers = { "x-ratelimit-remaining": "4", "x-ratelimit-reset": String(Math.floor(now / 1000) + 3000) };
    const { all, requests } = asking(() => Response.json({ errors: [error] }, { headers }));
    await expect(all(many(4))).rejects.toMatchObject({ kind: "limited" });
    await expect(all(many(2))).rejects.toMatchObject({ kind: "limited" });
    // A secondary limit's minute is sat out once.
    expect(requests).toHaveLength(error.type ? 1 : 2);
  });

  test("a short limit is sat out", async () => {
    const limited = Response.json({ errors: [{ type: "RATE_LIMITED" }] }, { headers: { "retry-after": "2" } });
    const { all, requests } = asking((request) => (requests.length === 1 ? limited : forward(request)));
    expect(await all(many(4))).toEqual(await asking().all(many(4)));
    expect(requests.map((request) => names(request).length)).toEqual([4, 4]);
  });

  const tooHeavy = changed((reply, request) => {
    const alias = `r${names(request).indexOf("steady-5")}`;
    Object.assign(reply, {
      data: { ...reply.data, [alias]: null },
      errors: [{ type: "RESOURCE_LIMITS_EXCEEDED", path: [alias, "refs"] }],
    });
  });
  test.each<[string, (request: SeenRequest) => unknown]>([
    ["a 502", () => new Response("<html>Bad Gateway</html>", { status: 502 })],
    ["a 504", () => new Response("", { status: 504 })],
    ["no data", () => ({ data: null, errors: [{ message: "Something went wrong" }] })],
    ["a resource error", tooHeavy],
  ])("one repository that causes %s does not sink the others", async (_, fault) => {
    const { all, requests } = asking((request) => (names(request).includes("steady-5") ? fault : forward)(request));
    const answers = await all(many(8));
    expect(answers.flatMap((answer, i) => (answer instanceof Error ? [i] : []))).toEqual([5]);
    expect(requests.filter((request) => names(request).join() === "steady-5")).toHaveLength(8);
    expect(
      requests.filter((request) => names(request).length === 8 && /history/.test(request.body.query)),
    ).toHaveLength(1);
  });

  test("with many replies spoiled, the facts are those of a clean run", async () => {
    const run = () => Promise.all([0, 1, 2].map(() => asking().all([...many(12), "gone-a"])));
    const clean = await run();
    standin.setFaults(...["500", "502", "truncate", "html", "429"].map((kind) => ({ kind, share: 0.08 })));
    expect(await run()).toEqual(clean);
    expect(standin.stats().github.faults).toBeGreaterThan(0);
  });

  test("a host that cannot be reached is not asked for each half", async () => {
    const { all, requests } = asking(() => Promise.reject(new Error("refused")));
    await expect(all(many(16))).rejects.toMatchObject({ kind: "failed" });
    expect(requests).toHaveLength(4);
  });
});
