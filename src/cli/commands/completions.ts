import { defineCommand } from "citty";
import { unknownWord, UsageError } from "../../model/errors.ts";
import { EXIT, invocationOf } from "../command.ts";
import { SHELLS } from "../completion-scripts.ts";
import { shared } from "../flags.ts";
import { print } from "../terminal.ts";
import { loadCommands } from "./index.ts";

export const completions = defineCommand({
  meta: {
    description: "Print a completion script for a shell",
    examples: [
      ['eval "$(upkeep completions bash)"', "in ~/.bashrc"],
      ['eval "$(upkeep completions zsh)"', "in ~/.zshrc, after compinit"],
      ["upkeep completions fish | source", "in ~/.config/fish/config.fish"],
    ],
  },
  args: { shell: { type: "positional", completes: Object.keys(SHELLS) }, ...shared("offline") },
  async run(context) {
    const shell = invocationOf(context).operands[0]!;
    if (!Object.hasOwn(SHELLS, shell)) throw new UsageError(unknownWord("shell", shell, Object.keys(SHELLS)));
    await print(SHELLS[shell]!(await loadCommands()));
    return EXIT.passed;
  },
});
