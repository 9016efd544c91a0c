// A gate must not pass on a misspelled flag, and citty's parser accepts any. So the words are read strictly here.
import { parseArgs } from "node:util";
import { nearest, UsageError } from "../model/errors.ts";
import { type Command, flagsOf, type Invocation, operandsOf, usageOf } from "./command.ts";
import { loadCommands } from "./commands/index.ts";
import { pairOutputs } from "./output.ts";

export function tokensOf(args: string[], commands: Command[]) {
  const options = Object.fromEntries(
    commands.flatMap(flagsOf).map(([name, { type, alias }]) => [name, { type, ...(alias && { short: alias }) }]),
  );
  const { tokens } = parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true });
  const isJson = (index: number) => args[index] === "--json" && "format" in options;
  return tokens.map((token) =>
    token.kind === "option" && isJson(token.index) ? { ...token, name: "format", value: "json" } : token,
  );
}

async function unknownFlag(typed: string, command: Command) {
  if ((await loadCommands()).flatMap(flagsOf).some(([name]) => typed === `--${name}`))
    return new UsageError(`"upkeep ${command.name}" does not take ${typed}`);
  const guess = nearest(typed.replace(/^-+/, ""), [...flagsOf(command).map(([name]) => name), "help", "version"]);
  return new UsageError(
    `unknown flag ${typed}; ${guess ? `did you mean --${guess}?` : `see "upkeep ${command.name} --help"`}`,
  );
}

function checkOperands(operands: string[], command: Command) {
  const expected = operandsOf(command).map(([, operand]) => operand);
  const usage = ["usage: upkeep", command.name, ...usageOf(command)].join(" ");
  if (operands.length < expected.filter(({ required = true }) => required).length)
    throw new UsageError(`an argument is missing; ${usage}`);
  if (operands.length > expected.length && !expected.at(-1)?.many)
    throw new UsageError(`unexpected argument "${operands[expected.length]}"; ${usage}`);
}

export async function readArguments(args: string[], command: Command): Promise<Invocation> {
  const known = new Map(flagsOf(command));
  const operands: string[] = [];
  const given: { name: string; value: string }[] = [];
  for (const token of tokensOf(args, [command])) {
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    const type = known.get(name)?.type;
    if (!type) throw await unknownFlag(args[token.index]!.split("=")[0]!, command);
    if (type === "boolean" && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    if (type === "string" && (!value || (!inlineValue && /^-[^\d]/.test(value))))
      throw new UsageError(`${rawName} needs a value`);
    // Other tools choose a format with -o. parseArgs keeps the sign of `-o=FILE`.
    const word = rawName === "-o" ? value!.replace(/^=(?=.)/, "") : (value ?? "");
    if (rawName === "-o" && [command.args.format?.completes].flat().includes(word))
      throw new UsageError(`-o names a file to write; did you mean --format ${word}?`);
    given.push({ name, value: word });
  }
  checkOperands(operands, command);

  const flags: Invocation["flags"] = {};
  for (const [name, flag] of known) {
    const values = given.filter((each) => each.name === name).map(({ value }) => value);
    if (!values.length) continue;
    if (given.some((each) => each.name === flag.excludes))
      throw new UsageError(`--${name} and --${flag.excludes} cannot be used together`);
    flags[name] = flag.read(values, name);
  }
  return { flags, operands, given, outputs: pairOutputs(given) };
}
