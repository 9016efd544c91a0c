import { unknownWord, UsageError } from "../../model/errors.ts";
import { type Command, EXIT } from "../command.ts";
import { outlineOf, SHELLS } from "../completion-scripts.ts";
import { print } from "../terminal.ts";
import { COMMANDS } from "./index.ts";

export const completions: Command = {
  summary: "Print a completion script for a shell",
  operands: Object.keys(SHELLS).join("|"),
  arity: [1, 1],
  flags: ["offline"],
  examples: [
    ['eval "$(upkeep completions bash)"', "in ~/.bashrc"],
    ['eval "$(upkeep completions zsh)"', "in ~/.zshrc, after compinit"],
    ["upkeep completions fish | source", "in ~/.config/fish/config.fish"],
  ],
  async run({ operands: [shell = ""] }) {
    if (!Object.hasOwn(SHELLS, shell)) throw new UsageError(unknownWord("shell", shell, Object.keys(SHELLS)));
    const outlines = Object.entries(COMMANDS).map(async ([name, load]) => outlineOf(name, await load()));
    await print(SHELLS[shell]!(await Promise.all(outlines)));
    return EXIT.passed;
  },
};
