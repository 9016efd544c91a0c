// Writes a first config, and says what to do next.
import { lstatSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../../resolvers/errors.ts";
import { ecosystems } from "../../../resolvers/index.ts";
import { UsageError } from "../../model/errors.ts";
import { diskTree } from "../../files/disk-tree.ts";
import { readText } from "../../files/file-tree.ts";
import { defuse, hang, type Layout, plain } from "../../reports/text.ts";
import { takeInventory } from "../../inventory/inventory.ts";
import { CONFIG_NAME } from "../../settings/config-files.ts";
import { thisMachine } from "../../settings/environment.ts";
import { pathTest } from "../../settings/path-rules.ts";
import { usageErrorIn, writeAtomically } from "../../files/named-files.ts";
import { PLACEHOLDER, REPOSITORY_URL } from "./address.ts";
import { SNIPPETS } from "./snippets.ts";
import { GATE_TOOLING, starterConfig } from "./starter-config.ts";
import { convertSustainGuard, readSustainGuard, SUSTAIN_GUARD_FILES } from "./sustain-guard.ts";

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

type Written = Awaited<ReturnType<typeof writeConfig>>;

export function setupPage({ file, sources, notes, mirrors, tooling }: Written, { width, paint }: Layout) {
  const paragraph = (text: string, label = "") => hang(label, plain(text), width).join("\n");
  const from = sources.length ? `, with the OSS Sustain Guard settings of ${sources.join(" and ")}` : "";
  const blocks = [
    paragraph(`Wrote ${file}${from}.`),
    notes.length && ["Left out or changed:", ...notes.map((note) => paragraph(note, "  - "))].join("\n"),
    mirrors?.length &&
      paragraph(
        `It names ${mirrors.join(", ")} under \`mirrors\`, so packages from there will be looked up by name in public ` +
          "services. Before the first scan, list your own packages under `private`: their names are then sent nowhere.",
      ),
    tooling &&
      paragraph(
        `Its actions, hooks and submodules (${tooling}) are reported, and fail only as malware. ` +
          `To gate them too, take the # off \`${GATE_TOOLING}\` under [gate].`,
      ),
    paragraph("To keep retired packages out, add one hook and one CI job of these."),
    // Not indented, so that they can be pasted as they are.
    ...Object.values(SNIPPETS).map(({ title, file, text }) => `${paint("bold", `# ${title}: ${file}`)}\n${text}`),
    REPOSITORY_URL.endsWith(PLACEHOLDER) &&
      paragraph(`This build belongs to no release: replace ${PLACEHOLDER} with the repository that holds upkeep.`),
    paragraph("Next, run `upkeep`. If it fails today, `upkeep baseline` accepts what is there."),
  ];
  return defuse(`${blocks.filter(Boolean).join("\n\n")}\n`);
}

export async function writeConfig(folder: string, force = false) {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new UsageError(`${folder}: no such folder`);
  const file = join(folder, CONFIG_NAME);
  if (!force && lstatSync(file, { throwIfNoEntry: false }))
    throw new UsageError(`${file} already exists; --force overwrites it`);
  const found = sustainGuardIn(folder);
  const { settings, notes } = convertSustainGuard(found.map(({ settings }) => settings));
  const path = resolve(folder);
  const excluded = pathTest(settings.exclude ?? [], [path]);
  const { mirrorAdvice, packages } = await takeInventory([{ kind: "folder", path }], {
    ecosystems,
    excluded,
    machine: thisMachine(),
  });
  writeAtomically(file, starterConfig(settings, mirrorAdvice));
  const tooling = packages.filter(({ role }) => role === "tooling").length;
  return { tooling, file, sources: found.map(({ name }) => name), notes, mirrors: mirrorAdvice?.mirrors };
}
