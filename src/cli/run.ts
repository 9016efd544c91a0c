// Picks the command, runs it, and turns whatever happens into an exit code.
import { existsSync } from "node:fs";
import { runCommand } from "citty";
import { messageOf } from "../../resolvers/errors.ts";
import { UsageError } from "../model/errors.ts";
import { TOOL } from "../model/version.ts";
import { postponeCollections } from "../net/garbage.ts";
import { isDebugging } from "../settings/environment.ts";
import { readArguments, tokensOf } from "./arguments.ts";
import { EXIT, type ExitCode } from "./command.ts";
import { COMMAND_NAMES, DEFAULT_COMMAND, loadCommand, loadCommands } from "./commands/index.ts";
import { flushErrors, log, print } from "./terminal.ts";

/** What other tools call these commands. */
const ALIASES = new Map([
  ["scan", DEFAULT_COMMAND],
  ["audit", DEFAULT_COMMAND],
  ["version", "version"],
]);

/** A file or folder with the name of an alias is a target. */
const isCommand = (word: string) =>
  word === "help" || COMMAND_NAMES.includes(word) || (ALIASES.has(word) && !existsSync(word));

/** The command's name is the first word that is neither a flag nor the value of one. */
async function splitCommand(args: string[]): Promise<{ name?: string; rest: string[] }> {
  // To tell `--max-depth 2 tree` from `--since tree`, we must know every command's flags.
  const commands = args[0]?.startsWith("-") && args.some(isCommand) ? await loadCommands() : [];
  const first = tokensOf(args, commands).find(({ kind }) => kind !== "option");
  if (first?.kind !== "positional" || !isCommand(first.value)) return { rest: args };
  return { name: ALIASES.get(first.value) ?? first.value, rest: args.toSpliced(first.index, 1) };
}

async function dispatch(args: string[]): Promise<ExitCode> {
  // Before the command loads, while there is little to collect.
  if (args.includes("--staged")) postponeCollections();
  const { name, rest } = await splitCommand(args);
  const command = await loadCommand(name && COMMAND_NAMES.includes(name) ? name : DEFAULT_COMMAND);
  const tokens = tokensOf(rest, [command]);
  const has = (...flags: string[]) =>
    tokens.some(({ kind, index }) => kind === "option" && flags.includes(rest[index]!));

  if (name === "help" || has("--help", "-h")) {
    const { helpFor } = await import("./help.ts");
    const topic = name === "help" ? tokens.find((token) => token.kind === "positional")?.value : name;
    await print(await helpFor(topic === "version" ? undefined : (ALIASES.get(topic ?? "") ?? topic)));
  } else if (name === "version" || has("--version", "-V")) await print(`${TOOL.name} ${TOOL.version}\n`);
  else
    return (await runCommand(command, { rawArgs: rest, data: await readArguments(rest, command) })).result as ExitCode;
  return EXIT.passed;
}

function report(error: unknown): ExitCode {
  if (error instanceof UsageError) log.error(error.message);
  else log.error(`upkeep failed, which is a fault of ours: ${messageOf(error)} (UPKEEP_DEBUG=1 shows where)`);
  if (isDebugging() && error instanceof Error) console.error(error.stack);
  return EXIT.fault;
}

export async function run(args: string[]): Promise<ExitCode> {
  // Left alone, an uncaught error would exit 1, which means a broken policy.
  process.on("uncaughtException", (error) => process.exit(report(error)));
  process.on("unhandledRejection", (error) => process.exit(report(error)));
  const code = await dispatch(args).catch(report);
  await flushErrors();
  return code;
}
