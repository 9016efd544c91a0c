import type { Ecosystem } from "../contract.ts";
import { forEveryName, redirected } from "../registry-settings/read.ts";
import { byComparisons, compareParts, numbersIn } from "../versioning.ts";
import { cran } from "./cran.ts";
import { description } from "./description.ts";
import { configuredRepository, CRAN_HOSTS } from "./mirrors.ts";
import { renvLock } from "./renv-lock.ts";

/** A dash parts numbers as a dot does, and 1.0 comes before 1.0.0. */
const compareVersions = (a: string, b: string) => compareParts(numbersIn(a), numbersIn(b), -1);

export const r: Ecosystem = {
  id: "r",
  aliases: ["cran"],
  purlType: "cran",
  formats: [redirected(CRAN_HOSTS, configuredRepository)(renvLock), description],
  registry: cran,
  publicHosts: CRAN_HOSTS,
  limits: "CRAN is read through R-hub's database. It names no successor or funding, and Bioconductor is not covered.",
  defaultSource: forEveryName(configuredRepository),
  ...byComparisons({ compareVersions, isPrerelease: () => false }, "=="),
};
