// Writes the generated docs and schemas. With --check it only says which are out of date.
import { toJsonSchema } from "@valibot/to-json-schema";
import { join } from "node:path";
import type * as v from "valibot";
import { ProjectConfig, UserConfig } from "../src/settings/schema.ts";
import { Listing, Result } from "../src/model/result.ts";
import { PROJECT } from "./compile.ts";
import { indicatorsPage } from "./docs/assess.ts";
import { commandsPage } from "./docs/commands.ts";
import { metricsPage } from "./docs/metrics.ts";
import { ecosystemTables, findingsTable, hostsTable, placesPage } from "./docs/reference.ts";

const read = (path: string) =>
  Bun.file(join(PROJECT, path))
    .text()
    .catch(() => "");

const schema = (title: string, definition: v.GenericSchema) =>
  JSON.stringify({ title, ...toJsonSchema(definition, { typeMode: "input", ignoreActions: ["check"] }) }, null, 2);

/** A written page with one generated part, between two comments. */
async function withPart(path: string, part: string): Promise<[string, string]> {
  const [before, , after] = (await read(path)).split(/(?<=<!-- generated: [^\n]* -->)|(?=<!-- end of generated -->)/);
  if (after === undefined) throw new Error(`${path} has no place for its generated part`);
  return [path, `${before}\n\n${part}\n\n${after}`];
}

const files: [path: string, text: string][] = [
  ["docs/reference/metrics.md", metricsPage()],
  ["docs/reference/indicators.md", indicatorsPage()],
  await withPart("docs/reference/ecosystems.md", ecosystemTables()),
  await withPart("docs/reference/network.md", hostsTable()),
  ["docs/reference/registry-settings.md", placesPage()],
  ["docs/reference/commands.md", await commandsPage()],
  await withPart("docs/reference/policy.md", findingsTable()),
  ["schemas/report.schema.json", schema("upkeep check --format json", Result)],
  ["schemas/list.schema.json", schema("upkeep list --format json", Listing)],
  ["schemas/config.schema.json", schema("upkeep.toml", ProjectConfig)],
  ["schemas/user-config.schema.json", schema("upkeep/config.toml", UserConfig)],
];

for (const [path, text] of files) {
  const formatter = Bun.spawnSync([process.execPath, "fmt", "--stdin-filepath", path], {
    cwd: PROJECT,
    stdin: Buffer.from(text),
  });
  if (!formatter.success) throw new Error(`${path} could not be formatted: ${formatter.stderr.toString()}`);
  const formatted = formatter.stdout.toString();
  if (formatted === (await read(path))) continue;
  if (process.argv.includes("--check")) {
    console.error(`${path} is out of date; run: npm run docs`);
    process.exitCode = 1;
  } else await Bun.write(join(PROJECT, path), formatted);
}
