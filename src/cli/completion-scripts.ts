// Completion scripts, written from the commands' definitions.
import { type Command, flagsOf, operandsOf } from "./command.ts";
import { COMMAND_NAMES, DEFAULT_COMMAND } from "./commands/index.ts";

/** `value` is what follows the flag: these words, a path, or free text (no words). A switch has none. */
const optionsOf = (command: Command) => [
  ...flagsOf(command).map(([name, { type, description, completes = [] }]) => {
    return { name, description, value: type === "string" ? completes : undefined };
  }),
  { name: "help", description: "Show the help", value: undefined },
];

/** The choices for its first operand, if there are any. */
const wordsOf = (command: Command) =>
  operandsOf(command).flatMap(([, { completes }]) => (typeof completes === "object" ? completes : []));
const takesPaths = (command: Command) => operandsOf(command).some(([, { completes }]) => completes === "file");
const quoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

/** It keeps to what bash 3.2, the one on macOS, has. With no reply, bash completes paths. */
function bash(commands: Command[]) {
  const valueCases = commands.flatMap((command) =>
    optionsOf(command).flatMap(({ name: flag, value }) =>
      value
        ? [`    ${command.name}:--${flag}) ${value === "file" ? "return" : `words=${quoted(value.join(" "))}`} ;;`]
        : [],
    ),
  );
  const commandCases = commands.map((command) => {
    const flags = optionsOf(command)
      .map((option) => `--${option.name}`)
      .join(" ");
    return `    ${command.name}) flags=${quoted(flags)} operands=${quoted(wordsOf(command).join(" "))} ;;`;
  });
  return `# bash completion for upkeep
_upkeep() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]}
  local command=${DEFAULT_COMMAND} flags operands words
  COMPREPLY=()
  # bash splits --flag=value into three words.
  if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD-2]}; fi
  if ((COMP_CWORD > 1)); then
    case \${COMP_WORDS[1]} in ${COMMAND_NAMES.join("|")}) command=\${COMP_WORDS[1]} ;; esac
  fi
  case $command in
${commandCases.join("\n")}
  esac
  case $command:$previous in
${valueCases.join("\n")}
    *)
      if [[ $current == -* ]]; then words=$flags
      elif ((COMP_CWORD == 1)); then words=${quoted(COMMAND_NAMES.join(" "))}
      elif ((COMP_CWORD == 2)); then words=$operands
      fi ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _upkeep upkeep
`;
}

function zshSpecs(command: Command) {
  const words = wordsOf(command);
  const flags = optionsOf(command).map(({ name, description, value }) => {
    const action = value === "file" ? "_files" : value?.length ? `(${value.join(" ")})` : " ";
    const meaning = `[${description.replace(/[[\]:\\]/g, "\\$&")}]`;
    return value ? `*--${name}=${meaning}:${name}:${action}` : `--${name}${meaning}`;
  });
  return [
    ...flags,
    ...(words.length ? [`1:action:(${words.join(" ")})`] : []),
    ...(takesPaths(command) ? ["*:path:_files"] : []),
  ];
}

/** It works both as a file on $fpath and when sourced. */
function zsh(commands: Command[]) {
  const cases = commands.map(
    (command) => `    ${command.name}) _arguments -S \\\n      ${zshSpecs(command).map(quoted).join(" \\\n      ")} ;;`,
  );
  return `#compdef upkeep
_upkeep() {
  local command=${DEFAULT_COMMAND}
  local -a subcommands=(
${commands.map(({ name, meta }) => `    ${quoted(`${name}:${meta.description}`)}`).join("\n")}
  )
  if ((CURRENT == 2)) && [[ $PREFIX != -* ]]; then
    _alternative 'commands:command:{_describe command subcommands}' 'files:path:_files'
    return
  fi
  if [[ $words[2] == (${COMMAND_NAMES.join("|")}) ]]; then
    command=$words[2]
    shift words
    ((CURRENT--))
  fi
  case $command in
${cases.join("\n")}
  esac
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _upkeep "$@"; else compdef _upkeep upkeep; fi
`;
}

function fish(commands: Command[]) {
  const lines = commands.flatMap((command) => {
    const [name, words] = [command.name, wordsOf(command)];
    const within = `complete -c upkeep -n '__upkeep_is ${name}'`;
    return [
      `complete -c upkeep -n '__upkeep_at 1' -a ${name} -d ${quoted(command.meta.description)}`,
      ...(words.length ? [`${within} -n '__upkeep_at 2' -f -a ${quoted(words.join(" "))}`] : []),
      ...(takesPaths(command) ? [] : [`${within} -f`]),
      ...optionsOf(command).map(({ name: flag, description, value }) => {
        const follows = value === "file" ? " -rF" : value ? ` -x -a ${quoted(value.join(" "))}` : "";
        return `${within} -l ${flag}${follows} -d ${quoted(description)}`;
      }),
    ];
  });
  return `# fish completion for upkeep
function __upkeep_at
    test (count (commandline -opc)) -eq $argv[1]
end
function __upkeep_is
    set -l word (commandline -opc)[2]
    contains -- "$word" ${COMMAND_NAMES.join(" ")}; or set word ${DEFAULT_COMMAND}
    test $word = $argv[1]
end
${lines.join("\n")}
`;
}

export const SHELLS: Record<string, (commands: Command[]) => string> = { bash, zsh, fish };
