import type { Format } from "../contract.ts";
import { readBerry } from "./yarn-berry.ts";
import { readClassic } from "./yarn-classic.ts";

export const yarnLock: Format = {
  id: "yarn-lock",
  files: ["yarn.lock"],
  locks: ["package-json"],
  limits: "It needs package.json beside it to tell dev from runtime and, for Yarn 1, direct from transitive.",
  parse(text, { path }) {
    const parsed = /^"?__metadata"?:/m.test(text) ? readBerry(text) : readClassic(text);
    // Kotlin writes this one. But for what a build script asks for, it holds the compiler's own tools.
    if (/(^|\/)kotlin-js-store\//.test(path)) for (const entry of parsed.dependencies) entry.role = "tooling";
    return parsed;
  },
};
