import { defineCommand } from "citty";
import { setupPage, writeConfig } from "../../features/setup/init.ts";
import { SUSTAIN_GUARD_FILES } from "../../features/setup/sustain-guard.ts";
import { CONFIG_NAME } from "../../settings/config-files.ts";
import { EXIT, invocationOf } from "../command.ts";
import { shared, toggle } from "../flags.ts";
import { print, stdoutScreen } from "../terminal.ts";

export const init = defineCommand({
  meta: {
    description: `Write ${CONFIG_NAME}, and show how to add the hook and CI`,
    examples: [
      ["upkeep init", "set up this project"],
      ["upkeep init --force", `start again, in place of its ${CONFIG_NAME}`],
    ],
    details: `Settings of OSS Sustain Guard, in ${SUSTAIN_GUARD_FILES.join(" or ")},
are converted. Nothing but ${CONFIG_NAME} is written.`,
  },
  args: {
    folder: { type: "positional", required: false, completes: "file" },
    force: toggle("Overwrite an existing file"),
    ...shared("offline"),
  },
  async run(context) {
    const { flags, operands } = invocationOf(context);
    await print(setupPage(await writeConfig(operands[0] ?? ".", flags.force), stdoutScreen()));
    return EXIT.passed;
  },
});
