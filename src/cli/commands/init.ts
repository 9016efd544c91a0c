import { lstatSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../../resolvers/errors.ts";
import { UsageError } from "../../model/errors.ts";
import { diskTree } from "../../files/disk-tree.ts";
import { readText } from "../../files/file-tree.ts";
import { defuse, hang, painter, plain } from "../../reports/text.ts";
import { type Command, EXIT } from "../command.ts";
import { CONFIG_NAME } from "../../settings/config-files.ts";
import { usageErrorIn, writeAtomically } from "../../files/named-files.ts";
import { PLACEHOLDER, REPOSITORY_URL } from "../../features/setup/address.ts";
import { SNIPPETS } from "../../features/setup/snippets.ts";
import { starterConfig } from "../../features/setup/starter-config.ts";
import { convertSustainGuard, readSustainGuard, SUSTAIN_GUARD_FILES } from "../../features/setup/sustain-guard.ts";
import { print, screenOf } from "../terminal.ts";

function sustainGuardIn(folder: string) {
  return SUSTAIN_GUARD_FILES.flatMap((name) => {
    try {
      const settings = readSustainGuard(name, readText(diskTree(resolve(folder)), resolve(folder, name)) ?? "");
      return settings ? [{ name, settings }] : [];
    } catch (error) {
      throw error instanceof InputError ? usageErrorIn(join(folder, name), error) : error;
    }
  });
}

function summaryOf(file: string, sources: string[], notes: string[]) {
  const { width, colour } = screenOf(process.stdout);
  const paint = painter(colour);
  const paragraph = (text: string, label = "") => hang(label, plain(text), width).join("\n");
  const from = sources.length ? `, with the OSS Sustain Guard settings of ${sources.join(" and ")}` : "";
  const blocks = [
    paragraph(`Wrote ${file}${from}.`),
    notes.length && ["Left out or changed:", ...notes.map((note) => paragraph(note, "  - "))].join("\n"),
    paragraph("To keep retired packages out, add one hook and one CI job of these."),
    // Not indented, so that they can be pasted as they are.
    ...Object.values(SNIPPETS).map(({ title, file, text }) => `${paint("bold", `# ${title}: ${file}`)}\n${text}`),
    REPOSITORY_URL.endsWith(PLACEHOLDER) &&
      paragraph(`This build belongs to no release: replace ${PLACEHOLDER} with the repository that holds upkeep.`),
    paragraph("Next, run `upkeep`. If it fails today, `upkeep baseline` accepts what is there."),
  ];
  return defuse(`${blocks.filter(Boolean).join("\n\n")}\n`);
}

export const init: Command = {
  summary: `Write ${CONFIG_NAME}, and show how to add the hook and CI`,
  operands: "[FOLDER]",
  arity: [0, 1],
  flags: ["force", "offline"],
  examples: [
    ["upkeep init", "set up this project"],
    ["upkeep init --force", `start again, in place of its ${CONFIG_NAME}`],
  ],
  details: `Settings of OSS Sustain Guard, in ${SUSTAIN_GUARD_FILES.join(" or ")},
are converted. Nothing but ${CONFIG_NAME} is written.`,
  async run({ flags, operands: [folder = "."] }) {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new UsageError(`${folder}: no such folder`);
    const file = join(folder, CONFIG_NAME);
    if (!flags.force && lstatSync(file, { throwIfNoEntry: false }))
      throw new UsageError(`${file} already exists; --force overwrites it`);
    const found = sustainGuardIn(folder);
    const { settings, notes } = convertSustainGuard(found.map(({ settings }) => settings));
    writeAtomically(file, starterConfig(settings));
    const sources = found.map(({ name }) => name);
    await print(summaryOf(file, sources, notes));
    return EXIT.passed;
  },
};
