import type { Ecosystem } from "../contract.ts";
import { forEveryName } from "../registry-settings/read.ts";
import { versioning } from "../ruby/version.ts";
import { cdn } from "./cdn.ts";
import { privateSpecs, PUBLIC_SPECS, rootOf } from "./pod.ts";
import { podfileLock } from "./podfile-lock.ts";
import { podfile } from "./podfile.ts";

export const cocoapods: Ecosystem = {
  id: "cocoapods",
  aliases: ["pod", "pods"],
  purlType: "cocoapods",
  formats: [podfileLock, podfile],
  registry: cdn,
  publicHosts: PUBLIC_SPECS,
  limits: "The trunk was to be frozen in December 2026, so its dates are not used: the repository's tags stand in.",
  normaliseName: rootOf,
  defaultSource: forEveryName(privateSpecs),
  ...versioning,
};
