import { hang } from "../reports/text.ts";
import { TOOL } from "../model/version.ts";
import { type Command, flagsOf, usageOf } from "./command.ts";
import { DEFAULT_COMMAND, loadCommand, loadCommands } from "./commands/index.ts";

const WIDTH = 80;

/** Two columns under a title. */
function section(title: string, rows: [string, string][] = []) {
  const left = Math.max(...rows.map(([name]) => name.length));
  return [`${title}:`, ...rows.flatMap(([name, text]) => hang(`  ${name.padEnd(left)}  `, text, WIDTH))].join("\n");
}

const commandRow = ({ name, meta }: Command): [string, string] => [name, meta.description];

/** With no name, the front page: every command, and the flags of the default one. */
export async function helpFor(name: string | undefined): Promise<string> {
  const command = await loadCommand(name ?? DEFAULT_COMMAND);
  const { description, examples, details } = command.meta;
  const options = flagsOf(command).map(([flag, { valueHint, description, alias }]): [string, string] => [
    [alias && `-${alias},`, `--${flag}`, valueHint].filter(Boolean).join(" "),
    description,
  ]);
  const formats = command.args.format?.completes;
  const blocks = [
    name ? description : `upkeep ${TOOL.version}: finds the dependencies that nobody looks after any more.`,
    ["Usage: upkeep", name ?? "[COMMAND]", ...usageOf(command), "[OPTIONS]"].join(" "),
    section("Examples", examples),
    !name && section("Commands (each has its own --help)", (await loadCommands()).map(commandRow)),
    section(name ? "Options" : `Options of ${DEFAULT_COMMAND}`, options),
    typeof formats === "object" && hang("Formats: ", formats.join(", "), WIDTH).join("\n"),
    details,
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
