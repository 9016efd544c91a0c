import type { Ecosystem } from "../contract.ts";
import { byComparisons, SEMANTIC } from "../versioning.ts";
import { goMod, goWork } from "./go-mod.ts";
import { repositoryOf } from "./module-path.ts";
import { privateModules } from "./private-modules.ts";
import { goProxy, PROXY_HOST } from "./proxy.ts";

export const go: Ecosystem = {
  id: "go",
  aliases: ["golang"],
  purlType: "golang",
  formats: [goMod, goWork],
  registry: goProxy,
  publicHosts: [PROXY_HOST],
  limits:
    "Only the latest and the locked versions are dated. GOPRIVATE, GONOPROXY and GONOSUMDB make a module private; GOPROXY does not. A vanity host is sent its own module's path.",
  defaultSource: privateModules,
  repositoryOf,
  // A requirement is a minimum.
  ...byComparisons(SEMANTIC, ">="),
};
