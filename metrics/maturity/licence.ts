import type { Metric } from "../contract.ts";
import { scored, unknown } from "../scale.ts";
import { isKnownLicence } from "./spdx.ts";

const NO_GRANT = /^(?:UNLICENSED|unknown|none|proprietary)$/i;

export const licence: Metric = {
  id: "licence-clarity",
  title: "Licence clarity",
  group: "maturity",
  summary: "Whether the repository or the registry names a recognised licence.",
  why: "Without one, nobody may fork the project when its authors stop.",
  thresholds: "An SPDX expression or a common licence's name → 10, other terms → 6, none → 0.",
  measure({ repository, package: facts }) {
    const detected = repository?.license;
    if (detected && detected !== "other") return scored(10, `The repository's licence is ${detected}.`);
    const declared = facts?.license?.slice(0, 200).split("\n")[0]!.trim();
    if (declared && isKnownLicence(declared)) return scored(10, `The registry gives the licence as ${declared}.`);
    if (detected || (declared && !NO_GRANT.test(declared))) return scored(6, "Its licence is not a recognised one.");
    return detected === null ? scored(0, "No licence was found.") : unknown("The licence was not available.");
  },
};
