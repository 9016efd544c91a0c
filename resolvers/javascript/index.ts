import type { Ecosystem } from "../contract.ts";
import { redirected, settingsAt } from "../registry-settings/read.ts";
import { bunLock, bunLockBinary } from "./bun-lock.ts";
import { denoJson } from "./deno-json.ts";
import { denoLock } from "./deno-lock.ts";
import { jsr } from "./jsr.ts";
import { npm } from "./npm.ts";
import { packageJson } from "./package-json.ts";
import { packageLock } from "./package-lock.ts";
import { pnpmLock } from "./pnpm-lock.ts";
import { configuredSource, PUBLIC_HOSTS } from "./settings.ts";
import { JSR_HOST } from "./specifier.ts";
import { versioning } from "./versions.ts";
import { yarnLock } from "./yarn-lock.ts";

const asDenoAsks = redirected([JSR_HOST], (context) => settingsAt(context, "jsr")[0]?.text);

export const javascript: Ecosystem = {
  id: "javascript",
  aliases: ["npm", "js", "node", "typescript", "ts", "yarn", "pnpm", "bun", "deno"],
  purlType: "npm",
  formats: [
    packageLock,
    yarnLock,
    pnpmLock,
    bunLock,
    bunLockBinary,
    asDenoAsks(denoLock),
    packageJson,
    asDenoAsks(denoJson),
  ],
  registry: npm,
  otherRegistries: { [JSR_HOST]: jsr },
  publicHosts: PUBLIC_HOSTS,
  limits: "npm names a successor only in prose. JSR gives no licence, maintainers or funding.",
  defaultSource: configuredSource,
  ...versioning,
};
