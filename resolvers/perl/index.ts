import type { Ecosystem } from "../contract.ts";
import { forEveryName } from "../registry-settings/read.ts";
import { byComparisons, compareParts, numbersIn } from "../versioning.ts";
import { buildScript } from "./build-script.ts";
import { cpanfileSnapshot } from "./cpanfile-snapshot.ts";
import { cpanfile } from "./cpanfile.ts";
import { distIni } from "./dist-ini.ts";
import { metacpan } from "./metacpan.ts";
import { configuredMirror, CPAN_HOSTS } from "./mirrors.ts";

/** `v1.2.3` and `1.2.3` are lists of numbers. `1.0023` is a decimal that stands for `1.2.300`, so 1.10 is before 1.9. */
function partsOf(written: string) {
  const version = written.replaceAll("_", "");
  const [, whole, fraction = ""] = /^(\d+)(?:\.(\d*))?(?:-TRIAL\d*)?$/.exec(version) ?? [];
  if (!whole) return numbersIn(version);
  return [whole, ...(fraction.match(/\d{1,3}/g) ?? []).map((group) => group.padEnd(3, "0"))].map(Number);
}

const compareVersions = (a: string, b: string) => compareParts(partsOf(a), partsOf(b));

export const perl: Ecosystem = {
  id: "perl",
  aliases: ["cpan"],
  purlType: "cpan",
  formats: [cpanfileSnapshot, cpanfile, buildScript, distIni],
  registry: metacpan,
  publicHosts: CPAN_HOSTS,
  limits: "A module is judged by the distribution that holds it. MetaCPAN names no successor or funding.",
  defaultSource: forEveryName(configuredMirror),
  ...byComparisons({ compareVersions, isPrerelease: (version) => /_|-TRIAL/.test(version) }, ">="),
};
