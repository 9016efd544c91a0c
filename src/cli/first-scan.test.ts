// "My first scan failed" shows real output, so its steps are run here as they stand there.
import { afterAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { allowSlowTests, scratch, upkeep, writeFiles } from "../../fixtures/cli.ts";
import { syntheticProject } from "../../fixtures/standin/lockfile.ts";
import { startStandin } from "../../fixtures/standin/server.ts";

allowSlowTests();
const PAGE = readFileSync(new URL("../../docs/guides/first-scan.md", import.meta.url), "utf8");
const blocks = (language) => [...PAGE.matchAll(new RegExp(`^\`{3}${language}\n(.*?)^\`{3}`, "gms"))].map((m) => m[1]);
const standin = startStandin();
afterAll(() => standin.stop());

const shopWith = (mailer) =>
  writeFiles(
    join(scratch(), "shop"),
    syntheticProject(3, { including: [mailer, "archived-charts", "thriving-router"] }),
  );

/** The stand-in's dates move with today's, and with them the scores and where lines break. */
const steady = (text) => text.replace(/\d+/g, "0").replace(/\s+/g, " ").trim();

async function replay(block, cwd) {
  const [, command, shown] = /^\$ upkeep(.*?)\n(.*)/s.exec(block);
  const { code, stdout } = await upkeep(command.split(" ").filter(Boolean), { cwd, gateway: standin.url });
  for (const part of shown.split(/^\.\.\.$/m)) expect(steady(stdout)).toContain(steady(part));
  return code;
}

test("the guide leads from a failed gate to a passed one", async () => {
  const [failed, plan, passed] = blocks("console");
  const before = shopWith("deprecated-mailer");
  const after = writeFiles(shopWith("thriving-mailer"), { "upkeep.toml": blocks("toml")[0] });
  expect([await replay(failed, before), await replay(plan, before), await replay(passed, after)]).toEqual([1, 0, 0]);
});

test("init and baseline accept everything at once", async () => {
  const options = { cwd: shopWith("deprecated-mailer"), gateway: standin.url, home: scratch() };
  for (const args of [["init"], ["baseline"], []]) expect((await upkeep(args, options)).code).toBe(0);
});
