import { unknownWord, UsageError } from "../../model/errors.ts";
import type { Command } from "../command.ts";

/** Each is loaded only when it runs. */
const COMMANDS: Record<string, () => Promise<object>> = {
  check: async () => (await import("./check.ts")).check,
  list: async () => (await import("./list.ts")).list,
  plan: async () => (await import("./plan.ts")).plan,
  sends: async () => (await import("./sends.ts")).sends,
  explain: async () => (await import("./explain.ts")).explain,
  why: async () => (await import("./why.ts")).why,
  tree: async () => (await import("./tree.ts")).tree,
  trend: async () => (await import("./trend.ts")).trend,
  fund: async () => (await import("./fund.ts")).fund,
  assess: async () => (await import("./assess.ts")).assess,
  fleet: async () => (await import("./fleet.ts")).fleet,
  baseline: async () => (await import("./baseline.ts")).baseline,
  init: async () => (await import("./init.ts")).init,
  metrics: async () => (await import("./metrics.ts")).metrics,
  doctor: async () => (await import("./doctor.ts")).doctor,
  cache: async () => (await import("./cache.ts")).cache,
  completions: async () => (await import("./completions.ts")).completions,
  demo: async () => (await import("./demo.ts")).demo,
};

export const COMMAND_NAMES = Object.keys(COMMANDS);
export const DEFAULT_COMMAND = "check";

export async function loadCommand(name: string): Promise<Command> {
  if (!COMMAND_NAMES.includes(name)) throw new UsageError(unknownWord("command", name, COMMAND_NAMES));
  return { ...(await COMMANDS[name]!()), name } as Command;
}

export const loadCommands = () => Promise.all(COMMAND_NAMES.map(loadCommand));
