import { expect, test } from "bun:test";
import { dependency, outage, plainForge, sharingOneCache, START } from "../../fixtures/collecting.ts";
import { DAY } from "../../metrics/scale.ts";
import { collectEvidence } from "./collect.ts";

const waiting = {
  batchSize: 2,
  fetch: (queries, { http }) =>
    http.json(`https://waiting.example/${queries.map(({ path }) => path).join()}`, (data) => queries.map(() => data)),
};
const pull = { openedAt: START - 400 * DAY, author: { login: "visitor" } };
const FACTS = {
  busy: { pushedAt: START },
  archived: { archived: true },
  listed: { pulls: { recent: [], open: [] } },
  none: { pulls: { recent: [], openCount: 0 } },
};

function runner(forge = { waiting }) {
  const next = sharingOneCache({ forges: [plainForge("forge", forge)] });
  return async (names, { reply = () => ({ pulls: { recent: [], open: [pull] } }), ...chosen } = {}) => {
    const run = next(({ url }) => {
      const name = url.split("/").at(-1);
      if (url.startsWith("https://waiting.")) return reply();
      if (url.startsWith("https://forge.")) return { pushedAt: START - 900 * DAY, ...FACTS[name] };
      return { repository: { url: `https://code.example/${name.replace("sibling-", "")}`, foundBy: "a test" } };
    }, chosen);
    const rows = await collectEvidence(
      names.map((name) => dependency(name, { direct: false })),
      run.options,
    );
    const asked = run.urls().flatMap((url) => url.split("https://waiting.example/").slice(1));
    return {
      asked,
      rows: rows.map(({ evidence, open, gaps }) => ({ waiting: evidence.waiting, open: Object.keys(open), gaps })),
    };
  };
}

test("only quiet repositories are asked, in batches, each once, and no name is kept", async () => {
  const { asked, rows } = await runner()(["a", "sibling-a", "busy", "archived", "listed", "b", "c"]);
  expect(asked).toEqual(["a,b", "c"]);
  expect(rows.map((row) => !!row.waiting)).toEqual([true, true, false, false, false, true, true]);
  expect(rows[0].waiting.pulls.open).toEqual([{ ...pull, author: { id: "0" } }]);
});

test("the answer is cached, and serves offline", async () => {
  const run = runner();
  const first = await run(["a"]);
  expect(await run(["a"], { hoursLater: 2 })).toEqual({ ...first, asked: [] });
  expect((await run(["a"], { hoursLater: 900, offline: true })).rows).toMatchObject([
    { waiting: { pulls: first.rows[0].waiting.pulls }, open: [] },
  ]);
});

test("a failure leaves the threads open, hides a count of none, and is not cached", async () => {
  const run = runner();
  const [failed] = (await run(["none"], { reply: outage })).rows;
  expect([failed.waiting, failed.open]).toEqual([{}, ["threads"]]);
  expect(await run(["none"])).toMatchObject({ asked: ["none"], rows: [{ open: [] }] });
});

test("a forge that cannot be asked leaves a gap and nothing open, unless it has counted none", async () => {
  expect((await runner({})(["a", "none"])).rows).toEqual([
    { waiting: {}, open: [], gaps: [{ source: "code.example", reason: "no source lists its open pull requests" }] },
    { waiting: undefined, open: [], gaps: [] },
  ]);
});

test("a hook does not ask", async () => {
  expect(await runner()(["a"], { skipsWaiting: true })).toEqual({ asked: [], rows: [{ open: [], gaps: [] }] });
});
