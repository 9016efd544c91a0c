import { describe, expect, test } from "bun:test";
import { testFaults } from "../../../fixtures/client-checks.ts";
import { fakeHttp } from "../../../fixtures/fake-http.ts";
import { findEcosystem } from "../../../resolvers/identity.ts";
import { ecosystems } from "../../../resolvers/index.ts";
import { fixFor, intervalsOf } from "./osv-ranges.ts";
import { PartialAnswer } from "../../../resolvers/errors.ts";
import { osv } from "./osv.ts";

const subject = (more = {}) => ({
  ecosystem: "javascript",
  name: "kit",
  version: "1.5.0",
  origin: "registry",
  ...more,
});
const affecting = (events, more = {}) => [
  { package: { name: "kit", ecosystem: "npm" }, ranges: [{ type: "SEMVER", events }], ...more },
];
const ALL = [{ introduced: "0" }];
const notice = (informational) => affecting(ALL, { database_specific: { informational } });

const serving =
  (records) =>
  ({ url, body }) =>
    body
      ? { results: body.queries.map(() => ({ vulns: records.map(({ id }) => ({ id, modified: "1" })) })) }
      : records.find(({ id }) => url.endsWith(`/${id}`));
const ask = (routes, subjects = [subject()]) => osv.fetch(subjects, fakeHttp(routes));
const advisoriesOf = async (records, more) => (await ask(serving(records), [subject(more)]))[0].advisories;

test.each([
  [{ ecosystem: "go", name: "a.example/b", version: "v1.2.3+incompatible" }, "Go a.example/b 1.2.3+incompatible"],
  [{ ecosystem: "swift", name: "github.com/a/b", origin: "git" }, "SwiftURL github.com/a/b 1.5.0"],
  [{ ecosystem: "php", name: "a/b", version: "dev-main" }, "Packagist a/b "],
  [{ version: "1 2" }, "npm kit "],
  [{ origin: "git" }, undefined],
  [{ ecosystem: "perl" }, undefined],
  [{ name: "a\nb" }, undefined],
])("what is asked about %j", (more, key) => {
  expect(osv.key(subject(more))).toBe(key);
});

test("twins are merged, withdrawn records dropped, and each record is fetched once", async () => {
  const client = fakeHttp(
    serving([
      {
        id: "PYSEC-1",
        aliases: ["CVE-1"],
        published: "2020-01-01T00:00:00Z",
        affected: affecting([...ALL, { fixed: "1.6.0" }]),
      },
      {
        id: "GHSA-1",
        aliases: ["CVE-1"],
        published: "2021-01-01T00:00:00Z",
        summary: "Leak",
        database_specific: { severity: "HIGH" },
      },
      { id: "GHSA-2", withdrawn: "2022-01-01T00:00:00Z" },
    ]),
  );
  const [first, second] = await osv.fetch([subject(), subject({ version: "1.4.0" })], client);
  expect(first.advisories).toEqual([
    {
      id: "GHSA-1",
      aliases: ["CVE-1", "PYSEC-1"],
      kind: "vulnerability",
      summary: "Leak",
      severity: "high",
      publishedAt: Date.parse("2020-01-01"),
      fixedIn: "1.6.0",
    },
  ]);
  expect(second).toEqual(first);
  expect(client.requests).toHaveLength(4);
});

test("another package's fix is not ours", async () => {
  const other = affecting([...ALL, { fixed: "2.0.0" }], { package: { name: "other", ecosystem: "npm" } });
  expect(
    await advisoriesOf([
      { id: "A", affected: [...other, ...affecting(ALL)] },
      { id: "B", affected: other },
    ]),
  ).toEqual([
    { id: "A", kind: "vulnerability", fixedIn: null },
    { id: "B", kind: "vulnerability" },
  ]);
});

test("RustSec's notices are no vulnerabilities", async () => {
  const found = await advisoriesOf([
    { id: "RUSTSEC-1", details: "Use other.", affected: notice("unmaintained") },
    { id: "GHSA-1", aliases: ["RUSTSEC-1"], summary: "kit is unmaintained" },
    { id: "RUSTSEC-2", affected: notice("unsound") },
    { id: "RUSTSEC-3", affected: notice("notice") },
  ]);
  expect(found).toMatchObject([{ id: "RUSTSEC-1", kind: "unmaintained", details: "Use other." }]);
});

