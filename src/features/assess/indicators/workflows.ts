// What a repository's continuous integration is set to run.
import type { LocalFacts } from "../contract.ts";
import { CI_CONFIG, scriptsNamedIn } from "../layout.ts";

/** Lines that only name, print or install something. */
const IDLE =
  /^(- )?(name:|description:|(run: )?(echo |(\S+ -m |uv )?(pip3?|pipx|conda|mamba|apt|apt-get|brew) install ))/;

/** The commands of a configuration or a script, without comments. */
const commandsOf = (text: string) =>
  text
    .split("\n")
    .flatMap((line) =>
      line
        .slice(0, 1000)
        .replace(/(^|\s)(#|\/\/ ).*/, "")
        .split("&&"),
    )
    .map((command) => command.trim())
    .filter((command) => !IDLE.test(command));

/** A workflow that runs only on a schedule, by hand or for a release does not test changes. */
export const runsOnChanges = (file: string, text: string) =>
  !file.includes("/workflows/") ||
  /\b(push|pull_request(_target)?|merge_group|workflow_call)\b/.test(
    commandsOf(/^["']?on["']?:.*(\n([ \t#-].*)?)*/m.exec(text)?.[0] ?? "").join("\n"),
  );

export const configsOf = ({ paths }: LocalFacts) => paths.filter((path) => CI_CONFIG.test(path));

/** An option may hold a password. */
function withoutOptions(command: string) {
  const words = command.trim().split(" ");
  return (words.length > 3 || words[1]?.startsWith("-") ? [words[0], words.at(-1)] : words).join(" ");
}

/** "FILE runs X", for the first of these files that runs a matching command, itself or in a script that it names. */
export function whatRuns(pattern: RegExp, files: string[], { texts }: LocalFacts): string | undefined {
  const matchIn = (file: string) =>
    commandsOf(texts.get(file) ?? "").flatMap((command) => pattern.exec(command)?.[0] ?? [])[0];
  const unseen = new Set(texts.keys());
  for (const file of files) {
    for (const script of [file, ...scriptsNamedIn(commandsOf(texts.get(file) ?? "").join("\n"), unseen)]) {
      unseen.delete(script);
      const command = matchIn(script);
      if (command) return `${file} runs "${withoutOptions(command)}"${script === file ? "" : ` through ${script}`}.`;
    }
  }
  return undefined;
}
