// A command is one citty definition. Its help, its completions and the strict check of its words all come from that.
import type { ArgsDef, CommandContext, CommandMeta } from "citty";
import type { Flag } from "./flags.ts";
import type { Output } from "./output.ts";

declare module "citty" {
  interface CommandMeta {
    examples?: [command: string, meaning: string][];
    /** More for its help page, in lines of up to 80 columns. */
    details?: string;
  }
}

/** In the order in which they apply: a fault, a broken policy, an incomplete run, a pass. */
export const EXIT = { fault: 2, violation: 1, incomplete: 3, passed: 0 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export interface Operand {
  type: "positional";
  required?: boolean;
  /** It takes all the remaining words. */
  many?: boolean;
  /** Its only values; "file" for a path. */
  completes?: Flag["completes"];
}

/** A definition as we write them: no part of it is a function or a promise, which citty would allow. */
export interface Command {
  name: string;
  meta: CommandMeta & { description: string };
  args: Record<string, Flag | Operand>;
}

export const flagsOf = ({ args }: Command) =>
  Object.entries(args).filter((entry): entry is [string, Flag] => entry[1].type !== "positional");
export const operandsOf = ({ args }: Command) =>
  Object.entries(args).filter((entry): entry is [string, Operand] => entry[1].type === "positional");

/** The operands as help shows them: "NAME [TARGET...]". */
export function usageOf(command: Command): string[] {
  return operandsOf(command).map(([name, { required = true, many, completes }]) => {
    const shown = typeof completes === "object" ? completes.join("|") : name.toUpperCase() + (many ? "..." : "");
    return required ? shown : `[${shown}]`;
  });
}

export interface Invocation<Args = Record<string, Flag>> {
  flags: { [Name in keyof Args]?: Args[Name] extends Flag<infer Value> ? Value : never };
  operands: string[];
  /** Each flag as it was typed. A toggle's value is empty. */
  given: { name: string; value: string }[];
  /** At least one, and at most one to stdout. */
  outputs: Output[];
}

/** What `readArguments` found. Use it in place of citty's own `args`, which keep only the last of a repeated flag. */
export const invocationOf = <Args extends ArgsDef>({ data }: CommandContext<Args>) => data as Invocation<Args>;