test("malware needs no record, and GitHub's is known by its weakness", async () => {
  const client = fakeHttp(serving([{ id: "MAL-1" }, { id: "GHSA-1", database_specific: { cwe_ids: ["CWE-506"] } }]));
  expect((await osv.fetch([subject()], client))[0].advisories).toMatchObject([
    { kind: "malware" },
    { kind: "malware" },
  ]);
  expect(client.requests).toHaveLength(2);
});

test("without a version, only malware in every version counts", async () => {
  const hijacked = { id: "MAL-1", affected: affecting([], { versions: ["5.6.1"] }) };
  expect(await advisoriesOf([hijacked, { id: "GHSA-1" }], { version: null })).toBeUndefined();
  expect(await advisoriesOf([{ id: "MAL-2", affected: affecting(ALL) }], { version: null })).toEqual([
    { id: "MAL-2", kind: "malware" },
  ]);
});

test("a hit whose record fails is shown, and the answer is partial", async () => {
  const [answer] = await ask((request) =>
    request.body ? serving([{ id: "A" }])(request) : new Response("", { status: 500 }),
  );
  expect(answer).toBeInstanceOf(PartialAnswer);
  expect(answer).toMatchObject({
    message: expect.stringContaining("HTTP 500"),
    arrived: { advisories: [{ id: "A" }] },
  });
});

test("only the queries with more pages are sent again", async () => {
  const first = { results: [{}, { vulns: [{ id: "MAL-1" }], next_page_token: "t" }] };
  const routes = ({ body }) =>
    body.queries[0].page_token === "t" ? { results: [{ vulns: [{ id: "MAL-2" }] }] } : first;
  expect(await ask(routes, [subject(), subject({ name: "b" })])).toMatchObject([
    { advisories: [] },
    { advisories: [{ id: "MAL-1" }, { id: "MAL-2" }] },
  ]);
});

test("one refused name fails alone, and does not sink the batch", async () => {
  const refused = new Response("", { status: 400 });
  const routes = (request) =>
    request.body.queries.some((query) => query.package.name === "bad") ? refused : serving([])(request);
  expect(
    await ask(
      routes,
      ["a", "bad", "c"].map((name) => subject({ name })),
    ),
  ).toEqual([{ advisories: [] }, expect.objectContaining({ kind: "failed" }), { advisories: [] }]);
  const client = fakeHttp(() => refused);
  await expect(osv.fetch(Array(1000).fill(subject()), client)).rejects.toThrow("HTTP 400");
  expect(client.requests.length).toBeLessThan(60);
});

test("too few results are a failure, not a clean bill", async () => {
  await expect(ask(() => ({ results: [] }))).rejects.toThrow("unexpected reply");
});

const TWO_LINES = [{ fixed: "2.10.0" }, { introduced: "2.0.0" }, { introduced: "0" }, { fixed: "1.9.0" }];
test.each([
  ["npm", "1.2.0", TWO_LINES, "1.9.0"],
  ["npm", "2.9.0", TWO_LINES, "2.10.0"],
  ["npm", "2.10.0-rc.1", TWO_LINES, "2.10.0"],
  ["npm", "1.9.5", TWO_LINES, undefined],
  ["npm", "2.1.0", TWO_LINES.slice(1), null],
  ["npm", "1.0.0", [{ last_affected: "1.0.0" }, { introduced: "1.0.0" }], null],
  [
    "Go",
    "0.0.0-20200101000000-abcdef",
    [...ALL, { fixed: "0.0.0-20210101000000-123456" }],
    "0.0.0-20210101000000-123456",
  ],
  ["PyPI", "1.0", [...ALL, { fixed: "1.0.post1" }], "1.0.post1"],
  ["Maven", "5.3.0.RELEASE", [{ introduced: "5.3.0" }, { fixed: "5.3.18" }], "5.3.18"],
  ["RubyGems", "7.0.4", [{ introduced: "7.0.0.rc1" }, { fixed: "7.0.4.1" }], "7.0.4.1"],
  ["Packagist", "v2.4.6", [...ALL, { fixed: "2.4.6-p1" }], "2.4.6-p1"],
  ["CRAN", "1.2", [...ALL, { fixed: "1.2-3" }], "1.2-3"],
])("the fix for %s %s", (ecosystem, version, events, fix) => {
  const versioning = findEcosystem(ecosystem, ecosystems);
  expect(fixFor(version, intervalsOf(events, versioning), versioning)).toBe(fix);
});

describe("faults", () => {
  const orStatus = (error) => (error.detail.status === 404 ? "failed" : error);
  testFaults(
    serving([{ id: "A", summary: "Leak" }]),
    (http) => osv.fetch([subject()], { http }).catch(orStatus),
    "failed",
  );
});
