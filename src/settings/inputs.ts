// Reads all that settings are made from. Only this file and policy-files.ts touch the disk.
import { existsSync, realpathSync } from "node:fs";
import { basename } from "node:path";
import { mistake } from "../model/errors.ts";
import { type Checkout, openCheckout } from "../files/checkout.ts";
import { posixRelative, repositoryTop } from "../files/file-tree.ts";
import { folderOf, pathTarget, readNamedFile } from "../files/named-files.ts";
import { absentFiles } from "../files/tracked.ts";
import { BASELINE_NAME } from "./baseline-file.ts";
import { type Config, NO_CONFIG, parseConfig } from "./config-files.ts";
import { type Env, type Machine, thisMachine, userConfigFile } from "./environment.ts";
import { type PolicyFiles, type PolicyPlaces, readPolicyFiles } from "./policy-files.ts";
import { type ProjectConfig, UserConfig } from "./schema.ts";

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

export interface Inputs extends Request, Machine, PolicyFiles {
  user: Config<UserConfig>;
  policyPlaces?: PolicyPlaces;
  /** With `--since` or `--staged`: the repository that the config was read from. */
  checkout?: Checkout;
  /** In a hook: the config on disk, if it differs from the staged one. */
  unstaged?: Config<ProjectConfig>;
  notes?: string[];
  /** That of the first target that is a path. */
  folder?: string;
}

/** A run with no flags, variables or files. */
export const NO_INPUTS: Inputs = { flags: {}, env: {}, user: NO_CONFIG, project: NO_CONFIG };

/** The part that no project has a say in. */
export function readUserInputs(env: Env = process.env): Machine & Pick<Inputs, "user"> {
  const file = userConfigFile(env);
  const user = existsSync(file) ? parseConfig(UserConfig, file, () => readNamedFile(file), file) : NO_CONFIG;
  return { ...thisMachine(env), user };
}

/** Nothing is sent that the config on disk keeps back, whether or not it is staged. */
async function readUnstaged(places: PolicyPlaces, staged: PolicyFiles) {
  // Work on a file may be half done, and is no part of this commit.
  const tryReading = (where: PolicyPlaces) => readPolicyFiles(where).catch(() => undefined);
  const { project, baseline, baselineFile } =
    (await tryReading(places)) ?? (await tryReading({ ...places, baseline: false })) ?? staged;
  const unstaged = project.file && !Bun.deepEquals(project.values, staged.project.values) ? project : undefined;
  const files = [
    unstaged?.file,
    baseline && !Bun.deepEquals(baseline, staged.baseline) && posixRelative(".", baselineFile!),
  ].filter(Boolean);
  const notes = files.map((file) => `${file} has changes that are not staged, and so do not count for this commit.`);
  return { unstaged, notes };
}

/** Reads the baseline from git where a sparse checkout leaves it out. The usual file need not have been written yet. */
async function withBaseline(places: PolicyPlaces, files: PolicyFiles): Promise<PolicyFiles> {
  const { project, baseline, baselineFile: file } = files;
  if (places.baseline === false || baseline || !file || existsSync(file)) return files;
  if (project.top && (await absentFiles(project.top)).get(file) === "sparse")
    return readPolicyFiles(places, await openCheckout(project.top, false));
  if (basename(file) === BASELINE_NAME) return files;
  const cause = `${file}: cannot be read: no such file; \`upkeep baseline\` writes it`;
  throw mistake(project.placeOf("gate", "baseline"), cause);
}

export async function readInputs(request: Request, env?: Env): Promise<Inputs> {
  const { flags, targets = [], without } = request;
  const own = readUserInputs(env);
  const [first] = targets.flatMap((word) => pathTarget(word.replace(/^git:(?!\/\/)/, "")) ?? []);
  const folder = first && folderOf(first);
  const compares = !!(flags.since || flags.staged);
  // Git knows a folder by its real path alone.
  const folders = [...(folder ? [compares ? realpathSync(folder) : folder] : []), process.cwd()];
  const baseline = without === "policy" || without === "baseline" ? false : flags.baseline;
  const policyPlaces = { config: flags.config, baseline, folders } satisfies PolicyPlaces;
  const top = compares && repositoryTop(folders[0]!);
  const checkout = top ? await openCheckout(top, !!flags.staged) : undefined;
  const files = await withBaseline(policyPlaces, await readPolicyFiles(policyPlaces, checkout));
  const unstaged = flags.staged ? await readUnstaged(policyPlaces, files) : {};
  return { ...request, ...own, ...files, ...unstaged, folder, policyPlaces, checkout };
}
