// The reference page on commands, written from their help.
import { COMMAND_NAMES } from "../../src/cli/commands/index.ts";
import { helpFor } from "../../src/cli/help.ts";

export async function commandsPage(): Promise<string> {
  const sections = COMMAND_NAMES.map(async (name) => `## ${name}\n\n\`\`\`text\n${await helpFor(name)}\`\`\``);
  const blocks = [
    "# Commands",
    "<!-- Generated from the definitions in src/cli/commands/. Edit those, not this page. -->",
    `This is what \`upkeep COMMAND --help\` prints for ${COMMAND_NAMES.map((name) => `[${name}](#${name})`).join(", ")}.`,
    ...(await Promise.all(sections)),
  ];
  return `${blocks.join("\n\n")}\n`;
}
