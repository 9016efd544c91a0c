import type { Ecosystem } from "../contract.ts";
import { cabalFile } from "./cabal-file.ts";
import { cabalFreeze } from "./cabal-freeze.ts";
import { hackage } from "./hackage.ts";
import { hpack } from "./hpack.ts";
import { cabalProject, projectSources, stackYaml } from "./project.ts";
import { stackLock } from "./stack-lock.ts";
import { versioning } from "./version.ts";

export const haskell: Ecosystem = {
  id: "haskell",
  aliases: ["hackage", "cabal"],
  purlType: "hackage",
  formats: [cabalFreeze, stackLock, cabalFile, hpack, cabalProject, stackYaml],
  registry: hackage,
  publicHosts: ["hackage.haskell.org"],
  limits: "Only the latest release is dated, since each date costs a request. A deprecated version counts as yanked.",
  defaultSource: projectSources,
  ...versioning,
};
