import { describe, expect, test } from "bun:test";
import { HOUR, outage, plainForge, sharingOneCache, START } from "../../fixtures/collecting.ts";
import { LookupError, PartialAnswer } from "../../resolvers/errors.ts";
import { forges as realForges } from "./forges/index.ts";
import { createRepositoryFacts } from "./repository-facts.ts";
import { createTokens } from "./tokens.ts";

const own = plainForge("own", { batchSize: { light: 5, full: 5 } });
const aggregator = plainForge("aggregator", { standIn: "aggregator" });
const clone = plainForge("clone", { standIn: "clone", serves: () => true });
const withToken = () => createTokens({ "code.example": { token: "t0ken" } }, {});

/** Replies by forge. The others have an outage. */
const by = (replies) => (request) => {
  const reply = replies[new URL(request.url).host.split(".")[0]] ?? outage;
  return typeof reply === "function" ? reply(request) : reply;
};
const notFound = () => undefined;
const askerOf = ({ options }) => createRepositoryFacts({ light: Promise.resolve(), full: Promise.resolve() }, options);
const queryOf = (host = "code.example", path = "team/a") => ({ url: `https://${host}/${path}`, host, path });
const forgesAsked = (run) => [...new Set(run.urls().map((url) => new URL(url).host.split(".")[0]))];

async function ask(run, sample = "light", query = queryOf()) {
  const { facts, trail } = await askerOf(run)(query, sample);
  return { facts, ...trail, open: Object.keys(trail.open), from: trail.sources.map(({ id }) => id) };
}

describe("plain git", () => {
  const cloned = (run) => run.urls().filter((url) => url.includes("clone.example")).length;

  test("takes a few gated repositories while a source of many is down, and cannot say that they are not archived", async () => {
    const run = sharingOneCache({ forges: [own, clone] })(by({ clone: { stars: 1 } }));
    const asker = askerOf(run);
    const all = Array.from({ length: 200 }, (_, i) => asker(queryOf("code.example", `team/${i}`), "light", i < 100));
    const [first] = await Promise.all(all);
    expect([cloned(run), first.facts.stars, Object.keys(first.trail.open)]).toEqual([20, 1, ["repository"]]);
  });

  test("settles all for a host that has no archives", async () => {
    const run = sharingOneCache({ forges: [plainForge("own", { neverArchives: true }), clone] })(by({ clone: {} }));
    expect((await ask(run)).open).toEqual([]);
  });

  test("adds the commits for which a quota was too small", async () => {
    const arrived = { url: queryOf().url, observedAt: START, archived: true };
    const fetch = () => Promise.resolve([new PartialAnswer(arrived, new LookupError("limited", "spent"), ["history"])]);
    const history = { commits: [], covered: [{ from: 0, to: START }] };
    const run = sharingOneCache({ forges: [plainForge("own", { fetch }), clone] })(by({ clone: { history } }));
    expect(await ask(run)).toMatchObject({ facts: { archived: true, history }, from: ["own", "clone"], open: [] });
  });

  test("does not take an unknown host's 404 for a deleted repository", async () => {
    const run = sharingOneCache({ forges: [own, clone] })(notFound);
    expect(await ask(run, "light", queryOf("pages.example"))).toMatchObject({ facts: undefined, open: [] });
  });
});

test("a repository is asked about once, however its address is spelt", async () => {
  const run = sharingOneCache({ forges: [own, aggregator, clone] })(by({ own: { archived: true } }));
  const asker = askerOf(run);
  const answers = await Promise.all([asker(queryOf(), "full"), asker(queryOf("code.example", "Team/A"), "light")]);
  expect(answers).toMatchObject(Array(2).fill({ facts: { archived: true } }));
  expect(run.urls()).toEqual(["https://own.example/full/team/a"]);
});

test.each([
  [{ hoursLater: 23 }, 1],
  [{ hoursLater: 25 }, 2],
  [{ extraBots: ["robot"] }, 2],
  [{ asOf: START - HOUR }, 2],
])("a later run with %j gets answer number %d", async (later, stars) => {
  const newRun = sharingOneCache({ forges: [own] });
  await ask(newRun(by({ own: { stars: 1 } })));
  expect((await ask(newRun(by({ own: { stars: 2 } }), later))).facts.stars).toBe(stars);
});

