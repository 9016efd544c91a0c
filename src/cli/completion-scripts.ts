// Completion scripts, written from the tables that the parser itself reads.
import { takesValue } from "./arguments.ts";
import type { Command } from "./command.ts";
import { FLAGS } from "./flags.ts";

interface Option {
  name: string;
  description: string;
  /** What follows it: these words, a path, or free text (no words). Absent for a switch. */
  value?: readonly string[] | "file";
}

interface Outline {
  name: string;
  summary: string;
  options: Option[];
  /** The choices for its first operand, if there are any. */
  words: string[];
  takesPaths: boolean;
}

const DEFAULT_COMMAND = "check";

export function outlineOf(name: string, { summary, operands, flags, ownFlags, formats }: Command): Outline {
  const options = flags.map((flag): Option => {
    const { description = "", completes = [] } = ownFlags?.[flag] ?? { ...FLAGS[flag].arg, ...FLAGS[flag] };
    const value = takesValue(flag) ? (flag === "format" && formats) || completes : undefined;
    return { name: flag, description, value };
  });
  return {
    name,
    summary,
    options: [...options, { name: "help", description: "Show the help" }],
    words: /^[a-z]+(\|[a-z]+)+/.exec(operands)?.[0].split("|") ?? [],
    takesPaths: /TARGET|FILE|FOLDER|DIR|PATH|REPO/.test(operands),
  };
}

const quoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;
const namesOf = (outlines: Outline[]) => outlines.map(({ name }) => name);

/** It keeps to what bash 3.2, the one on macOS, has. With no reply, bash completes paths. */
function bash(outlines: Outline[]) {
  const valueCases = outlines.flatMap(({ name, options }) =>
    options.flatMap(({ name: flag, value }) =>
      value ? [`    ${name}:--${flag}) ${value === "file" ? "return" : `words=${quoted(value.join(" "))}`} ;;`] : [],
    ),
  );
  const commandCases = outlines.map(({ name, options, words }) => {
    const flags = options.map((option) => `--${option.name}`).join(" ");
    return `    ${name}) flags=${quoted(flags)} operands=${quoted(words.join(" "))} ;;`;
  });
  return `# bash completion for upkeep
_upkeep() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]}
  local command=${DEFAULT_COMMAND} flags operands words
  COMPREPLY=()
  # bash splits --flag=value into three words.
  if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD-2]}; fi
  if ((COMP_CWORD > 1)); then
    case \${COMP_WORDS[1]} in ${namesOf(outlines).join("|")}) command=\${COMP_WORDS[1]} ;; esac
  fi
  case $command in
${commandCases.join("\n")}
  esac
  case $command:$previous in
${valueCases.join("\n")}
    *)
      if [[ $current == -* ]]; then words=$flags
      elif ((COMP_CWORD == 1)); then words=${quoted(namesOf(outlines).join(" "))}
      elif ((COMP_CWORD == 2)); then words=$operands
      fi ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _upkeep upkeep
`;
}

function zshSpecs({ options, words, takesPaths }: Outline) {
  const flags = options.map(({ name, description, value }) => {
    const action = value === "file" ? "_files" : value?.length ? `(${value.join(" ")})` : " ";
    const meaning = `[${description.replace(/[[\]:\\]/g, "\\$&")}]`;
    return value ? `*--${name}=${meaning}:${name}:${action}` : `--${name}${meaning}`;
  });
  return [
    ...flags,
    ...(words.length ? [`1:action:(${words.join(" ")})`] : []),
    ...(takesPaths ? ["*:path:_files"] : []),
  ];
}

/** It works both as a file on $fpath and when sourced. */
function zsh(outlines: Outline[]) {
  const cases = outlines.map(
    (outline) => `    ${outline.name}) _arguments -S \\\n      ${zshSpecs(outline).map(quoted).join(" \\\n      ")} ;;`,
  );
  return `#compdef upkeep
_upkeep() {
  local command=${DEFAULT_COMMAND}
  local -a subcommands=(
${outlines.map(({ name, summary }) => `    ${quoted(`${name}:${summary}`)}`).join("\n")}
  )
  if ((CURRENT == 2)) && [[ $PREFIX != -* ]]; then
    _alternative 'commands:command:{_describe command subcommands}' 'files:path:_files'
    return
  fi
  if [[ $words[2] == (${namesOf(outlines).join("|")}) ]]; then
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

function fish(outlines: Outline[]) {
  const lines = outlines.flatMap(({ name, summary, options, words, takesPaths }) => {
    const within = `complete -c upkeep -n '__upkeep_is ${name}'`;
    return [
      `complete -c upkeep -n '__upkeep_at 1' -a ${name} -d ${quoted(summary)}`,
      ...(words.length ? [`${within} -n '__upkeep_at 2' -f -a ${quoted(words.join(" "))}`] : []),
      ...(takesPaths ? [] : [`${within} -f`]),
      ...options.map(({ name: flag, description, value }) => {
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
    contains -- "$word" ${namesOf(outlines).join(" ")}; or set word ${DEFAULT_COMMAND}
    test $word = $argv[1]
end
${lines.join("\n")}
`;
}

export const SHELLS: Record<string, (outlines: Outline[]) => string> = { bash, zsh, fish };
