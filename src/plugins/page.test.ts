// The page on plugins must be enough to write one from, so its examples are run as they stand there.
import { afterAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { allowSlowTests, scratch, upkeep } from "../../fixtures/cli.ts";
import { GROUPS } from "../judge/score.ts";

allowSlowTests();
const PAGE = readFileSync(new URL("../../docs/guides/plugins.md", import.meta.url), "utf8");
const today = new Date().toISOString();
const REPLIES = {
  "/parts.example/api/cog": { source: "https://code.example/team/cog", versions: [{ number: "1.0.0", date: today }] },
  "/parts.example/api/axle": { source: "https://code.example/team/axle", versions: [] },
  "/code.example/api/team/cog": { frozen: true, changes: [{ date: today, by: "ada" }] },
  "/code.example/api/team/axle": { frozen: false, changes: [{ date: today, by: "ada" }] },
  "/catalogue.example/api/lookup": { "pkg:parts/axle@2.0.0": "We have dropped it." },
};
const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  fetch: ({ url }) => Response.json(REPLIES[new URL(url).pathname] ?? { result: [] }),
});
afterAll(() => server.stop(true));

test("it names every group", () => {
  for (const group of GROUPS) expect(PAGE).toContain(`\`${group}\``);
});

test("its five plugins work together", async () => {
  const plugins = [...PAGE.matchAll(/^```js\n(.*?)^```/gms)].map(([, code], i) => [`${i}.js`, code]);
  expect(plugins).toHaveLength(5);
  const cwd = scratch({ ...Object.fromEntries(plugins), "parts.lock": "cog 1.0.0\naxle 2.0.0\n" });
  const args = [...plugins.map(([file]) => `--plugin=${file}`), "--format=json", "--format=names", "--output=n.txt"];
  const { code, json } = await upkeep(args, { cwd, gateway: server.url.origin });
  const found = json().packages.map(({ name, findings }) => `${name} ${findings[0].code}`);
  expect([code, found.sort()]).toEqual([1, ["axle unmaintained", "cog archived"]]);
  expect(json().packages[0].metrics.at(-1)).toMatchObject({ id: "is-mit", evidence: "Its licence is not known." });
  expect(readFileSync(`${cwd}/n.txt`, "utf8")).toContain("cog retired\n");
});