describe("when a host's own API fails", () => {
  const runs = () => sharingOneCache({ forges: [own, aggregator, clone] });

  test("an aggregator answers for the state, and for nothing else", async () => {
    const routes = by({ aggregator: { archived: true } });
    const run = runs()(routes);
    expect(await ask(run)).toMatchObject({
      facts: { archived: true },
      from: ["aggregator"],
      open: ["readme", "history"],
    });
    expect([...run.notes]).toEqual([expect.stringContaining("aggregator answered")]);
    expect((await ask(runs()(routes), "full")).open).toEqual(["threads", "readme", "history"]);
  });

  test("with no other answer all stays open, and nothing is cloned in bulk", async () => {
    const run = runs()(by({ clone: {} }));
    expect(await ask(run, "full")).toMatchObject({ facts: undefined, open: ["repository", "threads"] });
    expect(forgesAsked(run)).toEqual(["own", "aggregator"]);
  });

  test("a stand-in's word that there is no such repository is not believed", async () => {
    expect(await ask(runs()(by({ aggregator: notFound })))).toMatchObject({ facts: undefined, open: ["repository"] });
    expect(await ask(runs()(by({ own: notFound })))).toMatchObject({ facts: null, open: [] });
  });

  test("a cached light sample does not pass for a full one, but a full one serves as light", async () => {
    for (const [cached, wanted, open] of [
      ["light", "full", ["threads"]],
      ["full", "light", []],
    ]) {
      const newRun = runs();
      await ask(newRun(by({ own: { stars: 1 } })), cached);
      expect(await ask(newRun(outage), wanted)).toMatchObject({ facts: { stars: 1 }, open });
    }
  });

  test.each([
    ["newer", START + 100 * HOUR, "aggregator"],
    ["older", START - 100 * HOUR, "own"],
  ])("of stale facts and an aggregator's %s ones, the newer win", async (_, observedAt, winner) => {
    const newRun = runs();
    await ask(newRun(by({ own: { description: "own", readme: "Unmaintained." } })));
    const later = newRun(by({ aggregator: { observedAt, description: "aggregator" } }), { hoursLater: 200 });
    const open = winner === "own" ? [] : ["history"];
    expect(await ask(later)).toMatchObject({ facts: { description: winner, readme: "Unmaintained." }, open });
  });

  test("facts over 30 days old decide only with --offline", async () => {
    const newRun = runs();
    await ask(newRun(by({ own: {} })));
    expect(await ask(newRun(outage, { hoursLater: 31 * 24 }))).toMatchObject({
      facts: undefined,
      open: ["repository"],
    });
    expect(await ask(newRun(outage, { hoursLater: 31 * 24, offline: true }))).toMatchObject({
      from: ["own"],
      open: [],
    });
  });

  test("an organisation's refusal stays open, with its reason, and is not cached", async () => {
    const newRun = sharingOneCache({ forges: [own] });
    const fetch = () => Promise.resolve([new LookupError("refused", "the owner has an allow list")]);
    const refused = await ask(newRun({}, { forges: [{ ...own, fetch }] }));
    expect(refused).toMatchObject({ open: ["repository"], gaps: [{ reason: "the owner has an allow list" }] });
    expect((await ask(newRun(by({ own: { stars: 1 } })))).facts.stars).toBe(1);
  });
});

describe("tokens", () => {
  const needy = { ...own, needsToken: "Set a token." };
  const rejecting = ({ headers }) => (headers.has("authorization") ? new Response("", { status: 401 }) : { stars: 1 });

  test("go to the host's own API, and to no stand-in", async () => {
    const forges = [plainForge("own"), aggregator, clone];
    const run = sharingOneCache({ forges, tokens: withToken() })(outage);
    await ask(run);
    const sent = run.requests.map(({ url, headers }) => `${new URL(url).host} ${headers.get("authorization")}`);
    expect([...new Set(sent)]).toEqual(["own.example t0ken", "aggregator.example null", "clone.example null"]);
  });

  test("a rejected one is dropped, with a note", async () => {
    const run = sharingOneCache({ forges: [own], tokens: withToken() })(by({ own: rejecting }));
    expect(await ask(run)).toMatchObject({ facts: { stars: 1 }, open: [] });
    expect([...run.notes]).toEqual([expect.stringContaining("rejected the token")]);
  });

  test("a rejected one leaves the repository open, if the API needs one and nothing else answers", async () => {
    const run = sharingOneCache({ forges: [needy], tokens: withToken() })(by({ own: rejecting }));
    expect(await ask(run)).toMatchObject({ facts: undefined, open: ["repository"] });
  });

  test("having none is a lasting fact, and the note says how to give one", async () => {
    const run = sharingOneCache({ forges: [needy, aggregator] })(by({ aggregator: {} }));
    expect(await ask(run, "full")).toMatchObject({ from: ["aggregator"], open: [] });
    expect([forgesAsked(run), [...run.notes]]).toEqual([["aggregator"], ["Set a token."]]);
  });

  test("facts fetched with one serve a run without", async () => {
    const newRun = sharingOneCache({ forges: [needy, aggregator] });
    await ask(newRun(by({ own: {} }), { tokens: withToken() }));
    expect((await ask(newRun(outage))).from).toEqual(["own"]);
  });
});

describe("a host is trusted with a private address", () => {
  test.each([
    ["gitlab.com", true],
    ["git.company.example", true],
    ["gitlab.stranger.example", false],
    ["lab.com", false],
    ["git.internal", false],
  ])("%s: %p", async (host, expected) => {
    const trust = [];
    const fetch = (_, { trusted }) => (trust.push(trusted), Promise.resolve([null]));
    const forges = realForges.map((forge) => ({ ...forge, fetch }));
    await ask(
      sharingOneCache({ forges, selfHosted: new Map([["git.company.example", "gitlab"]]) })({}),
      "light",
      queryOf(host),
    );
    expect(trust).toEqual([expected]);
  });
});
