import { expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import * as v from "valibot";
import { npmProject, scratch, upkeep } from "../../fixtures/cli.ts";
import { HOSTILE_TEXTS, hostileResult, resultOf, variedResult } from "../../fixtures/result.ts";
import { startStandin } from "../../fixtures/standin/server.ts";
import { Result } from "../model/result.ts";
import { reports } from "./index.ts";

setDefaultTimeout(120_000);

const context = { width: 80, colour: false, all: false };

test("the sample results are real ones", () => {
  for (const result of [variedResult(), hostileResult("x"), resultOf([])]) expect(v.is(Result, result)).toBe(true);
});

test.each(reports.map((report) => [report.id, report]))("%s is safe in a terminal and a CI log", async (_, report) => {
  for (const result of [resultOf([]), ...HOSTILE_TEXTS.map(hostileResult)]) {
    const text = await report.render(result, context);
    expect(text.replace(/\r?\n/g, "")).not.toMatch(/[\p{Cc}\u202e]|##(vso)?\[/u);
    expect(text).not.toMatch(/^\s*::/m);
    expect(await report.render(result, context)).toBe(text);
  }
});

test("one run of the binary writes every format", async () => {
  const standin = await startStandin();
  const cwd = scratch(npmProject(["archived-a", "thriving-b"]));
  const args = reports.flatMap(({ id }) => ["--format", id, "--output", `out/${id}`]);
  const { code } = await upkeep(args, { cwd, gateway: standin.url }).finally(() => standin.stop());
  expect(code).toBe(1);
  const read = (id) => Bun.file(join(cwd, "out", id)).text();
  for (const { id } of reports) expect(await read(id)).toContain("archived-a");

  const { artifactLocation, region } = JSON.parse(await read("sarif")).runs[0].results[0].locations[0].physicalLocation;
  const lines = (await Bun.file(join(cwd, artifactLocation.uri)).text()).split("\n");
  expect(lines[region.startLine - 1]).toContain("archived-a");
  // The page's script and rules come out of the binary as they went in.
  const page = await reports.find(({ id }) => id === "html").render(JSON.parse(await read("json")), context);
  expect(await read("html")).toBe(page);
});
