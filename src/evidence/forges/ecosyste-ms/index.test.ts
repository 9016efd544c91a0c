import { describe, expect, test } from "bun:test";
import { testFaults } from "../../../../fixtures/client-checks.ts";
import { fakeHttp } from "../../../../fixtures/fake-http.ts";
import { ecosysteMs } from "./index.ts";

const now = Date.parse("2026-01-01");
const ago = (days) => now - days * 86_400_000;
const stamp = (days) => new Date(ago(days)).toISOString();
const seen = (synced, pushed, more = {}) => ({
  full_name: "acme/kit",
  host: { url: "https://github.com" },
  archived: false,
  last_synced_at: stamp(synced),
  pushed_at: stamp(pushed),
  ...more,
});
const queryOf = (name, purl = `pkg:npm/${name}`) => ({
  url: `https://github.com/acme/${name}`,
  host: "github.com",
  path: `acme/${name}`,
  purl,
});
const ask = (http, queries = [queryOf("kit")]) => ecosysteMs.fetch(queries, { http, now, sample: "full" });
const down = new Response("", { status: 503 });

async function look(snapshot, fresh, row = {}) {
  const { http, requests } = fakeHttp(({ body }) => (body ? [{ repo_metadata: snapshot, ...row }] : fresh));
  const [answer] = await ask(http);
  return { answer, lookedAgain: requests.some(({ body }) => !body) };
}

test("a recent, lively snapshot is the whole answer", async () => {
  const snapshot = seen(3, 5, {
    license: "bsd-3-clause",
    tags: [{ name: "v1", published_at: stamp(50) }, { name: "undated" }, { name: "v2", published_at: stamp(9) }],
    owner_record: { kind: "organization", funding_links: ["https://github.com/sponsors/acme"] },
    metadata: {
      files: { readme: "README.md", security: null },
      funding: { github: ["acme"], ko_fi: "kit", patreon: null },
    },
  });
  const issue_metadata = { last_synced_at: stamp(4), past_year_issues_count: 8, active_maintainers: [] };
  expect(await look(snapshot, undefined, { issue_metadata })).toEqual({
    lookedAgain: false,
    answer: {
      url: "https://github.com/acme/kit",
      observedAt: ago(3),
      pushedAt: ago(5),
      archived: false,
      license: "BSD-3-Clause",
      tags: [
        { name: "v2", at: ago(9) },
        { name: "v1", at: ago(50) },
      ],
      ownerKind: "organisation",
      funding: ["https://github.com/sponsors/acme", "https://ko-fi.com/kit"],
      files: { readme: true, securityPolicy: false },
      yearTotals: { issues: 8 },
    },
  });
});

test.each([
  ["quiet", seen(3, 400), true],
  ["old", seen(900, 900), true],
  ["missing", {}, true],
  ["of another repository", seen(3, 5, { full_name: "acme/other" }), true],
  ["of another host", seen(3, 5, { host: { url: "https://gitlab.com" } }), true],
  ["of a removed repository", seen(3, 5, { status: "removed" }), true],
  ["archived", seen(3, 400, { archived: true }), false],
  ["under a new name", seen(3, 5, { full_name: "new/kit", previous_names: ["Acme/Kit"] }), false],
])("a snapshot that is %s", async (_, snapshot, lookedAgain) => {
  expect(await look(snapshot, seen(1, 2))).toMatchObject({
    lookedAgain,
    answer: { observedAt: ago(lookedAgain ? 1 : 3) },
  });
});

test("old tags and totals do not pass for new ones", async () => {
  const old = seen(900, 900, { tags: [{ name: "v1", published_at: stamp(950) }], owner_record: { kind: "user" } });
  const { answer } = await look(old, seen(1, 2), {
    issue_metadata: { last_synced_at: stamp(900), past_year_issues_count: 8 },
  });
  expect(answer).toMatchObject({ pushedAt: ago(2), ownerKind: "person", tags: undefined, yearTotals: undefined });
});

test("an old silence proves nothing, even when it is all that they have", async () => {
  const { answer } = await look({}, seen(700, 2000));
  expect(answer).toMatchObject({ observedAt: ago(700), pushedAt: undefined });
});

test.each([
  ["a recent silence", seen(3, 400), { pushedAt: ago(400) }],
  ["a recent push, and not that it is still open", seen(60, 61), { kind: "failed", arrived: { pushedAt: ago(61) } }],
  ["being archived", seen(900, 950, { archived: true }), { archived: true }],
  ["nothing", seen(900, 900), { name: "LookupError", kind: "failed" }],
])("when the fresh look fails, the snapshot proves %s", async (_, snapshot, expected) => {
  expect((await look(snapshot, down)).answer).toMatchObject(expected);
});

test("a failing batch is halved", async () => {
  const names = Array.from({ length: 100 }, (_, i) => `Kit${i}`);
  const rowOf = (purl) => ({ repo_metadata: seen(1, 1, { full_name: purl.replace("pkg:nuget", "acme") }) });
  const { http, requests } = fakeHttp(({ body }) => (body.purls.length > 50 ? down : body.purls.map(rowOf).reverse()));
  const answers = await ask(
    http,
    names.map((name) => queryOf(name, `pkg:nuget/${name}`)),
  );
  expect(answers.map(({ url }) => url)).toEqual(names.map((name) => `https://github.com/acme/${name.toLowerCase()}`));
  expect(requests.map(({ body }) => body.purls.length)).toEqual([100, 100, 50, 50]);
});

test("a repository without a package is asked for directly", async () => {
  const { http, requests } = fakeHttp(() => seen(1, 2));
  expect(await ask(http, [{ ...queryOf("kit"), purl: undefined }])).toMatchObject([{ pushedAt: ago(2) }]);
  expect(requests.map(({ url }) => new URL(url).searchParams.get("url"))).toEqual(["https://github.com/acme/kit"]);
});

describe("faults", () => {
  const routes = ({ body }) => (body ? [{ repo_metadata: seen(900, 900) }] : seen(1, 2));
  testFaults(routes, (http) => ask(http), [expect.objectContaining({ kind: "unavailable" })]);
});
