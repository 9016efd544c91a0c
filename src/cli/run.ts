// Picks the command, runs it, and turns whatever happens into an exit code.
import { messageOf } from "../../resolvers/errors.ts";
import { unknownWord, UsageError } from "../model/errors.ts";
import { TOOL } from "../model/version.ts";
import { readArguments, tokensOf } from "./arguments.ts";
import { EXIT, type ExitCode } from "./command.ts";
import { COMMANDS } from "./commands/index.ts";
import { log, print } from "./terminal.ts";

const isCommand = (word: string | undefined): word is string => word !== undefined && Object.hasOwn(COMMANDS, word);

async function dispatch(args: string[]): Promise<ExitCode> {
  const tokens = tokensOf(args);
  const has = (...names: string[]) =>
    tokens.some((token) => token.kind === "option" && names.includes(args[token.index]!));
  const first = tokens.find(({ kind }) => kind !== "option");
  const word = first?.kind === "positional" ? first.value : undefined;

  if (has("--help", "-h") || word === "help") {
    const topic = word === "help" ? args[first!.index + 1] : isCommand(word) ? word : undefined;
    if (topic !== undefined && !Object.hasOwn(COMMANDS, topic))
      throw new UsageError(unknownWord("command", topic, Object.keys(COMMANDS)));
    const { helpFor } = await import("./help.ts");
    await print(await helpFor(topic));
    return EXIT.passed;
  }
  if (has("--version", "-V")) {
    await print(`${TOOL.name} ${TOOL.version}\n`);
    return EXIT.passed;
  }
  const [name, rest] = isCommand(word) ? [word, args.toSpliced(first!.index, 1)] : ["check", args];
  const command = await COMMANDS[name]!();
  return command.run(readArguments(rest, name, command));
}

function report(error: unknown): ExitCode {
  if (error instanceof UsageError) log.error(error.message);
  else log.error(`upkeep failed, which is a fault of ours: ${messageOf(error)} (UPKEEP_DEBUG=1 shows where)`);
  if (process.env.UPKEEP_DEBUG && error instanceof Error) console.error(error.stack);
  return EXIT.fault;
}

export async function run(args: string[]): Promise<ExitCode> {
  // Left alone, an uncaught error would exit 1, which means a broken policy.
  process.on("uncaughtException", (error) => process.exit(report(error)));
  process.on("unhandledRejection", (error) => process.exit(report(error)));
  process.stderr.on("error", () => {});
  const code = await dispatch(args).catch(report);
  await new Promise((flushed) => process.stderr.write("", flushed));
  return code;
}
