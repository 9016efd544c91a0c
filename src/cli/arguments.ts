// A gate must not pass on a misspelled flag, and citty's parser accepts any. So the words are read strictly here.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { nearest, UsageError } from "../model/errors.ts";
import type { Command, Invocation, Output } from "./command.ts";
import { type FlagName, FLAGS, type Flags } from "./flags.ts";

export const takesValue = (name: FlagName) => FLAGS[name].arg.type === "string";

export function tokensOf(args: string[]) {
  const names = Object.keys(FLAGS) as FlagName[];
  const options = Object.fromEntries(
    names.map((name) => [name, { type: takesValue(name) ? "string" : "boolean" } as const]),
  );
  return parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true }).tokens;
}

function unknownFlag(typed: string, commandName: string, { flags }: Command) {
  const name = typed.replace(/^-+/, "");
  if (typed.startsWith("--") && Object.hasOwn(FLAGS, name))
    return new UsageError(`"upkeep ${commandName}" does not take ${typed}`);
  const guess = nearest(name, [...flags, "help", "version"]);
  return new UsageError(
    `unknown flag ${typed}; ${guess ? `did you mean --${guess}?` : `see "upkeep ${commandName} --help"`}`,
  );
}

/** Each --output takes the --format before it. One with no format of its own is told by its ending. */
function pairOutputs(given: { name: string; value: string }[]): Output[] {
  const files = given.filter(({ name }) => name === "output").map(({ value }) => value);
  const outputs: Output[] = [];
  const formats = given.filter(({ name }) => name === "format").map(({ value }) => value.split(","));
  // Only `--output FILE --format NAME` and `--format A,B --output X --output Y` part a file from its format.
  const inOrder =
    files.length === formats.flat().length &&
    (formats.length === 1 || given.find(({ name }) => name === "format" || name === "output")?.name === "output");
  for (const { name, value } of given) {
    const last = outputs.at(-1);
    if (name === "format")
      outputs.push(...value.split(",").map((format) => ({ format, file: inOrder ? files.shift() : undefined })));
    else if (name !== "output" || inOrder) continue;
    else if (last && last.file === undefined) last.file = value;
    else outputs.push({ file: value });
  }
  for (const output of outputs) if (output.file === "-") output.file = undefined;
  const places = outputs.map(({ file }) => (file === undefined ? "stdout" : resolve(file)));
  const twice = places.find((place, i) => places.indexOf(place) < i);
  if (twice) throw new UsageError(`two reports would go to ${twice}; give each --format its own --output`);
  return outputs.length ? outputs : [{}];
}

export function readArguments(args: string[], commandName: string, command: Command): Invocation {
  const operands: string[] = [];
  const given: { name: FlagName; value: string }[] = [];
  for (const token of tokensOf(args)) {
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token as typeof token & { name: FlagName };
    if (!command.flags.includes(name)) throw unknownFlag(args[token.index]!.split("=")[0]!, commandName, command);
    if (!takesValue(name) && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    if (takesValue(name) && (!value || (!inlineValue && /^-[^\d]/.test(value))))
      throw new UsageError(`${rawName} needs a value`);
    given.push({ name, value: value ?? "" });
  }

  const [least, most] = command.arity;
  const usage = `usage: upkeep ${commandName} ${command.operands}`.trim();
  if (operands.length < least) throw new UsageError(`an argument is missing; ${usage}`);
  if (operands.length > most) throw new UsageError(`unexpected argument "${operands[most]}"; ${usage}`);
  const flags: Flags = Object.fromEntries(
    [...Map.groupBy(given, ({ name }) => name)].map(([name, all]) => [
      name,
      FLAGS[name].read(
        all.map(({ value }) => value),
        name,
      ),
    ]),
  );
  for (const [one, other] of [
    ["offline", "refresh"],
    ["since", "staged"],
  ] as const) {
    if (flags[one] && flags[other]) throw new UsageError(`--${one} and --${other} cannot be used together`);
  }
  return { flags, operands, outputs: pairOutputs(given) };
}
