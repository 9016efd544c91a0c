// What a repository's continuous integration is set to run.
import type { LocalFacts } from "../contract.ts";
import { CI_CONFIG, scriptsNamedIn, TASK_FILE } from "../layout.ts";

const MOST_STEPS = 500;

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

/** What a target of make or just runs, its prerequisites first. Without a name, it is the file's first target. */
function recipeOf(text: string, target: string | undefined) {
  const rules = text.replaceAll("\\\n", " ").matchAll(/^(\w[^:=\n]{0,200}):(?![:=])(.*)((?:\n(?:[\t #].*|$))*)/gm);
  const [, , first = "", steps = ""] = rules.find(([, names]) => !target || names!.split(" ").includes(target)) ?? [];
  const valueOf = (name: string) => new RegExp(`^${name} *[:?]?= *(.*)`, "m").exec(text)?.[1] ?? name.toLowerCase();
  const expanded = steps.slice(0, 10_000).replace(/\$[({](\w+)[)}]/g, (_, name: string) => valueOf(name));
  return `${first.trim() && `make ${first.trim()}`}${expanded.replace(/^[\t ]+[@-]+/gm, "")}`;
}

/** The tasks that a command starts through make, just or a package manager, each with the file that defines it. */
function tasksOf(command: string, texts: LocalFacts["texts"]) {
  const [, tool, rest = ""] = /\b(make|just|npm|pnpm|yarn|bun|composer|pixi|pdm|poe)(?: (.*)|$)/.exec(command) ?? [];
  if (!tool || /(^| )-[Cf]/.test(rest)) return [];
  const names = rest.split(" ").filter((word) => /^[a-z][\w:./-]*$/i.test(word));
  const isMake = tool === "make" || tool === "just";
  return [...texts].flatMap(([file, text]) => {
    if (!TASK_FILE.test(file) || isMake !== file.endsWith("file")) return [];
    const scriptOf = (name = "") => new RegExp(`(?:"${name}": *|^${name} = (?:.*cmd = )?)"(.*)"`, "m").exec(text)?.[1];
    const tasks = (names.length ? names : [undefined]).map((name) => (isMake ? recipeOf(text, name) : scriptOf(name)));
    return tasks.flatMap((task) => (task ? { file, text: task } : []));
  });
}

/** "FILE runs X", for the first of these files that runs a matching command, itself or through scripts and tasks. */
export function whatRuns(pattern: RegExp, files: string[], { texts }: LocalFacts): string | undefined {
  const whole = (file: string) => ({ file, text: texts.get(file) ?? "" });
  const seen = new Set<string>();
  for (const start of files) {
    const queue = [whole(start)];
    for (const { file, text } of queue) {
      if (seen.has(text) || seen.size > MOST_STEPS) continue;
      seen.add(text);
      const commands = commandsOf(text);
      const [command] = commands.flatMap((each) => pattern.exec(each)?.[0] ?? []);
      if (command) return `${start} runs "${withoutOptions(command)}"${file === start ? "" : ` through ${file}`}.`;
      queue.push(...scriptsNamedIn(commands.join("\n"), texts).map(whole));
      for (const each of commands) queue.push(...tasksOf(each, texts));
    }
  }
  return undefined;
}
