import type { Ecosystem } from "../contract.ts";
import { byComparisons, SEMANTIC } from "../versioning.ts";
import { goMod, goWork } from "./go-mod.ts";
import { repositoryOf } from "./module-path.ts";
import { privateModules, PUBLIC_HOSTS } from "./private-modules.ts";
import { goProxy } from "./proxy.ts";

export const go: Ecosystem = {
  id: "go",
  aliases: ["golang"],
  purlType: "golang",
  formats: [goMod, goWork],
  registry: goProxy,
  publicHosts: PUBLIC_HOSTS,
  limits:
    "Only the latest and the locked versions are dated. GOPRIVATE, GONOPROXY and GONOSUMDB make a module private; GOPROXY does so only with GOSUMDB=off. A vanity host is sent its own module's path.",
  defaultSource: privateModules,
  repositoryOf,
  // A requirement is a minimum.
  ...byComparisons(SEMANTIC, ">="),
};
