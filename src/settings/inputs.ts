// Reads all that settings are made from. No other file of this folder touches the disk.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { mistake } from "../model/errors.ts";
import { diskTree } from "../files/disk-tree.ts";
import { foldersUpward, readText, repositoryTop } from "../files/file-tree.ts";
import { parseNamedFile, pathTarget, readNamedFile } from "../files/named-files.ts";
import { parseBaseline } from "./baseline-file.ts";
import { type Config, CONFIG_NAME, NO_CONFIG, parseConfig } from "./config-files.ts";
import { type Env, type Machine, thisMachine, userConfigFile } from "./environment.ts";
import { ProjectConfig, UserConfig } from "./schema.ts";

type GateFlags = Omit<NonNullable<ProjectConfig["gate"]>, "fail-on" | "metrics">;

/** The flags that are settings, with their values already read from text. Most of [gate] has a flag of the same name. */
export interface Flags extends GateFlags, Pick<ProjectConfig, "profile" | "depth"> {
  "fail-on"?: string[];
  "fail-under-metric"?: Record<string, number>;
  since?: string;
  staged?: boolean;
  "as-of"?: number;
  offline?: boolean;
  refresh?: boolean;
  timeout?: number;
  plugin?: string[];
  config?: string;
}

export interface Request {
  flags: Flags;
  /** What to scan, as typed. The first that is a path decides which upkeep.toml applies. */
  targets?: string[];
  /** What the command does not apply, and so must not stumble over: all of the policy, or one part of it. */
  without?: "policy" | "baseline" | "fail-on";
}

export interface Inputs extends Request, Machine {
  user: Config<UserConfig>;
  project: Config<ProjectConfig>;
  baseline?: Set<string>;
  /** That of the first target that is a path. */
  folder?: string;
}

/** A run with no flags, variables or files. */
export const NO_INPUTS: Inputs = { flags: {}, env: {}, user: NO_CONFIG, project: NO_CONFIG };

/** The file named, or the nearest upkeep.toml at or above one of the folders, within its repository. */
function readProjectConfig(named: string | undefined, folders: string[]): Config<ProjectConfig> {
  if (named !== undefined) return parseConfig(ProjectConfig, resolve(named), () => readNamedFile(named));
  for (const folder of folders) {
    const top = repositoryTop(folder) ?? folder;
    const file = foldersUpward(folder, top)
      .map((above) => join(above, CONFIG_NAME))
      .find((path) => existsSync(path));
    if (file) return { ...parseConfig(ProjectConfig, file, () => readText(diskTree(top), file) ?? ""), top };
  }
  return NO_CONFIG;
}

function readBaseline(named: string | undefined, project: Config<ProjectConfig>) {
  if (named !== undefined) return parseNamedFile(named, parseBaseline);
  if (!project.values.gate?.baseline) return undefined;
  const file = resolve(project.folder, project.values.gate.baseline);
  if (!existsSync(file)) throw mistake(project.placeOf("gate", "baseline"), `${file}: cannot be read: no such file`);
  return parseNamedFile(file, parseBaseline, project.top);
}

/** The part that no project has a say in. */
export function readUserInputs(env: Env = process.env): Machine & Pick<Inputs, "user"> {
  const file = userConfigFile(env);
  const user = existsSync(file) ? parseConfig(UserConfig, file, () => readNamedFile(file), file) : NO_CONFIG;
  return { ...thisMachine(env), user };
}

export function readInputs(request: Request, env?: Env): Inputs {
  const { flags, targets = [], without } = request;
  const own = readUserInputs(env);
  const [first] = targets.flatMap((word) => pathTarget(word.replace(/^git:(?!\/\/)/, "")) ?? []);
  const folder = first?.kind === "file" ? dirname(first.path) : first?.path;
  const project = readProjectConfig(flags.config, [...(folder ? [folder] : []), process.cwd()]);
  const baseline = without === "policy" || without === "baseline" ? undefined : readBaseline(flags.baseline, project);
  return { ...request, ...own, project, folder, baseline };
}
