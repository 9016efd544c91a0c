import type { Ecosystem } from "../contract.ts";
import { composerJson } from "./composer-json.ts";
import { composerLock } from "./composer-lock.ts";
import { versioning } from "./constraint.ts";
import { packagist } from "./packagist.ts";
import { configuredSource } from "./repositories.ts";

const lowerCase = (name: string) => name.toLowerCase();

export const php: Ecosystem = {
  id: "php",
  aliases: ["composer", "packagist"],
  purlType: "composer",
  formats: [composerLock, composerJson],
  registry: packagist,
  publicHosts: ["packagist.org", "repo.packagist.org"],
  limits: "Maintainers and downloads are not fetched, since they would double the requests.",
  nameKey: lowerCase,
  normaliseName: lowerCase,
  defaultSource: configuredSource,
  ...versioning,
};
