// Each API's answer to the second question. Plain git's is in git-pulls.test.ts.
import { afterAll, describe, expect, test } from "bun:test";
import { fakeHttp } from "../../../fixtures/fake-http.ts";
import { fetchAll, observe, observeWaiting } from "../../../fixtures/forges.ts";
import { startStandin } from "../../../fixtures/standin/server.ts";
import { bitbucket } from "./bitbucket.ts";
import { gitea } from "./gitea/index.ts";
import { github } from "./github/index.ts";
import { gitlab } from "./gitlab/index.ts";
import { openThreadsOf } from "./listings.ts";

const [opened, updated] = ["2022-01-01T00:00:00Z", "2022-02-01T00:00:00Z"];
const dates = { state: "open", created_at: opened, updated_at: updated };

describe.each([
  [gitlab, "gitlab.com", [{ iid: 1, ...dates, author: { username: "bo" } }], 2],
  [gitea, "codeberg.org", [{ number: 1, ...dates, user: { id: 4, login: "bo" } }], 2],
  [
    bitbucket,
    "bitbucket.org",
    { values: [{ id: 1, state: "OPEN", created_on: opened, updated_on: updated, author: { nickname: "bo" } }] },
    1,
  ],
])("$id", (forge, host, reply, cost) => {
  const ask = (http) => observeWaiting(forge, `https://${host}/a/b`, { http });

  test(`${host} lists the open ones in ${cost} requests`, async () => {
    const { http, requests } = fakeHttp(() => reply);
    expect((await ask(http)).pulls.open).toMatchObject([{ openedAt: Date.parse(opened), author: { login: "bo" } }]);
    expect(requests.map(({ url }) => /open/i.test(url))).toEqual(Array(cost).fill(true));
  });

  test(`an outage of ${host} is a failure`, async () => {
    await expect(ask(fakeHttp(() => new Response("", { status: 503 })).http)).rejects.toMatchObject({ kind: "failed" });
  });
});

describe("GitHub", () => {
  const standin = startStandin();
  afterAll(standin.stop);
  const { http } = fakeHttp(async ({ headers, body }) => {
    const response = await fetch(`${standin.url}/api.github.com/graphql`, {
      method: "POST",
      headers,
      body: JSON.stringify(body),
    });
    costs.push(Number(response.headers.get("x-ratelimit-used")));
    return new Response(await response.text(), { status: response.status });
  });
  const costs = [];
  const context = { http, token: "good", now: Date.now() };

  test("a whole batch costs one point", async () => {
    const urls = Array.from({ length: github.waiting.batchSize }, (_, i) => `https://github.com/acme/dormant-${i}`);
    const answers = await fetchAll(github.waiting, urls, context);
    expect([answers.every(({ pulls, issues }) => pulls.open && issues.open), costs]).toEqual([true, [1]]);
  });

  test("a light sample brings the same for repositories that may be quiet, still for one point", async () => {
    const queries = Array.from({ length: github.batchSize.light }, (_, i) => {
      const path = `acme/dormant-${i}`;
      return { url: `https://github.com/${path}`, host: "github.com", path, mayBeQuiet: i > 0 };
    });
    const asking = { ...context, sample: "light", signal: new AbortController().signal };
    const before = costs.at(-1) ?? 0;
    const [counted, ...listed] = await github.fetch(queries, asking);
    expect([counted.pulls.open, costs.at(-1) - before]).toEqual([undefined, 1]);
    expect(listed).toMatchObject(
      await github.waiting.fetch(queries.slice(1), asking).then((all) => all.map(({ issues }) => ({ issues }))),
    );
    expect(listed.some(({ pulls }) => pulls.open.length)).toBe(true);
  });

  test("it lists what the full sample lists", async () => {
    const url = "https://github.com/acme/thriving-a";
    const days = ({ pulls, issues }) => [pulls, issues].map(({ open }) => open.map(({ openedAt }) => openedAt));
    const found = days(await observeWaiting(github, url, context));
    expect(found).toEqual(days(await observe(github, url, context)));
    expect(found[0]).not.toBeEmpty();
  });
});

test("on an earlier day, what has closed since was open, and a list of mostly later ones tells nothing", () => {
  const items = [{ openedAt: 12 }, { openedAt: 5, closedAt: 11 }, { openedAt: 4, closedAt: 9 }];
  const on = (asOf, more) => openThreadsOf({ items, more }, { sample: "light", asOf })?.open;
  expect(on(10, true)).toEqual([{ openedAt: 5 }]);
  expect([on(3, false), on(3, true)]).toEqual([[], undefined]);
});
