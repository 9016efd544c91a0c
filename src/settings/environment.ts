// What the environment alone decides. It imports little, because the command line loads it before anything else.
import { homedir } from "node:os";
import { join, resolve } from "node:path";

export type Env = Record<string, string | undefined>;

/** Where the user's own settings for package managers are found. Without `home`, no file outside a project is read. */
export interface Machine {
  env: Env;
  home?: string;
  /** For tests: the folder that stands for `/`. */
  root?: string;
}

export const thisMachine = (env: Env = process.env): Machine => ({ env, home: homedir() });

/** Apart from `Settings`, because it must also work when resolving those is what failed. */
export const isDebugging = () => !!process.env.UPKEEP_DEBUG;

export function userConfigFile(env: Env = process.env): string {
  const base = env.XDG_CONFIG_HOME || (process.platform === "win32" && env.APPDATA) || join(homedir(), ".config");
  return resolve(base, "upkeep", "config.toml");
}

export function defaultCacheFolder(env: Env): string {
  const native = { win32: env.LOCALAPPDATA, darwin: join(homedir(), "Library", "Caches") }[process.platform as string];
  return join(env.XDG_CACHE_HOME || native || join(homedir(), ".cache"), "upkeep");
}
