import type { Ecosystem } from "../contract.ts";
import { bunLock, bunLockBinary } from "./bun-lock.ts";
import { denoJson } from "./deno-json.ts";
import { denoLock } from "./deno-lock.ts";
import { jsr } from "./jsr.ts";
import { npm, NPM_HOST } from "./npm.ts";
import { packageJson } from "./package-json.ts";
import { packageLock } from "./package-lock.ts";
import { pnpmLock } from "./pnpm-lock.ts";
import { configuredSource } from "./settings.ts";
import { JSR_HOST } from "./specifier.ts";
import { versioning } from "./versions.ts";
import { yarnLock } from "./yarn-lock.ts";

export const javascript: Ecosystem = {
  id: "javascript",
  aliases: ["npm", "js", "node", "typescript", "ts", "yarn", "pnpm", "bun", "deno"],
  purlType: "npm",
  formats: [packageLock, yarnLock, pnpmLock, bunLock, bunLockBinary, denoLock, packageJson, denoJson],
  registry: npm,
  otherRegistries: { [JSR_HOST]: jsr },
  // The last two are the names of a public mirror to which nobody can publish.
  publicHosts: [NPM_HOST, "registry.yarnpkg.com", JSR_HOST, "registry.npmmirror.com", "registry.npm.taobao.org"],
  limits: "npm names a successor only in prose. JSR gives no licence, maintainers or funding.",
  defaultSource: configuredSource,
  ...versioning,
};
