import { defineCommand, renderUsage } from "citty";
import { hang } from "../reports/text.ts";
import { TOOL } from "../model/version.ts";
import type { Command } from "./command.ts";
import { COMMANDS } from "./commands/index.ts";
import { FLAGS } from "./flags.ts";

const WIDTH = 80;

function columns(rows: [string, string][]) {
  const left = Math.min(42, Math.max(...rows.map(([name]) => name.length)));
  return rows.flatMap(([name, text]) =>
    name.length > left
      ? [`  ${name}`, ...hang(" ".repeat(left + 4), text, WIDTH)]
      : hang(`  ${name.padEnd(left)}  `, text, WIDTH),
  );
}

async function optionLines({ flags, ownFlags }: Command) {
  const usage = await renderUsage(
    defineCommand({
      args: Object.fromEntries(flags.map((name) => [name, { ...FLAGS[name].arg, ...ownFlags?.[name] }])),
    }),
  );
  const lines = Bun.stripANSI(usage)
    .split("\n")
    .filter((line) => /^\s+--/.test(line));
  return lines.map((line) => line.trimEnd());
}

const section = (title: string, lines: string[]) => (lines.length ? [`${title}:\n${lines.join("\n")}`] : []);

/** With no name, the front page: every command, and the flags of the default one. */
export async function helpFor(name: string | undefined): Promise<string> {
  const command = await COMMANDS[name ?? "check"]!();
  const everyCommand = name
    ? []
    : await Promise.all(
        Object.entries(COMMANDS).map(async ([id, load]): Promise<[string, string]> => [id, (await load()).summary]),
      );
  const blocks = [
    name ? command.summary : `upkeep ${TOOL.version}: finds the dependencies that nobody looks after any more.`,
    `Usage: upkeep ${name ?? "[COMMAND]"} ${command.operands}${command.flags.length ? " [OPTIONS]" : ""}`.replace(
      "  ",
      " ",
    ),
    ...section("Examples", columns(command.examples)),
    ...section("Commands (each has its own --help)", everyCommand.length ? columns(everyCommand) : []),
    ...section(name ? "Options" : "Options of check", await optionLines(command)),
    ...(command.formats ? [hang("Formats: ", command.formats.join(", "), WIDTH).join("\n")] : []),
    ...(command.details ? [command.details] : []),
  ];
  return `${blocks.join("\n\n")}\n`;
}
